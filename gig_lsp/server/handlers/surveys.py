"""Shares one survey of a document's version between requests, and frees its tree when they are done."""

import asyncio
from collections.abc import Generator, Iterator
from dataclasses import dataclass

from gig_lsp.features.survey import Structure, Survey
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer

KEEP_SECONDS = 2.0
"""Editors ask for folds and for the outline a moment apart."""
PAUSES_PER_SLICE = 16


@dataclass
class _Shared:
    opened: OpenDocument
    survey: Survey
    users: int = 0


class Surveys:
    def __init__(self, server: GigServer) -> None:
        self._server = server
        self._shared: dict[str, _Shared] = {}

    async def structure(self, opened: OpenDocument) -> Structure:
        shared = self._shared.get(opened.uri)
        if shared is None or shared.opened != opened:
            survey = Survey(opened.document, opened.language.presentation)
            shared = self._shared[opened.uri] = _Shared(opened, survey)
        shared.users += 1
        try:
            return await self._server.sliced(opened.uri, self._unseen_by_the_collector(shared.survey))
        finally:
            shared.users -= 1
            if not shared.users:
                _run_between_messages(shared.survey.release())
                if shared.survey.structure is None:
                    self._forget(shared)
                else:
                    asyncio.get_running_loop().call_later(KEEP_SECONDS, self._forget, shared)

    def _forget(self, shared: _Shared) -> None:
        if self._shared.get(shared.opened.uri) is shared:
            del self._shared[shared.opened.uri]

    def _unseen_by_the_collector(self, survey: Survey) -> Generator[None, None, Structure]:
        """Collections over a growing tree take longer than growing it, and cannot be paused."""
        collector = self._server.scheduler.collector
        try:
            for count, _ in enumerate(survey.result(), 1):
                if count % PAUSES_PER_SLICE == 0:
                    collector.parsing()
                yield
        finally:
            collector.parsed()
        return (yield from survey.result())


def _run_between_messages(work: Iterator[None]) -> None:
    for _ in range(PAUSES_PER_SLICE):
        if next(work, True):
            return
    asyncio.get_running_loop().call_soon(_run_between_messages, work)
