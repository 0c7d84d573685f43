"""Every path through a stretch, from the frontier before it to the one after."""

from collections.abc import Hashable, Iterator

from gig_lsp.features.readings.stretches import Stretch
from gig_lsp.grammar.cfg.lr0 import Item, state_of
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.gig.runtime.addendum import GigAddendum
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lookahead import Configuration, Option

_Bundle = list[Option]
"""Paths that differ only in the values of features, and so are one reading."""


class Paths:
    def __init__(self, document: Document, stretch: Stretch, steps: int) -> None:
        """Raises LimitReached once it has taken so many `steps`."""
        self._document = document
        self._stretch = stretch
        self._lookahead = document.lookahead()
        self._steps = steps
        self._goal = document.frontier_before(stretch.last.index + 1)

    def spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise LimitReached("there are too many readings to try them all")

    def __iter__(self) -> Iterator[list[Option] | None]:
        """In the parser's order, with None at each pause."""
        first = self._stretch.first
        root = Option(None, None, self._document.frontier_before(first.index), first.origin, first.origin)
        failed: set[Configuration] = set()
        found = 0
        # Each bundle on the way, what may follow it, and how many paths were known when it was reached.
        stack = [([root], self._after([root], failed), found)]
        while stack:
            bundle = next(stack[-1][1], None)
            if bundle is None:
                bundle, _, known = stack.pop()
                if known == found:
                    failed.update((each.end, each.frontier) for each in bundle)
            elif whole := next(filter(self._is_whole, bundle), None):
                found += 1
                yield whole.steps()
            else:
                stack.append((bundle, self._after(bundle, failed), found))
                yield None

    def _is_whole(self, path: Option) -> bool:
        last, goal = self._stretch.last, self._goal
        return (
            path.end == last.end
            and path.ends_text() == (last.interpolation.kind is END)
            and path.frontier.depth == goal.depth
            and path.frontier.agrees(goal, goal.depth)
        )

    def _after(self, bundle: _Bundle, failed: set[Configuration]) -> Iterator[_Bundle]:
        source = self._document.grammar.source
        paths = [each for each in bundle if not each.closes() and each.end <= self._stretch.last.end]
        bundles: Iterator[_Bundle]
        if isinstance(source, CfgRuleSource):
            bundles = ([option] for path in paths for option in self._shifts(source, path))
        else:
            bundles = self._bundled(paths)
        for each in bundles:
            if living := [option for option in each if (option.end, option.frontier) not in failed]:
                yield living

    def _bundled(self, paths: _Bundle) -> Iterator[_Bundle]:
        bundles: dict[Hashable, dict[Frontier, Option]] = {}
        for path in paths:
            for option in self._lookahead.options(path):
                self.spend(1)
                step = option.interpolation
                assert step is not None
                anchors = step.addendum.addresses if isinstance(step.addendum, GigAddendum) else ()
                bundle = bundles.setdefault((option.start, option.end, step.rank, anchors), {})
                bundle.setdefault(option.frontier, option)
        yield from (list(each.values()) for each in bundles.values())

    def _shifts(self, source: CfgRuleSource, path: Option) -> Iterator[Option]:
        """The parser's own options leave out any that accepts no more than another does."""
        lookahead, frontier = self._lookahead, path.frontier
        for terminal, start, end in lookahead.lexemes(path.end, frontier):
            state = lookahead.lexer_state_after(frontier, terminal, start, end)
            for reduced in self._reductions(source, frontier, terminal):
                self.spend(1)
                step = source.shifting(frontier, reduced, terminal).between(frontier.lexer_state, state)
                yield Option(path, step, lookahead.table.frontiers.apply(frontier, step), start, end)

    def _reductions(
        self, source: CfgRuleSource, frontier: Frontier, terminal: int
    ) -> Iterator[tuple[Item, ...]]:
        """Each series after which the terminal can come, less those that go round a cycle of unit rules."""
        # The state on top, the frontier below it, the items reduced, and the symbols made on that frontier.
        pending = [(state_of(frontier.cell), frontier.below, tuple[Item, ...](), tuple[int, ...]())]
        while pending:
            state, below, reduced, made = pending.pop()
            if state.next >> terminal & 1:
                yield reduced
            for item in reversed(state.complete):
                assert below is not None
                base, lhs = below.down(item.length - 1), item.production.lhs
                earlier = made if item.length == 1 else ()
                if lhs not in earlier and source.reductions.follow(base, lhs)[0] >> terminal & 1:
                    self.spend(item.length > 1 or len(state.complete) > 1)
                    reached = source.automaton.goto(state_of(base.cell), lhs)
                    pending.append((reached, base, (*reduced, item), (*earlier, lhs)))
