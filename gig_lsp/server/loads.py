"""Loads each grammar on a thread of its own, so that a slow one holds up no other and can be abandoned."""

import logging
import threading
from collections.abc import Collection
from concurrent.futures import Future, wait
from dataclasses import replace
from typing import Final

from gig_lsp.features.editing import editing_facts
from gig_lsp.grammar.loading import import_reader
from gig_lsp.names import rules_of
from gig_lsp.workspace.files import Files, Reading
from gig_lsp.workspace.grammars import Grammars, Loaded, load_afresh
from gig_lsp.workspace.language import Recipe

PATIENCE_SECONDS: Final = 0.2
"""Most loads end within this, and then one round does for all that a change affects."""
MANY_PRODUCTIONS: Final = 2000
"""The profile of a larger grammar is worked out with the load, as it would stall the thread that answers."""

logger = logging.getLogger(__name__)


class Load:
    def __init__(self, recipe: Recipe, files: Files) -> None:
        self.recipe = recipe
        self.result: Future[Loaded | None] = Future()
        """None if it was abandoned."""
        self._files = files
        self._reading = Reading(files.copy())
        self._last_word = threading.Lock()
        # An import must not be cut short.
        import_reader(recipe.path)
        self._thread = threading.Thread(target=self._run, name="load", daemon=True)
        self._thread.start()

    def outdated(self) -> bool:
        return self._reading.against(self._files).outdated()

    def abandon(self) -> None:
        """Lark's loader has no place to ask whether it should go on, so its thread is made to exit."""
        if self._last_word.acquire(blocking=False):
            import ctypes

            thread = ctypes.c_ulong(self._thread.ident or 0)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(SystemExit))
            self.result.set_result(None)

    def _run(self) -> None:
        loaded = load_afresh(self.recipe, self._reading)
        try:
            if loaded.grammar and len(loaded.grammar.source.productions()) > MANY_PRODUCTIONS:
                editing_facts(loaded.grammar)
                rules_of(loaded.grammar)
        except Exception:
            logger.exception("Internal error in the profile of %s", self.recipe.path)
        if self._last_word.acquire(blocking=False):
            self.result.set_result(replace(loaded, reading=self._reading.against(self._files)))


class BackgroundGrammars(Grammars):
    """Until a slow load has ended, the one before it stands in."""

    def __init__(self, files: Files) -> None:
        super().__init__(files)
        self._running: dict[Recipe, Load] = {}

    def catch_up(self) -> None:
        """Before each question: take the loads that have ended, and abandon those whose files changed."""
        self.stand_ins.clear()
        for recipe, load in list(self._running.items()):
            if load.result.done() or load.outdated():
                self._end(recipe)

    def awaited(self) -> list[Load]:
        """The loads that the latest question would have needed."""
        return [self._running[recipe] for recipe in self.stand_ins]

    def abandon_unwanted(self, also_wanted: Collection[Recipe]) -> None:
        for recipe in self._running.keys() - self.stand_ins.keys() - set(also_wanted):
            self._end(recipe)

    def _end(self, recipe: Recipe) -> None:
        load = self._running.pop(recipe)
        load.abandon()
        if loaded := load.result.result():
            self._keep(recipe, loaded)

    def _renew(self, recipe: Recipe) -> Loaded:
        if recipe not in self._running:
            load = self._running[recipe] = Load(recipe, self._files)
            if wait([load.result], PATIENCE_SECONDS).done:
                self._end(recipe)
                return self._kept[recipe]
        return self.stand_ins.setdefault(
            recipe, self._kept.get(recipe) or Loaded(None, (), Reading(self._files))
        )
