"""A text and its parse graph, kept in step through edits."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END, END_OF_TEXT
from gig_lsp.parsing.actions import ActionTable
from gig_lsp.parsing.lexing.lexer import Lexer
from gig_lsp.parsing.lexing.scanner import scanners_of
from gig_lsp.parsing.limits import USUAL_LIMITS, WINDOW, Limits
from gig_lsp.parsing.lookahead import Lookahead
from gig_lsp.parsing.parser import parse
from gig_lsp.parsing.reuse import Change, Remnants
from gig_lsp.parsing.steps.piece import LEAF_STEPS, Piece, balanced
from gig_lsp.parsing.steps.step import Placed, Step, Work
from gig_lsp.parsing.steps.trail import Trace, Trail
from gig_lsp.parsing.steps.walking import before, first_ending_at, frontier_before, step_at
from gig_lsp.text.store import Text

__all__ = ["Document", "Placed", "Work"]

SLICE_SECONDS: Final = 0.004
"""The clock decides only where `advance` pauses, never what it finds."""

_MOST_SEPARATE_CHANGES: Final = 100
"""More changes than this between two updates are taken as one that spans them all."""
_SPARE_FRONTIERS: Final = 2000
"""Frontiers are a cache. Past this many, or more in a long or deep text, all are forgotten."""

_EXCERPT_MARGIN: Final = 40
_LONGEST_EXCERPT: Final = 400
"""How much old text is kept around and of a deletion, to show the lexemes that it undid."""


class Document:
    def __init__(self, grammar: Grammar, text: str, limits: Limits = USUAL_LIMITS) -> None:
        self.grammar = grammar
        self.limits = limits
        self.text = Text(text)
        self.work = Work()
        # What later layers keep from one version to the next.
        self.memos: dict[str, object] = {}
        self.trace: Trace | None = None
        self.actions = ActionTable(grammar, limits)
        self._remnants = Remnants(self.actions.frontiers, scanners_of(grammar).behind, limits)
        self._changes: list[Change] = []
        self._root: Piece | None = None
        self._concluded: Piece | None = None
        self._trail: Trail | None = None
        self._run: Iterator[None] | None = None
        self._owns_caches = True

    @property
    def parsed(self) -> bool:
        return self._root is not None

    @property
    def progress(self) -> float:
        if self._trail is None:
            return float(self.parsed)
        return min(self._trail.offset / max(self.text.length, 1), 1.0)

    @property
    def root(self) -> Piece:
        """All the steps."""
        self.parse()
        assert self._root is not None
        return self._root

    def edit(self, raw_start: int, raw_end: int, new: str) -> None:
        """Replace some text. The graph follows at the next `advance` or `parse`."""
        length, padded = self.text.length, self.text.padded_length
        origin, excerpt = 0, ""
        if 0 <= raw_start < raw_end <= self.text.raw_length:
            origin = max(self.text.from_raw(raw_start) - _EXCERPT_MARGIN, 0)
            end = min(self.text.from_raw(raw_end) + _EXCERPT_MARGIN, origin + _LONGEST_EXCERPT)
            excerpt = self.text.slice(origin, end)
        start, old_end, new_end = self.text.replace(raw_start, raw_end, new)
        if padded - length != self.text.padded_length - self.text.length:
            # The line end that the parser supplies came or went, so the edit was at the end.
            old_end, new_end = padded, self.text.padded_length
        self._set_aside()
        change = Change(start, old_end, new_end, excerpt, origin)
        change.line_rest = len(self.text.slice(new_end, new_end + WINDOW).partition("\n")[0])
        self._changes.append(change)
        if len(self._changes) > _MOST_SEPARATE_CHANGES:
            self._changes = [_spanning(self._changes)]

    def advance(self, seconds: float = SLICE_SECONDS) -> bool:
        """Parse for a few milliseconds. True once the graph is up to date."""
        if self._root is None:
            deadline = time.perf_counter() + seconds
            for _ in self._run or self._begin():
                if time.perf_counter() >= deadline:
                    return False
            self._finish()
        return True

    def parse(self) -> None:
        while not self.advance():
            pass

    def copy(self, root: Piece | None = None) -> Document:
        """One to try an edit on, or with other steps. It shares the caches and the pieces."""
        return self._twin(self.text.length, root or self.root)

    def head(self, end: int) -> Document:
        """The text before an offset, parsed as if nothing followed: what does may have caused a repair."""
        if end >= self.text.length:
            return self
        twin = self._twin(end, self.root)
        twin._set_aside()
        twin._changes.append(Change(end, self.text.padded_length, twin.text.padded_length))
        return twin

    def _twin(self, end: int, root: Piece) -> Document:
        twin = Document(self.grammar, "", self.limits)
        twin.text, twin.actions, twin._root = self.text.head(end), self.actions, root
        twin._remnants = Remnants(self.actions.frontiers, scanners_of(self.grammar).behind, self.limits)
        twin._owns_caches = False
        return twin

    def close(self) -> None:
        """Free the graph now, without waiting for the garbage collector."""
        self._root = self._concluded = self._trail = self._run = None
        self.memos.clear()
        self._remnants.clear(Work())
        self.actions.frontiers.clear()

    def steps(self, start: int = 0, end: int | None = None) -> Iterator[Placed]:
        """The steps that touch a range, cut off at the end of the text."""
        length = self.text.length
        for placed in first_ending_at(self.root, start).onward():
            if end is not None and placed.origin > end:
                return
            if placed.end <= length:
                yield placed
            else:
                clipped = Placed(placed.step, placed.index, placed.origin, placed.depth)
                clipped.origin, clipped.start, clipped.end = (
                    min(placed.origin, length),
                    min(placed.start, length),
                    length,
                )
                yield clipped

    def frontier_before(self, index: int) -> Frontier:
        return frontier_before(self.root, index, self.actions.initial(), self.actions.frontiers)

    def lookahead(self) -> Lookahead:
        """For searches that are no part of an update, and so do not count as its work."""
        return Lookahead(self.actions, Lexer(self.grammar, self.text, self.text.padded_length, Work()))

    def concluded(self, count: int | None = None) -> Piece:
        """The first `count` steps, or all, and then what it takes to end the text there."""
        root = self.root
        if count is None or count >= root.count:
            if self._concluded is None:
                is_whole = step_at(root, root.count).interpolation.kind is END
                self._concluded = root if is_whole else self._conclusion(root.count)
            return self._concluded
        return self._conclusion(count)

    def _conclusion(self, count: int) -> Piece:
        table = self.actions
        trail = Trail(table.frontiers, table.initial(), Work(), None)
        pieces, steps = before(self.root, count)
        for piece in pieces:
            trail.splice(piece)
        for step in steps:
            trail.apply(step, table.frontiers.apply(trail.frontier, step.interpolation))
        while insertions := table.insertions(trail.frontier):
            trail.apply(Step(insertions[0][0], 0, 0, 0, 0), insertions[0][1])
            if len(trail.steps) >= LEAF_STEPS:
                trail.store()
        ending = self.grammar.source.interpolations(trail.frontier, END_OF_TEXT)[0][0]
        trail.apply(Step(ending, 0, 0, 0, 0), table.frontiers.apply(trail.frontier, ending))
        trail.store()
        return balanced(trail.pieces)

    def _set_aside(self) -> None:
        """Make remnants of the graph, finished or not."""
        if self._root is not None:
            self.work = Work()
            self._remnants.put_back([self._root])
        elif self._trail is not None:
            self._trail.drop_unsealed()
            self._trail.store()
            self._remnants.drop_before(self._trail.offset, self.work)
            self._remnants.put_back(self._trail.pieces)
        self._root = self._concluded = self._trail = self._run = None

    def _begin(self) -> Iterator[None]:
        frontiers = self.actions.frontiers
        for change in self._changes:
            self._remnants.cut(change, self.work)
        self._changes = []
        self._trail = Trail(frontiers, self.actions.initial(), self.work, self.trace)
        lookahead = Lookahead(
            self.actions, Lexer(self.grammar, self.text, self.text.padded_length, self.work)
        )
        self._run = parse(lookahead, self._trail, self._remnants, self.text.length)
        return self._run

    def _finish(self) -> None:
        assert self._trail is not None
        self._root = balanced(self._trail.pieces)
        self._trail = self._run = None
        # Deep nesting needs a frontier for each level, and forgetting those would cost every key the depth.
        most = _SPARE_FRONTIERS + self._root.count // 64 + 8 * self._root.peak
        if self._owns_caches and len(self.actions.frontiers) > most:
            self.actions.frontiers.clear()


def _spanning(changes: list[Change]) -> Change:
    start, old_end, new_end = changes[0].start, changes[0].old_end, changes[0].new_end
    for later in changes[1:]:
        start = min(start, later.start)
        old_end += max(later.old_end - new_end, 0)
        new_end = max(new_end, later.old_end) + later.new_end - later.old_end
    return Change(start, old_end, new_end)
