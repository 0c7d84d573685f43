"""Rename."""

from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from gig_lsp.features import authoring
from gig_lsp.features.authoring.mention import Mention
from gig_lsp.features.renaming import RenameRefused
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers.names import located, locations, name_at, neighbors_of
from gig_lsp.server.protocol import Bulk, Json
from gig_lsp.workspace.name_renaming import check_renamable, renaming
from gig_lsp.workspace.name_search import is_declared_here, is_used_only_here

_ANNOTATION = "rename"


class RequestFailed(JsonRpcException):
    CODE = types.LSPErrorCodes.RequestFailed
    MESSAGE = "The request failed."


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_PREPARE_RENAME)
    async def on_prepare_rename(params: types.PrepareRenameParams) -> Bulk | None:
        uri = params.text_document.uri
        with _refusals():
            if in_grammar := await _in_grammar(server, uri, params.position):
                opened, mentions = in_grammar
                span = (mentions[0].lexeme.start, mentions[0].lexeme.end) if mentions else None
            elif name := await name_at(server, uri, params.position):
                opened, file, occurrence = name
                neighbors = await neighbors_of(server, opened, not is_declared_here(file.names, occurrence))
                check_renamable(file, occurrence, neighbors)
                span = occurrence.span
            else:
                return None
        return span and Bulk(
            {"range": opened.plain_range(*span), "placeholder": opened.document.text.slice(*span)}
        )

    @server.request(types.TEXT_DOCUMENT_RENAME, types.RenameOptions(prepare_provider=True))
    async def on_rename(params: types.RenameParams) -> Bulk:
        uri, new = params.text_document.uri, params.new_name
        with _refusals():
            if (in_grammar := await _in_grammar(server, uri, params.position)) and in_grammar[1]:
                opened, mentions = in_grammar
                places = await server.sliced(opened, authoring.renamed(mentions, new))
                return Bulk(_workspace_edit(server, [located(server, opened, each) for each in places], new))
            if in_grammar or (name := await name_at(server, uri, params.position)) is None:
                raise RenameRefused("There is no name here to rename.")
            opened, file, occurrence = name
            neighbors = await neighbors_of(server, opened, not is_used_only_here(file.names, occurrence))
            found = await server.sliced(
                opened, renaming(file, occurrence, neighbors, new), neighbors.opened.values()
            )
        return Bulk(_workspace_edit(server, locations(server, found.sites), new, found.doubt))


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except RenameRefused as refusal:
        raise RequestFailed(str(refusal)) from None


async def _in_grammar(
    server: GigServer, uri: str, position: types.Position
) -> tuple[OpenDocument, list[Mention]] | None:
    opened = await server.current(uri)
    file = opened and authoring.grammar_file(opened.document, opened.path, server.read)
    return (opened, authoring.renamable(file, opened.offset(position))) if opened and file else None


def _workspace_edit(server: GigServer, places: list[Json], new: str, doubt: str = "") -> Json:
    has_versions = server.capability("workspace.workspace_edit.document_changes", False)
    can_ask = server.capability("workspace.workspace_edit.change_annotation_support") is not None
    asks = {"annotationId": _ANNOTATION} if doubt and has_versions and can_ask else {}
    edits: dict[str, list[Json]] = {}
    for place in places:
        edits.setdefault(place["uri"], []).append({"range": place["range"], "newText": new, **asks})
    if not has_versions:
        return {"changes": edits}
    versions = {uri: buffer.version for uri, buffer in server.buffers.items()}
    changes = [
        {"textDocument": {"uri": uri, "version": versions.get(uri)}, "edits": each}
        for uri, each in edits.items()
    ]
    annotation = {"label": f"Rename to {new}", "description": doubt, "needsConfirmation": True}
    return {"documentChanges": changes} | ({"changeAnnotations": {_ANNOTATION: annotation}} if asks else {})
