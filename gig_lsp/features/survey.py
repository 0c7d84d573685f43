"""Folding and the outline, from one tree."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

from gig_lsp.features.folding import Fold, folds
from gig_lsp.features.outline import Symbol, outline
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.skeleton import Skeleton
from gig_lsp.parsing.document import Document


@dataclass(frozen=True)
class Structure:
    folds: list[Fold]
    symbols: list[Symbol]


class Survey:
    """Several callers may take the work further in turn, and it goes on when one of them gives up."""

    def __init__(self, document: Document, presentation: Presentation) -> None:
        self.structure: Structure | None = None
        self._skeleton = Skeleton(document)
        self._work = self._survey(presentation)

    def result(self) -> Generator[None, None, Structure]:
        while self.structure is None:
            ended = next(self._work, True)
            if ended and self.structure is None:
                raise RuntimeError("The survey has failed or was released.")
            yield
        return self.structure

    def release(self) -> Iterator[None]:
        """Stop, and free the tree. A finished `structure` stays."""
        self._work.close()
        return self._skeleton.release()

    def _survey(self, presentation: Presentation) -> Generator[None, None, None]:
        skeleton = self._skeleton
        yield from skeleton.grow()
        self.structure = Structure((yield from folds(skeleton)), (yield from outline(skeleton, presentation)))
