"""A context-free grammar in plain BNF. Symbols are numbers: the terminals first, then the nonterminals."""

from dataclasses import dataclass, field

from gig_lsp.grammar.problems import Problem
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.node import Label
from gig_lsp.graph.rule import Rule


@dataclass(frozen=True)
class Nonterminal:
    name: str
    """As the grammar's author wrote it; empty for a repetition."""
    inline: bool
    """Its children go straight into the phrase above: a `_rule`, or a repetition."""


@dataclass(frozen=True, eq=False)
class Production:
    lhs: int
    rhs: tuple[int, ...]
    label: Label
    """The atoms of the phrase that it makes; empty if its nonterminal is inline."""
    collapses: bool
    """A `?rule`: with one child, it makes no phrase."""
    priority: int
    rule: Rule


@dataclass
class Cfg:
    path: str
    terminals: list[Terminal]
    """In the order that Lark's lexers try them."""
    nonterminals: list[Nonterminal]
    productions: list[Production]
    """Only those that can derive some text."""
    start: int
    symbols: dict[str, int]
    """By Lark's names for them, such as `LPAR`."""
    files: tuple[str, ...] = ()
    warnings: list[Problem] = field(default_factory=list)

    def is_terminal(self, symbol: int) -> bool:
        return symbol < len(self.terminals)

    def nonterminal(self, symbol: int) -> Nonterminal:
        return self.nonterminals[symbol - len(self.terminals)]
