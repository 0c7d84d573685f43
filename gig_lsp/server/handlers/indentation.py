"""Indentation as the user types."""

import string

from lsprotocol import types

from gig_lsp.features.indentation import Unit, reindent
from gig_lsp.server.core import GigServer

# They are fixed before any language is known, and a closing keyword may end in any letter.
_TRIGGERS = [*")]}>{/:; _", *string.ascii_letters, *string.digits]


def register(server: GigServer) -> None:
    @server.request(
        types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, types.DocumentOnTypeFormattingOptions("\n", _TRIGGERS)
    )
    async def on_type(params: types.DocumentOnTypeFormattingParams) -> list[types.TextEdit] | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        unit = Unit(min(max(params.options.tab_size, 1), 64), params.options.insert_spaces)
        edit = reindent(opened.document, opened.offset(params.position), params.ch, unit)
        return None if edit is None else [types.TextEdit(opened.range(edit.start, edit.end), edit.text)]
