"""What a frontier cell holds, and how cells thaw into a skeleton and freeze from one.

A skeleton is the part of the graph that rules can see. There is a cell for each ancestor of the previous
lexeme, over one for the document.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple, cast

from gig_lsp.grammar.gig.compile.chains import tested_atoms
from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.runtime.anchors import Anchors
from gig_lsp.grammar.gig.runtime.pruning import NO_CHAIN, Draft, FrozenNode, Pruner
from gig_lsp.grammar.gig.runtime.word_order import WordOrder
from gig_lsp.graph.interpolation import Cell
from gig_lsp.graph.node import DANGLING, DOCUMENT, ELIDED, HEAD, HOLE, PHRASE, Label, Node, link

FrozenTree = tuple[FrozenNode, ...]
"""A tree in preorder: flat, so that neither hashing nor comparing it recurses."""


REMEMBERED: Final = 50_000
"""How many answers a grammar keeps. Nested phrases and later sentences ask the same questions again."""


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


def _current_function(shape: FrozenTree) -> str | None:
    return next(entry.function for entry in shape if entry.kind is HOLE)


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
    def __init__(self, compositions: list[Composition], anchors: Anchors, start: Label) -> None:
        self._anchors = anchors
        self._pruner = Pruner(compositions)
        self.seen_terminals = self._pruner.terminals
        self._tested = tested_atoms(compositions, start)
        self._cells: dict[CellContent, Cell] = {}
        self.folded = lru_cache(REMEMBERED)(self._fold)
        """What rules see of a complete node, from the cell below, its own, and the fold of those above."""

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
                members.append(self._pruner.whole(member))
            # A node's function is in the cell below, so that its own cell is the same wherever it stands.
            entry = self._pruner.entry(node, None, len(members))
            drafts.append([(entry, node), *(item for member in members for item in member)])

        chains, relics = self._chained(skeleton, drafts, finished, word_order)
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

    def _fold(self, below: Cell, cell: Cell, above: Cell | None) -> Cell:
        skeleton = Skeleton((cell, above) if above else (cell,))
        node = skeleton.spine[0]
        node.function = _current_function(content_of(below).shape)
        word_order = WordOrder(node)
        (draft,) = self._pruner.finished([node], word_order)
        if draft[0][0].kind is ELIDED:
            draft = [(FrozenNode(PHRASE, members=1), None), *draft]
        draft[0] = (draft[0][0]._replace(function=None), draft[0][1])
        chains, relics = self._chained(skeleton, [draft], [node], word_order)
        numbered, shape = chains.count, chains.shape(draft)
        kept = tuple(dict.fromkeys(map(chains.shape, relics)))
        return self._intern(CellContent(shape, kept, numbered, False, 0, 0))

    def _chained(
        self, skeleton: Skeleton, drafts: list[Draft], finished: list[Node], word_order: WordOrder
    ) -> tuple["_Chains", list[Draft]]:
        """The chains that run through the drafts, and the relics on them."""
        chains = _Chains(skeleton, drafts, self._tested)
        if not chains.has_any:
            return chains, []
        relics = self._pruner.relics(finished, word_order) + list(map(self._pruner.whole, skeleton.relics))
        return chains, chains.living(relics)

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

    def __init__(self, skeleton: Skeleton, drafts: list[Draft], tested: set[str]) -> None:
        self._tested = tested
        self.count = skeleton.base.chains
        self._leaders: dict[Node, Node] = {}
        # A chain that began in a cell that was not thawed keeps its number.
        self._numbers = {self._leader(node): n for node, n in skeleton.chains.items() if n < self.count}
        self._uses = Counter(
            leader for draft in (drafts if tested else ()) for leader in self._chains_in(draft)
        )
        self.has_any = bool(self._uses or self._numbers)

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
        if not self.has_any:
            return tuple([entry for entry, _ in draft])
        return tuple(
            [
                e._replace(chain=self._number(node)) if node and self._is_chained(node) else e
                for e, node in draft
            ]
        )

    def _number(self, node: Node) -> int:
        leader = self._leader(node)
        if leader not in self._numbers:
            if self._uses[leader] < 2:
                return NO_CHAIN
            self._numbers[leader] = self.count
            self.count += 1
        return self._numbers[leader]

    def _chains_in(self, draft: Draft) -> list[Node]:
        return [self._leader(node) for _, node in draft if node and self._is_chained(node)]

    def _is_chained(self, node: Node) -> bool:
        """The rest of its chain may lie in cells that were not thawed."""
        return node in self._numbers or bool(node.links and not self._tested.isdisjoint(node.label))

    def _leader(self, node: Node) -> Node:
        if node.links and node not in self._leaders:
            self._leaders.update(dict.fromkeys(node.chain(), node))
        return self._leaders.get(node, node)
