"""Edits that change all that follows, and how the server answers while it parses at length."""

import time
from collections.abc import Iterator
from statistics import median
from typing import Final

from benchmarks.client import position
from benchmarks.documents import (
    INDENTED_JSON,
    LARGE,
    ONE_LINE_JSON,
    PYTHON_FILE,
    SMALL,
    SUM,
    Kind,
    hcl_file,
    left_out,
)
from benchmarks.languages import JSON
from benchmarks.server import GigBuffer, gig_server
from benchmarks.table import Row, compared, progress, section, table
from benchmarks.typist import Edit, Typist, after, passes

_REQUEST_CANCELLED: Final = -32800


def report() -> str:
    openers = [
        (INDENTED_JSON, ", [", ""),
        (ONE_LINE_JSON, ', "', ""),
        (SUM, " #", ""),
        (hcl_file(), "\n/*", "# */\n"),
        (PYTHON_FILE, '\n"""', ""),
    ]
    rows = [row for kind, opener, closer in openers if kind for row in _far_reaching(kind, opener, closer)]
    return section("Long work", table([*rows, *_meanwhile()]), left_out())


def _far_reaching(kind: Kind, opener: str, closer: str) -> Iterator[Row]:
    """`closer` ends the document, so that a comment opened at the top takes in all of it."""
    progress(f"long-work: {kind.name}")
    sample = kind.sample(LARGE)
    offset = sample.carets[0]
    start = after((0, 0), sample.text[:offset])
    with gig_server(kind.language) as client:
        buffer = GigBuffer(client, sample.text + closer)
        first_parse = buffer.first_parse()
        typed, _ = buffer.press(Edit(offset, start, "", opener))
        deleted, broken = buffer.press(Edit(offset, start, opener, ""))
    if broken:
        raise RuntimeError(f"{kind.name} has errors after {opener!r} is typed and deleted.")
    for verb, seconds in (("typed", typed), ("deleted", deleted)):
        figure = f"{kind.title(LARGE)}, `{opener[1:].strip()}` {verb} at the top"
        yield compared(figure, seconds, "first parse", first_parse, 1)


def _meanwhile() -> Iterator[Row]:
    small, large = INDENTED_JSON.sample(SMALL), INDENTED_JSON.sample(LARGE)
    typist, keys = Typist(small), passes(small)["Middle"]
    with gig_server(JSON) as client:
        other = GigBuffer(client, small.text, "other")
        other.first_parse()
        idle = [other.press(typist.press(key))[0] for key in keys]

        buffer = GigBuffer(client, large.text)
        began = time.perf_counter()
        request = client.ask("textDocument/hover", buffer.identifier | {"position": position((1, 2))})
        client.notify("$/cancelRequest", {"id": request})
        response = client.response(request)
        cancelled = time.perf_counter() - began
        if response.get("error", {}).get("code") != _REQUEST_CANCELLED:
            raise RuntimeError("A request that was waiting for a long parse was not cancelled.")

        busy: list[float] = []
        while not buffer.answered:
            busy.append(other.press(typist.press(keys[len(busy) % len(keys)]))[0])
        first_parse = buffer.first_parse()
    during = f"during the first parse of {INDENTED_JSON.title(LARGE)}"
    yield compared(f"A key in another document {during}, median", median(busy), "idle", median(idle), None)
    yield compared("The slowest of those keys", max(busy), "that parse", first_parse, None)
    yield compared("Cancelling a request that waits for it", cancelled, "that parse", first_parse, None)
