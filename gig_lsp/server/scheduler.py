"""Parses changed documents a slice at a time, in turn, and publishes their diagnostics."""

import gc
import logging
from typing import Final

from gig_lsp.server.buffer import Buffer
from gig_lsp.server.loader import Loader
from gig_lsp.server.progress import Progress
from gig_lsp.server.publishing import Publisher

MOST_FAILURES: Final = 2
"""If a fresh parse fails too, so would every other, until the text changes."""
THAW_SLICES: Final = 20_000
"""Freezing also catches some garbage, which is collected after this many slices at the latest."""

logger = logging.getLogger(__name__)


class Scheduler:
    def __init__(self, loader: Loader, publisher: Publisher, progress: Progress) -> None:
        self.due: dict[str, Buffer] = {}
        """The documents that have work to do, longest waiting first."""
        self._loader = loader
        self._publisher = publisher
        self._progress = progress
        self._frozen = 0

    def add(self, buffer: Buffer, *, first: bool = False) -> None:
        if first and self.due:
            self.due = {buffer.uri: buffer, **self.due}
        else:
            self.due[buffer.uri] = buffer

    def drop(self, buffer: Buffer) -> None:
        self.due.pop(buffer.uri, None)
        self._progress.end(buffer.uri)
        self.discarded()

    def discarded(self) -> None:
        """Note that a graph or a grammar has become garbage."""
        self._frozen = THAW_SLICES

    def ready(self, buffer: Buffer) -> bool:
        """Whether the document has its grammar, and is parsed if it can be."""
        return buffer.grammar_due <= self._loader.done and (buffer.document is None or buffer.document.parsed)

    def step(self) -> None:
        buffer = self.due.pop(next(iter(self.due)))
        if buffer.grammar_due > self._loader.done:
            return  # the survey will add it again
        try:
            self._advance(buffer)
        except Exception:
            logger.exception("Internal error in %s", buffer.uri)
            self.fail(buffer)

    def fail(self, buffer: Buffer) -> None:
        """Trust nothing of a document's graph after an internal error."""
        buffer.failures += 1
        if buffer.failures < MOST_FAILURES:
            buffer.restart()
        else:
            buffer.close()
        self.discarded()
        self.add(buffer)

    def rest(self) -> None:
        """Call when nobody is typing, since this may take a full garbage collection."""
        if self._frozen >= THAW_SLICES and not self.due:
            self._frozen = 0
            gc.unfreeze()
            gc.collect()
            gc.freeze()

    def _advance(self, buffer: Buffer) -> None:
        if buffer.failures >= MOST_FAILURES:
            self._progress.end(buffer.uri)
            self._publisher.publish_failure(buffer)
            buffer.unpublished = False
            buffer.wake()
            return
        if buffer.document is None and buffer.assignment.grammar is not None:
            buffer.restart()
        document = buffer.document
        if document is not None and not document.advance():
            # What a long parse builds lives long. Hidden from the collector, it pauses no later keystroke.
            gc.freeze()
            self._frozen += 1
            self._progress.report(buffer.uri, document.progress)
            self.add(buffer)
            return
        self._progress.end(buffer.uri)
        if buffer.unpublished and buffer.findings_due <= self._loader.done:
            self._publisher.publish(buffer)
            buffer.unpublished = False
        buffer.wake()
