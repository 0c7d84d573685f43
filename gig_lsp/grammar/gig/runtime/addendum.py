"""The addenda of written rules: each applies its rule again, to nodes, to show what it adds to the tree."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.runtime.cells import content_of
from gig_lsp.grammar.gig.runtime.helper_nodes import splice_helpers
from gig_lsp.grammar.gig.runtime.interpolate import Application, rearrange
from gig_lsp.grammar.gig.runtime.matching import indexed, matches
from gig_lsp.grammar.gig.runtime.parts import around_holes, has_hole, sentence_part, to_part
from gig_lsp.grammar.gig.runtime.word_order import Permutation
from gig_lsp.graph.fragment import Fragment, Part, hole, skipped_text
from gig_lsp.graph.interpolation import DANGLE, Cell, Interpolation
from gig_lsp.graph.node import DANGLING, DOCUMENT, HEAD, LEXEME, PHRASE, SENTENCE, Label, Node


class Address(NamedTuple):
    """Where an anchor is, in terms that hold for a skeleton and for the whole graph."""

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


@dataclass
class GigAddendum:
    """An interpolation by `composition` or, without one, the leaving of one node dangling."""

    composition: Composition | None
    addresses: tuple[Address, ...]
    permutations: tuple[Permutation, ...]
    removed: tuple[Cell, ...]
    start: Label | None
    """The label of the initial node, if this begins a sentence."""
    is_local: bool
    """Whether the grammar leaves finished phrases alone, so that the rule can be applied around holes."""
    _fragments: dict[bool, Fragment] = field(default_factory=dict)

    def fragment(self, dangles: bool) -> Fragment:
        if dangles not in self._fragments:
            self._fragments[dangles] = self._local(dangles) if self.is_local else self._opening(dangles)
        return self._fragments[dangles]

    def attach(self, slots: list[Node], leaf: Node) -> None:
        """`slots` has the node of each top cell, bottom first. This brings it up to date."""
        if self.start is not None:
            sentence = Node(DANGLING, self.start)
            sentence.parent = slots[-1]
            slots[-1].children.append(sentence)
        found = [address.find(slots) for address in self.addresses]
        if self.composition is None:
            top = found[0][0]
            top.position = top.step = leaf.position
        else:
            top = _interpolate(self.composition, found, leaf)
        base = slots[-len(self.removed)]
        spine = [top]
        while spine[-1] is not base and (parent := spine[-1].parent):
            spine.append(parent)
        for height, places in self.permutations:
            rearrange(spine[height], places)
        slots[-len(self.removed) :] = reversed(spine)

    def _local(self, dangles: bool) -> Fragment:
        slots, holes = around_holes(self.removed)
        self.attach(slots, Node(LEXEME))
        rows = [
            [to_part(member, holes) for member in node.children[: node.children.index(current)]]
            for node, current in pairwise(slots)
        ]
        leaf = Part(DANGLING, slots[-1].label) if dangles else Part(LEXEME)
        leaf.rule = self.composition.rule if self.composition and not dangles else None
        # Skipped text goes beside the dangling node that takes its place, or else after the last old text.
        if dangles:
            rows[-1].append(skipped_text())
        else:
            row, place = max(
                (row, place)
                for row, parts in enumerate(rows)
                for place, part in enumerate(parts)
                if has_hole(part)
            )
            rows[row].insert(place + 1, skipped_text())
        return Fragment([*rows, [leaf]], leaf)

    def _opening(self, dangles: bool) -> Fragment:
        """Of a sentence that will be replayed, only the first step has a fragment, for the text before it."""
        is_inside = dangles and (
            self.composition is not None and self.composition.preterminal.parent is not None
        )
        return Fragment([[hole(0)] if is_inside else [hole(0), skipped_text()]], None)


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


@dataclass
class SentenceEnd:
    """The end of a sentence or of the text."""

    removed: tuple[Cell, ...]
    ends_text: bool
    unwrap: bool
    """The one sentence is the root, in place of the document."""
    is_local: bool
    _fragment: Fragment | None = None

    def fragment(self, dangles: bool) -> Fragment:
        if self._fragment is None:
            self._fragment = self._build()
        return self._fragment

    def _build(self) -> Fragment:
        sentences = [self._sentence()] if len(self.removed) > 1 else []
        if not self.ends_text:
            return Fragment([[hole(0), *sentences, skipped_text()]], None)
        if not (self.unwrap and sentences):
            document = Part(PHRASE, content_of(self.removed[0]).shape[0].label)
            return Fragment([[document.adopt([hole(0), *sentences, skipped_text()])]], None)
        root = sentences[0]
        bare, root.preterminal = root.preterminal, False
        return Fragment([[root.adopt([hole(0), *root.children, skipped_text()])]], None, bare)

    def _sentence(self) -> Part:
        if self.is_local:
            slots, holes = around_holes(self.removed)
            return to_part(slots[1], holes)
        sentence = Part(PHRASE, content_of(self.removed[1]).shape[0].label).adopt([Part(SENTENCE, (), 1)])
        sentence.preterminal = len(self.removed) == 2
        return sentence


def replayed(steps: Sequence[tuple[int, Interpolation]], has_helpers: bool) -> Part:
    """A whole sentence, for a grammar in which a step may change finished phrases."""
    slots = [Node(DOCUMENT)]
    skipped: dict[int, int] = {}
    skipped_from = steps[0][0]
    for index, interpolation in steps:
        addendum = interpolation.addendum
        if isinstance(addendum, GigAddendum):
            leaf = Node(DANGLING if interpolation.kind is DANGLE else LEXEME, position=index)
            leaf.terminal, leaf.step = interpolation.terminal, index
            addendum.attach(slots, leaf)
            if skipped_from < index:
                skipped[index] = skipped_from
            skipped_from = index + 1
    if has_helpers:
        splice_helpers(slots[1])
    return sentence_part(slots[1], skipped)
