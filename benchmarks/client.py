"""A thin LSP client: blocking pipes and `json`, so that nearly all of the time measured is the server's."""

import json
import os
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.typist import Edit, Point

Json = dict[str, Any]


def position(point: Point) -> Json:
    return {"line": point[0], "character": point[1]}


def span(start: Point, end: Point) -> Json:
    return {"start": position(start), "end": position(end)}


class Client:
    def __init__(self, process: subprocess.Popen[bytes], folder: Path) -> None:
        assert process.stdin is not None and process.stdout is not None
        self.pid = process.pid
        self.folder = folder
        self.published: dict[str, Json] = {}
        """The latest diagnostics of each URI."""
        self._input, self._output = process.stdin, process.stdout
        self._requests = 0

    def notify(self, method: str, params: Json) -> None:
        self._send({"method": method, "params": params})

    def ask(self, method: str, params: Json) -> int:
        self._requests += 1
        self._send({"id": self._requests, "method": method, "params": params})
        return self._requests

    def response(self, request: int) -> Json:
        return self.wait(lambda message: message.get("id") == request and "method" not in message)

    def request(self, method: str, params: Json) -> Any:
        response = self.response(self.ask(method, params))
        if "error" in response:
            raise RuntimeError(f"{method} failed: {response['error']['message']}")
        return response["result"]

    def results(self, requests: list[int]) -> list[Any]:
        """In the order asked, though they may come in any."""
        found: dict[int, Any] = {}
        while len(found) < len(requests):
            response = self.wait(lambda message: message.get("id") in requests and "method" not in message)
            if "error" in response:
                raise RuntimeError(f"A request failed: {response['error']['message']}")
            found[response["id"]] = response["result"]
        return [found[each] for each in requests]

    def wait(self, wanted: Callable[[Json], bool]) -> Json:
        while True:
            message = self._receive()
            if message.get("method") == "textDocument/publishDiagnostics":
                self.published[message["params"]["uri"]] = message["params"]
            elif "method" in message and "id" in message:
                self._send({"id": message["id"], "result": None})
            if wanted(message):
                return message

    def _send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._input.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._input.flush()

    def _receive(self) -> Json:
        length = 0
        while (line := self._output.readline()) != b"\r\n":
            if not line:
                raise RuntimeError("The server ended before it answered.")
            if line.lower().startswith(b"content-length:"):
                length = int(line.partition(b":")[2])
        message: Json = json.loads(self._output.read(length))
        return message


@contextmanager
def started(command: Sequence[str], folder: Path, capabilities: Json) -> Iterator[Client]:
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            client = Client(process, folder)
            params = {"processId": os.getpid(), "rootUri": folder.as_uri(), "capabilities": capabilities}
            client.request("initialize", params)
            client.notify("initialized", {})
            yield client
        finally:
            process.kill()


class Buffer:
    """A document that is open in a server."""

    def __init__(self, client: Client, name: str, language_id: str, text: str) -> None:
        self.client = client
        self.uri = (client.folder / name).as_uri()
        self.identifier = {"textDocument": {"uri": self.uri}}
        self.version = 1
        client.published.pop(self.uri, None)
        item = {"uri": self.uri, "languageId": language_id, "version": self.version, "text": text}
        client.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, edits: Iterable[Edit]) -> None:
        self.version += 1
        changes = [{"range": span(edit.start, edit.old_end), "text": edit.new} for edit in edits]
        params = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": changes}
        self.client.notify("textDocument/didChange", params)

    def close(self) -> None:
        self.client.notify("textDocument/didClose", self.identifier)
