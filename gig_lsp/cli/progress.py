"""A progress bar for work that turns out to be long, when someone is watching."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING, Final

from gig_lsp.parsing.document import Document
from gig_lsp.text.visible import visible

if TYPE_CHECKING:
    from rich.progress import Progress

QUIET_SECONDS: Final = 0.3
REDRAW_SECONDS: Final = 0.1


class Bar:
    """One bar for all the documents of a command. Leave its `with` block, or `hide` it, before printing."""

    def __init__(self, total: int) -> None:
        self._total = max(total, 1)
        self._done = 0
        self._watched = sys.stderr.isatty()
        self._next_draw = time.monotonic() + QUIET_SECONDS
        self._display: Progress | None = None

    def __enter__(self) -> Bar:
        return self

    def __exit__(self, *error: object) -> None:
        self.hide()

    def parse(self, document: Document, name: str, share: int) -> None:
        """`share` is the document's part of the total."""
        parsed = False
        while not parsed:
            parsed = document.advance()
            if self._watched and time.monotonic() >= self._next_draw:
                self._draw(name, self._done + share * document.progress)
        self._done += share

    def hide(self) -> None:
        if self._display is not None:
            self._display.stop()
            self._display = None

    def _draw(self, name: str, completed: float) -> None:
        if self._display is None:
            self._display = _display(self._total)
        self._display.update(self._display.task_ids[0], description=visible(name), completed=completed)
        self._display.start()
        self._display.refresh()
        self._next_draw = time.monotonic() + REDRAW_SECONDS


def _display(total: int) -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    display = Progress(
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.description}", markup=False),
        console=Console(stderr=True, emoji=False),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    display.add_task("", total=total)
    return display
