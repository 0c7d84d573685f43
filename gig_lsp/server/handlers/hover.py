"""Hover, the structure line and inlay hints."""

from lsprotocol import types

from gig_lsp.features import authoring
from gig_lsp.features.hints import hints
from gig_lsp.features.hover import hover
from gig_lsp.features.structure import structure
from gig_lsp.server.core import GigServer
from gig_lsp.server.protocol import Json
from gig_lsp.server.ranges import position_in

MARKDOWN = types.MarkupKind.Markdown


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_HOVER)
    async def on_hover(params: types.HoverParams) -> types.Hover | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        offset, markdown = (
            opened.offset(params.position),
            list(server.capability("text_document.hover.content_format", []))[:1] == [MARKDOWN],
        )
        file = authoring.grammar_file(opened.document, opened.path, server.read)
        found = authoring.hover(file, offset, markdown=markdown) if file else None
        found = found or hover(opened.document, offset, markdown=markdown)
        if found is None:
            return None
        kind = MARKDOWN if markdown else types.MarkupKind.PlainText
        return types.Hover(types.MarkupContent(kind, found.text), opened.range(found.start, found.end))

    @server.request("gig/structure")
    async def on_structure(params: Json) -> Json | None:
        uri, position = position_in(params, "gig/structure")
        opened = await server.current(uri)
        found = structure(opened.document, opened.offset(position)) if opened else None
        return None if found is None else {"path": found.path, "missing": found.missing}

    @server.request(types.TEXT_DOCUMENT_INLAY_HINT)
    async def on_inlay_hint(params: types.InlayHintParams) -> list[types.InlayHint] | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        return [
            types.InlayHint(opened.position(hint.offset), hint.label, tooltip=hint.tooltip, padding_left=True)
            for hint in hints(opened.document, *opened.span(params.range))
        ]
