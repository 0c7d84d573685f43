"""From the nodes that rules change to the parts that the tree reads."""

from collections.abc import Sequence

from gig_lsp.grammar.gig.runtime.cells import content_of, grow, take_place
from gig_lsp.graph.fragment import NONE, Part, hole, skipped_text
from gig_lsp.graph.interpolation import Cell
from gig_lsp.graph.node import DANGLING, ELIDED, HOLE, PHRASE, Node

Holes = dict[Node, int]
"""The node that stands for the finished members of each cell, and that cell's number."""


def around_holes(cells: Sequence[Cell]) -> tuple[list[Node], Holes]:
    """The node of each cell, with one elided member in place of its finished ones."""
    slots: list[Node] = []
    holes: Holes = {}
    for number, cell in enumerate(cells):
        node = grow(content_of(cell).shape)[0]
        members = node.children
        current = next((at for at, member in enumerate(members) if member.kind is HOLE), len(members))
        finished = Node(ELIDED)
        holes[finished] = number
        node.adopt([finished, *members[current:]])
        if slots:
            take_place(slots[-1], node)
        slots.append(node)
    return slots, holes


def to_part(root: Node, holes: Holes) -> Part:
    return _parts(root, holes)[root]


def has_hole(part: Part) -> bool:
    return any(each.kind is HOLE for each in part.preorder())


def sentence_part(root: Node, skipped: dict[int, int]) -> Part:
    """`skipped` has, for each step that follows skipped text, the first step of that text."""
    parts = _parts(root, {})
    for node, part in parts.items():
        part.links = tuple(parts[other] for other in node.links if other in parts)
        part.step, part.rule = node.step, node.rule
        if not node.children:
            part.first = part.last = node.position
    sentence = parts[root]
    if sentence.kind is DANGLING:
        leaf = Part(DANGLING, sentence.label)
        leaf.first = leaf.last = sentence.first
        sentence.kind, sentence.first, sentence.last = PHRASE, NONE, NONE
        sentence.adopt([leaf])
    _measure(sentence)
    if skipped:
        _insert_skipped(sentence, skipped)
        _measure(sentence)
    return sentence


def _parts(root: Node, holes: Holes) -> dict[Node, Part]:
    parts: dict[Node, Part] = {}
    for node in reversed(list(root.preorder())):
        part = parts[node] = hole(holes[node]) if node in holes else Part(node.kind, node.label)
        part.function = node.function
        part.adopt([parts[member] for member in node.children])
        part.preterminal = len(node.children) == 1 and holes.get(node.children[0]) == len(holes) - 1
    return parts


def _measure(sentence: Part) -> None:
    """Number the parts apart from those of any fragment, and give each phrase its steps."""
    for number, part in enumerate(reversed(sentence.preorder()), 1):
        part.number = -number
        if placed := [child for child in part.children if child.first != NONE]:
            part.first, part.last = placed[0].first, placed[-1].last


def _insert_skipped(sentence: Part, skipped: dict[int, int]) -> None:
    """Beside the dangling node that takes its place, or else after the last phrase that ends before it."""
    for leaf in [part for part in sentence.preorder() if not part.children and part.first in skipped]:
        text, beside = skipped_text(), leaf
        text.first, text.last = skipped[leaf.first], leaf.first - 1
        while leaf.kind is not DANGLING and beside.parent is not None and beside.parent.first >= leaf.first:
            beside = beside.parent
        if (phrase := beside.parent) is not None:
            place = beside.place
            while leaf.kind is not DANGLING and phrase.children[place - 1].first == NONE:
                place -= 1
            phrase.adopt([*phrase.children[:place], text, *phrase.children[place:]])
