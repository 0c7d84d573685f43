"""Runs of steps that can be read anew, while those around them stay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Final

from gig_lsp.features.cursor import enclosing, span
from gig_lsp.graph.interpolation import BARRIER, DANGLE, READ, SKIP
from gig_lsp.graph.node import SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lookahead import Option
from gig_lsp.parsing.steps.piece import LEAF_STEPS, Piece, balanced
from gig_lsp.parsing.steps.step import Step, Work
from gig_lsp.parsing.steps.trail import Trail
from gig_lsp.parsing.steps.walking import Cursor, before, first_ending_at, step_at
from gig_lsp.tree import SyntaxNode, Tree

MOST_LEXEMES: Final = 40
"""Of a phrase whose readings an editor asks for."""


@dataclass(frozen=True)
class Stretch:
    """The steps of a phrase, and on to the one that settles its shape."""

    first: Cursor
    last: Cursor
    phrase: SyntaxNode

    def steps(self) -> Iterator[Cursor]:
        for step in self.first.onward():
            yield step
            if step.index == self.last.index:
                break

    def has_errors(self) -> bool:
        return any(step.interpolation.kind in (DANGLE, SKIP) for step in self.steps())

    def phrase_in(self, document: Document) -> SyntaxNode | None:
        """None under a reading in which its text is no phrase."""
        if document is self.phrase.tree.document:
            return self.phrase
        tree = Tree(document)
        if self.phrase.is_root:
            return tree.root
        start, end = span(self.phrase)
        leaf, found = tree.lexeme_near(start), None
        for node in enclosing(leaf) if leaf else ():
            if node.start < start or node.end > end:
                break
            found = node
        return found if found and span(found) == (start, end) else None


def sentences(document: Document) -> Iterator[Stretch]:
    """With no barriers, the whole text is one."""
    steps, root = document.root, Tree(document).root
    if not document.grammar.has_barriers:
        yield Stretch(step_at(steps, 0), step_at(steps, steps.count), root)
        return
    for sentence in root.children:
        if sentence.kind is not SKIPPED and (stretch := _of(sentence)):
            yield stretch


def around(leaf: SyntaxNode) -> Stretch | None:
    """Its sentence or, if that is long, its largest phrase that is not."""
    found = None
    for node in enclosing(leaf):
        first, last = _first_step(node), node.last_step
        if first is None or last is None or last.index - first.index >= MOST_LEXEMES:
            break
        found = node
    return _of(found) if found else None


def _first_step(phrase: SyntaxNode) -> Cursor | None:
    """The tree counts the barriers before a sentence among its steps."""
    first = phrase.first_step
    if first is None or first.interpolation.kind is not BARRIER:
        return first
    lexeme = first_ending_at(phrase.tree.pieces, phrase.start + 1)
    return next(
        step for step in lexeme.backward() if step.end <= phrase.start and step.interpolation.kind is BARRIER
    ).later()


def _of(phrase: SyntaxNode) -> Stretch | None:
    first, last, tree = _first_step(phrase), phrase.last_step, phrase.tree
    if first is None or last is None or last.index >= tree.document.root.count:
        return None
    first, last = step_at(tree.document.root, first.index), step_at(tree.document.root, last.index)
    while (following := last.later()) is not None:
        last = following
        # A lexeme with no text, such as a dedent, may yet belong to the phrase.
        if last.interpolation.kind is not READ or last.start < min(last.end, tree.length):
            break
    return Stretch(first, last, phrase)


def reread(document: Document, stretch: Stretch, path: Sequence[Option]) -> Document:
    """A twin of the document, with a path in place of the stretch's steps."""
    table, root = document.actions, document.root
    trail = Trail(table.frontiers, table.initial(), Work(), None)
    pieces, steps = before(root, stretch.first.index)
    for piece in pieces:
        trail.splice(piece)
    steps, offset = list(steps), stretch.first.origin
    for option in path:
        assert option.interpolation is not None
        steps.append(Step(option.interpolation, option.start - offset, option.end - offset, 0, 0))
        offset = option.end
    more, pieces = _after(step_at(root, stretch.last.index))
    for step in steps + more:
        # The units are cut apart, so nothing is known any more of how little a step reads.
        alone = Step(step.interpolation, step.lead, step.width, step.ahead, trail.frontier.depth)
        alone.fault = step.fault
        trail.apply(alone, table.frontiers.apply(trail.frontier, step.interpolation))
        if len(trail.steps) >= LEAF_STEPS:
            trail.store()
    for piece in pieces:
        trail.splice(piece)
    trail.store()
    twin = document.copy(balanced(trail.pieces))
    twin.work = document.work
    return twin


def _after(last: Cursor) -> tuple[list[Step], list[Piece]]:
    """The rest of its leaf, and then whole pieces."""
    spot, pieces = last.spot, []
    while spot.parent is not None:
        pieces += spot.parent.piece.children[spot.place + 1 :]
        spot = spot.parent
    return last.spot.piece.steps[last.index - last.spot.index + 1 :], pieces
