"""Parses changed documents a slice at a time, in turn, and publishes their diagnostics."""

import logging
from collections.abc import Callable

from gig_lsp.server.buffer import MOST_FAILURES, Buffer
from gig_lsp.server.collector import Collector
from gig_lsp.server.loader import Loader
from gig_lsp.server.progress import Progress
from gig_lsp.server.publishing import Publisher

logger = logging.getLogger(__name__)


class Scheduler:
    def __init__(
        self, loader: Loader, publisher: Publisher, progress: Progress, on_parsed: Callable[[Buffer], None]
    ) -> None:
        self.due: dict[str, Buffer] = {}
        """The documents that have work to do, longest waiting first."""
        self._loader = loader
        self._publisher = publisher
        self._progress = progress
        self._on_parsed = on_parsed
        self.collector = Collector()

    def add(self, buffer: Buffer, *, first: bool = False) -> None:
        if first and self.due:
            self.due = {buffer.uri: buffer, **self.due}
        else:
            self.due[buffer.uri] = buffer

    def drop(self, buffer: Buffer) -> None:
        self.due.pop(buffer.uri, None)
        self._progress.end(buffer.uri)
        self.collector.discarded()
        self.rest_if_idle()

    def afresh(self, buffer: Buffer) -> None:
        """Trust nothing of a document's graph after an internal error."""
        buffer.drop_graph()
        self.collector.discarded()
        self.add(buffer)

    def ready(self, buffer: Buffer) -> bool:
        """Whether the document has its grammar, and is parsed if it can be."""
        parsed = not buffer.wants_graph if buffer.document is None else buffer.document.parsed
        return parsed and buffer.grammar_due <= self._loader.done

    def rest_if_idle(self) -> None:
        if not self.due:
            self.collector.parsed()

    def step(self) -> None:
        buffer = self.due.pop(next(iter(self.due)))
        if buffer.grammar_due > self._loader.done:
            return  # the loader will add it again
        try:
            self._advance(buffer)
        except Exception:
            logger.exception("Internal error in %s", buffer.uri)
            buffer.failures += 1
            self.afresh(buffer)
        self.rest_if_idle()

    def _advance(self, buffer: Buffer) -> None:
        if buffer.document is None and buffer.wants_graph:
            buffer.begin()
        document = buffer.document
        if document is not None and not document.advance():
            self.collector.parsing()
            self._progress.report(buffer.uri, document.progress)
            self.add(buffer)
            return
        self._progress.end(buffer.uri)
        if buffer.unpublished and buffer.problems_due <= self._loader.done:
            if buffer.failures < MOST_FAILURES:
                self._publisher.publish(buffer)
                self._on_parsed(buffer)
            elif buffer.failures == MOST_FAILURES:  # past that, even saying so has failed
                self._publisher.publish_failure(buffer)
            buffer.unpublished = False
        buffer.wake()
