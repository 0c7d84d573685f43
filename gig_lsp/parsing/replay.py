"""Builds nodes from steps, all of them or a chosen few with the rest sketched in."""

from __future__ import annotations

from collections.abc import Generator
from typing import Final

from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import DANGLE, END, END_OF_TEXT, READ, SKIP, Interpolation
from gig_lsp.graph.node import DANGLING, ELIDED, LEXEME, PHRASE, SKIPPED, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.spans import Stray, finish
from gig_lsp.parsing.steps.step import Placed
from gig_lsp.parsing.steps.walking import opening

FAR_ABOVE: Final = ("…",)
"""The label of a root that stands for ancestors too far up to show."""
_PLACED_CELLS: Final = 48
"""Only so many of the top cells of a sketch learn where their text begins."""


class Replay:
    def __init__(self, document: Document, base: int) -> None:
        """The cells up to depth `base` are left out."""
        self._document = document
        self._length = document.text.length
        self._strays: list[Stray] = []
        self._latest: Node | None = None
        self._supplied: Node | None = None
        self.base = base
        self.slots: list[Node] = []
        self.ended = False

    def can_take(self, interpolation: Interpolation) -> bool:
        return self.base == 0 or len(interpolation.removed) < len(self.slots)

    def take(self, placed: Placed) -> Node:
        """Returns the step's leaf."""
        start, end = min(placed.start, self._length), min(placed.end, self._length)
        leaf = self._attach(placed.interpolation, start, end, placed.index)
        if leaf.kind == SKIPPED:
            self._strays.append((self._latest, leaf))
        elif placed.interpolation.kind == READ:
            if start == end and placed.start < placed.end:
                self._supplied = leaf
            else:
                self._latest = leaf
        return leaf

    def conclude(self, frontier: Frontier, offset: int, index: int) -> Generator[None, None, None]:
        """End the text here, leaving all that is expected dangling."""
        table = self._document.actions
        while actions := table.insertions(frontier):
            interpolation, frontier = actions[0]
            if not self.can_take(interpolation):
                return
            self._attach(interpolation, min(offset, self._length), min(offset, self._length), index + 1)
            yield None
        ending = self._document.grammar.source.interpolations(frontier, END_OF_TEXT)[0][0]
        if self.can_take(ending):
            self._attach(ending, offset, offset, index)

    def sketch(self, keep: int, upcoming: Placed, kept: Node | None = None, since: int = 0) -> None:
        """Pass over the steps before `upcoming`, which changed only the cells above depth `keep`.

        `kept` is a node that they took into the first of those cells, and `since` is where their text begins.
        """
        frontier = self._document.frontier_before(upcoming.index)
        cells = frontier.top(frontier.depth - keep)
        contents = self._contents(keep, frontier.depth, upcoming)
        at = keep - self.base
        replaced = self.slots[at] if at < len(self.slots) else None
        host = replaced.parent if replaced is not None else None
        if kept is not None:
            contents[0] = [
                kept,
                *[Node(ELIDED, (), None, since, rest.end) for rest in contents[0] if since < rest.end],
            ]
        del self.slots[at:]
        self._document.grammar.source.sketch(self.slots, cells, contents)
        if replaced is not None and host is not None and at and host is self.slots[at - 1] and cells:
            # The source added its sketch to the phrase below as one more member, but it takes another's
            # place.
            sketched = host.children.pop()
            host.children[host.children.index(replaced)] = sketched
            sketched.function, replaced.function = replaced.function, None
        self._latest = None

    def tree(self) -> Generator[None, None, Node]:
        root = self.slots[0]
        loose = [slot for slot in self.slots if slot.parent is None]
        if len(loose) > 1 or not root.label or (self._strays and root.kind != PHRASE):
            root = Node(PHRASE, root.label if self.ended else FAR_ABOVE)
            root.adopt(loose)
        self._drop_supplied()
        yield from finish(root, self._strays)
        return root

    def _attach(self, interpolation: Interpolation, start: int, end: int, index: int) -> Node:
        kind = interpolation.kind
        leaf = Node(DANGLING if kind == DANGLE else SKIPPED if kind == SKIP else LEXEME, (), None, start, end)
        if interpolation.missing is not None:
            leaf.label = interpolation.missing.label
        leaf.terminal = interpolation.terminal
        leaf.step = index
        if interpolation.addendum is not None:
            interpolation.addendum.attach(self.slots, leaf)
        self.ended = kind == END
        return leaf

    def _contents(self, keep: int, depth: int, upcoming: Placed) -> list[list[Node]]:
        contents: list[list[Node]] = []
        end, last = upcoming.origin, upcoming.index - 1
        for cell in range(depth, keep, -1):
            first = opening(self._document.root, last, cell) if depth - cell < _PLACED_CELLS else None
            start = first.start if first is not None else end
            if cell == 1 and last >= 0:
                start = next(self._document.steps()).start
            clipped = min(end, self._length)
            contents.append([Node(ELIDED, (), None, start, clipped)] if start < clipped else [])
            if first is not None:
                end, last = min(end, first.origin), first.index
        contents.reverse()
        return contents

    def _drop_supplied(self) -> None:
        """The line end that the parser supplied is not in the text, so it is not in the tree."""
        node = self._supplied
        while node is not None and node.parent is not None and not node.children:
            node.parent.children.remove(node)
            node = node.parent
