"""A loaded grammar: all that the parser needs, whichever kind of file it came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from gig_lsp.grammar.problems import Problem
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.fragment import Part
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Cell, Interpolation, Missing
from gig_lsp.graph.node import Label
from gig_lsp.graph.rule import Rule

_Table = TypeVar("_Table")

LexerKind = Literal["contextual", "basic", "dynamic", "dynamic_complete", "longest"]
"""Lark's three lexers, and that of `.gig` grammars: the longest match for which some rule applies."""

ReadFile = Callable[[str], str]
"""Gives a file's text with `\\n` line ends, from an editor's buffer or from disk, or raises OSError."""


@dataclass(frozen=True)
class Indent:
    """What Lark's Indenter takes: terminal names, and the width of a tab."""

    newline: str = "_NEWLINE"
    indent: str = "_INDENT"
    dedent: str = "_DEDENT"
    open: tuple[str, ...] = ()
    close: tuple[str, ...] = ()
    tab: int = 8


@dataclass(frozen=True)
class IndentTerminals:
    """An `Indent` whose names are resolved to terminal ids."""

    newline: int
    indent: int
    dedent: int
    open: frozenset[int]
    close: frozenset[int]
    tab: int
    commas: frozenset[int]
    newline_after_dedent: bool
    """Many Indenters send one. A grammar that demands one after some block was written for those."""


@dataclass(frozen=True)
class NameSettings:
    rules: str | None = None
    builtins: tuple[str, ...] = ()
    ignore_case: bool | None = None
    report: tuple[str, ...] = ()
    """The codes of the diagnostics about names that are wanted."""


@dataclass(frozen=True)
class Overrides:
    """What a `gig.toml` states in place of the profile's guesses. None leaves the guess."""

    line_comment: str | None = None
    block_comment: tuple[str, ...] | None = None
    brackets: tuple[tuple[str, str], ...] | None = None
    quotes: tuple[str, ...] | None = None
    word: str | None = None
    roles: tuple[tuple[str, str], ...] = ()
    """A terminal's name or text, and its role."""
    display: tuple[tuple[str, str], ...] = ()
    """A rule's or a terminal's name, and what messages call it."""
    names: NameSettings | None = None


class Bnf(NamedTuple):
    """A production, for what only looks at a grammar's shape. Symbols past the terminals are nonterminals."""

    lhs: int
    rhs: tuple[int, ...]
    label: Label
    """Empty if it makes no phrase of its own."""
    rule: Rule | None = None
    """The one that its phrases have in the tree, if they have any."""
    collapses: bool = False
    """With one child, it makes no phrase."""


class RuleSource(Protocol):
    """Says which interpolations apply to a frontier.

    A *reach* is how many cells from the top an answer depends on, at least 1. The same top cells must give
    the same answer and reach: the parser caches on that, and reuses old steps on that.
    """

    initial: Cell

    def accepted(self, frontier: Frontier) -> tuple[int, int]:
        """A bit for each terminal that can come here (perhaps more under `longest`), and the reach."""

    def acceptable(self, frontier: Frontier) -> int:
        """A bit for each terminal that can come here, and no others. Those that end a sentence may lack."""

    def interpolations(self, frontier: Frontier, terminal: int) -> tuple[Sequence[Interpolation], int]:
        """Those that integrate a lexeme, best first, and the reach.

        For END_OF_TEXT or a barrier there is one if nothing is left dangling, of kind END or BARRIER.
        """

    def insertions(self, frontier: Frontier) -> Sequence[Interpolation]:
        """Ways to leave an expected node dangling, of kind DANGLE; none if the graph is complete.

        Taking the first, again and again, completes the graph.
        """

    def expected(self, frontier: Frontier) -> list[Missing]:
        """What could come next, for a message: short, with a phrase's name in place of its many terminals."""

    def replayed(self, steps: Sequence[tuple[int, Interpolation]]) -> Part:
        """The sentence that some numbered steps make. Asked only where a fragment has a SENTENCE part."""

    def productions(self) -> list[Bnf]:
        """For written rules, the phrases of their addenda."""

    def describe(self, label: Label) -> Missing:
        """What a dangling node with this label is called."""

    def shown(self, label: Label) -> str:
        """A label on one line, as a tree shows it."""


@dataclass(eq=False)
class Grammar:
    name: str
    path: str
    terminals: list[Terminal]
    source: RuleSource
    lexer: LexerKind
    indent: IndentTerminals | None = None
    whole_sentences: bool = False
    """Rules link or change finished nodes, so the tree replays each sentence that it visits."""
    files: tuple[str, ...] = ()
    """Every file that was read, the grammar's own included."""
    warnings: list[Problem] = field(default_factory=list)
    overrides: Overrides = field(default_factory=Overrides)
    _tables: dict[object, Any] = field(default_factory=dict, repr=False)

    def table(self, make: Callable[["Grammar"], _Table]) -> _Table:
        """What a higher layer works out from the grammar, made once and shared by its documents."""
        found: _Table | None = self._tables.get(make)
        if found is None:
            found = self._tables[make] = make(self)
        return found

    @property
    def notation(self) -> Literal["gig", "lark"]:
        return "gig" if self.lexer == "longest" else "lark"

    @cached_property
    def has_barriers(self) -> bool:
        """Whether a text is a list of sentences, which barriers part."""
        return any(terminal.barrier for terminal in self.terminals)
