"""Definition, references, highlights and workspace symbols."""

from typing import NamedTuple

from lsprotocol import types

from gig_lsp.features import authoring
from gig_lsp.features.highlights import highlights, name_highlights
from gig_lsp.features.references import references
from gig_lsp.names import Occurrence
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import ContentModified, GigServer
from gig_lsp.server.handlers.structure import symbol_kinds
from gig_lsp.server.indexing import key_of
from gig_lsp.server.protocol import Bulk, Json
from gig_lsp.text.place import Place, span_of
from gig_lsp.workspace import name_search
from gig_lsp.workspace.name_search import NamedFile, Neighbors, Site
from gig_lsp.workspace.uris import to_uri

Kind = types.DocumentHighlightKind


class NameAt(NamedTuple):
    opened: OpenDocument
    file: NamedFile
    occurrence: Occurrence


async def name_at(server: GigServer, uri: str, position: types.Position) -> NameAt | None:
    opened, names = await server.named(uri)
    occurrence = names.at(opened.offset(position)) if opened and names else None
    if opened is None or names is None or occurrence is None:
        return None
    return NameAt(opened, NamedFile(key_of(opened), opened.document, names), occurrence)


async def neighbors_of(server: GigServer, opened: OpenDocument, are_needed: bool) -> Neighbors:
    neighbors = await server.indexer.neighbors(opened) if are_needed else Neighbors(server.encoding)
    if not server.is_current(opened):
        raise ContentModified
    return neighbors


def locations(server: GigServer, sites: list[Site]) -> list[Json]:
    """An open document goes by the client's own spelling of its URI."""
    uris = {key_of(buffer): buffer.uri for buffer in server.buffers.values()}
    uris |= {path: to_uri(path) for path in {each.path for each in sites} - uris.keys()}
    return [
        {
            "uri": uris[path],
            "range": {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}},
        }
        for path, line, start, end in sites
    ]


def located(server: GigServer, opened: OpenDocument, place: Place) -> Json:
    if place.path == (opened.path or ""):
        return {"uri": opened.uri, "range": opened.plain_range(*span_of(place, opened.document.text))}
    return server.publisher.location(place)


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_DEFINITION)
    async def on_definition(params: types.DefinitionParams) -> Bulk | None:
        opened = await server.current(params.text_document.uri)
        if opened and (file := authoring.grammar_file(opened.document, opened.path, server.read)):
            return Bulk(
                [
                    located(server, opened, place)
                    for place in authoring.definition(file, opened.offset(params.position))
                ]
            )
        if (name := await name_at(server, params.text_document.uri, params.position)) is None:
            return None
        is_here = name_search.is_declared_here(name.file.names, name.occurrence)
        neighbors = await neighbors_of(server, name.opened, not is_here)
        return Bulk(locations(server, name_search.definitions(name.file, name.occurrence, neighbors)))

    @server.request(types.TEXT_DOCUMENT_REFERENCES)
    async def on_references(params: types.ReferenceParams) -> Bulk | list[types.Location] | None:
        name = await name_at(server, params.text_document.uri, params.position)
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        offset, declarations = opened.offset(params.position), params.context.include_declaration
        if file := authoring.grammar_file(opened.document, opened.path, server.read):
            return Bulk(
                [located(server, opened, place) for place in authoring.references(file, offset, declarations)]
            )
        if name is None:
            spans = references(opened.document, offset, declarations)
            return [types.Location(opened.uri, opened.range(*span)) for span in spans]
        is_here = name_search.is_used_only_here(name.file.names, name.occurrence)
        neighbors = await neighbors_of(server, opened, not is_here)
        work = name_search.references(name.file, name.occurrence, neighbors, declarations)
        return Bulk(locations(server, await server.sliced(opened, work, neighbors.opened.values())))

    @server.request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    async def on_highlight(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight] | None:
        opened, names = await server.named(params.text_document.uri)
        if opened is None:
            return None
        offset = opened.offset(params.position)
        if mentions := name_highlights(names, offset):
            return [
                types.DocumentHighlight(opened.range(start, end), Kind.Write if defines else Kind.Read)
                for start, end, defines in mentions
            ]
        spans = highlights(opened.document, offset)
        return [types.DocumentHighlight(opened.range(*span), Kind.Text) for span in spans]

    @server.request(types.WORKSPACE_SYMBOL)
    async def on_workspace_symbol(params: types.WorkspaceSymbolParams) -> Bulk:
        exports, kinds = await server.indexer.everything(), symbol_kinds(server, "workspace.symbol")
        found = await server.in_slices(name_search.symbols(params.query, exports))
        places = locations(server, [Site(path, each.line, each.start, each.end) for path, each in found])
        return Bulk(
            [
                {
                    "name": each.name,
                    "kind": kinds[each.kind],
                    "location": place,
                    "containerName": each.container,
                }
                for (_, each), place in zip(found, places, strict=True)
            ]
        )
