"""Replays interpolations on the nodes of a view, and sketches a view from frontier cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.runtime.cells import content_of, grow, take_place
from gig_lsp.grammar.gig.runtime.helper_nodes import splice_helpers
from gig_lsp.grammar.gig.runtime.interpolate import Application, rearrange
from gig_lsp.grammar.gig.runtime.matching import indexed, matches
from gig_lsp.grammar.gig.runtime.word_order import Permutation
from gig_lsp.graph.interpolation import Cell
from gig_lsp.graph.node import DANGLING, HEAD, HOLE, Label, Node


class Address(NamedTuple):
    """Where an anchor is, in terms that hold for a skeleton and for any view."""

    depth: int
    """Its cell, counting from 1 at the top."""
    path: tuple[int, ...] = ()
    """Down through members that are not yet begun, each counted from the end of its phrase."""
    head: bool = False
    """It is the finished head of the cell's phrase."""

    def find(self, slots: list[Node]) -> tuple[Node, Node | None]:
        """The anchor, and the member of its phrase that was read last if that is another."""
        node = slots[-self.depth]
        if self.head:
            return next(member for member in node.children if member.function == HEAD), slots[1 - self.depth]
        for place in self.path:
            node = node.children[place]
        return node, None


@dataclass(frozen=True)
class GigAddendum:
    """An interpolation by `composition` or, without one, the leaving of one node dangling."""

    composition: Composition | None
    addresses: tuple[Address, ...]
    permutations: tuple[Permutation, ...]
    removed: int
    start: Label | None
    """The label of the initial node, if this begins a sentence."""

    def attach(self, slots: list[Node], leaf: Node) -> None:
        if self.start is not None:
            sentence = Node(DANGLING, self.start)
            sentence.parent = slots[-1]
            slots[-1].children.append(sentence)
        found = [address.find(slots) for address in self.addresses]
        if self.composition is None:
            top = found[0][0]
            top.start, top.end, top.step = leaf.start, leaf.end, leaf.step
        else:
            top = _interpolate(self.composition, found, leaf)
        base = slots[-self.removed]
        spine = [top]
        while spine[-1] is not base and (parent := spine[-1].parent):
            spine.append(parent)
        for height, places in self.permutations:
            rearrange(spine[height], places)
        slots[-self.removed :] = reversed(spine)


def _interpolate(composition: Composition, found: list[tuple[Node, Node | None]], leaf: Node) -> Node:
    leaf.rule = composition.rule
    pairs = list(zip(composition.addenda, found, strict=True))
    match = {addendum.context: anchor for addendum, (anchor, _) in pairs}
    if any(node.index and not node.anchor for node in composition.pattern_nodes):
        # Finished nodes have no address, so the pattern finds again those that the addendum links to.
        match = next(matches(composition, {pattern: [node] for pattern, node in match.items()}), match)
    application = Application(composition, leaf)
    for addendum, (anchor, current) in pairs:
        application.substitute(addendum, anchor, current)
    application.corefer(indexed(match))
    return application.preterminal


@dataclass(frozen=True)
class SentenceEnd:
    """The end of a sentence or of the text."""

    removed: int
    unwrap: bool
    """The one sentence is the root, in place of the document."""
    has_helpers: bool

    def attach(self, slots: list[Node], leaf: Node) -> None:
        if self.has_helpers and len(slots) > 1:
            splice_helpers(slots[1])
        if self.unwrap and len(slots) > 1:
            slots[:] = slots[1:2]
            slots[0].parent = None
        else:
            del slots[max(len(slots) - self.removed, 0) + 1 :]


def sketch(slots: list[Node], cells: Sequence[Cell], contents: Sequence[list[Node]], initial: Cell) -> None:
    for cell, content in zip(cells, contents, strict=True):
        node = grow(content_of(cell).shape)[0]
        members = node.children
        at = next((at for at, member in enumerate(members) if member.kind == HOLE), len(members))
        node.adopt([*content, *members[at:]])
        if not node.children and cell is not initial:
            node.kind = DANGLING
        if slots:
            take_place(slots[-1], node)
        slots.append(node)
