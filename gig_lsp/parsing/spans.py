"""Finishes a summary tree: gives every node its span, and hangs skipped text where it fell."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from typing import Final

from gig_lsp.graph.node import DANGLING, GAP, PHRASE, SKIPPED, UNPLACED, Node

NODES_PER_PAUSE: Final = 512

Stray = tuple[Node | None, Node]
"""The lexeme before some skipped text, if any, and that text's node."""


def finish(root: Node, strays: list[Stray]) -> Iterator[None]:
    # Skipped text goes beside the dangling node that takes its place, if there is one.
    replaced = {stray.step + 1: stray for _, stray in strays}
    phrases: list[Node] = [root]
    for count, phrase in enumerate(phrases, 1):
        _splice_unnamed(phrase)
        if replaced:
            _adopt_replaced(phrase, replaced)
        phrases.extend([child for child in phrase.children if child.kind == PHRASE])
        if count % NODES_PER_PAUSE == 0:
            yield None
    hollow: list[Node] = []
    for count, phrase in enumerate(reversed(phrases), 1):
        if _measure(phrase):
            hollow.append(phrase)
        if count % NODES_PER_PAUSE == 0:
            yield None
    strays = [each for each in strays if each[1].parent is None]
    _stretch(root, strays)
    for count, phrase in enumerate(reversed(hollow), 1):
        _place_hollow(phrase)
        if count % NODES_PER_PAUSE == 0:
            yield None
    for before, stray in strays:
        _hang(root, before, stray)


def _splice_unnamed(phrase: Node) -> None:
    """A phrase with no label only holds children for the one above, as in a sketch of a repetition."""
    if not any(child.kind == PHRASE and not child.label for child in phrase.children):
        return
    children: list[Node] = []
    pending = phrase.children[::-1]
    while pending:
        child = pending.pop()
        if child.kind == PHRASE and not child.label:
            pending.extend(reversed(child.children))
        else:
            children.append(child)
    phrase.adopt(children)


def _adopt_replaced(phrase: Node, replaced: dict[int, Node]) -> None:
    for at in range(len(phrase.children) - 1, -1, -1):
        child = phrase.children[at]
        while child.step in replaced and child.kind in (DANGLING, SKIPPED) and child.start != UNPLACED:
            child = replaced.pop(child.step)
            child.parent = phrase
            phrase.children.insert(at, child)


def _is_solid(node: Node) -> bool:
    return node.start != UNPLACED and node.kind != DANGLING and node.kind != GAP


def _measure(phrase: Node) -> bool:
    """Span a phrase from its first lexeme to its last. True if some child has no text."""
    phrase.start = phrase.end = UNPLACED
    hollow = False
    for child in phrase.children:
        if not _is_solid(child):
            hollow = True
        elif phrase.start == UNPLACED:
            phrase.start, phrase.end = child.start, child.end
        else:
            phrase.end = child.end
    return hollow


def _stretch(root: Node, strays: list[Stray]) -> None:
    if strays:
        first, last = strays[0][1].start, strays[-1][1].end
        root.start = first if root.start == UNPLACED else min(root.start, first)
        root.end = max(root.end, last)
    elif root.start == UNPLACED:
        root.start = root.end = 0


def _place_hollow(phrase: Node) -> None:
    """Put each child that has no text between its neighbours, and within its phrase."""
    at = phrase.start
    for child in phrase.children:
        if not _is_solid(child):
            child.start = child.end = min(max(child.start, at), phrase.end)
        at = child.end


def _hang(root: Node, before: Node | None, stray: Node) -> None:
    host = root if before is None else before.parent
    while host is not None and host is not root and host.end < stray.end:
        host = host.parent
    host = host or root
    at = bisect_left(host.children, (stray.start, stray.end), key=lambda child: (child.start, child.end))
    host.children.insert(at, stray)
    stray.parent = host
