"""A terminal's regular expression, which can also tell how far it read."""

import re
from typing import Any, Final

import regex

from gig_lsp.grammar.regex_shape import OTHER, Shape
from gig_lsp.grammar.regex_tree import RegexTree

MATCH_SECONDS: Final = 1.0
"""A match that takes this long is backtracking without end. Nothing else is decided by a clock."""

_SHORT: Final = 120
"""Reading the clock costs more than most matches, so a tame pattern first tries this much text without it."""
_OPAQUE_BEHIND: Final = 64
"""How far to the left a pattern is taken to read when its syntax is beyond `RegexTree`."""


class PatternError(Exception):
    pass


class Pattern:
    def __init__(self, source: str) -> None:
        self.source = source
        # Compiling is slow, and a document meets few of a grammar's terminals, so it waits until needed.
        self._compiled: Any = None
        self._probe: Any = None
        self._first: Any = None
        tree: RegexTree | None = None
        try:
            tree = RegexTree(source)
        except (re.error, OverflowError, RecursionError):
            self._compiled = _compile(source)
        self._tree = tree
        if tree.may_be_empty if tree else self._compiled.match(""):
            raise PatternError("it matches the empty string, and a lexeme needs at least one character")
        if tree and tree.has_properties:
            self._compiled = _compile(tree.source)
        self.behind: int = tree.behind if tree else _OPAQUE_BEHIND
        self.texts: tuple[str, ...] = tree.texts() if tree else ()
        """All that it matches, when that is a short list such as `and|or`."""
        shape = Shape(tree) if tree else None
        self._tame = shape is not None and shape.tame
        self.linear: Any = None
        """The pattern's `match`, if it cannot backtrack. A match that one of `stops` follows read no further."""
        self.stops: frozenset[str] = frozenset()
        if tree and shape and shape.deterministic:
            self.linear = (self._compiled or re.compile(tree.source)).match
            self.stops = frozenset([chr(code) for code in range(OTHER) if not shape.continues >> code & 1])

    def can_start(self, char: str) -> bool:
        tree = self._tree
        if tree is None:
            return self._compiled.match(char, partial=True) is not None or "(?<" in self.source
        if self._first is None:
            self._first = _compile(tree.first())
        return self._first.match(char) is not None

    def fullmatch(self, text: str) -> bool:
        try:
            return self._regex().fullmatch(text, timeout=MATCH_SECONDS) is not None
        except TimeoutError:
            return False

    def scan(self, text: str, start: int) -> tuple[int, int]:
        """Where a match at `start` ends (`start` if there is none), and its horizon. May raise TimeoutError.

        Nothing at or after the horizon was read. It is past the text if the match met the text's end.
        """
        if self.linear is not None:
            found = self.linear(text, start)
            end: int = start if found is None else found.end()
            if found is not None and text[end : end + 1] in self.stops:
                return end, end + 1
            return end, self._horizon(text, start, end, len(text), None)
        match = (self._compiled or self._regex()).match
        if self._tame and start + _SHORT < len(text):
            found = match(text, start, start + _SHORT)
            end = start if found is None else found.end()
            horizon = self._horizon(text, start, end, start + _SHORT, None)
            if horizon <= start + _SHORT:
                return end, horizon
        seconds = None if self._tame and start + _SHORT >= len(text) else MATCH_SECONDS
        found = match(text, start, None, False, False, seconds)
        end = start if found is None else found.end()
        return end, self._horizon(text, start, end, len(text), seconds)

    def _horizon(self, text: str, start: int, end: int, size: int, seconds: float | None) -> int:
        limit = max(end, start + 1) + 1
        stride = 1
        while limit < size:
            if not self._reaches(text, start, limit, seconds):
                return limit
            limit += stride
            stride *= 2
        return size + 1 if self._reaches(text, start, size, seconds) else size

    def _reaches(self, text: str, start: int, limit: int, seconds: float | None) -> bool:
        probe = self._probe
        if probe is None:
            if self._tree is None:
                growing = self._compiled.fullmatch(text, start, limit, partial=True, timeout=seconds)
                return growing is not None or limit - start < _OPAQUE_BEHIND
            probe = self._probe = _compile(self._tree.probe()).match
        found = probe(text, start, limit, False, False, seconds)
        return found is not None and bool(found.end() == limit)

    def _regex(self) -> Any:
        if self._compiled is None:
            assert self._tree is not None
            self._compiled = _compile(self._tree.source)
        return self._compiled


def _compile(source: str) -> Any:
    try:
        return regex.compile(source)
    except (regex.error, OverflowError, RecursionError) as error:
        raise PatternError(f"it is not a valid regular expression: {getattr(error, 'msg', error)}") from error
