"""The handlers that are not language features: start-up, file events, `gig/graph` and `gig/language`."""

from typing import Final

from lsprotocol import types

from gig_lsp.features.graph_json import growing_json
from gig_lsp.server.core import GigServer
from gig_lsp.server.protocol import Bulk, Json
from gig_lsp.workspace.assignments import Claim, claim
from gig_lsp.workspace.config import is_config_file
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.uris import to_path

WATCHED: Final = ("**/gig.toml", "**/pyproject.toml", "**/*.gig", "**/*.lark")


def register(server: GigServer) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        encoding = server.workspace.position_encoding or types.PositionEncodingKind.Utf16
        server.encoding = server.publisher.encoding = types.PositionEncodingKind(encoding).value
        uris = [params.root_uri, *(folder.uri for folder in params.workspace_folders or ())]
        server.use_folders([to_path(uri) for uri in uris if uri] or [params.root_path])
        server.publisher.related_information = server.capability(
            "text_document.publish_diagnostics.related_information"
        )
        server.parse_progress.supported = server.capability("window.work_done_progress")

    @server.feature(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        if server.capability("workspace.did_change_watched_files.dynamic_registration"):
            options = {"watchers": [{"globPattern": pattern} for pattern in WATCHED]}
            registration = types.Registration("gig-files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
            server.client_register_capability(types.RegistrationParams([registration]))

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders_changed(params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = {to_path(folder.uri) for folder in params.event.removed}
        kept = [each for each in server.folders if each not in removed]
        server.use_folders([*kept, *(to_path(folder.uri) for folder in params.event.added)])
        # What is not a file is governed by the first folder.
        server.loader.changed("", is_config=True)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(params: types.DidChangeWatchedFilesParams) -> None:
        for event in params.changes:
            if path := to_path(event.uri):
                server.loader.changed(identity(path), is_config_file(path))

    @server.request("gig/graph")
    async def graph(params: Json) -> Bulk:
        found = await server.latest(
            params["textDocument"]["uri"], lambda opened: growing_json(opened.document)
        )
        return Bulk(found)

    @server.request("gig/language")
    async def language(params: Json) -> Claim | None:
        uri = params["textDocument"]["uri"]
        language_id = server.buffers[uri].language_id if uri in server.buffers else ""
        return await server.loader.call(lambda project: claim(project, uri, language_id, server.loader.root))
