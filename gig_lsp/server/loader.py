"""Keeps every open document's language and grammar up to date.

Reading files cannot be cut into slices, so the project lives on a thread of its own, which sees only copies
of the editor's texts. Changes that come during a round are taken together in the next. A round waits for no
slow grammar: its documents are put off to a later round, which the end of its load asks for.
"""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from gig_lsp.server.buffer import Buffer
from gig_lsp.server.loads import BackgroundGrammars, Load
from gig_lsp.workspace.assignments import Assignments, assign
from gig_lsp.workspace.language import Recipe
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
        self.use(Project())
        # The loads that the open documents wait for, and those that requests do.
        self._for_documents: set[Load] = set()
        self._for_requests: list[Load] = []
        self._thread = ThreadPoolExecutor(1, "loader")
        self._task: asyncio.Task[None] | None = None
        self._polling: asyncio.Task[None] | None = None

    def use(self, project: Project) -> None:
        """Before the first question."""
        self._project = project
        project.grammars = self._grammars = BackgroundGrammars(project.files)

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
        if self._task is None and (self._polling is None or self._polling.done()):
            self._polling = asyncio.create_task(self._poll())

    @property
    def busy(self) -> bool:
        return self._task is not None or bool(self._for_documents)

    def texts(self) -> dict[str, str]:
        """The open grammars and configurations, by identity."""
        return {buffer.identity: buffer.source() for buffer in self._buffers.values() if buffer.is_source}

    async def call(self, question: Callable[[Project], T]) -> T:
        """Ask the project something, once it has caught up with the editor and the disk."""
        while True:
            answer, loads = await self.call_at_once(question)
            if not loads:
                return answer
            self._for_requests += loads
            try:
                await asyncio.wait([asyncio.wrap_future(load.result) for load in loads])
            finally:
                for load in loads:
                    self._for_requests.remove(load)

    async def call_at_once(self, question: Callable[[Project], T]) -> tuple[T, list[Load]]:
        """The answer with the grammars that there are, and the loads that may change it."""
        texts = self.texts()

        def answer() -> tuple[T, list[Load]]:
            self._project.files.sync(texts)
            self._grammars.catch_up()
            return question(self._project), self._grammars.awaited()

        return await asyncio.get_running_loop().run_in_executor(self._thread, answer)

    async def _poll(self) -> None:
        if await self.call(lambda project: project.files.generation) != self._generation:
            self.ask()

    async def _assign(self) -> None:
        while self.done < self._asked:
            number = self._asked
            names = {uri: buffer.language_id for uri, buffer in self._buffers.items()}
            requested = [load.recipe for load in self._for_requests]
            try:
                result, loads = await self.call_at_once(partial(self._round, names, self.root, requested))
            except Exception:
                logger.exception("Internal error in loading grammars")
                result, loads = (
                    Assignments(self._project.files.generation, self._project.claims_generation),
                    [],
                )
            self.done, self._generation = number, result.generation
            self._put_off(result, loads)
            try:
                self._apply(result)
            except Exception:
                logger.exception("Internal error in assigning grammars")
        self._task = None

    def _round(
        self, language_ids: dict[str, str], root: str | None, requested: list[Recipe], project: Project
    ) -> Assignments:
        result = assign(project, language_ids, root)
        self._grammars.abandon_unwanted(requested)
        return result

    def _put_off(self, result: Assignments, loads: list[Load]) -> None:
        for uri, buffer in self._buffers.items():
            if uri in result.awaiting_grammar:
                buffer.grammar_due = max(buffer.grammar_due, self.done + 1)
            if uri in result.awaiting_problems:
                buffer.problems_due = max(buffer.problems_due, self.done + 1)
        for load in set(loads) - self._for_documents:
            asyncio.wrap_future(load.result).add_done_callback(lambda _: self.ask())
        self._for_documents = set(loads)
