"""The rule source of a hand-written grammar."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Final, TypeVar

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.display_names import DisplayNames
from gig_lsp.grammar.gig.compile.features import Features
from gig_lsp.grammar.gig.compile.labels import types_of
from gig_lsp.grammar.gig.runtime.addendum import SentenceEnd, replayed
from gig_lsp.grammar.gig.runtime.anchors import Anchors
from gig_lsp.grammar.gig.runtime.cells import REMEMBERED, Freezer, content_of
from gig_lsp.grammar.gig.runtime.helper_nodes import is_helper
from gig_lsp.grammar.gig.runtime.stepping import Stepper, unfolded
from gig_lsp.grammar.gig.runtime.top import Cells, Top
from gig_lsp.grammar.model import Bnf
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.grammar.terminal import Terminal, missing_lexeme
from gig_lsp.graph.footprint import NOWHERE, Footprint
from gig_lsp.graph.fragment import Part
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import BARRIER, END, END_OF_TEXT, Interpolation, Missing
from gig_lsp.graph.node import Label

DOCUMENT: Final = ("Document",)
MAX_SITES: Final = 300
"""Places where one lexeme could attach, by any rule. All are listed, so a sentence costs their square."""
_MOST_IDLE: Final = 64

_Answer = TypeVar("_Answer")


def _remember(known: dict[Hashable, _Answer], key: Hashable, answer: _Answer) -> _Answer:
    if len(known) >= REMEMBERED:
        known.clear()
    known[key] = answer
    return answer


class GigRuleSource:
    def __init__(
        self,
        compositions: list[Composition],
        terminals: list[Terminal],
        features: Features,
        names: DisplayNames,
        start: Label,
        optional: bool,
    ) -> None:
        self._compositions = compositions
        self._terminals = terminals
        self.features = features
        self._names = names
        self._start = start
        self._barriers = [terminal for terminal in terminals if terminal.barrier]
        self._may_be_empty = optional or bool(self._barriers)
        self._has_helpers = any(is_helper(node.label) for c in compositions for node in c.addendum_nodes)
        self.whole_sentences = self._has_helpers or any(each.needs_whole_sentence for each in compositions)
        self._anchors = Anchors(compositions)
        self._freezer = Freezer(compositions, self._anchors, start)
        self._accepted = sum(1 << terminal.id for terminal in terminals if not terminal.ignored)
        self._known_steps: dict[Hashable, tuple[Interpolation, ...]] = {}
        self._idle: dict[Cells, Stepper] = {}
        self._allows: dict[Hashable, bool] = {}
        self._insertions = lru_cache(REMEMBERED)(self._work_out_insertions)
        self.initial = self._freezer.initial(DOCUMENT if self._barriers else start, start)

    @property
    def compositions(self) -> Sequence[Composition]:
        return self._compositions

    def accepted(self, frontier: Frontier) -> tuple[int, int]:
        return self._accepted, 1

    def interpolations(self, frontier: Frontier, terminal: int) -> tuple[Sequence[Interpolation], int]:
        if terminal == END_OF_TEXT or self._terminals[terminal].barrier:
            return self._endings(frontier, terminal)
        sites, reach = self._sites(frontier, self._anchors.wanted.get(terminal, 0))
        top = Top(frontier, self._freezer)
        found: list[Interpolation] = []
        places: set[tuple[int, int]] = set()
        for composition, bit in self._anchors.rules.get(terminal, ()):
            for depth, offers in sites:
                if offers & bit:
                    need = top.reach(composition, depth)
                    reach = max(reach, need)
                    if steps := self._steps(top, composition, terminal, depth, need):
                        found += steps
                        places.add((composition.rank, depth))
            if len(sites) > MAX_SITES or (len(sites) > 1 and len(places) > MAX_SITES):
                raise LimitReached(f"a lexeme could attach in more than {MAX_SITES} places here")
        return found, reach

    def acceptable(self, frontier: Frontier) -> int:
        return self._acceptable(frontier, -1)

    def insertions(self, frontier: Frontier) -> Sequence[Interpolation]:
        depth = self._first_pending(frontier)
        if depth is None:
            return ()
        return self._insertions(tuple(frontier.top(depth)))

    def expected(self, frontier: Frontier) -> list[Missing]:
        depth = self._first_pending(frontier)
        labels = [self._start] if frontier.cell is self.initial else []
        labels += [step.missing.label for step in self.insertions(frontier) if step.missing]
        names = [self.describe(label) for label in labels]
        # What no dangling node announces can still be interpolated above the previous lexeme.
        above = self._acceptable(frontier, self._anchors.ancestors)
        names += [missing_lexeme(self._terminals[each]) for each in self._anchors.rules if above >> each & 1]
        if depth is None and frontier.cell is not self.initial:
            names += [missing_lexeme(terminal) for terminal in self._barriers or self._terminals[:1]]
        return list(dict.fromkeys(names))

    def replayed(self, steps: Sequence[tuple[int, Interpolation]]) -> Part:
        return replayed(steps, self._has_helpers)

    def productions(self) -> list[Bnf]:
        symbols: dict[Label, int] = {}
        found: list[Bnf] = []

        def symbol(label: Label) -> int:
            return symbols.setdefault(label, len(self._terminals) + len(symbols))

        for addendum in (each for composition in self._compositions for each in composition.addenda):
            anchor = addendum.context.label
            for node in addendum.root.preorder():
                label = types_of(node.label_at(anchor))
                found += [Bnf(symbol(label), (terminal,), label) for terminal in node.terminals]
                if members := tuple(symbol(types_of(member.label_at(anchor))) for member in node.members):
                    found.append(Bnf(symbol(label), members, label))
        return list(dict.fromkeys(found))

    def describe(self, label: Label) -> Missing:
        return self._names.describe(label)

    def shown(self, label: Label) -> str:
        return self.features.shown(label)

    def _sites(self, frontier: Frontier, wanted: int) -> tuple[list[tuple[int, int]], int]:
        """The depth and offers of each cell with a wanted anchor, and how many cells it took to know."""
        sites = []
        foreseen = not wanted & ~self._anchors.tracked
        depth = 1
        while True:
            content = content_of(frontier.cell)
            if content.offers & wanted:
                sites.append((depth, content.offers))
            if content.pending or frontier.below is None or (foreseen and not content.further & wanted):
                return sites, depth
            frontier = frontier.below
            depth += 1

    def _first_pending(self, frontier: Frontier) -> int | None:
        """The depth of the cell that holds the immediate successors; None if the graph is complete."""
        if frontier.cell is self.initial and self._may_be_empty:
            return None
        at: Frontier | None = frontier
        while at is not None and not content_of(at.cell).pending:
            at = at.below
        return None if at is None else frontier.depth - at.depth + 1

    def _endings(self, frontier: Frontier, terminal: int) -> tuple[Sequence[Interpolation], int]:
        pending = self._first_pending(frontier)
        if pending is not None:
            return (), pending
        kind = END if terminal == END_OF_TEXT else BARRIER
        cells = tuple(frontier.top(frontier.depth))
        ending = SentenceEnd(cells, kind is END, not self._barriers, not self.whole_sentences)
        bottom = 1 - frontier.depth
        moved = bottom if kind is END else NOWHERE if self.whole_sentences else bottom + 1
        step = Interpolation(
            kind, terminal, cells, (self.initial,), ending, Footprint(bottom, moved, NOWHERE)
        )
        return (step,), frontier.depth

    def _stepper(self, cells: Cells) -> Stepper:
        start = self._start if cells[0] is self.initial else None
        return Stepper(self._freezer, cells, start, not self.whole_sentences)

    @contextmanager
    def _thawed(self, cells: Cells) -> Iterator[Stepper]:
        """Undo is exact, so one stepper serves many rules, in turn."""
        stepper = self._idle.pop(cells, None) or self._stepper(cells)
        yield stepper
        if len(self._idle) >= _MOST_IDLE:
            self._idle.clear()
        self._idle[cells] = stepper

    def _steps(
        self, top: Top, composition: Composition, terminal: int, depth: int, reach: int
    ) -> list[Interpolation]:
        cells, anchored = top.seen_by(composition, depth, reach)
        # The words of a rule lead to the same cells, unless a pattern can tell them apart.
        key = (cells, composition, anchored, terminal if terminal in self._freezer.seen_terminals else None)
        if (steps := self._known_steps.get(key)) is None:
            with self._thawed(cells) as stepper:
                steps = tuple(stepper.interpolations(composition, terminal, anchored))
            _remember(self._known_steps, key, steps)
        return [unfolded(step, terminal, top.cells(len(step.removed) + depth - anchored)) for step in steps]

    def _acceptable(self, frontier: Frontier, wanted: int) -> int:
        """A bit for each terminal that some rule takes at one of the `wanted` kinds of anchor."""
        top, found = Top(frontier, self._freezer), 0
        for depth, offers in self._sites(frontier, wanted)[0]:
            for composition, terminals in self._anchors.rules_at(offers & wanted):
                if terminals & ~found:
                    cells, anchored = top.seen_by(composition, depth, top.reach(composition, depth))
                    key = (cells, composition, anchored)
                    if (allows := self._allows.get(key)) is None:
                        with self._thawed(cells) as stepper:
                            allows = _remember(self._allows, key, stepper.allows(composition, anchored))
                    found |= terminals if allows else 0
        return found

    def _work_out_insertions(self, cells: Cells) -> tuple[Interpolation, ...]:
        count = len(self._stepper(cells).successors())
        steppers = [self._stepper(cells) for _ in range(count)]
        return tuple(
            stepper.insertion(stepper.successors()[at], self.describe) for at, stepper in enumerate(steppers)
        )
