"""What a frontier cell holds, and how cells thaw into a skeleton: the part of the graph that rules can see.

There is a cell for each ancestor of the previous lexeme, over one for the document.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple, cast

from gig_lsp.grammar.gig.composition import Order
from gig_lsp.graph.interpolation import Cell
from gig_lsp.graph.node import Label, Node, link

CURRENT: Final = "current"
"""The kind of the entry that holds the place of the next cell's node."""
NO_CHAIN: Final = -1


class Entry(NamedTuple):
    kind: str
    label: Label = ()
    function: str | None = None
    order: Order | None = None
    terminal: int = -1
    chain: int = NO_CHAIN
    members: int = 0


Shape = tuple[Entry, ...]
"""A tree in preorder: flat, so that neither hashing nor comparing it recurses."""


class Level(NamedTuple):
    shape: Shape
    """The node and its members: whole if not yet begun, and cut down to what patterns see if finished."""
    relics: tuple[Shape, ...]
    """In the top cell, finished phrases that a pattern can still reach along a coreference chain."""
    chains: int
    """How many coreference chains the cells below have numbered."""
    pending: bool
    """Whether a member that is not yet begun holds a dangling node."""
    offers: int
    """The kinds of anchor, as bits, that are here once the current member is complete."""
    further: int
    """Those in the cells below once this node is complete, so that a step need not read them to find none."""


def level_of(cell: Cell) -> Level:
    return cast(Level, cell.content)


def grow(shape: Shape) -> list[Node]:
    """A node for each entry, the root first."""
    nodes: list[Node] = []
    vacancies: list[Node] = []
    for entry in shape:
        node = Node(entry.kind, entry.label, entry.function)
        node.order = entry.order
        node.terminal = entry.terminal
        if vacancies:
            node.parent = vacancies.pop()
            node.parent.children.append(node)
        vacancies += [node] * entry.members
        nodes.append(node)
    return nodes


def take_place(phrase: Node, node: Node) -> None:
    """Make `node` the current member of `phrase`."""
    node.parent = phrase
    for at, member in enumerate(phrase.children):
        if member.kind == CURRENT:
            node.function = member.function
            phrase.children[at] = node
            return
    phrase.children.append(node)


class Skeleton:
    def __init__(self, cells: Sequence[Cell]) -> None:
        self.base = level_of(cells[0])
        self.spine: list[Node] = []
        """The node of each cell, bottom first."""
        self.chains: dict[Node, int] = {}
        """The number of a chain, on its first member."""
        self._first: dict[int, Node] = {}
        for cell in cells:
            node = self._thaw(level_of(cell).shape)
            if self.spine:
                take_place(self.spine[-1], node)
            self.spine.append(node)
        self.relics = [self._thaw(shape) for shape in level_of(cells[-1]).relics]

    def _thaw(self, shape: Shape) -> Node:
        nodes = grow(shape)
        for entry, node in zip(shape, nodes, strict=True):
            if entry.chain in self._first:
                link(self._first[entry.chain], node)
            elif entry.chain != NO_CHAIN:
                self._first[entry.chain] = node
                self.chains[node] = entry.chain
        return nodes[0]
