"""Works out interpolations: thaws the top cells, applies a rule there, freezes the result, and undoes it."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from typing import cast

from gig_lsp.grammar.gig.compile.composition import AddendumGraph, Composition
from gig_lsp.grammar.gig.runtime.addendum import Address, GigAddendum
from gig_lsp.grammar.gig.runtime.cells import Freezer, Skeleton
from gig_lsp.grammar.gig.runtime.interpolate import Application, fits, rearrange
from gig_lsp.grammar.gig.runtime.matching import Match, indexed, matches
from gig_lsp.grammar.gig.runtime.word_order import Permutation, WordOrder, continues
from gig_lsp.grammar.gig.syntax.ast import LATER, NEXT
from gig_lsp.graph.footprint import NOWHERE, Footprint
from gig_lsp.graph.interpolation import DANGLE, NO_TERMINAL, READ, Cell, Interpolation, Missing
from gig_lsp.graph.node import DOCUMENT, ELIDED, HEAD, LEXEME, PHRASE, Label, Node

_Applied = tuple[tuple[Address, ...], Sequence[Permutation], list[Node], WordOrder]
"""The anchors, how phrases were reordered, the new lexeme's ancestors, and the skeleton's new order."""


class Stepper:
    """The steps that can be taken from some top cells."""

    def __init__(
        self, freezer: Freezer, cells: tuple[Cell, ...], start: Label | None, is_local: bool
    ) -> None:
        self._freezer = freezer
        self._cells = cells
        self._start = start
        self._is_local = is_local
        self._skeleton = Skeleton(cells)
        self._spine = self._skeleton.spine
        self._grounded = self._spine[0].kind is DOCUMENT
        self._depths = {node: len(cells) - at for at, node in enumerate(self._spine)}
        self._word_order = WordOrder(self._spine[0])
        self._text = self._word_order.text()
        self._is_fixed = all(node.order is None for node in self._word_order.nodes)
        self._first_texts = [self._word_order.first_text(node) for node in self._spine]

    def interpolations(self, composition: Composition, terminal: int, depth: int) -> Iterator[Interpolation]:
        """Those that put the lexeme at an anchor in the cell `depth` from the top."""
        for addresses, permutations, lineage, order in self._applications(composition, terminal, depth):
            yield self._freeze(composition, terminal, addresses, permutations, lineage, order)

    def allows(self, composition: Composition, depth: int) -> bool:
        """Whether there are any such interpolations, which is much quicker to say."""
        if self._is_fixed and composition.keeps_order:
            main = composition.main
            found = matches(composition, {main.context: self._candidates(main, depth)})
            return any(fits(main, match[main.context]) for match in found)
        with closing(self._applications(composition, NO_TERMINAL, depth)) as applications:
            return next(applications, None) is not None

    def _applications(
        self, composition: Composition, terminal: int, depth: int
    ) -> Generator[_Applied, None, None]:
        """Each is undone before the next is made."""
        candidates = {
            addendum.context: self._candidates(addendum, depth if addendum is composition.main else None)
            for addendum in composition.addenda
        }
        tried: set[tuple[Node, ...]] = set()
        for match in list(matches(composition, candidates)):
            anchors = tuple(match[addendum.context] for addendum in composition.addenda)
            if anchors not in tried and len(set(anchors)) == len(anchors):
                tried.add(anchors)
                yield from self._try(composition, terminal, match)

    def successors(self) -> list[Node]:
        """The immediate successors in the bottom cell."""
        return self._word_order.immediate_successors(self._spine[0])

    def insertion(self, node: Node, describe: Callable[[Label], Missing]) -> Interpolation:
        """Passes one of the `successors`, which from then on counts as read. This uses up the stepper."""
        addresses = (self._address(node),)
        node.kind = PHRASE
        node.adopt([Node(ELIDED)])
        word_order = WordOrder(self._spine[0])
        permutations = word_order.permutations(node) or []
        lineage = [node, *node.ancestors()]
        for height, places in permutations:
            rearrange(lineage[height], places)
        step = self._freeze(None, NO_TERMINAL, addresses, permutations, lineage, word_order)
        step.missing = describe(node.label)
        return step

    def _candidates(self, addendum: AddendumGraph, only: int | None) -> list[Node]:
        """The nodes in the position of a context anchor, nearest first; with `only`, those of that cell."""
        position = addendum.context.anchor
        if position == LATER:
            return self._word_order.successors()
        found: list[Node] = []
        for depth in range(1, len(self._spine) + 1) if only is None else (only,):
            node = self._spine[-depth]
            if position == NEXT:
                found += self._word_order.immediate_successors(node)
            elif node.kind is not DOCUMENT:
                if addendum.is_optional_complement and depth > 1:
                    finished = node.children[: node.children.index(self._spine[1 - depth])]
                    found += [member for member in finished if member.function == HEAD]
                if node not in self._word_order.incomplete:
                    found.append(node)
            if node in self._word_order.incomplete:
                break
        return found

    def _address(self, anchor: Node) -> Address:
        path: list[int] = []
        node = anchor
        while node not in self._depths and (parent := node.parent):
            path.append(parent.children.index(node) - len(parent.children))
            node = parent
        if path and anchor not in self._word_order.incomplete:
            return Address(self._depths[node], head=True)
        return Address(self._depths[node], tuple(reversed(path)))

    def _try(self, composition: Composition, terminal: int, match: Match) -> Iterator[_Applied]:
        addresses = tuple(self._address(match[addendum.context]) for addendum in composition.addenda)
        found = [address.find(self._spine) for address in addresses]
        leaf = Node(LEXEME)
        leaf.terminal = terminal
        application = Application(composition, leaf)
        try:
            for addendum, (anchor, current) in zip(composition.addenda, found, strict=True):
                if not fits(addendum, anchor):
                    return
                application.substitute(addendum, anchor, current)
            application.corefer(indexed(match))
            word_order = WordOrder(self._spine[0])
            is_sure = self._is_fixed and composition.keeps_order
            permutations = [] if is_sure else word_order.permutations(application.preterminal)
            if permutations is None:
                return
            lineage = list(leaf.ancestors())
            for height, places in permutations:
                application.permute(lineage[height], places)
            if is_sure or continues(self._spine[0], [*self._text, leaf]):
                yield addresses, permutations, lineage, word_order
        finally:
            application.undo()

    def _freeze(
        self,
        composition: Composition | None,
        terminal: int,
        addresses: tuple[Address, ...],
        permutations: Sequence[Permutation],
        lineage: list[Node],
        word_order: WordOrder,
    ) -> Interpolation:
        old = self._cells
        new = self._freezer.freeze(self._skeleton, lineage[::-1], word_order)
        # Cells that stay as they were are left out, down to the one that holds an anchor or its phrase.
        touched = max(address.depth for address in addresses)
        if composition and any(addendum.complements for addendum in composition.addenda):
            touched += any(not (address.path or address.head) for address in addresses)
        same = 0
        while same < len(old) - touched and old[same] is new[same]:
            same += 1
        opens = 1
        within = len(lineage) - self._grounded
        while opens < within and sum(member in word_order.read for member in lineage[opens].children) == 1:
            if lineage[opens] in self._depths:
                break
            opens += 1
        called_for = composition is None or composition.main.context.anchor == NEXT
        return Interpolation(
            READ if composition else DANGLE,
            terminal,
            old[same:],
            new[same:],
            GigAddendum(composition, addresses, tuple(permutations), old[same:], self._start, self._is_local),
            self._footprint(lineage[::-1], same, word_order),
            announcer=opens + 1 if called_for and opens < within else 0,
            rank=composition.rank if composition else 0,
            rule=composition.rule if composition else None,
        )

    def _footprint(self, spine: list[Node], same: int, word_order: WordOrder) -> Footprint:
        top = len(self._cells) - 1
        written = same - top
        # Nothing but the end of the text moves the sentences that the document's cell holds.
        moved = written + (self._grounded and same == 0)
        if not self._is_local:
            written, moved = written if self._start is not None else NOWHERE, NOWHERE
        old = self._first_texts
        new = [word_order.first_text(node) for node in spine]
        begun = max(same, self._grounded)
        while begun <= top and new[begun] is old[begun]:
            begun += 1
        origins = [
            old.index(text, self._grounded) - top for text in new[begun:] if text in old[self._grounded :]
        ]
        return Footprint(written, moved, begun - top, tuple(origins))


def unfolded(step: Interpolation, terminal: int, removed: tuple[Cell, ...]) -> Interpolation:
    """A step that was worked out on a folded top cell, for the cells that it stands for and any word."""
    if terminal == step.terminal and removed == step.removed:
        return step
    addendum, footprint = cast(GigAddendum, step.addendum), step.footprint
    more = len(removed) - len(step.removed)
    addresses = addendum.addresses
    if more:
        addresses = tuple([Address(each.depth + more, each.path, each.head) for each in addresses])
        written, moved, begun = (level if level == NOWHERE else level - more for level in footprint.levels)
        footprint = Footprint(written, moved, begun, tuple([level - more for level in footprint.origins]))
    if removed != step.removed:
        addendum = GigAddendum(
            addendum.composition, addresses, addendum.permutations, removed, addendum.start, addendum.is_local
        )
    return Interpolation(
        READ,
        terminal,
        removed,
        step.added,
        addendum,
        footprint,
        announcer=step.announcer,
        rank=step.rank,
        rule=step.rule,
    )
