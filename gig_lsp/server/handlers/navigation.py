"""Highlights, references, definitions and selection ranges."""

from lsprotocol import types

from gig_lsp.features import authoring
from gig_lsp.features.highlights import highlights
from gig_lsp.features.references import references
from gig_lsp.features.selection import selection_ranges
from gig_lsp.features.type_definition import type_definition
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.text.place import Place, span_of

Kind = types.DocumentHighlightKind


def register(server: GigServer) -> None:
    def located(opened: OpenDocument, place: Place) -> types.Location:
        if place.path == (opened.path or ""):
            return types.Location(opened.uri, opened.range(*span_of(place, opened.document.text)))
        return server.location(place)

    @server.request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    async def on_highlight(params: types.DocumentHighlightParams) -> list[types.DocumentHighlight] | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        offset = opened.offset(params.position)
        file = authoring.grammar_file(opened.document, opened.path, server.read)
        if file and (mentions := authoring.highlights(file, offset)):
            return [
                types.DocumentHighlight(opened.range(start, end), Kind.Write if defines else Kind.Read)
                for start, end, defines in mentions
            ]
        spans = highlights(opened.document, offset)
        return [types.DocumentHighlight(opened.range(*span), Kind.Text) for span in spans]

    @server.request(types.TEXT_DOCUMENT_REFERENCES)
    async def on_references(params: types.ReferenceParams) -> list[types.Location] | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        offset, declarations = opened.offset(params.position), params.context.include_declaration
        if file := authoring.grammar_file(opened.document, opened.path, server.read):
            return [located(opened, place) for place in authoring.references(file, offset, declarations)]
        spans = references(opened.document, offset, declarations)
        return [types.Location(opened.uri, opened.range(*span)) for span in spans]

    @server.request(types.TEXT_DOCUMENT_DEFINITION)
    async def on_definition(params: types.DefinitionParams) -> list[types.Location] | None:
        opened = await server.current(params.text_document.uri)
        file = authoring.grammar_file(opened.document, opened.path, server.read) if opened else None
        if opened is None or file is None:
            return None
        return [
            located(opened, place) for place in authoring.definition(file, opened.offset(params.position))
        ]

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
