"""The first parse of a large document, and how it grows with the text."""

import itertools
from collections.abc import Callable, Iterator
from typing import Final

from benchmarks.documents import HUGE, LARGE, MEDIUM, SIZE_NAMES, Kind, kinds, left_out
from benchmarks.engine import parsed, timed
from benchmarks.languages import ARITHMETIC, JSON
from benchmarks.sitter import json_parser
from benchmarks.table import Row, compared, progress, section, table

ROUNDS: Final = 3
"""The best is kept. Within a round the rivals take turns, so that a busy moment does not fall on just one."""


def report(quick: bool) -> str:
    rows = [row for kind in kinds() for row in _rows(kind, quick)]
    return section("First parse", table(rows), left_out())


def _rows(kind: Kind, quick: bool) -> Iterator[Row]:
    progress(f"first-parse: {kind.name}")
    sizes = [MEDIUM, LARGE, HUGE] if HUGE in kind.sizes(quick) else [MEDIUM, LARGE]
    texts = {size: kind.sample(size).text for size in sizes}
    peers = _peers(kind, texts[LARGE])
    ours: dict[int, list[float]] = {size: [] for size in sizes}
    theirs: dict[str, list[float]] = {name: [] for name in peers}
    grammar = kind.language.load()
    for turn in range(ROUNDS):
        for size in sizes:
            if size != HUGE or turn == 1:
                ours[size].append(timed(parsed, grammar, texts[size]))
        for name, parse in peers.items():
            theirs[name].append(timed(parse))
    for name, seconds in theirs.items():
        most = None if name == "tree-sitter" else 0.6 if kind.language == JSON else 1
        yield compared(kind.title(LARGE), min(ours[LARGE]), name, min(seconds), most)
    for less, more in itertools.pairwise(sizes):
        yield compared(kind.title(more), min(ours[more]), f"at {SIZE_NAMES[less]}", min(ours[less]), 12)


def _peers(kind: Kind, text: str) -> dict[str, Callable[[], object]]:
    peers: dict[str, Callable[[], object]] = {}
    if kind.language != ARITHMETIC:
        lark = kind.language.lark_parser()
        peers["Lark LALR"] = lambda: lark.parse(text)
    if kind.language == JSON:
        sitter, data = json_parser(), text.encode()
        peers["tree-sitter"] = lambda: sitter.parse(data)
    return peers
