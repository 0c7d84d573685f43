"""Lexicalises a CFG: a rule for each way that a lexeme can begin what some anchor calls for.

The report predicts one production at a time. Here a phrase predicts only what all its productions agree on.
Where they part, it ends in a dangling helper node; where it may stop or go on, its label says how far it has
got, and a later lexeme extends it. The report's own grammar has neither case.
"""

from collections.abc import Callable, Hashable, Iterator
from enum import IntEnum
from typing import NamedTuple

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.derive.naming import Naming, label_text
from gig_lsp.grammar.derive.spines import Spine, Spines, at_most
from gig_lsp.grammar.derive.states import State, States


class Attachment(IntEnum):
    """The nearest is tried first, as in the direct parse of a Lark grammar."""

    EXTENSION = 0
    RECURSION = 1
    INSERTION = 2


class DerivedRule(NamedTuple):
    terminal: int
    kind: Attachment
    text: str
    depth: int
    priority: int
    predicted: int


class _Graph(NamedTuple):
    """Part of an addendum, around its lexeme."""

    text: str
    terminal: int
    depth: int
    priority: int = 0
    """The sum of those of its phrases."""
    predicted: int = 0
    """How many more members its unfinished phrases may get."""


class Derivation:
    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self.states = States(cfg)
        self.naming = Naming(cfg)
        self.helpers: dict[str, dict[int, State]] = {}
        """The label of each helper node that can dangle, and the symbols that can begin it."""
        self._spines = Spines(self.states)
        self._begun: dict[int, list[_Graph]] = {}
        self._wanted: set[Hashable] = set()
        self._pending: list[Iterator[DerivedRule]] = []

    def rules(self) -> Iterator[DerivedRule]:
        """Only those that a parse from the start symbol could come to need."""
        self._dangling(self.cfg.start)
        for rules in self._pending:
            yield from rules

    def _want(self, key: Hashable, rules: Callable[[], Iterator[DerivedRule]]) -> None:
        if key not in self._wanted:
            self._wanted.add(key)
            self._pending.append(rules())

    def _dangling(self, symbol: int) -> str:
        label = self.naming.label(symbol)
        if not self.cfg.is_terminal(symbol) and self.cfg.nonterminal(symbol).inline:
            self.helpers[label] = self.states.openings(symbol)
        self._want(("next", symbol), lambda: self._insertions(symbol))
        return label_text([label]) + "?"

    def _insertions(self, symbol: int) -> Iterator[DerivedRule]:
        anchor = f"next {label_text([self.naming.label(symbol)])}"
        for graph in self._beginnings(symbol):
            yield _rule(Attachment.INSERTION, anchor, graph)

    def _choices(self, state: State) -> Iterator[DerivedRule]:
        """Fills the helper node that stands for the rest of a phrase."""
        for graph, after in self._continuations(state):
            yield _rule(
                Attachment.INSERTION,
                f"next {self.naming.state(state)}",
                self._phrase(after, graph, helper=True),
            )

    def _extensions(self, state: State, helper: bool) -> Iterator[DerivedRule]:
        anchor = f"ancestor {self.naming.state(state, helper)}"
        for graph, after in self._continuations(state):
            yield _rule(
                Attachment.EXTENSION, anchor, self._phrase(after, graph, f"*{self.naming.part}", helper)
            )

    def _recursions(self, nonterminal: int) -> Iterator[DerivedRule]:
        anchor = f"ancestor {label_text([self.naming.label(nonterminal)])}"
        for cycle in self._spines.cycles(nonterminal):
            *units, destination = [label_text([self.naming.label(symbol)]) for symbol in cycle.below]
            first = " > ".join([*units, f"*{destination}"])
            for graph, after in self._continuations(cycle.turn):
                deepest = graph._replace(depth=max(graph.depth, len(cycle.below)))
                yield _rule(
                    Attachment.RECURSION,
                    anchor,
                    self._under(cycle.above, self._phrase(after, deepest, first)),
                )

    def _continuations(self, state: State) -> Iterator[tuple[_Graph, State]]:
        for symbol, after in self.states.edges(state).items():
            for graph in self._beginnings(symbol):
                yield graph, after

    def _beginnings(self, symbol: int) -> list[_Graph]:
        if symbol not in self._begun:
            self._begun[symbol] = list(self._begin(symbol))
        return self._begun[symbol]

    def _begin(self, symbol: int) -> Iterator[_Graph]:
        if self.cfg.is_terminal(symbol):
            yield self._preterminal(symbol)
            return
        # Counting spines is much quicker than writing them out, so a refusal comes at once.
        for spine, terminal in list(at_most(self._spines.to_terminals(symbol))):
            # A phrase of one lexeme is itself the node above it.
            alone = spine[-1].final
            lowest = (
                _Graph(self.naming.lexeme(terminal), terminal, 0) if alone else self._preterminal(terminal)
            )
            yield self._under(spine, lowest)

    def _preterminal(self, terminal: int) -> _Graph:
        return _Graph(f"{self.naming.label(terminal)} > {self.naming.lexeme(terminal)}", terminal, 1)

    def _under(self, spine: Spine, graph: _Graph) -> _Graph:
        for state in reversed(spine):
            graph = self._phrase(state, graph)
        return graph

    def _phrase(self, state: State, graph: _Graph, first: str | None = None, helper: bool = False) -> _Graph:
        """The phrase that `graph` has brought to `state`. `first` is a member before that one."""
        nonterminal = state.nonterminal
        symbols, end = self.states.run(state)
        members = [*filter(None, [first]), graph.text, *map(self._dangling, symbols)]
        atoms = [] if helper else [self.naming.label(nonterminal), *self.naming.aliases(end)]
        if not helper:
            self._want(("ancestor", nonterminal), lambda: self._recursions(nonterminal))
        if not end.final:
            self.helpers[self.naming.state(end)] = self.states.edges(end)
            members.append(self.naming.state(end) + "?")
            self._want(end, lambda: self._choices(end))
        elif self.states.edges(end):
            atoms.append(self.naming.state(end, helper))
            self._want((end, helper), lambda: self._extensions(end, helper))
        elif len(members) == 3 and graph.depth == 1 and not helper:
            members = self._with_functions(members, nonterminal, symbols)
        below = members[0] if len(members) == 1 else f"[{', '.join(members)}]"
        return _Graph(
            f"{label_text(atoms or [self.naming.part])} > {below}",
            graph.terminal,
            graph.depth + 1,
            graph.priority + self.states.priorities[nonterminal],
            graph.predicted + (0 if state.final else max(len(rest.symbols) for rest in state.rests)),
        )

    def _with_functions(self, members: list[str], nonterminal: int, dangling: list[int]) -> list[str]:
        """A CFG names no functions, but the shape tells those of an infix operator and of brackets."""
        terminals = [self.cfg.is_terminal(symbol) for symbol in dangling]
        if any(
            self.cfg.nonterminal(each).inline
            for each in (nonterminal, *dangling)
            if not self.cfg.is_terminal(each)
        ):
            return members
        if terminals == [False] and not members[0].lstrip("*").startswith("_"):
            return [f"left: {members[0]}", members[1], f"right: {members[2]}"]
        if terminals == [False, True]:
            return [members[0], f"inner: {members[1]}", f"close: {members[2]}"]
        return members


def _rule(kind: Attachment, anchor: str, graph: _Graph) -> DerivedRule:
    return DerivedRule(
        graph.terminal, kind, f"{anchor} => *{graph.text}", graph.depth, graph.priority, graph.predicted
    )
