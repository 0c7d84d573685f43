import random
import re
import subprocess
import sys

import pytest
from lsp_client import SERVER, TIMEOUT, ResponseError, framed, instrumented


def assert_serving(client):
    assert len(client.open("alive.arith", "1 +").diagnostics()) == 1


def test_messages_that_make_no_sense(start_client):
    client = start_client()
    change = {
        "textDocument": {"uri": client.uri("closed.arith"), "version": 2},
        "contentChanges": [{"text": ""}],
    }
    client.notify("textDocument/didChange", change)
    client.notify("textDocument/didClose", {"textDocument": {"uri": client.uri("closed.arith")}})
    client.notify("textDocument/didOpen", {"textDocument": 3})
    client.notify("$/cancelRequest", {"id": 999})
    client.notify("$/unknown")
    client.send({"id": "never asked", "result": None})
    client.open("file:///a%00b/gig.toml", "")
    client.send_bytes(b"Content-Length: 3\r\n\r\n{{{Content-Length: 2\r\n\r\n[]No-Length: 1\r\n\r\n")
    for method, params, code in (
        ("unknown", None, -32601),
        ("textDocument/hover", {"position": "here"}, -32602),
        ("gig/graph", None, -32602),
        ("gig/language", {"textDocument": {"uri": 3}}, -32602),
    ):
        with pytest.raises(ResponseError) as refused:
            client.request(method, params)
        assert refused.value.code == code
    assert_serving(client)


def test_a_message_may_come_in_pieces_and_with_other_headers(client):
    message = b"Content-Type: application/vscode-jsonrpc\r\n" + framed(
        {"id": "pieces", "method": "gig/language", "params": {"textDocument": {"uri": "untitled:a.arith"}}}
    ).replace(b"Content-Length", b"content-length")
    for index in range(len(message)):
        client.send_bytes(message[index : index + 1])
    assert client.response("pieces")["name"] == "arithmetic"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_lone_surrogate(start_client, encoding):
    client = start_client(encoding=encoding)
    client.configure("json")
    document = client.open("a.txt", '["\ud83d$0", \udc00 1]')
    assert [document.slice(each["range"]) for each in document.diagnostics()] == ["\udc00"]
    assert document.at_cursor("textDocument/hover")
    assert '"\ufffd"' in [node.get("text") for node in document.graph()["nodes"]]
    document.replace("\udc00", "")
    assert document.diagnostics() == []


def test_bytes_that_are_not_utf8_keep_their_columns(start_client):
    client = start_client(encoding="utf-8")
    client.configure("json")
    item = {"uri": client.uri("a.txt"), "languageId": "", "version": 1, "text": '["caf_"]]'}
    client.send_bytes(
        framed({"method": "textDocument/didOpen", "params": {"textDocument": item}}).replace(
            b"caf_", b"caf\xe9"
        )
    )
    assert [each["range"]["start"]["character"] for each in client.diagnostics("a.txt")] == [8]


EXTREMES = {
    "open parentheses": lambda: "(" * 100_000,
    "long sum": lambda: "1+" * 100_000,
    "long lexeme": lambda: "1" * 1_000_000 + "+",
    "random bytes": lambda: random.Random(0).randbytes(1_000_000).decode("latin-1"),
    "another language": lambda: "def f(x):\n    return [x, 'y']\n" * 35_000,
}


@pytest.mark.parametrize("extreme", EXTREMES)
@pytest.mark.slow
def test_extreme_documents_under_a_cap_on_memory(start_client, extreme):
    pytest.importorskip("resource")
    cap = "import resource\nresource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))"
    client = start_client(command=instrumented(cap))
    document = client.open("a.arith", EXTREMES[extreme]())
    assert 0 < len(document.diagnostics()) < 1000
    document.at_cursor("textDocument/hover")
    document.edit(0, len(document.text), "1")
    assert document.diagnostics() == []
    assert client.log == ""


