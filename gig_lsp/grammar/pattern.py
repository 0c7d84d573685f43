"""A terminal's regular expression, which can also tell how far it read."""

import re
from typing import Any, Final

import regex

from gig_lsp.grammar.regex_tree import RegexTree

MATCH_SECONDS: Final = 1.0
"""A match that takes this long is backtracking without end. Nothing else is decided by a clock."""

_OPAQUE_BEHIND: Final = 64
"""How far to the left a pattern is taken to read when its syntax is beyond `RegexTree`."""


class PatternError(Exception):
    pass


class Pattern:
    """`end` and `horizon` raise TimeoutError after MATCH_SECONDS."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._tree: RegexTree | None = None
        # Compiling is slow, and a document meets few of a grammar's terminals, so it waits until needed.
        self._compiled: Any = None
        self._probe: Any = None
        self._first: Any = None
        try:
            self._tree = RegexTree(source)
        except (re.error, OverflowError, RecursionError):
            self._compiled = _compile(source)
        tree = self._tree
        if tree.may_be_empty if tree else self._compiled.match(""):
            raise PatternError("it matches the empty string, and a lexeme needs at least one character")
        if tree and tree.has_properties:
            self._compiled = _compile(tree.source)
        self.behind: int = tree.behind if tree else _OPAQUE_BEHIND
        self.run: Any = None
        """Set when the pattern is a plain run of characters: its `match`, which needs no probe or clock."""
        if tree and tree.is_run():
            self.run = (self._compiled or re.compile(tree.source)).match
        self.texts: tuple[str, ...] = tree.texts() if tree else ()
        """All that it matches, when that is a short list such as `and|or`."""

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

    def end(self, text: str, start: int) -> int:
        """Where a match at `start` ends; `start` itself if there is none."""
        if self.run is not None:
            found = self.run(text, start)
        else:
            found = (self._compiled or self._regex()).match(text, start, None, False, False, MATCH_SECONDS)
        return start if found is None else int(found.end())

    def horizon(self, text: str, start: int, end: int) -> int:
        """An offset that `end(text, start)` read nothing at or after; past the text if it met the end."""
        limit = end + 1
        if self.run is not None:
            return limit
        size = len(text)
        stride = 1
        while limit < size:
            if not self._reaches(text, start, limit):
                return limit
            limit += stride
            stride *= 2
        return size + 1 if self._reaches(text, start, size) else size

    def _reaches(self, text: str, start: int, limit: int) -> bool:
        probe = self._probe
        if probe is None:
            if self._tree is None:
                growing = self._compiled.fullmatch(text, start, limit, partial=True, timeout=MATCH_SECONDS)
                return growing is not None or limit - start < _OPAQUE_BEHIND
            probe = self._probe = _compile(self._tree.probe()).match
        found = probe(text, start, limit, False, False, MATCH_SECONDS)
        return found is not None and int(found.end()) == limit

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
