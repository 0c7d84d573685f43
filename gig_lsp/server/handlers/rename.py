"""Rename."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from gig_lsp.features.renaming import RenameRefused
from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers.names import locations, name_at, neighbors_of
from gig_lsp.server.protocol import Bulk, Json
from gig_lsp.workspace.name_renaming import Renaming, check_renamable, renaming
from gig_lsp.workspace.name_search import is_declared_here, is_used_only_here

_ANNOTATION = "rename"


class RequestFailed(JsonRpcException):
    CODE = types.LSPErrorCodes.RequestFailed
    MESSAGE = "The request failed."


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_PREPARE_RENAME)
    async def on_prepare_rename(params: types.PrepareRenameParams) -> Bulk | None:
        if (name := await name_at(server, params.text_document.uri, params.position)) is None:
            return None
        opened, file, occurrence = name
        neighbors = await neighbors_of(server, opened, not is_declared_here(file.names, occurrence))
        try:
            check_renamable(file, occurrence, neighbors)
        except RenameRefused as refusal:
            raise RequestFailed(str(refusal)) from None
        spelling = opened.document.text.slice(*occurrence.span)
        return Bulk({"range": opened.plain_range(*occurrence.span), "placeholder": spelling})

    @server.request(types.TEXT_DOCUMENT_RENAME, types.RenameOptions(prepare_provider=True))
    async def on_rename(params: types.RenameParams) -> Bulk:
        if (name := await name_at(server, params.text_document.uri, params.position)) is None:
            raise RequestFailed("There is no name here to rename.")
        opened, file, occurrence = name
        neighbors = await neighbors_of(server, opened, not is_used_only_here(file.names, occurrence))
        try:
            work = renaming(file, occurrence, neighbors, params.new_name)
            found = await server.sliced(opened, work, neighbors.opened.values())
        except RenameRefused as refusal:
            raise RequestFailed(str(refusal)) from None
        return Bulk(_workspace_edit(server, found, params.new_name))


def _workspace_edit(server: GigServer, found: Renaming, new: str) -> Json:
    has_versions = server.capability("workspace.workspace_edit.document_changes", False)
    can_ask = server.capability("workspace.workspace_edit.change_annotation_support") is not None
    asks = {"annotationId": _ANNOTATION} if found.doubt and has_versions and can_ask else {}
    edits: dict[str, list[Json]] = {}
    for place in locations(server, found.sites):
        edits.setdefault(place["uri"], []).append({"range": place["range"], "newText": new, **asks})
    if not has_versions:
        return {"changes": edits}
    versions = {uri: buffer.version for uri, buffer in server.buffers.items()}
    changes = [
        {"textDocument": {"uri": uri, "version": versions.get(uri)}, "edits": each}
        for uri, each in edits.items()
    ]
    annotation = {"label": f"Rename to {new}", "description": found.doubt, "needsConfirmation": True}
    return {"documentChanges": changes} | ({"changeAnnotations": {_ANNOTATION: annotation}} if asks else {})
