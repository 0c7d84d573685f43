"""Drives a real server subprocess over stdio. Also a pytest plugin, with the fixtures at the end.

def test_hover(client):
    document = client.open("sum.arith", "1 + $02")  # `$0` marks the cursor
    assert document.diagnostics() == []
    assert "Sum" in document.at_cursor("textDocument/hover")["contents"]["value"]
"""

import itertools
import json
import queue
import re
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

TIMEOUT = 90
"""Seconds of silence after which a test is taken to hang."""
SERVER = (sys.executable, "-m", "gig_lsp", "serve")
LINE_END = re.compile(r"\r\n|\r|\n")
UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}

CAPABLE = {
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "completion": {
            "completionItem": {"snippetSupport": True, "documentationFormat": ["markdown", "plaintext"]}
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            "isPreferredSupport": True,
        },
    },
    "workspace": {"semanticTokens": {"refreshSupport": True}, "inlayHint": {"refreshSupport": True}},
    "window": {"workDoneProgress": True},
}


def framed(*messages):
    bodies = [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages]
    return b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)


def instrumented(setup):
    """The command for a server in which this code has run first."""
    return (sys.executable, "-c", f"{setup}\nfrom gig_lsp.cli import main\nmain()")


class ResponseError(Exception):
    def __init__(self, error):
        super().__init__(f"{error['code']}: {error['message']}")
        self.code = error["code"]


