"""The rule source's answers, cached so that the common step is one dictionary look-up.

An answer is kept on its frontier, and also under the top cells that it depends on, which all the documents
of a grammar share.
"""

from __future__ import annotations

from typing import Any, Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.grammar.terminal import missing_lexeme
from gig_lsp.graph.frontier import Frontier, Frontiers
from gig_lsp.graph.interpolation import NO_TERMINAL, SKIP, Cell, Interpolation
from gig_lsp.parsing.lexing.indentation import INITIAL, SAME_COLUMN, Indentation
from gig_lsp.parsing.lexing.scanner import Scanner, scanners_of
from gig_lsp.parsing.limits import MAX_DEPTH
from gig_lsp.parsing.steps.step import Step

_ACCEPTED: Final = -1
_INSERTIONS: Final = -2
_ACCEPTABLE: Final = -3
_EXPECTED: Final = -4
_SUPPOSED: Final = -5
"""Keys for what is cached beside the terminals' actions. The last is less a terminal."""

_DEEPEST_SHARED: Final = 24
_MOST_SHARED: Final = 100_000
"""The shared answers are dropped past this many, so that memory stays level."""

_SIZE_BITS: Final = 7
"""Longer steps are too various to be worth sharing."""

_PLAIN_SKIP: Final = Interpolation(SKIP, NO_TERMINAL, (), (), None, opens=0)

Action = tuple[Interpolation, Frontier]
"""An interpolation, and the frontier that it leads to."""


class Actions:
    """All the actions that integrate one terminal at one frontier."""

    __slots__ = ("_steps", "all", "reach")

    def __init__(self, actions: list[Action], reach: int) -> None:
        self.all = actions
        self.reach = reach
        self._steps: dict[int, Step] = {}

    def step(self, lead: int, width: int, ahead: int) -> Step:
        """The first action as a unit of its own. Texts repeat themselves, so equal ones are one object."""
        key = (lead << _SIZE_BITS | width) << _SIZE_BITS | ahead if (width | ahead) >> _SIZE_BITS == 0 else -1
        step = self._steps.get(key)
        if step is None:
            step = Step(self.all[0][0], lead, width, ahead, self.reach)
            if key >= 0:
                self._steps[key] = step
        return step


class _SharedAnswers:
    """A trie over cells, from the top of the frontier down."""

    def __init__(self) -> None:
        self._roots: dict[int, dict[Cell, Any]] = {}
        self._size = 0

    def get(self, question: int, frontier: Frontier) -> Any:
        node: Any = self._roots.get(question)
        level: Frontier | None = frontier
        while level is not None and isinstance(node, dict):
            node = node.get(level.cell)
            level = level.below
        return node

    def put(self, question: int, frontier: Frontier, answer: tuple[Any, int]) -> None:
        if answer[1] > _DEEPEST_SHARED:
            return
        self._size += 1
        if self._size > _MOST_SHARED:
            self._roots, self._size = {}, 0
        cells = frontier.top(answer[1])
        node = self._roots.setdefault(question, {})
        for cell in reversed(cells[1:]):
            node = node.setdefault(cell, {})
        node[cells[0]] = answer


