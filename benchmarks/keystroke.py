"""From sending `didChange` to receiving that version's diagnostics."""

from collections.abc import Iterator
from contextlib import ExitStack
from fractions import Fraction
from statistics import median
from typing import Final

from benchmarks import vscode
from benchmarks.documents import (
    HUGE,
    INDENTED_JSON,
    LARGE,
    MEDIUM,
    SIZE_NAMES,
    SMALL,
    WITHIN_STRINGS,
    Kind,
    kinds,
    left_out,
)
from benchmarks.languages import JSON
from benchmarks.server import GigBuffer, gig_server
from benchmarks.session import Session, Timings, cut_short_note, type_in_turn
from benchmarks.sitter import SitterBuffer
from benchmarks.table import Row, compared, duration, percentile, progress, section, table
from benchmarks.typist import PLACES

OURS: Final = "gig-lsp"
VS_CODE: Final = "VS Code"
TREE_SITTER: Final = "tree-sitter"

_PEER_STRIDES: Final = {SMALL: 1, MEDIUM: 5, LARGE: 13, HUGE: 83}
"""The peers are too slow for every key of the large documents. Primes keep out of step with the jumps."""

_Results = dict[tuple[str, int], Timings]


def report(quick: bool) -> str:
    targets: list[Row] = []
    details: list[Row] = []
    cut_short = []
    for kind in (*kinds(), WITHIN_STRINGS):
        progress(f"keystroke: {kind.name}")
        results = _measure(kind, kind.sizes(quick))
        targets += _targets(kind, results)
        for (who, size), timings in results.items():
            details.append((kind.title(size), who, *_spread(timings)))
            if timings.cut_short:
                cut_short.append(f"{who} on {kind.title(size)}")
    columns = ("Document", "Parser", "Keys", "Broken", *PLACES, "Jumps", "Median", "95th", "Slowest")
    return section(
        "Keystroke",
        table(targets),
        "The same keys in detail, with the median of each pass:",
        table(details, columns),
        cut_short_note(cut_short),
        vscode.obstacle() and f"VS Code's JSON server is left out: {vscode.obstacle()}.",
        left_out(),
    )


def _measure(kind: Kind, sizes: list[int]) -> _Results:
    sessions: dict[tuple[str, int], Session] = {}
    with ExitStack() as stack:
        for size in sizes:
            sample = kind.sample(size)
            ours = GigBuffer(stack.enter_context(gig_server(kind.language)), sample.text)
            ours.first_parse()
            sessions[OURS, size] = Session(ours, sample)
            # No target needs the peers at 10 MB, where they are slow, so one document shows them there.
            if kind.language != JSON or (size == HUGE and kind is not INDENTED_JSON):
                continue
            if not vscode.obstacle():
                client = stack.enter_context(vscode.vscode_server())
                # Let its just-in-time compiler warm up.
                small = kind.sample(SMALL)
                type_in_turn(Session(vscode.VsCodeBuffer(client, "warming", small.text), small, 3))
                theirs = vscode.VsCodeBuffer(client, "main", sample.text)
                sessions[VS_CODE, size] = Session(theirs, sample, _PEER_STRIDES[size])
            sessions[TREE_SITTER, size] = Session(SitterBuffer(sample.text), sample, _PEER_STRIDES[size])
        # Ours come together, since their ratios are the finest that is asked for.
        type_in_turn(*(sessions[key] for key in sorted(sessions, key=lambda key: key[0] != OURS)))
    return {key: session.timings for key, session in sessions.items()}


def _targets(kind: Kind, results: _Results) -> Iterator[Row]:
    medians = {key: median(timings.seconds) for key, timings in results.items()}
    for size in (LARGE, HUGE):
        if (OURS, size) in medians:
            figure = f"{kind.title(size)}, median"
            yield compared(figure, medians[OURS, size], f"at {SIZE_NAMES[SMALL]}", medians[OURS, SMALL], 2)
    title, ours = kind.title(LARGE), medians[OURS, LARGE]
    if (TREE_SITTER, LARGE) in medians:
        yield compared(f"{title}, median", ours, TREE_SITTER, medians[TREE_SITTER, LARGE], 1)
    if (VS_CODE, LARGE) in medians:
        theirs, slow = medians[VS_CODE, LARGE], percentile(results[OURS, LARGE].seconds, 0.95)
        yield compared(f"{title}, median", ours, VS_CODE, theirs, Fraction(1, 30))
        yield compared(f"{title}, 95th percentile", slow, f"{VS_CODE}'s median", theirs, Fraction(1, 5))


def _spread(timings: Timings) -> Row:
    seconds = timings.seconds
    figures = [
        *map(median, timings.passes.values()),
        median(seconds),
        percentile(seconds, 0.95),
        max(seconds),
    ]
    return (str(len(seconds)), f"{timings.broken / len(seconds):.0%}", *map(duration, figures))
