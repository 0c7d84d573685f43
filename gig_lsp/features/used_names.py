"""The names that a document uses near a place. The cost does not depend on the document's size."""

import re
from collections.abc import Iterator, Set
from itertools import islice

from gig_lsp.graph.interpolation import READ
from gig_lsp.parsing.document import Document

NEAR = 2500
"""Every lexeme within this many characters is looked at."""
FAR = 100_000
"""Within this many, the text is searched for what has been typed, which is far quicker."""
MOST_HITS = 200
MOST_PROBES = 25
LONGEST_NAME = 120

_NAME = re.compile(r"[$@#^%:]?[^\W\d][^\s\"'`]*'?")
_WORD = re.compile(r"[\w:.-]*")


def used_names(document: Document, terminals: Set[int], start: int, prefix: str) -> dict[str, int]:
    """Each name of these terminals, with its terminal, nearest first. The one at `start` is being typed."""
    text = document.text
    found: list[tuple[int, str, int]] = []

    def collect(low: int, high: int) -> None:
        for step in document.steps(low, high):
            move = step.interpolation
            if move.kind == READ and move.terminal in terminals and step.start != start:
                name = text.slice(step.start, min(step.end, step.start + LONGEST_NAME + 1, text.length))
                if len(name) <= LONGEST_NAME and _NAME.fullmatch(name):
                    found.append((abs(step.start - start), name, move.terminal))

    collect(max(0, start - NEAR), min(text.length, start + NEAR))
    if prefix:
        seen = {name for _, name, _ in found}
        for low, high in ((start - FAR, start - NEAR), (start + NEAR, start + FAR)):
            low, high = max(0, low), min(text.length, high)
            if low < high:
                hits = _new_words(text.slice(low, high), prefix, seen, backwards=high < start)
                for at in islice(hits, MOST_PROBES):
                    collect(low + at, low + at + 1)
    names: dict[str, int] = {}
    for _, name, terminal in sorted(found):
        names.setdefault(name, terminal)
    return names


def _new_words(window: str, prefix: str, seen: set[str], backwards: bool) -> Iterator[int]:
    at = len(window) if backwards else -1
    for _ in range(MOST_HITS):
        at = window.rfind(prefix, 0, at) if backwards else window.find(prefix, at + 1)
        if at < 0:
            return
        if at and not window[at - 1].isalnum():
            rest = _WORD.match(window, at + len(prefix), at + LONGEST_NAME)
            word = prefix + (rest[0] if rest else "")
            if word not in seen:
                seen.add(word)
                yield at
