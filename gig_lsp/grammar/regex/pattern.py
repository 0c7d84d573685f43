"""A terminal's regular expression, which can also tell how far it read."""

import re
from typing import Any, Final

import regex

from gig_lsp.grammar.regex.dialects import with_classes_of_re
from gig_lsp.grammar.regex.shape import OTHER, RegexShape
from gig_lsp.grammar.regex.tree import RegexTree

MATCH_SECONDS: Final = 0.5
"""A match that takes this long is backtracking without end. Nothing else is decided by a clock."""
_SECONDS_PER_CHARACTER: Final = 5e-7
"""More time for a long lexeme."""

_SHORT: Final = 120
"""Reading the clock costs more than most matches, so a tame pattern first tries this much text without it."""
_NEAR: Final = 12
"""A horizon within this many characters is near enough not to probe for a nearer one."""
_OPAQUE_BEHIND: Final = 64
"""How far to the left a pattern is taken to read when its syntax is beyond `RegexTree`."""


class PatternError(Exception):
    pass


class Pattern:
    def __init__(self, source: str, as_regex_package: bool = False) -> None:
        """It means what it does to `re`, unless it is asked otherwise or has syntax that `re` lacks."""
        self.source = source
        self.looks_ahead = any(mark in source for mark in ("(?=", "(?!", "\\Z", "\\z"))
        """Whether a line end after a match can spoil it."""
        self._is_standard = False
        # Compiling is slow, and a document meets few of a grammar's terminals, so it waits until needed.
        self._match = _Matcher(source, False)
        self._probe: _Matcher | None = None
        self._first: _Matcher | None = None
        self._run: Any = None
        self._tree: RegexTree | None = None
        self._shape: RegexShape | None = None
        self._stops: frozenset[str] = frozenset()
        self.behind = _OPAQUE_BEHIND
        """How many characters before its start a match may read."""
        self.texts: tuple[str, ...] = ()
        """All that it matches, when that is a short list such as `and|or`."""
        try:
            tree = self._tree = RegexTree(source)
        except (re.error, OverflowError, RecursionError):
            may_be_empty = self._match.timed().match("") is not None
        else:
            may_be_empty = tree.may_be_empty
            self._is_standard = not (tree.has_properties or as_regex_package)
            self._match = _Matcher(tree.source, self._is_standard)
            self.behind, self.texts = tree.behind, tree.texts()
            shape = self._shape = RegexShape(tree)
            ending = ~shape.continues if shape.deterministic else ~shape.alphabet
            # A match that one of these follows read no further.
            self._stops = frozenset([chr(code) for code in range(OTHER) if ending >> code & 1])
            if tree.has_properties:
                self._match.timed()
        if may_be_empty:
            raise PatternError("it matches the empty string, and a lexeme needs at least one character")
        self._linear = self._shape is not None and self._shape.deterministic
        self.tame = self._shape is not None and self._shape.tame
        """Whether it cannot backtrack for long in a short text."""

    def can_start(self, char: str) -> bool:
        tree, shape = self._tree, self._shape
        if tree is None or shape is None:
            return self._match.timed().match(char, partial=True) is not None or "(?<" in self.source
        if shape.first is not None and ord(char) < OTHER:
            return bool(shape.first >> ord(char) & 1)
        if self._first is None:
            self._first = _Matcher(tree.first(), self._is_standard)
        return self._first.end(char, 0, 1, False) > 0

    def fullmatch(self, text: str) -> bool:
        try:
            return self._match.timed().fullmatch(text, timeout=MATCH_SECONDS) is not None
        except TimeoutError:
            return False

    def scan(self, text: str, start: int) -> tuple[int, int]:
        """Where a match at `start` ends (`start` if there is none), and its horizon. May raise TimeoutError.

        Nothing at or after the horizon was read. It is past the text if the match met the text's end.
        """
        size = len(text)
        limit = size if self._linear else min(start + _SHORT, size)
        timed = not self.tame
        while True:
            end = max(self._match.end(text, start, limit, timed), start)
            if start < end < limit and text[end] in self._stops:
                return end, end + 1
            horizon = self._horizon(text, start, end, limit, timed)
            if horizon <= limit or limit == size:
                return end, horizon
            limit, timed = size, True

    def end(self, text: str, start: int = 0) -> int:
        """As `scan` has it, but a match that would take too long is none."""
        try:
            return self.scan(text, start)[0]
        except TimeoutError:
            return start

    def is_unfinished(self, text: str) -> bool:
        """Whether a text has no match yet, though more of it might. May raise TimeoutError."""
        end, horizon = self.scan(text, 0)
        return end <= 0 and horizon > len(text)

    def ends_when_cut(self, text: str) -> set[int]:
        """Those of its matches in each beginning of a short text. May raise TimeoutError."""
        ends = {self._match.end(text, 0, limit, not self.tame) for limit in range(1, len(text) + 1)}
        return ends - {-1, 0}

    def _horizon(self, text: str, start: int, end: int, size: int, timed: bool) -> int:
        near = min(end + _NEAR, size)
        stop = self._end_of_alphabet(text, end, near)
        if stop < near:
            return stop + 1
        limit = max(end, start + 1) + 1
        stride = 1
        while limit < size:
            if not self._reaches(text, start, limit, timed):
                return limit
            limit += stride
            stride *= 2 if stride < _SHORT else 8
        return size + 1 if self._reaches(text, start, size, timed) else size

    def _end_of_alphabet(self, text: str, start: int, limit: int) -> int:
        """Where the first character is that no part of the pattern can match. Cheaper than a probe."""
        if self._shape is None:
            return limit
        if self._run is None:
            others = "".join(
                [f"\\x{code:02x}" for code in range(OTHER) if not self._shape.alphabet >> code & 1]
            )
            self._run = re.compile(f"[^{others}]*" if others else "(?s:.*)").match
        return int(self._run(text, start, limit).end())

    def _reaches(self, text: str, start: int, limit: int, timed: bool) -> bool:
        tree = self._tree
        if tree is None:
            growing = self._match.timed().fullmatch(text, start, limit, partial=True, timeout=MATCH_SECONDS)
            return growing is not None or limit - start < _OPAQUE_BEHIND
        if self._probe is None:
            self._probe = _Matcher(tree.probe(), self._is_standard)
        return self._probe.end(text, start, limit, timed) == limit


class _Matcher:
    """Matches with `re`, which is quicker, unless that lacks the syntax or the match needs a time limit."""

    def __init__(self, source: str, standard: bool) -> None:
        self._source = source
        self._standard = standard
        self._quick: Any = None
        self._timed: Any = None

    def end(self, text: str, start: int, limit: int, timed: bool) -> int:
        """-1 if there is no match."""
        if timed:
            seconds = MATCH_SECONDS + _SECONDS_PER_CHARACTER * (limit - start)
            found = self.timed().match(text, start, limit, False, False, seconds)
        else:
            found = (self._quick or self._compile_quick())(text, start, limit)
        return -1 if found is None else int(found.end())

    def timed(self) -> Any:
        if self._timed is None:
            try:
                self._timed = regex.compile(
                    with_classes_of_re(self._source) if self._standard else self._source
                )
            except (regex.error, OverflowError, RecursionError) as error:
                cause = getattr(error, "msg", error)
                raise PatternError(f"it is not a valid regular expression: {cause}") from error
        return self._timed

    def _compile_quick(self) -> Any:
        try:
            self._quick = (re.compile(self._source) if self._standard else self.timed()).match
        except re.error:  # A look-behind of varying width, or a group that a probe repeats.
            self._quick = self.timed().match
        return self._quick
