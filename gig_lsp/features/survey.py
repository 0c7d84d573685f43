"""Folding and the outline, from one tree that is let go of as soon as both are known."""

from collections.abc import Generator
from dataclasses import dataclass

from gig_lsp.features.folding import Fold, folds
from gig_lsp.features.outline import Symbol, outline
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.skeleton import Skeleton
from gig_lsp.parsing.document import Document


@dataclass(frozen=True)
class Survey:
    folds: list[Fold]
    symbols: list[Symbol]


def survey(document: Document, presentation: Presentation) -> Generator[None, None, Survey]:
    skeleton = Skeleton(document)
    yield from skeleton.grow()
    found = Survey((yield from folds(skeleton)), (yield from outline(skeleton, presentation)))
    yield from skeleton.release()
    return found
