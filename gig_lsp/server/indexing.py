"""Keeps the index of names in step with the disk and the open documents, for those who ask."""

from __future__ import annotations

import asyncio
import logging
import time
from functools import partial
from typing import TYPE_CHECKING, Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.names.exports import Exports
from gig_lsp.parsing.document import SLICE_SECONDS
from gig_lsp.server.buffer import Buffer, OpenDocument
from gig_lsp.workspace.name_index import Folder, NameIndex, claimed_files, exports_in, folder_of
from gig_lsp.workspace.name_search import Neighbors

if TYPE_CHECKING:
    from gig_lsp.server.core import GigServer

PATIENCE_SECONDS: Final = 0.25
"""How long a hover or a completion waits for the first look at a folder."""
REST_SECONDS: Final = 1.0
REST_FACTOR: Final = 20
"""Unless a request needs it, a folder is listed again only after this many times as long as that took."""

_Part = tuple[Folder, Grammar | None]
"""The files of one grammar in a folder, or of all."""

logger = logging.getLogger(__name__)


class Indexer:
    def __init__(self, server: GigServer) -> None:
        self.index = NameIndex()
        self._server = server
        self._turn = asyncio.Lock()
        self._updates: dict[_Part, asyncio.Task[None]] = {}
        self._due: dict[_Part, float] = {}

    async def neighbors(self, opened: OpenDocument, *, exact: bool = True) -> Neighbors:
        """Unless `exact`, it makes do with what is known, so that typing never waits for the disk."""
        server, grammar = self._server, opened.document.grammar
        folder = folder_of(opened.language, opened.path, server.folders)
        if folder is not None:
            await self._catch_up((folder, grammar), exact)
        buffers = [
            each
            for each in server.buffers.values()
            if each.assignment.grammar is grammar
            and each.uri != opened.uri
            and (each.path is None or (folder is not None and folder.holds(each.path)))
        ]
        exports = await self._exports(folder, grammar, buffers)
        documents = {key_of(each): each.document for each in buffers if each.document is not None}
        return Neighbors(server.encoding, dict(sorted(exports.items())), documents)

    async def everything(self) -> dict[str, Exports]:
        """In the editor's folder, and in the projects of the open documents."""
        server = self._server
        folders = set(map(Folder, server.folders))
        for buffer in list(server.buffers.values()):
            opened = await server.current(buffer.uri)
            own = opened and folder_of(opened.language, opened.path, server.folders)
            if own and not any(each.holds(own.path) for each in folders):
                folders.add(own)
        found = await self._exports(None, None, list(server.buffers.values()))
        for folder in sorted(folders):
            await self._catch_up((folder, None), True)
            found |= await self._exports(folder, None, [])
        return found

    async def _exports(
        self, folder: Folder | None, only: Grammar | None, buffers: list[Buffer]
    ) -> dict[str, Exports]:
        server, found = self._server, {}
        for buffer in buffers:
            exports = await server.latest(buffer.uri, lambda each: exports_in(each.document, server.encoding))
            if exports is not None:
                found[key_of(buffer)] = exports
        return found if folder is None else found | self.index.exports(folder, only, self._opened())

    def _opened(self) -> set[str]:
        return {buffer.identity for buffer in self._server.buffers.values()}

    async def _catch_up(self, part: _Part, exact: bool) -> None:
        """The work is a task of its own, so that a request that is cancelled loses none of it."""
        is_first = part not in self._due
        if exact or (part not in self._updates and self._due.get(part, 0) <= time.monotonic()):
            self._due.setdefault(part, 0)
            task = self._updates[part] = asyncio.create_task(self._update(part))
            if exact or is_first:
                await asyncio.wait([task], timeout=None if exact else PATIENCE_SECONDS)

    async def _update(self, part: _Part) -> None:
        server, (folder, only) = self._server, part
        try:
            began, listing = time.monotonic(), partial(claimed_files, folder=folder, only=only)
            # The files of one grammar do not wait for others to load.
            files = (
                (await server.loader.call_at_once(listing))[0] if only else await server.loader.call(listing)
            )
            rest = max(REST_SECONDS, REST_FACTOR * (time.monotonic() - began))
            async with self._turn:
                self.index.encoding = server.encoding
                pause = time.monotonic() + SLICE_SECONDS
                for fraction in self.index.update(folder, only, files, self._opened()):
                    if time.monotonic() >= pause:
                        server.parse_progress.report(folder.path, fraction, "Indexing")
                        await asyncio.sleep(0)
                        pause = time.monotonic() + SLICE_SECONDS
                self._due[part] = time.monotonic() + rest
        except Exception:
            logger.exception("Internal error in indexing %s", folder.path)
        finally:
            server.parse_progress.end(folder.path)
            if self._updates.get(part) is asyncio.current_task():
                del self._updates[part]
        # A grammar that has been replaced is never asked about again.
        used = {None, only, *(buffer.assignment.grammar for buffer in server.buffers.values())}
        self._due = {each: due for each, due in self._due.items() if each[1] in used}


def key_of(buffer: Buffer | OpenDocument) -> str:
    return buffer.path or buffer.uri
