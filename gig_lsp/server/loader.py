"""Keeps every open document's language and grammar up to date.

Loading a grammar cannot be cut into slices, so the project lives on a thread of its own, which sees only
copies of the editor's texts. Changes that come during a round of loading are taken together in the next.
"""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from gig_lsp.server.buffer import Buffer
from gig_lsp.workspace.assignments import Assignments, assign
from gig_lsp.workspace.project import Project

T = TypeVar("T")

logger = logging.getLogger(__name__)


class Loader:
    def __init__(self, buffers: dict[str, Buffer], apply: Callable[[Assignments], None]) -> None:
        self.root: str | None = None
        self.done = 0
        """The number of the latest round to be applied."""
        self._asked = 0
        self._generation = 0
        self._buffers = buffers
        self._apply = apply
        self._project = Project()
        self._thread = ThreadPoolExecutor(1, "loader")
        self._task: asyncio.Task[None] | None = None
        self._polling: asyncio.Task[None] | None = None

    def use(self, project: Project) -> None:
        """Before the first question."""
        self._project = project

    def ask(self) -> int:
        """Ask for a round of loading, and return its number."""
        self._asked += 1
        if self._task is None:
            self._task = asyncio.create_task(self._assign())
        return self._asked

    def changed(self, identity: str, is_config: bool) -> None:
        """Hold back the documents that a change to this file may affect, until it is taken in."""
        number = self.ask()
        for buffer in self._buffers.values():
            if is_config or identity in buffer.assignment.grammar_files:
                buffer.grammar_due = number
            if buffer.identity == identity:
                buffer.problems_due = number

    def poll(self) -> None:
        """Look for changes on disk. Many clients do not watch files, and none watches outside its folders."""
        if not self.busy and (self._polling is None or self._polling.done()):
            self._polling = asyncio.create_task(self._poll())

    @property
    def busy(self) -> bool:
        return self._task is not None

    def texts(self) -> dict[str, str]:
        """The open grammars and configurations, by identity."""
        return {buffer.identity: buffer.source() for buffer in self._buffers.values() if buffer.is_source}

    async def call(self, question: Callable[[Project], T]) -> T:
        """Ask the project something, once it has caught up with the editor and the disk."""
        texts = self.texts()

        def answer() -> T:
            self._project.files.sync(texts)
            return question(self._project)

        return await asyncio.get_running_loop().run_in_executor(self._thread, answer)

    async def _poll(self) -> None:
        if await self.call(lambda project: project.files.generation) != self._generation:
            self.ask()

    async def _assign(self) -> None:
        while self.done < self._asked:
            number = self._asked
            names = {uri: buffer.language_id for uri, buffer in self._buffers.items()}
            try:
                result = await self.call(partial(assign, language_ids=names, root=self.root))
            except Exception:
                logger.exception("Internal error in loading grammars")
                result = Assignments(self._project.files.generation, self._project.claims_generation)
            self.done, self._generation = number, result.generation
            try:
                self._apply(result)
            except Exception:
                logger.exception("Internal error in assigning grammars")
        self._task = None
