"""The rule source's answers, kept on each frontier so that the common step is one dictionary look-up."""

from __future__ import annotations

from typing import Final

from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.grammar.terminal import missing_lexeme
from gig_lsp.graph.footprint import NO_FOOTPRINT
from gig_lsp.graph.frontier import Frontier, Frontiers
from gig_lsp.graph.interpolation import NO_TERMINAL, SKIP, Interpolation
from gig_lsp.parsing.lexing.indentation import INITIAL, SAME_COLUMN, Indentation
from gig_lsp.parsing.lexing.scanner import Scanner, scanners_of
from gig_lsp.parsing.limits import Limits
from gig_lsp.parsing.shared_answers import SharedAnswers
from gig_lsp.parsing.steps.step import Step
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.display import display_of

_SIZE_BITS: Final = 7
"""Longer steps are too various to be worth sharing."""

_PLAIN_SKIP: Final = Interpolation(SKIP, NO_TERMINAL, (), (), None, NO_FOOTPRINT)

Action = tuple[Interpolation, Frontier]
"""An interpolation, and the frontier that it leads to."""


class Actions:
    """All the actions that integrate one terminal at one frontier."""

    __slots__ = ("_steps", "all", "is_plain", "reach")

    def __init__(self, actions: list[Action], reach: int) -> None:
        self.all = actions
        self.is_plain = len(actions) == 1 and not actions[0][0].hides_others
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


class RarerAnswers:
    """What a frontier remembers besides its plain actions. Most frontiers never need one."""

    __slots__ = ("acceptable", "expected", "insertions", "line_ends", "supposed")

    def __init__(self) -> None:
        # By the column that the next line begins in.
        self.line_ends: dict[int, Actions] = {}
        self.insertions: list[Action] | None = None
        # By terminal.
        self.supposed: dict[int, list[Action]] = {}
        self.acceptable: list[int] | None = None
        self.expected: tuple[str, ...] | None = None


def _rarer(frontier: Frontier) -> RarerAnswers:
    if frontier.rarer is None:
        frontier.rarer = RarerAnswers()
    return frontier.rarer


class ActionTable:
    def __init__(self, grammar: Grammar, limits: Limits) -> None:
        self.grammar = grammar
        self.limits = limits
        self.frontiers = Frontiers()
        self.indentation = Indentation(grammar.indent) if grammar.indent else None
        self._source = grammar.source
        self.cfg_source = grammar.source if isinstance(grammar.source, CfgRuleSource) else None
        self._scanners = scanners_of(grammar)
        self._shared = grammar.table(SharedAnswers)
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
        scanner = frontier.scanner
        if scanner is None:
            wanted, frontier.reach = self._shared.accepted(frontier)
            indentation, muted = self.indentation, NO_TERMINAL
            if indentation is not None:
                if indentation.is_in_brackets(frontier.lexer_state) and not wanted >> indentation.newline & 1:
                    muted = indentation.newline
                wanted |= 1 << indentation.newline
            if self.grammar.lexer == "basic":
                wanted = self._scanners.everything.wanted
            scanner = frontier.scanner = self._scanners.scanner(wanted, muted)
        return scanner

    def actions(self, frontier: Frontier, terminal: int, column: int = SAME_COLUMN) -> Actions:
        """`column` is the indentation that a newline terminal ends with."""
        known = frontier.actions if column == SAME_COLUMN else _rarer(frontier).line_ends
        key = terminal if column == SAME_COLUMN else column
        found = known.get(key)
        if found is None:
            if frontier.depth > self.limits.depth:
                raise LimitReached(f"more than {self.limits.depth:,} phrases are open here")
            self.scanner(frontier)
            interpolations, reach = self._shared.interpolations(frontier, terminal)
            if self.indentation is not None and interpolations:
                state = self.indentation.after(frontier.lexer_state, terminal, column)
                interpolations = [each.between(frontier.lexer_state, state) for each in interpolations]
            actions = [(each, self.frontiers.apply(frontier, each)) for each in interpolations]
            found = known[key] = Actions(actions, max(reach, frontier.reach))
        return found

    def insertions(self, frontier: Frontier) -> list[Action]:
        """Actions that leave an expected node dangling. Taking the first each time completes the graph."""
        known = _rarer(frontier)
        if known.insertions is None:
            known.insertions = [self._missing(frontier, each) for each in self._source.insertions(frontier)]
        return known.insertions

    def beginnings(self, frontier: Frontier) -> list[Action]:
        """Actions that go on as if a name had begun the phrase that is missing, and that go by its name."""
        phrase = self.insertions(frontier)[0][0].missing
        roles = profile_of(self.grammar).roles
        names = [terminal for terminal in self.acceptable(frontier) if roles[terminal] is Role.NAME]
        assert phrase is not None
        return [
            (each.without_lexeme(phrase), after)
            for terminal in names[:1]
            for each, after in self.supposing(frontier, terminal)
        ]

    def supposing(self, frontier: Frontier, terminal: int) -> list[Action]:
        """Actions that go on as if a lexeme of this terminal had been there."""
        known = _rarer(frontier).supposed
        if terminal not in known:
            missing = missing_lexeme(self.grammar.terminals[terminal])
            interpolations = self._shared.interpolations(frontier, terminal)[0]
            known[terminal] = [
                self._missing(frontier, each.without_lexeme(missing)) for each in interpolations
            ]
        return known[terminal]

    def acceptable(self, frontier: Frontier) -> list[int]:
        """The terminals that can be typed here."""
        known = _rarer(frontier)
        if known.acceptable is None:
            is_exact = self.grammar.lexer != "longest"
            wanted = self._shared.accepted(frontier)[0] if is_exact else self._source.acceptable(frontier)
            known.acceptable = [terminal for terminal in self._typable if wanted >> terminal & 1]
        return known.acceptable

    def expected(self, frontier: Frontier) -> tuple[str, ...]:
        known = _rarer(frontier)
        if known.expected is None:
            known.expected = display_of(self.grammar).listed(self._source.expected(frontier))
        return known.expected

    def skipping(self, frontier: Frontier, terminal: int) -> Action:
        if self.indentation is None:
            return _PLAIN_SKIP, frontier
        state = self.indentation.after_skipped(frontier.lexer_state, terminal)
        skip = _PLAIN_SKIP.between(frontier.lexer_state, state)
        return skip, self.frontiers.apply(frontier, skip)

    def _missing(self, frontier: Frontier, interpolation: Interpolation) -> Action:
        missing = interpolation.missing
        if missing is not None and (named := display_of(self.grammar).named(missing)) != missing:
            interpolation = interpolation.between(interpolation.state_before, interpolation.state_after)
            interpolation.missing = named
        if self.indentation is not None:
            state = self.indentation.after_missing(frontier.lexer_state, interpolation.terminal)
            interpolation = interpolation.between(frontier.lexer_state, state)
        return interpolation, self.frontiers.apply(frontier, interpolation)
