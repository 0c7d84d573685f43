"""With the capabilities that real editors send, and pytest-lsp's checks on the server's conformance."""

import pytest_lsp
from lsp_client import SERVER
from lsprotocol import types


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"], config=pytest_lsp.ClientServerConfig(list(SERVER))
)
async def editor(request, connection: pytest_lsp.LanguageClient):
    connection.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await connection.initialize_session(types.InitializeParams(pytest_lsp.client_capabilities(request.param)))
    yield
    await connection.shutdown_session()


async def test_diagnostics_and_hover(editor):
    uri = "untitled:Untitled-1"
    editor.text_document_did_open(
        types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "arithmetic", 1, "(1"))
    )
    await editor.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert [diagnostic.code for diagnostic in editor.diagnostics[uri]] == ["dangling-node"]
    params = types.HoverParams(types.TextDocumentIdentifier(uri), types.Position(0, 1))
    assert '"1"' in (await editor.text_document_hover_async(params)).contents.value
