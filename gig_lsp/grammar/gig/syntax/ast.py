"""The syntax tree of a `.gig` file, with the place of everything in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Final

from gig_lsp.graph.node import HEAD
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
    spaced: bool = False
    """Whether white space comes before it."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def spelling(tokens: Sequence[Token]) -> str:
    """On one line."""
    return "".join(" " * token.spaced + token.text for token in tokens).strip()


@dataclass(eq=False)
class SettingSyntax:
    """One item in the `[...]` after a label or a word: `num=sg|pl`, `sg`, `num=?n` or `?num`."""

    feature: Token | None
    values: list[Token]
    variable: Token | None

    @property
    def text(self) -> str:
        value = f"?{self.variable.text}" if self.variable else "|".join(each.text for each in self.values)
        return f"{self.feature.text}={value}" if self.feature else value


def settings_text(settings: list[SettingSyntax]) -> str:
    return f"[{', '.join(each.text for each in settings)}]" if settings else ""


@dataclass(eq=False)
class LexemeSyntax:
    terminal: Token
    settings: list[SettingSyntax]


def words_text(choices: list[LexemeSyntax]) -> str:
    return " | ".join(each.terminal.text + settings_text(each.settings) for each in choices)


@dataclass(eq=False)
class NodeSyntax:
    """A node of a pattern or an addendum. One with no label stands for the unmentioned parent of a phrase."""

    first: Token
    atoms: list[Token] = field(default_factory=list)
    settings: list[SettingSyntax] = field(default_factory=list)
    inherits: Token | None = None
    """The `&` in its label."""
    function: Token | None = None
    anchor: Token | None = None
    """The `*`, or the word for its position."""
    index: Token | None = None
    dangling: bool = False
    gap: bool = False
    lexeme: list[LexemeSyntax] = field(default_factory=list)
    """The terminals that its lexeme may be, if it is the parent of one."""
    is_bare: bool = False
    """It is written as its lexeme alone, which is then its label too."""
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

    def head(self, in_pattern: bool, lexeme: NodeSyntax | None) -> NodeSyntax | None:
        """Of its phrase. `lexeme` is the node above the rule's lexeme. A pattern need not show a head."""
        marked = [member for member in self.members if member.function and member.function.text == HEAD]
        unmarked = [
            member for member in self.members if not (member.function or (in_pattern and self.bracket))
        ]
        # The anchor of a parentless phrase is its head; elsewhere, the lexeme's side of the phrase.
        likely = [member for member in unmarked if member.anchor and self.unmentioned]
        likely += [member for member in unmarked if any(node is lexeme for node in member.preorder())]
        return next(iter(marked or likely or unmarked), None)

    def holders(self) -> list[NodeSyntax | LexemeSyntax]:
        """Itself and its terminals, which can each have features."""
        return [self, *self.lexeme]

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
    use: UseSyntax | None = None
    """What it comes from, if it is a template's."""

    def nodes(self) -> list[NodeSyntax]:
        return [node for root in self.pattern + self.addenda for node in root.preorder()]

    def variables(self) -> Counter[str]:
        settings = (each for node in self.nodes() for holder in node.holders() for each in holder.settings)
        return Counter(each.variable.text for each in settings if each.variable)


@dataclass(eq=False)
class UseSyntax:
    """`name: template(argument, ...)`."""

    name: Token
    template: Token
    arguments: list[list[Token]]
    doc: str

    def has(self, place: Place) -> bool:
        """Whether what is there was written in this statement, and not in the template."""
        tokens = (self.name, self.template, *(token for argument in self.arguments for token in argument))
        return any(token.place == place for token in tokens)


@dataclass(eq=False)
class TemplateSyntax:
    """One rule of a family."""

    name: Token
    parameters: list[Token]
    takes_rest: bool
    """The last parameter takes all further arguments."""
    body: list[Token]
    doc: str


@dataclass(eq=False)
class TokenSyntax:
    name: Token
    body: Token
    priority: int
    doc: str


@dataclass(eq=False)
class WordSyntax:
    """An entry of a word class: a word or, in a class with endings, a stem."""

    token: Token
    settings: list[SettingSyntax]
    irregular: list[WordSyntax]
    """The forms in round brackets after a stem."""


@dataclass(eq=False)
class WordsSyntax:
    name: Token
    settings: list[SettingSyntax]
    endings: Token | None
    entries: list[WordSyntax]
    doc: str


@dataclass(eq=False)
class EndingSyntax:
    spellings: list[tuple[Token | None, Token]]
    """What the stem must end in and loses, if anything, and what it gains. The first that fits is used."""
    settings: list[SettingSyntax]


@dataclass(eq=False)
class EndingsSyntax:
    name: Token
    endings: list[EndingSyntax]


@dataclass(eq=False)
class FeatureSyntax:
    name: Token
    values: list[tuple[Token, Token | None]]
    """Each with what messages call it, if that is given."""


@dataclass(eq=False)
class StartSyntax:
    atoms: list[Token]
    settings: list[SettingSyntax]
    optional: bool


@dataclass(eq=False)
class DisplaySyntax:
    atoms: list[Token]
    settings: list[SettingSyntax]
    text: Token


@dataclass(eq=False)
class FileSyntax:
    """The statements that could be read, each kind in the order written."""

    starts: list[StartSyntax] = field(default_factory=list)
    features: list[FeatureSyntax] = field(default_factory=list)
    endings: list[EndingsSyntax] = field(default_factory=list)
    terminals: list[TokenSyntax | WordsSyntax] = field(default_factory=list)
    ignored: list[Token] = field(default_factory=list)
    barriers: list[Token] = field(default_factory=list)
    displays: list[DisplaySyntax] = field(default_factory=list)
    reserved: list[Token] = field(default_factory=list)
    imports: list[Token] = field(default_factory=list)
    templates: list[TemplateSyntax] = field(default_factory=list)
    rules: list[RuleSyntax | UseSyntax] = field(default_factory=list)
