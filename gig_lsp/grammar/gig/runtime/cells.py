"""What a frontier cell holds, and how cells thaw into a skeleton and freeze from one.

A skeleton is the part of the graph that rules can see. There is a cell for each ancestor of the previous
lexeme, over one for the document.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, cast

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.runtime.anchors import Anchors
from gig_lsp.grammar.gig.runtime.pruning import NO_CHAIN, Draft, FrozenNode, Pruner
from gig_lsp.grammar.gig.runtime.word_order import WordOrder
from gig_lsp.graph.interpolation import Cell
from gig_lsp.graph.node import DANGLING, DOCUMENT, HEAD, HOLE, Label, Node, link

FrozenTree = tuple[FrozenNode, ...]
"""A tree in preorder: flat, so that neither hashing nor comparing it recurses."""


class CellContent(NamedTuple):
    shape: FrozenTree
    """The node and its members: whole if not yet begun, and cut down to what patterns see if finished."""
    relics: tuple[FrozenTree, ...]
    """In the top cell, finished phrases that a pattern can still reach along a coreference chain."""
    chains: int
    """How many coreference chains the cells below have numbered."""
    pending: bool
    """Whether a member that is not yet begun holds a dangling node."""
    offers: int
    """The kinds of anchor, as bits, that are here once the current member is complete."""
    further: int
    """Those in the cells below once this node is complete, so that a step need not read them to find none."""


def content_of(cell: Cell) -> CellContent:
    return cast(CellContent, cell.content)


def grow(shape: FrozenTree) -> list[Node]:
    """A node for each entry, the root first."""
    nodes: list[Node] = []
    vacancies: list[Node] = []
    for entry in shape:
        node = Node(entry.kind, entry.label, entry.function)
        node.order = entry.order
        node.terminal = entry.terminal
        node.ties = entry.ties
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
        if member.kind == HOLE:
            node.function = member.function
            phrase.children[at] = node
            return
    phrase.children.append(node)


class Skeleton:
    def __init__(self, cells: Sequence[Cell]) -> None:
        self.base = content_of(cells[0])
        self.spine: list[Node] = []
        """The node of each cell, bottom first."""
        self.chains: dict[Node, int] = {}
        """The number of a chain, on its first member."""
        self._first: dict[int, Node] = {}
        for cell in cells:
            node = self._thaw(content_of(cell).shape)
            if self.spine:
                take_place(self.spine[-1], node)
            self.spine.append(node)
        self.relics = [self._thaw(shape) for shape in content_of(cells[-1]).relics]

    def _thaw(self, shape: FrozenTree) -> Node:
        nodes = grow(shape)
        for entry, node in zip(shape, nodes, strict=True):
            if entry.chain in self._first:
                link(self._first[entry.chain], node)
            elif entry.chain != NO_CHAIN:
                self._first[entry.chain] = node
                self.chains[node] = entry.chain
        return nodes[0]


class Freezer:
    def __init__(self, compositions: list[Composition], anchors: Anchors) -> None:
        self._anchors = anchors
        self._pruner = Pruner(compositions)
        self._keeps_chains = any(composition.tests_coreference for composition in compositions)
        self._cells: dict[CellContent, Cell] = {}

    def initial(self, document: Label, start: Label) -> Cell:
        shape = (FrozenNode(DOCUMENT, document, members=1), FrozenNode(DANGLING, start))
        return self._intern(CellContent(shape, (), 0, True, self._anchors.as_successor(start), 0))

    def freeze(self, skeleton: Skeleton, spine: list[Node], word_order: WordOrder) -> tuple[Cell, ...]:
        """A cell for each node of the new `spine`."""
        drafts: list[Draft] = []
        finished: list[Node] = []
        for node, current in zip(spine, [*spine[1:], None], strict=True):
            at = node.children.index(current) if current else len(node.children)
            members = self._pruner.finished(node.children[:at], word_order)
            finished += node.children[:at]
            if current:
                members.append([(FrozenNode(HOLE, function=current.function), None)])
            for member in node.children[at + 1 :]:
                members.append([(self._pruner.entry(n, len(n.children)), n) for n in member.preorder()])
            # A node's function is in the cell below, so that its own cell is the same wherever it stands.
            entry = self._pruner.entry(node, len(members))._replace(function=None)
            drafts.append([(entry, node), *(item for member in members for item in member)])

        chains = _Chains(skeleton, drafts if self._keeps_chains else [])
        relics = self._pruner.relics((n for member in finished for n in member.preorder()), word_order)
        relics += [
            [(self._pruner.entry(n, len(n.children)), n) for n in old.preorder()] for old in skeleton.relics
        ]
        relics = chains.living(relics)

        cells = []
        further = skeleton.base.further
        for node, current, draft in zip(spine, [*spine[1:], None], drafts, strict=True):
            successors = word_order.immediate_successors(node)
            offers = 0 if node.kind is DOCUMENT else self._offers(node, current, successors)
            numbered = chains.count
            shape = chains.shape(draft)
            kept = () if current else tuple(dict.fromkeys(chains.shape(relic) for relic in relics))
            cells.append(self._intern(CellContent(shape, kept, numbered, bool(successors), offers, further)))
            further = offers & self._anchors.tracked | (0 if successors else further)
        return tuple(cells)

    def _offers(self, node: Node, current: Node | None, successors: list[Node]) -> int:
        anchors = self._anchors
        offers = 0 if successors else anchors.as_ancestor(node.label)
        for successor in successors:
            offers |= anchors.as_successor(successor.label)
        for member in node.children[: node.children.index(current) if current else 0]:
            if member.function == HEAD:
                offers |= anchors.as_ancestor(member.label) & anchors.heads
        return offers

    def _intern(self, content: CellContent) -> Cell:
        cell = self._cells.get(content)
        if cell is None:
            cell = self._cells[content] = Cell(content)
        return cell


class _Chains:
    """Numbers coreference chains in order of appearance, so that equal frontiers get equal numbers."""

    def __init__(self, skeleton: Skeleton, drafts: list[Draft]) -> None:
        self.count = skeleton.base.chains
        self._enabled = bool(drafts)
        self._leaders: dict[Node, Node] = {}
        # A chain that began in a cell that was not thawed keeps its number.
        self._numbers = {self._leader(node): n for node, n in skeleton.chains.items() if n < self.count}
        self._uses = Counter(leader for draft in drafts for leader in self._chains_in(draft))

    def living(self, relics: list[Draft]) -> list[Draft]:
        """Those that corefer with something that a pattern can reach."""
        kept: list[Draft] = []
        while True:
            live = [any(c in self._uses or c in self._numbers for c in self._chains_in(r)) for r in relics]
            if not any(live):
                return kept
            for relic, alive in zip(relics, live, strict=True):
                if alive:
                    kept.append(relic)
                    self._uses.update(self._chains_in(relic))
            relics = [relic for relic, alive in zip(relics, live, strict=True) if not alive]

    def shape(self, draft: Draft) -> FrozenTree:
        if not self._enabled:
            return tuple(entry for entry, _ in draft)
        return tuple(entry._replace(chain=self._number(node)) if node else entry for entry, node in draft)

    def _number(self, node: Node) -> int:
        leader = self._leader(node)
        if leader not in self._numbers:
            if self._uses[leader] < 2:
                return NO_CHAIN
            self._numbers[leader] = self.count
            self.count += 1
        return self._numbers[leader]

    def _chains_in(self, draft: Draft) -> list[Node]:
        return [self._leader(node) for _, node in draft if node and node.links]

    def _leader(self, node: Node) -> Node:
        if node.links and node not in self._leaders:
            self._leaders.update(dict.fromkeys(node.chain(), node))
        return self._leaders.get(node, node)
