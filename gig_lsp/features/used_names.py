"""The names that a document uses near a place. The cost does not depend on the document's size."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Set
from itertools import islice

from gig_lsp.features.cursor import Span
from gig_lsp.graph.node import LEXEME
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import Tree

NEAR = 2500
"""Every lexeme within this many characters is looked at."""
FAR = 100_000
"""Within this many, the text is searched for what has been typed, which is far quicker."""
MOST_HITS = 200
MOST_PROBES = 25
MOST_USES = 200
LONGEST_NAME = 120

_NAME = re.compile(r"[$@#^%:]?[^\W\d][^\s\"'`]*'?")
_WORDS = (Role.NAME, Role.WORD, Role.KEYWORD, Role.NUMBER)
_WORD = re.compile(r"[\w:.-]*")


def used_names(document: Document, terminals: Set[int], start: int, prefix: str) -> dict[str, int]:
    """Each name of these terminals, with its terminal, nearest first. The one at `start` is being typed."""
    text, tree = document.text, Tree(document)
    found: list[tuple[int, str, int]] = []

    def collect(low: int, high: int) -> None:
        for leaf in tree.leaves(low, high):
            if leaf.terminal in terminals and leaf.kind is LEXEME and leaf.start != start:
                name = text.slice(leaf.start, min(leaf.end, leaf.start + LONGEST_NAME + 1))
                if len(name) <= LONGEST_NAME and _NAME.fullmatch(name):
                    found.append((abs(leaf.start - start), name, leaf.terminal))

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


def other_uses(document: Document, offset: int) -> list[Span]:
    """The lexemes that are spelt as the word at the cursor is. Of many, the nearest."""
    text, tree, roles = document.text, Tree(document), profile_of(document.grammar).roles
    touching = [each for each in tree.leaves(offset, offset) if each.start <= offset <= each.end]
    words = [
        each
        for each in touching
        if each.kind is LEXEME and roles[each.terminal] in _WORDS and each.start < each.end
    ]
    if not words or words[-1].end - words[-1].start > LONGEST_NAME:
        return []
    word, low = text.slice(words[-1].start, words[-1].end), max(offset - FAR, 0)
    pattern = re.compile(rf"{re.escape(word)}(?!\w)")
    hits = [low + found.start() for found in pattern.finditer(text.slice(low, offset + FAR))]
    at = bisect_left(hits, offset)
    spans = [(start, start + len(word)) for start in hits[max(at - MOST_USES // 2, 0) : at + MOST_USES // 2]]
    return [
        span
        for span in spans
        if any((each.start, each.end) == span for each in tree.leaves(span[1], span[1] - 1))
    ]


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
