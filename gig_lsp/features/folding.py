"""Folding ranges: phrases and comments that take several lines."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

from gig_lsp.features.skeleton import SLICE, Skeleton
from gig_lsp.graph.node import LEXEME, PHRASE, Node

_OPENERS = tuple("([{")
_CLOSERS = tuple(")]}")


@dataclass(frozen=True)
class Fold:
    first: int
    last: int
    """Lines, from 0. The first stays in sight."""
    comment: bool = False


def folds(skeleton: Skeleton) -> Generator[None, None, list[Fold]]:
    """At most one for a line, since editors keep no more: that of the largest phrase."""
    found: dict[int, Fold] = {}
    last_inked = -1
    for index, node in enumerate(skeleton.nodes):
        if index % SLICE == 0:
            yield
        if node.start == node.end:
            continue
        first, last = skeleton.line(node.start), skeleton.line(node.end - 1)
        if node.kind != PHRASE:
            if first - last_inked > 2:
                yield from _comments(skeleton, last_inked + 1, first, found)
            last_inked = last
        if first == last or first in found or not (node.kind == LEXEME or is_block(skeleton, node)):
            continue
        if _ends_with_closer(skeleton, node):
            last -= 1
        if first < last:
            found[first] = Fold(first, last)
    yield from _comments(skeleton, last_inked + 1, skeleton.line_count, found)
    return sorted(found.values(), key=lambda fold: fold.first)


def is_block(skeleton: Skeleton, node: Node) -> bool:
    """Whether a phrase is one thing. Folding a bare list would hide its items behind the first."""
    children = node.children
    if len(children) < 2:
        return False
    head, tail = _bottom(children[0]), children[-1]
    if head.kind == LEXEME and skeleton.spelling(head).endswith(_OPENERS):
        return True
    if _is_literal(skeleton, children[0]):
        return True
    if _is_literal(skeleton, tail) and skeleton.spelling(tail) not in (",", ";"):
        return True
    first = skeleton.line(node.start)
    opening = skeleton.text[skeleton.line_start(first) : min(node.start, skeleton.line_start(first) + 200)]
    margin = len(opening) - len(opening.lstrip())
    later = (
        skeleton.indentation(child.start) for child in children[1:50] if skeleton.line(child.start) > first
    )
    return skeleton.line(children[0].end - 1) == first and all(
        each is None or each > margin for each in later
    )


def _bottom(node: Node) -> Node:
    while len(node.children) == 1:
        node = node.children[0]
    return node


def _ends_with_closer(skeleton: Skeleton, node: Node) -> bool:
    """Whether the phrase's last line only closes it, and so should stay in sight."""
    last = skeleton.line(node.end - 1)
    line = skeleton.text[max(skeleton.line_start(last), node.end - 200) : node.end].strip()
    if line.startswith(_CLOSERS):
        return True
    return any(
        _is_literal(skeleton, tail) and skeleton.indentation(tail.start) is not None
        for tail in node.children[-1:]
    )


def _is_literal(skeleton: Skeleton, node: Node) -> bool:
    return node.kind == LEXEME and skeleton.grammar.terminals[node.terminal].literal is not None


def _comments(skeleton: Skeleton, first: int, stop: int, found: dict[int, Fold]) -> Iterator[None]:
    """Between lexemes, any line that is not blank is a comment."""
    start = first
    for line in range(first, stop + 1):
        if line == stop or not skeleton.text[skeleton.line_start(line) : skeleton.line_end(line)].strip():
            if line - start > 1:
                found[start] = Fold(start, line - 1, comment=True)
            start = line + 1
        if line % SLICE == 0:
            yield
