"""From a lexeme to its rule, and to the phrases around it."""

from lsprotocol import types

from gig_lsp.features.selection import selection_ranges
from gig_lsp.features.type_definition import type_definition
from gig_lsp.server.core import GigServer


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_TYPE_DEFINITION)
    async def on_type_definition(params: types.TypeDefinitionParams) -> types.Location | None:
        opened = await server.current(params.text_document.uri)
        place = type_definition(opened.document, opened.offset(params.position)) if opened else None
        return None if place is None else server.location(place)

    @server.request(types.TEXT_DOCUMENT_SELECTION_RANGE)
    async def on_selection_range(params: types.SelectionRangeParams) -> list[types.SelectionRange] | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        found = []
        for position in params.positions:
            *inner, outermost = selection_ranges(opened.document, opened.offset(position))
            nested = types.SelectionRange(opened.range(*outermost))
            for span in reversed(inner):
                nested = types.SelectionRange(opened.range(*span), nested)
            found.append(nested)
        return found
