"""Adds the diagnostics about names to those about syntax, which never wait for them."""

from __future__ import annotations

import asyncio
import logging
from contextlib import suppress
from typing import TYPE_CHECKING, Final

from pygls.exceptions import JsonRpcException

from gig_lsp.features.diagnostics import Diagnostic, Fix
from gig_lsp.features.name_problems import name_problems
from gig_lsp.server.buffer import Buffer, OpenDocument
from gig_lsp.workspace.name_checks import Exported, depends_on_other_files, reports_names

if TYPE_CHECKING:
    from gig_lsp.server.core import GigServer

WATCH_SECONDS: Final = 0.5

logger = logging.getLogger(__name__)


class NameChecker:
    def __init__(self, server: GigServer) -> None:
        self._server = server
        self._due: dict[str, Buffer] = {}
        self._task: asyncio.Task[None] | None = None
        self._watching: asyncio.Task[None] | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def changed(self, buffer: Buffer) -> None:
        """Call once a document is parsed, or closed."""
        grammar = buffer.assignment.grammar
        if not reports_names(grammar):
            return
        self._add(buffer)
        for other in self._dependents():
            if other.assignment.grammar is grammar:
                self._add(other)

    async def fixes(self, opened: OpenDocument, start: int, end: int) -> list[tuple[Diagnostic, Fix]]:
        """For the near misses on the lines of a range."""
        text = opened.document.text
        low, high = text.line_at(start).start, text.line_at(end).end
        found = await self._problems(opened, exact=False) if reports_names(opened.document.grammar) else []
        return [(each, fix) for each in found if low <= each.start <= high for fix in each.fixes]

    def _dependents(self) -> list[Buffer]:
        grammars = ((each, each.assignment.grammar) for each in self._server.buffers.values())
        return [each for each, its in grammars if its and reports_names(its) and depends_on_other_files(its)]

    def _add(self, buffer: Buffer) -> None:
        self._due[buffer.uri] = buffer
        if self._task is None:
            self._task = asyncio.create_task(self._work())

    async def _work(self) -> None:
        while self._due:
            buffer = self._due.pop(next(iter(self._due)))
            try:
                # If it is overtaken by an edit, that makes it due again.
                with suppress(JsonRpcException):
                    await self._check(buffer)
            except Exception:
                logger.exception("Internal error in checking the names of %s", buffer.uri)
        self._task = None
        if self._watching is None and self._dependents():
            self._watching = asyncio.create_task(self._watch())

    async def _check(self, buffer: Buffer) -> None:
        server = self._server
        if not server.scheduler.ready(buffer):
            # Waiting for it would hold up the other languages. Being published makes it due again.
            buffer.unpublished = True
            return
        opened = await server.current(buffer.uri)
        if opened is None or server.buffers[buffer.uri] is not buffer:
            return
        found = await self._problems(opened, exact=buffer.name_problems is None)
        if found != buffer.name_problems:
            buffer.name_problems = found
            server.publisher.publish(buffer)

    async def _problems(self, opened: OpenDocument, *, exact: bool) -> list[Diagnostic]:
        server, others = self._server, []
        if depends_on_other_files(opened.document.grammar):
            others = list((await server.indexer.neighbors(opened, exact=exact)).exports.values())
        return await server.sliced(opened, name_problems(opened.document, Exported(others)))

    async def _watch(self) -> None:
        """Editors are asked to watch only grammars and configurations."""
        server = self._server
        seen = server.indexer.index.generation
        while dependents := self._dependents():
            await asyncio.sleep(WATCH_SECONDS)
            for buffer in dependents:
                if server.scheduler.ready(buffer) and (opened := await server.current(buffer.uri)):
                    await server.indexer.neighbors(opened, exact=False)
            if seen != server.indexer.index.generation:
                seen = server.indexer.index.generation
                for buffer in self._dependents():
                    self._add(buffer)
        self._watching = None