def test_a_regex_that_backtracks_without_end(client):
    client.configure("my.lark")
    client.write("my.lark", "start: A\nA: /(a|aa)+\\1b/\n")
    assert [each["code"] for each in client.open("a.txt", "a" * 200).diagnostics()] == ["limit"]
    assert_serving(client)


FAULTS = """
import os
from gig_lsp.server import publishing, requests
from gig_lsp.server.buffer import Buffer

diagnostics, change, faults = publishing.diagnostics, Buffer.change, ["once"]

def faulty_diagnostics(document):
    print("chatter")
    os.write(1, b"more chatter")
    if "666" in document.text.raw() or ("111" in document.text.raw() and faults and faults.pop()):
        raise RuntimeError("planted in diagnostics")
    return diagnostics(document)

class FaultyDocument:
    def __init__(self, real):
        self.real, self.close = real, real.close

    def edit(self, start, end, new):
        if new == "333":
            self.real.edit(start, end, new)
        raise RuntimeError("planted in edit")

def faulty_change(buffer, edit, encoding):
    if edit["text"] in ("222", "333"):
        buffer.document = FaultyDocument(buffer.document)
    change(buffer, edit, encoding)

publishing.diagnostics, Buffer.change, requests.growing_json = faulty_diagnostics, faulty_change, None
"""


def test_an_internal_error_is_logged_and_the_document_parsed_afresh(start_client):
    client = start_client(command=instrumented(FAULTS))
    document = client.open("a.arith", "$0 +")
    document.diagnostics()
    for typed in ("111", "222", "333"):
        document.edit(0, 0, typed)
        assert [document.slice(each["range"]) for each in document.diagnostics()] == ["+"]
    logged = re.findall(r"^RuntimeError: planted in (\w+)", client.log, re.MULTILINE)
    assert logged == ["diagnostics", "edit", "edit"]

    document.edit(0, 0, "666")
    assert [each["code"] for each in document.diagnostics()] == ["limit"]
    assert document.at_cursor("textDocument/hover") is None
    assert_serving(client)
    document.replace("666", "")
    assert document.at_cursor("textDocument/hover")

    with pytest.raises(ResponseError, match="Internal error"):
        document.graph()
    assert document.at_cursor("textDocument/hover")
    assert "chatter" in client.log


@pytest.mark.parametrize(("shutdown", "status"), [(True, 0), (False, 1)])
def test_exit(start_client, shutdown, status):
    client = start_client()
    if shutdown:
        assert client.request("shutdown") is None
        with pytest.raises(ResponseError, match="shut down"):
            client.request("gig/graph", {"textDocument": {"uri": "untitled:a"}})
    client.notify("exit")
    assert client.process.wait(TIMEOUT) == status


def test_the_server_exits_when_its_clients_process_goes(start_client):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor:
        client = start_client(process_id=editor.pid)
        assert_serving(client)
        editor.communicate(b"\n")
    assert client.process.wait(TIMEOUT) == 0


def test_a_process_that_was_never_visible_is_not_watched(start_client):
    client = start_client(process_id=2**31 - 1)
    document = client.open("a.txt", "1 +")
    assert document.graph() is None
    client.configure("arithmetic")
    assert document.diagnostics()  # only after a tick, which would have ended the server


@pytest.mark.parametrize("arguments", [(), ("--stdio",), ("serve", "--stdio")])
def test_a_script_read_from_a_file_is_answered_before_the_server_exits(tmp_path, arguments):
    item = {"uri": "untitled:a.arith", "languageId": "", "version": 1, "text": "1 +"}
    script = tmp_path / "script"
    script.write_bytes(
        framed(
            {"id": 0, "method": "shutdown"},
            {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
            {"method": "textDocument/didOpen", "params": {"textDocument": item}},
        )
    )
    with script.open("rb") as stdin:
        done = subprocess.run([*SERVER[:-1], *arguments], stdin=stdin, capture_output=True, timeout=TIMEOUT)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b'"id":0,"error":{"code":-32002' in done.stdout
    assert b"Missing a term" in done.stdout
