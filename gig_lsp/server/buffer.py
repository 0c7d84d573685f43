"""What the server holds for each document that is open in the editor."""

from __future__ import annotations

import asyncio
import logging
from dataclasses import dataclass
from typing import Final

from lsprotocol import types

from gig_lsp.features.diagnostics import Diagnostic
from gig_lsp.features.name_problems import carried_over
from gig_lsp.features.token_runs import TokenRun
from gig_lsp.parsing.document import Document
from gig_lsp.server.protocol import Json
from gig_lsp.server.ranges import plain_range, typed_range
from gig_lsp.text.store import Text
from gig_lsp.workspace.assignments import Assignment
from gig_lsp.workspace.config import is_config_file
from gig_lsp.workspace.decoding import normalised
from gig_lsp.workspace.language import Language, is_grammar_file
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.uris import to_path

MOST_FAILURES: Final = 2
"""If a fresh parse fails too, so would every other, until the text changes."""

logger = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class OpenDocument:
    """A parsed document as handlers see it. It holds until they next await anything but `sliced`."""

    uri: str
    path: str | None
    version: int
    edits: int
    document: Document
    language: Language
    encoding: str

    def offset(self, position: types.Position) -> int:
        return self.document.text.offset(position.line, position.character, self.encoding)

    def span(self, span: types.Range) -> tuple[int, int]:
        return self.offset(span.start), self.offset(span.end)

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.document.text.position(offset, self.encoding))

    def range(self, start: int, end: int) -> types.Range:
        return typed_range(self.plain_range(start, end))

    def plain_range(self, start: int, end: int) -> Json:
        return plain_range(self.document.text, start, end, self.encoding)


class Buffer:
    def __init__(self, uri: str, language_id: str, version: int, text: str) -> None:
        self.uri = uri
        self.language_id = language_id
        self.version = version
        self.path = to_path(uri)
        self.identity = identity(self.path) if self.path else uri
        self.is_config = self.path is not None and is_config_file(self.path)
        self.is_source = self.is_config or (self.path is not None and is_grammar_file(self.path))
        """Whether grammars or configurations are read from it."""
        self.text = Text(text)
        self.document: Document | None = None
        self.assignment = Assignment()
        self.assigned = False
        # The numbers of the loader's rounds that its grammar and its problems wait for.
        self.grammar_due = 0
        self.problems_due = 0
        self.failures = 0
        """Internal errors since the latest change."""
        self.edits = 0
        self.unpublished = True
        """Its diagnostics may differ from those last sent."""
        self.published = False
        """The client holds diagnostics for it."""
        self.name_problems: list[Diagnostic] | None = None
        """As last found, and moved along by the edits since. None until they have been looked for."""
        self.waiters: list[asyncio.Future[None]] = []
        self.sent_tokens: tuple[str, TokenRun] | None = None
        """The semantic tokens that the client has, and their id."""
        self._source: str | None = None

    def source(self) -> str:
        """The text as grammars and configurations are read."""
        if self._source is None:
            self._source = normalised(self.text.raw())
        return self._source

    def change(self, change: Json, encoding: str) -> None:
        text, new = self.text, change["text"]
        self._source = None
        self.failures = 0
        self.edits += 1
        if (span := change.get("range")) is None:
            start, end, new = _difference(text.raw(), new)
        else:
            first, last = span["start"], span["end"]
            start = end = text.to_raw(text.offset(first["line"], first["character"], encoding))
            if first != last:
                end = text.to_raw(text.offset(last["line"], last["character"], encoding))
                start, end = min(start, end), max(start, end)
        if self.document is None:
            text.replace(start, end, new)
            return
        length = text.raw_length
        try:
            if self.name_problems:
                plain = text.from_raw(start), text.from_raw(end), len(new.replace("\r\n", "\n"))
                self.name_problems = carried_over(self.name_problems, *plain)
            self.document.edit(start, end, new)
        except Exception:
            logger.exception("Internal error in editing %s. Parsing it afresh.", self.uri)
            # With the same length, either the edit did not reach the text, or doing it again is harmless.
            if text.raw_length == length:
                text.replace(start, end, new)
            self.drop_graph()

    def assign(self, assignment: Assignment) -> None:
        old, self.assignment, self.assigned = self.assignment, assignment, True
        self.unpublished |= (assignment.problems, assignment.claimed) != (old.problems, old.claimed)
        if assignment.grammar is not old.grammar:
            self.failures = 0
            self.drop_graph()

    @property
    def wants_graph(self) -> bool:
        return self.assignment.grammar is not None and self.failures < MOST_FAILURES

    def begin(self) -> None:
        """Start a graph from the text alone."""
        assert self.assignment.grammar is not None
        self.document = Document(self.assignment.grammar, self.text.raw())
        self.text = self.document.text

    def drop_graph(self) -> None:
        document, self.document, self.unpublished = self.document, None, True
        self.name_problems = None
        if document is not None:
            document.close()

    def wake(self) -> None:
        while self.waiters:
            waiter = self.waiters.pop(0)
            if not waiter.done():
                waiter.set_result(None)


def _difference(old: str, new: str) -> tuple[int, int, str]:
    """The smallest edit from one text to another, for clients that send the whole text at each key."""
    start = _shared(old, new)
    kept = _shared(old[start:][::-1], new[start:][::-1])
    return start, len(old) - kept, new[start : len(new) - kept]


def _shared(one: str, other: str) -> int:
    """The length of the common prefix, by bisection, so that the comparing is done in C."""
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        if one[low:middle] == other[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low
