"""Hover, the structure line and inlay hints."""

from lsprotocol import types

from gig_lsp.features import authoring
from gig_lsp.features.hints import hints
from gig_lsp.features.hover import findings, hover
from gig_lsp.features.markup import Markup
from gig_lsp.features.structure import structure
from gig_lsp.names import Names
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.server.indexing import key_of
from gig_lsp.server.protocol import Json
from gig_lsp.server.ranges import position_in
from gig_lsp.workspace.name_search import NamedFile, Neighbors, description, is_declared_here

MARKDOWN = types.MarkupKind.Markdown


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_HOVER)
    async def on_hover(params: types.HoverParams) -> types.Hover | None:
        return await _hover(server, params.text_document.uri, params.position, searches=True)

    @server.request("gig/glance")
    async def on_glance(params: Json) -> types.Hover | None:
        return await _hover(server, *position_in(params, "gig/glance"), searches=False)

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


async def _hover(
    server: GigServer, uri: str, position: types.Position, *, searches: bool
) -> types.Hover | None:
    opened, names = await server.named(uri)
    if opened is None:
        return None
    offset, markdown = opened.offset(position), _prefers_markdown(server)
    file = authoring.grammar_file(opened.document, opened.path, server.read)
    found = authoring.hover(file, offset, markdown=markdown) if file else None
    heading = (
        await _declaration(server, opened, names, offset, Markup(markdown)) if names and not file else ""
    )
    notes = await server.sliced(opened, findings(opened.document, offset)) if searches and not found else []
    found = found or hover(opened.document, offset, markdown=markdown, found=notes)
    if found is None:
        return None
    text = f"{heading}\n\n{found.text}" if heading else found.text
    kind = MARKDOWN if markdown else types.MarkupKind.PlainText
    return types.Hover(types.MarkupContent(kind, text), opened.range(found.start, found.end))


async def _declaration(
    server: GigServer, opened: OpenDocument, names: Names, offset: int, markup: Markup
) -> str:
    if (name := names.at(offset)) is None:
        return ""
    is_here = is_declared_here(names, name)
    neighbors = Neighbors(server.encoding) if is_here else await server.indexer.neighbors(opened, exact=False)
    work = description(NamedFile(key_of(opened), opened.document, names), name, neighbors, markup)
    return await server.sliced(opened, work, neighbors.opened.values())


def _prefers_markdown(server: GigServer) -> bool:
    formats = server.capability("text_document.hover.content_format", [])
    return next((each for each in formats if isinstance(each, types.MarkupKind)), None) is MARKDOWN
