"""Readings as documents: one for each path whose tree is new."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from math import prod
from typing import Final

from gig_lsp.features.cursor import lexeme_near
from gig_lsp.features.readings.paths import Paths
from gig_lsp.features.readings.stretches import Stretch, around, reread, sentences
from gig_lsp.features.slices import Sliced, finished
from gig_lsp.grammar.gig.compile.labels import types_of
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lookahead import Option
from gig_lsp.render.naming import chain_numbers
from gig_lsp.tree import SyntaxNode

MOST_READINGS: Final = 100
MOST_STEPS: Final = 200_000
STEPS_PER_LEXEME: Final = 2 * MOST_READINGS
"""Each reading's tree costs a step for each lexeme."""
MOST_IN_AN_EDITOR: Final = 20
STEPS_IN_AN_EDITOR: Final = 4000


@dataclass(frozen=True)
class Readings:
    documents: list[Document]
    """The first is the parser's own. The others are for looking at, not for editing."""
    are_all: bool
    """False if a limit ended the search."""

    @property
    def count(self) -> str:
        """For a message."""
        return f"{'' if self.are_all else 'at least '}{len(self.documents)}"


@dataclass(frozen=True)
class StretchReadings(Readings):
    stretch: Stretch
    paths: list[list[Option]]
    """Of all but the first."""


def readings_near(document: Document, offset: int) -> Sliced[StretchReadings | None]:
    """Of the sentence at the cursor or, in a long one, of a phrase."""
    leaf = lexeme_near(document, offset)
    if leaf is None or (stretch := around(leaf)) is None:
        return None
    return (yield from _readings(document, stretch, MOST_IN_AN_EDITOR, STEPS_IN_AN_EDITOR))


def sentences_read(document: Document) -> Iterator[StretchReadings]:
    for stretch in sentences(document):
        steps = MOST_STEPS + STEPS_PER_LEXEME * (stretch.last.index - stretch.first.index)
        yield finished(_readings(document, stretch, MOST_READINGS, steps))


def readings_of_text(document: Document) -> Readings:
    """The combinations of its sentences' readings."""
    parts = [each for each in sentences_read(document) if each.paths or not each.are_all]
    documents = []
    for choice in islice(product(*([None, *each.paths] for each in parts)), MOST_READINGS):
        twin = document
        # From the end, since a path may have more steps than the stretch that it replaces.
        for part, path in reversed(list(zip(parts, choice, strict=True))):
            twin = twin if path is None else reread(twin, part.stretch, path)
        documents.append(twin)
    is_short = prod(len(each.documents) for each in parts) <= MOST_READINGS
    return Readings(documents, is_short and all(each.are_all for each in parts))


def _readings(document: Document, stretch: Stretch, most: int, steps: int) -> Sliced[StretchReadings]:
    documents, taken = [document], list[list[Option]]()
    if stretch.has_errors():
        return StretchReadings(documents, True, stretch, taken)
    paths = Paths(document, stretch, steps)
    seen: set[Hashable] = set()
    # Most stretches have one path, and then no tree is needed.
    waiting: list[list[Option]] = []
    try:
        for found in paths:
            yield
            waiting += [found] if found else []
            if len(waiting) > 1 and not seen:
                seen = {None, _shape(stretch.phrase)}
            while waiting and seen:
                path = waiting.pop(0)
                paths.spend(len(path))
                twin = reread(document, stretch, path)
                if (shape := _shape(stretch.phrase_in(twin))) not in seen:
                    if len(documents) == most:
                        return StretchReadings(documents, False, stretch, taken)
                    seen.add(shape)
                    documents.append(twin)
                    taken.append(path)
    except LimitReached:
        return StretchReadings(documents, False, stretch, taken)
    return StretchReadings(documents, True, stretch, taken)


def _shape(phrase: SyntaxNode | None) -> Hashable:
    """All that a tree shows, less the values of features."""
    if phrase is None:
        return None
    nodes = list(phrase.preorder())
    chains = chain_numbers(nodes)
    places = {node: at for at, node in enumerate(nodes)}
    return tuple(
        (
            node.kind,
            types_of(node.label),
            node.function,
            node.start,
            node.end,
            chains.get(node),
            places.get(node.parent or node),
        )
        for node in nodes
    )
