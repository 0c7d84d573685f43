"""All that an editor asks for on opening a document and after each key, in the server's processor time."""

import math
import time
from collections.abc import Iterator
from itertools import takewhile
from statistics import median
from typing import Any, Final

import psutil

from benchmarks.client import Client, position, span
from benchmarks.documents import INDENTED_JSON, LARGE, LINES, PYTHON_FILE, SMALL, Kind, hcl_file, left_out
from benchmarks.memory import resident
from benchmarks.server import GigBuffer, gig_server
from benchmarks.table import Row, bounded, compared, progress, section, table, weight
from benchmarks.typist import Edit, Typist, passes

MOST_ON_OPENING: Final = 2
MOST_AFTER_A_KEY: Final = 0.2
MOST_BYTES_HELD: Final = 40e6
OPENINGS: Final = 3
"""The best counts, of the parse too."""
VIEW_LINES: Final = 60
MOST_PASS_SECONDS: Final = 60
"""Keys that close or open a block may change all that follows, so a pass may have to be cut short."""


class _Editor(GigBuffer):
    """Asks as VS Code does, only without waiting for a pause in the typing."""

    def __init__(self, client: Client, text: str) -> None:
        super().__init__(client, text)
        self._result_id = ""

    def ask_about_the_whole(self) -> None:
        method = "textDocument/semanticTokens/full" + "/delta" * bool(self._result_id)
        requests = [
            self.client.ask(method, self.identifier | {"previousResultId": self._result_id}),
            self.client.ask("textDocument/foldingRange", self.identifier),
            self.client.ask("textDocument/documentSymbol", self.identifier),
        ]
        tokens, _, symbols = self.client.results(requests)
        if not symbols or not (self._result_id or tokens["data"]):
            raise RuntimeError("The server found no tokens or no outline.")
        self._result_id = tokens["resultId"]

    def ask_about_the_cursor(self, edit: Edit) -> None:
        line = edit.new_end[0]
        here = self.identifier | {"position": position(edit.new_end)}
        view = self.identifier | {
            "range": span((max(line - VIEW_LINES // 2, 0), 0), (line + VIEW_LINES // 2, 0))
        }
        typed = {"ch": edit.new[:1] or " ", "options": {"tabSize": 4, "insertSpaces": True}}
        fixes = {"range": span(edit.new_end, edit.new_end), "context": {"diagnostics": []}}
        asked: dict[str, dict[str, Any]] = {
            "textDocument/onTypeFormatting": here | typed,
            "textDocument/completion": here,
            "textDocument/documentHighlight": here,
            "textDocument/codeAction": self.identifier | fixes,
            "textDocument/inlayHint": view,
            "gig/structure": here,
        }
        self.client.results([self.client.ask(method, params) for method, params in asked.items()])


def report() -> str:
    kinds = filter(None, (PYTHON_FILE, hcl_file(), INDENTED_JSON, LINES))
    return section("An editor's traffic", table([row for kind in kinds for row in _rows(kind)]), left_out())


def _rows(kind: Kind) -> Iterator[Row]:
    progress(f"traffic: {kind.name}")
    has_targets = kind is PYTHON_FILE
    title = kind.title(LARGE)
    first_parse = opening = math.inf
    for turn in range(OPENINGS):
        with gig_server(kind.language) as client:
            began = _spent(client)
            editor = _Editor(client, kind.sample(LARGE).text)
            editor.first_parse()
            first_parse = min(first_parse, _spent(client) - began)
            before, began = resident(client), _spent(client)
            editor.ask_about_the_whole()
            opening = min(opening, _spent(client) - began)
            if turn == OPENINGS - 1:
                held = resident(client) - before
                whole, at_cursor = _typed(editor, kind, LARGE)
    with gig_server(kind.language) as client:
        _, at_cursor_of_small = _typed(_Editor(client, kind.sample(SMALL).text), kind, SMALL)
    figure = f"{title}: tokens, folds and outline"
    yield compared(
        f"{figure} on opening", opening, "first parse", first_parse, MOST_ON_OPENING if has_targets else None
    )
    yield compared(
        f"{figure} after a key", whole, "first parse", first_parse, MOST_AFTER_A_KEY if has_targets else None
    )
    memory = bounded(f"{figure}, memory held", held, MOST_BYTES_HELD, weight)
    yield memory if has_targets else (*memory[:-2], "", "")
    yield compared(
        f"{title}: a key and six requests at the cursor", at_cursor, "at 10 KB", at_cursor_of_small, 3
    )


def _typed(editor: _Editor, kind: Kind, size: int) -> tuple[float, float]:
    """For a key: the mean processor time of the whole-document requests, and the median wait for the rest."""
    sample = kind.sample(size)
    typist = Typist(sample)
    whole, at_cursor = [], []
    deadline = time.perf_counter() + MOST_PASS_SECONDS
    for key in takewhile(lambda _: time.perf_counter() < deadline, passes(sample)["Middle"]):
        edit, began = typist.press(key), time.perf_counter()
        editor.press(edit)
        editor.ask_about_the_cursor(edit)
        at_cursor.append(time.perf_counter() - began)
        began = _spent(editor.client)
        editor.ask_about_the_whole()
        whole.append(_spent(editor.client) - began)
    # The system counts processor time in ticks of 10 ms, which only a mean evens out.
    return sum(whole) / len(whole), median(at_cursor)


def _spent(client: Client) -> float:
    times = psutil.Process(client.pid).cpu_times()
    return float(times.user + times.system)
