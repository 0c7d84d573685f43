"""The syntax tree of a `.gig` file, with the place of everything in it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Final

from gig_lsp.text.place import Place

ANCESTOR: Final = "ancestor"
NEXT: Final = "next"
"""The report's immediate successor."""
LATER: Final = "later"
"""The report's linear successor."""
POSITIONS: Final = (ANCESTOR, NEXT, LATER)


class TokenKind(StrEnum):
    NAME = "name"
    STRING = "string"
    REGEX = "regex"
    MARK = "mark"


NAME: Final = TokenKind.NAME
STRING: Final = TokenKind.STRING
REGEX: Final = TokenKind.REGEX
MARK: Final = TokenKind.MARK


@dataclass(frozen=True)
class Token:
    kind: TokenKind
    text: str
    """As written."""
    place: Place
    start: int
    """Its offset in the file."""
    value: str = ""
    """What a string or a regex holds."""
    flags: str = ""

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@dataclass(eq=False)
class NodeSyntax:
    """A node of a pattern or an addendum. One with no label stands for the unmentioned parent of a phrase."""

    first: Token
    atoms: list[Token] = field(default_factory=list)
    inherits: Token | None = None
    """The `&` in its label."""
    function: Token | None = None
    anchor: Token | None = None
    """The `*`, or the word for its position."""
    index: Token | None = None
    dangling: bool = False
    gap: bool = False
    lexeme: list[Token] = field(default_factory=list)
    """The terminals that its lexeme may be, if it is the parent of one."""
    members: list[NodeSyntax] = field(default_factory=list)
    bracket: Token | None = None
    """What opens its phrase: `[`, `(`, or None for a chain."""
    constraints: list[tuple[Token, Token]] = field(default_factory=list)

    @property
    def unmentioned(self) -> bool:
        return not self.atoms and self.inherits is None

    @property
    def free(self) -> bool:
        return self.bracket is not None and self.bracket.text == "("

    def preorder(self) -> Iterator[NodeSyntax]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.members))


@dataclass(eq=False)
class RuleSyntax:
    name: Token
    pattern: list[NodeSyntax]
    addenda: list[NodeSyntax]
    text: str
    """All after the name, on one line."""
    doc: str


@dataclass(eq=False)
class TerminalSyntax:
    """A `token` statement, whose body is one string or regex, or a `words` statement."""

    keyword: Token
    name: Token
    body: list[Token]
    priority: int
    doc: str


@dataclass(eq=False)
class StartSyntax:
    atoms: list[Token]
    optional: bool


@dataclass(eq=False)
class DisplaySyntax:
    atoms: list[Token]
    text: Token


@dataclass(eq=False)
class FileSyntax:
    """The statements that could be read, each kind in the order written."""

    starts: list[StartSyntax] = field(default_factory=list)
    terminals: list[TerminalSyntax] = field(default_factory=list)
    ignored: list[Token] = field(default_factory=list)
    barriers: list[Token] = field(default_factory=list)
    displays: list[DisplaySyntax] = field(default_factory=list)
    rules: list[RuleSyntax] = field(default_factory=list)
