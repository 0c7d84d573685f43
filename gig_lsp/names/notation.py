"""Reads name rules, which are written as tree-sitter's queries are."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum
from typing import Final

from gig_lsp.text.wording import quoted, suggestion

KINDS: Final = ("function", "class", "type", "namespace", "variable", "constant", "parameter", "property")

# How a name is declared or looked up.
OUTSIDE: Final = 1
AFTER: Final = 2
ASSIGNED: Final = 4
EXPORT: Final = 8
IMPORT: Final = 16
IMPLICIT: Final = 32
GLOBAL: Final = 64
OUTER: Final = 128
# What a scope is like.
SCOPE: Final = 256
MEMBERS: Final = 512
SKIPPED: Final = 1024
SCOPE_FLAGS: Final = SCOPE | MEMBERS | SKIPPED


class Usage(Enum):
    USE = "use"
    DECLARATION = "declaration"
    MEMBER = "member"
    MEMBER_DECLARATION = "member declaration"
    IGNORED = "ignore"


_USAGES: Final = {"use": Usage.USE, "member": Usage.MEMBER, "ignore": Usage.IGNORED}
_FLAGS: Final = {
    "outside": OUTSIDE,
    "after": AFTER,
    "assigned": ASSIGNED,
    "export": EXPORT,
    "import": IMPORT,
    "implicit": IMPLICIT,
    "global": GLOBAL,
    "outer": OUTER,
    "scope": SCOPE,
    "scope.members": SCOPE | MEMBERS,
    "scope.skipped": SCOPE | SKIPPED,
}
CAPTURES: Final = (*KINDS, *_USAGES, *_FLAGS)

_MOST_DEPTH: Final = 30
_TOKEN: Final = re.compile(r';[^\n]*|"(?:\\.|[^"\\\n])*"|@[\w.]*|[\w-]+:?|\S')


class NotationError(Exception):
    def __init__(self, message: str, start: int, length: int) -> None:
        super().__init__(message)
        self.message = message
        self.start = start
        self.length = length


class Capture:
    """All that the captures after one pattern say."""

    def __init__(self) -> None:
        self.usage: Usage | None = None
        self.kind = ""
        self.flags = 0
        self.space = ""


class Pattern:
    def __init__(self, start: int) -> None:
        self.start = start
        # With none of these three, it matches any node.
        self.label = ""
        self.text: str | None = None
        self.alternatives: list[Pattern] = []
        # `(_)` matches no keyword or mark, and `_` does.
        self.is_named = False
        self.function = ""
        self.children: list[Pattern] = []
        # An anchor before it, and one after its last child.
        self.is_adjacent = False
        self.ends_at_last = False
        self.capture: Capture | None = None

    def parts(self) -> Iterator[Pattern]:
        pending = [self]
        while pending:
            pattern = pending.pop()
            yield pattern
            pending += reversed(pattern.children + pattern.alternatives)


def read_patterns(text: str) -> list[Pattern]:
    """Raises NotationError."""
    reader = _Reader(text)
    patterns = []
    while reader.peek():
        pattern = reader.pattern(0)
        if not all(each.label for each in pattern.alternatives or [pattern]):
            raise NotationError("A rule begins with a label, as in `(block) @scope`.", pattern.start, 1)
        if not any(each.capture for each in pattern.parts()):
            raise NotationError("This rule has no capture, such as `@variable`.", pattern.start, 1)
        patterns.append(pattern)
    return patterns


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens = [(each[0], each.start()) for each in _TOKEN.finditer(text) if each[0][0] != ";"]
        self._tokens.append(("", len(text.rstrip())))
        self._at = 0

    def peek(self) -> str:
        return self._tokens[self._at][0]

    def pattern(self, depth: int) -> Pattern:
        if depth > _MOST_DEPTH:
            raise self._error("This rule is nested too deeply.")
        function = self._take()[:-1] if len(self.peek()) > 1 and self.peek().endswith(":") else ""
        pattern = Pattern(self._tokens[self._at][1])
        pattern.function = function
        token = self.peek()
        if token == "(":
            self._take()
            self._node(pattern, depth)
        elif token == "[":
            self._take()
            while self.peek() != "]" or not pattern.alternatives:
                pattern.alternatives.append(self.pattern(depth + 1))
            self._take()
        elif len(token) > 1 and token[0] == '"':
            pattern.text = re.sub(r"\\(.)", r"\1", self._take()[1:-1])
        elif token == "_":
            self._take()
        else:
            raise self._expected("`(`, `[`, `_` or text in double quotes")
        if self.peek() in ("*", "+", "?"):
            raise self._error(
                f"Leave out the {quoted(self.peek())}: a rule applies to every child that it fits."
            )
        while self.peek().startswith("@"):
            pattern.capture = self._capture(pattern.capture or Capture())
        return pattern

    def _node(self, pattern: Pattern, depth: int) -> None:
        if not re.fullmatch(r"[\w-]+", self.peek()):
            raise self._expected("a label or `_`")
        pattern.start = self._tokens[self._at][1]
        label = self._take()
        pattern.label, pattern.is_named = "" if label == "_" else label, True
        while self.peek() != ")":
            is_adjacent = self.peek() == "." and bool(self._take())
            if is_adjacent and self.peek() == ")":
                pattern.ends_at_last = True
            elif not self.peek():
                raise self._expected("`)`")
            else:
                pattern.children.append(self.pattern(depth + 1))
                pattern.children[-1].is_adjacent = is_adjacent
        self._take()

    def _capture(self, capture: Capture) -> Capture:
        name = self.peek()[1:]
        if re.fullmatch(r"space\.\w+", name):
            capture.space = self._take().partition(".")[2]
            return capture
        if name not in CAPTURES:
            advice = suggestion(self.peek(), [f"@{each}" for each in (*CAPTURES, "space.NAME")])
            raise self._error(f"Unknown capture {quoted(self.peek())}. {advice}")
        if name in _FLAGS:
            capture.flags |= _FLAGS[name]
        elif capture.usage is not None:
            raise self._error("A name has one kind, or is one of `@use`, `@member` and `@ignore`.")
        else:
            capture.usage, capture.kind = _USAGES.get(name, Usage.DECLARATION), name if name in KINDS else ""
        self._take()
        return capture

    def _take(self) -> str:
        self._at += 1
        return self._tokens[self._at - 1][0]

    def _expected(self, what: str) -> NotationError:
        found = quoted(self.peek()) if self.peek() else "the end of the rules"
        return self._error(f"Expected {what}, but found {found}.")

    def _error(self, message: str) -> NotationError:
        return NotationError(message, self._tokens[self._at][1], len(self.peek()))
