"""From sending a key to the answer of a request that is sent right behind it."""

import time
from contextlib import ExitStack
from statistics import median
from typing import Final

from benchmarks.client import Client, Json, position, span
from benchmarks.documents import LARGE, SIZE_NAMES, SMALL, kinds, left_out
from benchmarks.server import GigBuffer, gig_server
from benchmarks.session import Session, cut_short_note, type_in_turn
from benchmarks.table import Row, compared, progress, section, table
from benchmarks.typist import Edit, Point

_AT_THE_CURSOR: Final = {"hover": "textDocument/hover", "completion": "textDocument/completion"}
_IN_VIEW: Final = {"tokens": "textDocument/semanticTokens/range", "hints": "textDocument/inlayHint"}
_METHODS: Final = _AT_THE_CURSOR | _IN_VIEW

VIEW_LINES: Final = 60
VIEW_COLUMNS: Final = 2000
"""What is in view of a document that is all one line."""


class _AskingBuffer(GigBuffer):
    """Follows each key with one request, taking them in turn, so that none gains from another's work."""

    def __init__(self, client: Client, text: str) -> None:
        super().__init__(client, text)
        self.seconds: dict[str, list[float]] = {name: [] for name in _METHODS}
        self.with_content: set[str] = set()
        self._one_line = text.count("\n") <= 1

    def press(self, edit: Edit) -> tuple[float, bool]:
        name = list(_METHODS)[self.version % len(_METHODS)]
        cursor = edit.new_end
        where = {"position": position(cursor)} if name in _AT_THE_CURSOR else {"range": self._view(cursor)}
        began = time.perf_counter()
        self.change([edit])
        result = self.client.request(_METHODS[name], self.identifier | where)
        seconds = time.perf_counter() - began
        self.seconds[name].append(seconds)
        if result.get("data", result.get("items", result)) if isinstance(result, dict) else result:
            self.with_content.add(name)
        return seconds, bool(self.diagnostics())

    def _view(self, cursor: Point) -> Json:
        line, column = cursor
        if self._one_line:
            first = max(column - VIEW_COLUMNS // 2, 0)
            return span((line, first), (line, first + VIEW_COLUMNS))
        first = max(line - VIEW_LINES // 2, 0)
        return span((first, 0), (first + VIEW_LINES, 0))


def report() -> str:
    rows: list[Row] = []
    cut_short = []
    for kind in kinds():
        progress(f"requests: {kind.name}")
        buffers, sessions = {}, {}
        with ExitStack() as stack:
            for size in (SMALL, LARGE):
                sample = kind.sample(size)
                buffers[size] = _AskingBuffer(stack.enter_context(gig_server(kind.language)), sample.text)
                buffers[size].first_parse()
                sessions[size] = Session(buffers[size], sample)
            type_in_turn(*sessions.values())
        cut_short += [kind.title(size) for size, session in sessions.items() if session.timings.cut_short]
        for name in _METHODS:
            if not all(name in buffer.with_content for buffer in buffers.values()):
                raise RuntimeError(f"Every answer to {_METHODS[name]} was empty for {kind.name}.")
            small, large = (median(buffers[size].seconds[name]) for size in (SMALL, LARGE))
            rows.append(compared(f"{kind.title(LARGE)}, {name}", large, f"at {SIZE_NAMES[SMALL]}", small, 3))
    return section("Requests right after a key", table(rows), cut_short_note(cut_short), left_out())
