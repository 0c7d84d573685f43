"""Sending diagnostics: a document's own, and the problems of grammars and configurations."""

from collections.abc import Sequence
from typing import Final

from lsprotocol import types

from gig_lsp.features.diagnostics import Diagnostic, diagnostics
from gig_lsp.grammar.problems import Problem
from gig_lsp.server.buffer import Buffer
from gig_lsp.server.protocol import Json, Protocol
from gig_lsp.server.ranges import plain_range
from gig_lsp.text.place import Place, span_of
from gig_lsp.text.store import Text
from gig_lsp.workspace.decoding import saved_text
from gig_lsp.workspace.name_checks import reports_names
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.problems import told_once
from gig_lsp.workspace.uris import to_uri

SOURCE: Final = "gig"
_SEVERITIES: Final = {"error": 1, "warning": 2}


class Publisher:
    def __init__(self, protocol: Protocol, buffers: dict[str, Buffer]) -> None:
        self.encoding = "utf-16"
        self.related_information = False
        self._protocol = protocol
        self._buffers = buffers
        self._elsewhere: dict[str, list[Json]] = {}

    def publish(self, buffer: Buffer) -> None:
        own = [] if buffer.document is None else diagnostics(buffer.document)
        problems: Sequence[Problem] = buffer.assignment.problems
        if problems:
            problems, own = told_once(buffer.path or "", problems, own)
        items = [self._own(buffer, diagnostic) for diagnostic in (*own, *(buffer.name_problems or ()))]
        items += [self._found(buffer.text, problem) for problem in problems]
        if not items and buffer.name_problems is None and reports_names(buffer.assignment.grammar):
            return  # "no errors" would be said too soon
        if items or buffer.published or buffer.assignment.claimed:
            buffer.published = bool(items) or buffer.assignment.claimed
            self._send(buffer.uri, items, buffer.version)

    def publish_failure(self, buffer: Buffer) -> None:
        message = "An internal error stops this text from being parsed. The server's log has the details."
        span = self._range(buffer.text, *span_of(Place(""), buffer.text))
        buffer.published = True
        self._send(buffer.uri, [_item(span, "limit", message)], buffer.version)

    def withdraw(self, buffer: Buffer) -> None:
        if buffer.published:
            self._send(buffer.uri, [])

    def publish_elsewhere(self, problems: dict[str, list[Problem]]) -> None:
        """Errors in files that are not open. One that has been opened since keeps them until it is parsed."""
        opened = {buffer.identity: buffer for buffer in self._buffers.values()}
        new = {}
        for path, found in problems.items():
            if identity(path) not in opened:
                text = saved_text(path)
                new[path] = [self._found(text, problem) for problem in found]
        for path in self._elsewhere.keys() - new.keys():
            buffer = opened.get(identity(path))
            if buffer is None or buffer.uri != to_uri(path):
                self._send(to_uri(path), [])
            else:
                buffer.published = True
        for path, items in new.items():
            if items != self._elsewhere.get(path):
                self._send(to_uri(path), items)
        self._elsewhere = new

    def location(self, place: Place) -> Json:
        """In the buffer if the file is open, since a client may spell its URI in a way of its own."""
        key = identity(place.path)
        buffer = next((buffer for buffer in self._buffers.values() if buffer.identity == key), None)
        uri, text = (
            (to_uri(place.path), saved_text(place.path)) if buffer is None else (buffer.uri, buffer.text)
        )
        return {"uri": uri, "range": self._range(text, *span_of(place, text))}

    def _own(self, buffer: Buffer, diagnostic: Diagnostic) -> Json:
        text = buffer.text
        item = _item(self._range(text, diagnostic.start, diagnostic.end), diagnostic.code, diagnostic.message)
        if diagnostic.related and self.related_information:
            item["relatedInformation"] = [
                {
                    "location": {"uri": buffer.uri, "range": self._range(text, related.start, related.end)},
                    "message": related.message,
                }
                for related in diagnostic.related
            ]
        return item

    def _found(self, text: Text, problem: Problem) -> Json:
        cause = problem.cause
        span = self._range(text, *span_of(problem.place, text))
        item = _item(span, problem.code, problem.message, problem.severity)
        if cause and self.related_information:
            item["relatedInformation"] = [{"location": self.location(cause.place), "message": cause.message}]
        return item

    def _range(self, text: Text, start: int, end: int) -> Json:
        return plain_range(text, start, end, self.encoding)

    def _send(self, uri: str, items: list[Json], version: int | None = None) -> None:
        params: Json = {"uri": uri, "diagnostics": items}
        if version is not None:
            params["version"] = version
        self._protocol.notify_plainly(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)


def _item(span: Json, code: str, message: str, severity: str = "error") -> Json:
    return {
        "range": span,
        "severity": _SEVERITIES[severity],
        "code": code,
        "source": SOURCE,
        "message": message,
    }