class ActionTable:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.frontiers = Frontiers()
        self.indentation = Indentation(grammar.indent) if grammar.indent else None
        self._source = grammar.source
        self._scanners = scanners_of(grammar)
        shared = grammar.cache.setdefault("answers", _SharedAnswers())
        assert isinstance(shared, _SharedAnswers)
        self._shared = shared
        self._typable = [
            terminal.id
            for terminal in grammar.terminals
            if (terminal.literal or terminal.pattern or terminal.words)
            and not (terminal.barrier or terminal.ignored)
        ]

    def initial(self) -> Frontier:
        return self.frontiers.push(None, self._source.initial, INITIAL if self.indentation else ())

    def scanner(self, frontier: Frontier) -> Scanner:
        """Also sets the frontier's `reach`, to how many cells the choice of scanner depends on."""
        scanner: Scanner | None = frontier.scanner
        if scanner is None:
            wanted, frontier.reach = self._ask(_ACCEPTED, frontier)
            if self.grammar.lexer == "basic":
                wanted = self._scanners.everything.wanted
            muted = NO_TERMINAL
            if self.indentation is not None:
                wanted |= 1 << self.indentation.newline
                muted = self.indentation.muted(frontier.lexer_state)
            scanner = frontier.scanner = self._scanners.scanner(wanted, muted)
        return scanner

    def actions(self, frontier: Frontier, terminal: int, column: int = SAME_COLUMN) -> Actions:
        """`column` is the indentation that a newline terminal ends with."""
        key = terminal + (column + 1) * len(self.grammar.terminals)
        found: Actions | None = frontier.actions.get(key)
        if found is None:
            if frontier.depth > MAX_DEPTH:
                raise LimitReached(f"more than {MAX_DEPTH:,} phrases are open here")
            self.scanner(frontier)
            interpolations, reach = self._ask(terminal, frontier)
            if self.indentation is not None and interpolations:
                lexer_state = self.indentation.after(frontier.lexer_state, terminal, column)
                interpolations = [each.between(frontier.lexer_state, lexer_state) for each in interpolations]
            actions = [(each, self.frontiers.apply(frontier, each)) for each in interpolations]
            found = frontier.actions[key] = Actions(actions, max(reach, frontier.reach))
        return found

    def insertions(self, frontier: Frontier) -> list[Action]:
        """Actions that leave an expected node dangling. Taking the first each time completes the graph."""
        found: list[Action] | None = frontier.actions.get(_INSERTIONS)
        if found is None:
            found = [self._missing(frontier, each) for each in self._source.insertions(frontier)]
            frontier.actions[_INSERTIONS] = found
        return found

    def guesses(self, frontier: Frontier) -> list[Action]:
        """Actions that go on as if some one lexeme had been there."""
        return [
            action for terminal in self.acceptable(frontier) for action in self.supposing(frontier, terminal)
        ]

    def supposing(self, frontier: Frontier, terminal: int) -> list[Action]:
        """Actions that go on as if a lexeme of this terminal had been there."""
        found: list[Action] | None = frontier.actions.get(_SUPPOSED - terminal)
        if found is None:
            missing = missing_lexeme(self.grammar.terminals[terminal])
            interpolations = self._ask(terminal, frontier)[0]
            found = [self._missing(frontier, each.without_lexeme(missing)) for each in interpolations]
            frontier.actions[_SUPPOSED - terminal] = found
        return found

    def acceptable(self, frontier: Frontier) -> list[int]:
        """The terminals that can be typed here."""
        found: list[int] | None = frontier.actions.get(_ACCEPTABLE)
        if found is None:
            wanted: int = self._ask(_ACCEPTED, frontier)[0]
            found = [terminal for terminal in self._typable if wanted >> terminal & 1]
            if self.grammar.lexer == "longest":
                found = [terminal for terminal in found if self._ask(terminal, frontier)[0]]
            frontier.actions[_ACCEPTABLE] = found
        return found

    def expected(self, frontier: Frontier) -> tuple[str, ...]:
        found: tuple[str, ...] | None = frontier.actions.get(_EXPECTED)
        if found is None:
            found = frontier.actions[_EXPECTED] = tuple(self._source.expected(frontier))
        return found

    def skipping(self, frontier: Frontier, terminal: int) -> Action:
        if self.indentation is None:
            return _PLAIN_SKIP, frontier
        skip = _PLAIN_SKIP.between(
            frontier.lexer_state, self.indentation.after_skipped(frontier.lexer_state, terminal)
        )
        return skip, self.frontiers.apply(frontier, skip)

    def _missing(self, frontier: Frontier, interpolation: Interpolation) -> Action:
        if self.indentation is not None:
            lexer_state = self.indentation.after_missing(frontier.lexer_state, interpolation.terminal)
            interpolation = interpolation.between(frontier.lexer_state, lexer_state)
        return interpolation, self.frontiers.apply(frontier, interpolation)

    def _ask(self, question: int, frontier: Frontier) -> tuple[Any, int]:
        answer: tuple[Any, int] | None = self._shared.get(question, frontier)
        if answer is None:
            if question == _ACCEPTED:
                answer = self._source.accepted(frontier)
            else:
                answer = self._source.interpolations(frontier, question)
            self._shared.put(question, frontier, answer)
        return answer
