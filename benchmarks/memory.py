"""What a document weighs: exactly, as Python allocates it, and as the system sees the server."""

import gc
import random
import time
import tracemalloc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

import psutil

from benchmarks.client import Client
from benchmarks.documents import (
    HUGE,
    INDENTED_JSON,
    LARGE,
    MEDIUM,
    SIZE_NAMES,
    SMALL,
    Kind,
    Sample,
    kinds,
    left_out,
)
from benchmarks.engine import parsed
from benchmarks.languages import JSON
from benchmarks.server import GigBuffer, gig_server
from benchmarks.table import Row, bounded, compared, progress, section, table, weight
from benchmarks.typist import Edit, Typist

MOST_BYTES_A_TOKEN: Final = 450
EDITS: Final = 10_000
SETTLING_EDITS: Final = 1_000
"""Caches fill during these."""
LEVEL: Final = 1.1
FREED: Final = 0.05
"""The share of a document's memory that may outlive it, as the grammar's tables do."""
REOPENINGS: Final = 5
PAUSE_SECONDS: Final = 1.2
"""The server collects garbage when nobody has typed for a while."""


def report(quick: bool) -> str:
    rows = [row for kind in kinds() for row in _allocated(kind)]
    progress("memory: the server")
    rows += _through_edits()
    rows += _through_reopening()
    if not quick:
        large, huge = _growth(LARGE), _growth(HUGE)
        figure = f"Server, growth on opening {INDENTED_JSON.title(HUGE)}"
        rows.append(compared(figure, huge, f"at {SIZE_NAMES[LARGE]}", large, 12, weight))
    return section("Memory", table(rows), left_out())


@contextmanager
def _tracing() -> Iterator[None]:
    gc.collect()
    tracemalloc.start()
    try:
        yield
    finally:
        tracemalloc.stop()


def _held() -> int:
    gc.collect()
    return tracemalloc.get_traced_memory()[0]


def _allocated(kind: Kind) -> Iterator[Row]:
    progress(f"memory: {kind.name}")
    grammar = kind.language.load()
    # Tracing slows a parse tenfold, so only one kind is traced at the larger size.
    less, more = (MEDIUM, LARGE) if kind is INDENTED_JSON else (SMALL, MEDIUM)
    short, long = kind.sample(less).text, kind.sample(more).text
    # The grammar's tables are shared by its documents, so they are made before the count begins.
    tokens = parsed(grammar, long).root.lexemes
    held = []
    for text in (short, long):
        with _tracing():
            document = parsed(grammar, text)
            held.append(_held())
            document.close()
            del document
            left = _held()
    title = kind.title(more)
    peer = ("Lark's tree", _larks_bytes_a_token(kind)) if kind is INDENTED_JSON else None
    yield bounded(f"{title}, for a token", held[1] / tokens, MOST_BYTES_A_TOKEN, weight, peer)
    yield compared(f"{title}, in all", held[1], f"at {SIZE_NAMES[less]}", held[0], 12, weight)
    yield compared(f"{title}, once closed", left, "open", held[1], FREED, weight)


def _larks_bytes_a_token(kind: Kind) -> float:
    lark, text = kind.language.lark_parser(), kind.sample(MEDIUM).text
    tokens = sum(1 for _ in lark.lex(text))
    with _tracing():
        tree = lark.parse(text)
        held = _held()
    del tree
    return held / tokens


def resident(client: Client) -> int:
    time.sleep(PAUSE_SECONDS)
    return psutil.Process(client.pid).memory_info().rss


def _scattered_edits(sample: Sample) -> Iterator[Edit]:
    """The item is typed and backspaced at one random place after another."""
    chance = random.Random(6)
    while True:
        typist = Typist(sample, [chance.choice(sample.gaps)])
        for direction in (1, -1):
            yield from (typist.press((0, direction)) for _ in sample.strokes)


def _through_edits() -> Iterator[Row]:
    sample = INDENTED_JSON.sample(LARGE)
    sizes = {}
    with gig_server(JSON) as client:
        buffer = GigBuffer(client, sample.text)
        buffer.first_parse()
        for done, edit in zip(range(1, EDITS + 1), _scattered_edits(sample), strict=False):
            buffer.press(edit)
            if done in (SETTLING_EDITS, EDITS):
                sizes[done] = resident(client)
    figure = f"Server with {INDENTED_JSON.title(LARGE)}, after {EDITS:,} edits"
    yield compared(figure, sizes[EDITS], f"after {SETTLING_EDITS:,}", sizes[SETTLING_EDITS], LEVEL, weight)


def _through_reopening() -> Iterator[Row]:
    """Python keeps freed memory for itself, so the sign that closing frees it is that it is used again."""
    text = INDENTED_JSON.sample(LARGE).text
    sizes = []
    with gig_server(JSON) as client:
        for turn in range(REOPENINGS):
            buffer = GigBuffer(client, text, f"copy{turn}")
            buffer.first_parse()
            if turn in (0, REOPENINGS - 1):
                sizes.append(resident(client))
            buffer.close()
    figure = f"Server with {INDENTED_JSON.title(LARGE)}, after closing {REOPENINGS - 1} like it"
    yield compared(figure, sizes[1], "with the first", sizes[0], LEVEL, weight)


def _growth(size: int) -> int:
    with gig_server(JSON) as client:
        before = resident(client)
        GigBuffer(client, INDENTED_JSON.sample(size).text).first_parse()
        return resident(client) - before