class Client:
    """`capabilities={}` gives a client that supports nothing optional."""

    def __init__(self, root, *, encoding="utf-16", capabilities=CAPABLE, command=SERVER, process_id=None):
        self.root = Path(root)
        self.encoding = encoding
        self.received = []
        """Every notification and request from the server so far."""
        self.documents = {}
        self._responses = {}
        self._ids = itertools.count(1)
        self._incoming = queue.SimpleQueue()
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `stop`)
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._stderr, cwd=root
        )
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        capabilities = {**capabilities, "general": {"positionEncodings": [encoding]}}
        params = {"processId": process_id, "rootUri": self.root.as_uri(), "capabilities": capabilities}
        self.capabilities = self.request("initialize", params)["capabilities"]
        self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        try:
            self.process.stdin.close()
            self.process.wait(TIMEOUT)
        finally:
            self.process.kill()
            self._reader.join()
            self.process.stdout.close()
            self._stderr.close()

    @property
    def log(self):
        """What the server wrote to stderr."""
        self._stderr.seek(0)
        return self._stderr.read().decode(errors="replace")

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def configure(self, grammar, files="*.txt", extra=""):
        """Write a gig.toml that gives `files` a grammar: a bundled name, or a path."""
        entry = f'[[language]]\nname = "test"\ngrammar = "{grammar}"\nfiles = ["{files}"]\n{extra}\n'
        return self.write("gig.toml", entry)

    def uri(self, name):
        return name if re.match(r"\w\w+:", str(name)) else (self.root / name).as_uri()

    def open(self, name, text=None, language_id="plaintext"):
        """`name` is a path under the root, or a URI. Without `text`, the file is read."""
        if text is None:
            text = (self.root / name).read_bytes().decode()
        document = self.documents[self.uri(name)] = Document(self, self.uri(name), text)
        item = {"uri": document.uri, "languageId": language_id, "version": 1, "text": document.text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return document

    def send(self, *messages):
        """Send messages in one write."""
        self.send_bytes(framed(*messages))

    def send_bytes(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method, params=None):
        self.send({"method": method, "params": params})

    def start_request(self, method, params=None):
        request_id = next(self._ids)
        self.send({"id": request_id, "method": method, "params": params})
        return request_id

    def response(self, request_id):
        while request_id not in self._responses:
            self._receive()
        message = self._responses.pop(request_id)
        if "error" in message:
            raise ResponseError(message["error"])
        return message["result"]

    def request(self, method, params=None):
        return self.response(self.start_request(method, params))

    def sent(self, method):
        """The params of each message of this method that has come so far."""
        return [message.get("params") for message in self.received if message["method"] == method]

    def wait(self, condition):
        """Take messages until `condition()` holds."""
        while not condition():
            self._receive()

    def published(self, uri):
        """The params of the latest publishDiagnostics for a URI, or None."""
        latest = (p for p in reversed(self.sent("textDocument/publishDiagnostics")) if p["uri"] == uri)
        return next(latest, None)

    def diagnostics(self, name, until=lambda diagnostics: True, version=None):
        """Wait until the latest diagnostics of a file, open or not, satisfy `until`."""
        uri = self.uri(name)
        while True:
            params = self.published(uri)
            if params and version in (None, params.get("version")) and until(params["diagnostics"]):
                return params["diagnostics"]
            self._receive()

    def _receive(self):
        try:
            message = self._incoming.get(timeout=TIMEOUT)
        except queue.Empty:
            raise AssertionError(f"The server is silent after {self.received[-3:]}\n{self.log}") from None
        assert isinstance(message, dict), f"{message}\n{self.log}"
        if "method" not in message:
            self._responses[message["id"]] = message
            return
        self.received.append(message)
        if "id" in message:
            self.send({"id": message["id"], "result": None})

    def _read(self):
        stream = self.process.stdout
        length = 0
        while line := stream.readline():
            if line.startswith(b"Content-Length: "):
                length = int(line[16:])
            elif line == b"\r\n":
                self._incoming.put(json.loads(stream.read(length)))
            elif not line.startswith(b"Content-Type: "):
                self._incoming.put(f"Not protocol on stdout: {line!r}")
        self._incoming.put("The server has gone.")


class Document:
    """The client's copy of an open document. Offsets index `text`."""

    def __init__(self, client, uri, text):
        self.client = client
        self.uri = uri
        self.version = 1
        self.text = text.replace("$0", "", 1)
        self.cursor = text.index("$0") if "$0" in text else len(text)

    def position(self, offset):
        lines = LINE_END.split(self.text[:offset])
        return {"line": len(lines) - 1, "character": self._width(lines[-1])}

    def range(self, start=0, end=None):
        return {"start": self.position(start), "end": self.position(len(self.text) if end is None else end)}

    def offset(self, position):
        offset = [0, *(end.end() for end in LINE_END.finditer(self.text))][position["line"]]
        left = position["character"]
        while left > 0:
            assert self.text[offset] not in "\r\n", f"{position} is past the end of its line"
            left -= self._width(self.text[offset])
            offset += 1
        assert left == 0, f"{position} is inside a character"
        return offset

    def slice(self, span):
        """The text of an LSP range."""
        return self.text[self.offset(span["start"]) : self.offset(span["end"])]

    def change(self, *changes):
        """Send content changes as they are, leaving `text` alone."""
        self.version += 1
        params = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": changes}
        self.client.notify("textDocument/didChange", params)

    def edit(self, start, end, new):
        self.change({"range": self.range(start, end), "text": new})
        self.text = self.text[:start] + new + self.text[end:]
        self.cursor = start + len(new)

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def type(self, text):
        """One change a character, at the cursor."""
        for character in text:
            self.edit(self.cursor, self.cursor, character)

    def close(self):
        del self.client.documents[self.uri]
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})

    def diagnostics(self, until=lambda diagnostics: True):
        """Those of the latest version. After a change to the grammar, say with `until` what to wait for."""
        return self.client.diagnostics(self.uri, until, self.version)

    def request(self, method, **params):
        return self.client.request(method, {"textDocument": {"uri": self.uri}, **params})

    def at_cursor(self, method, **params):
        return self.request(method, position=self.position(self.cursor), **params)

    def graph(self):
        return self.request("gig/graph")

    def _width(self, text):
        codec, unit = UNITS[self.client.encoding]
        return len(text.encode(codec, "surrogatepass")) // unit


@pytest.fixture(scope="session")
def _shared_client(tmp_path_factory):
    with Client(tmp_path_factory.mktemp("server")) as shared:
        yield shared


@pytest.fixture
def client(_shared_client, tmp_path):
    """A capable UTF-16 client in an empty folder. One server serves many tests, to save start-ups."""
    _shared_client.root = tmp_path
    _shared_client.received.clear()
    logged = len(_shared_client.log)
    yield _shared_client
    for document in list(_shared_client.documents.values()):
        document.close()
    _shared_client.request("gig/language", {"textDocument": {"uri": "untitled:flush"}})
    assert "Traceback" not in _shared_client.log[logged:], _shared_client.log[logged:]


@pytest.fixture
def start_client(tmp_path):
    """Makes clients that each have a server of their own; takes `Client`'s keywords."""
    clients = []

    def start(**options):
        clients.append(Client(tmp_path, **options))
        return clients[-1]

    yield start
    for started in clients:
        started.stop()
