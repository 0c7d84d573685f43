"""Semantic tokens."""

import re
from collections.abc import Iterator

from gig_lsp.features.colors import chosen_colors, guessed_colors, settled
from gig_lsp.features.presentation import NO_COLOR, Presentation
from gig_lsp.graph.interpolation import BARRIER, READ
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lexing.ignored import ignored_spans

Token = tuple[int, int, str]

OVERHANG = 2000
"""How far a token may reach outside the range before it is cut."""

_INK = re.compile(r"[^\s\ufeff](?:[^\n]*\S)?")


def tokens(document: Document, presentation: Presentation, start: int, end: int) -> Iterator[Token]:
    """Those that touch the range, in order, each within a line.

    A lexeme without a colour comes as NO_COLOR, so that the work between two tokens is always small.
    """
    grammar, text = document.grammar, document.text
    chosen = chosen_colors(grammar, presentation.colors)
    colors = [chosen.get(index, color) for index, color in enumerate(guessed_colors(grammar))]
    split_ignored = any(grammar.terminals[index].ignored for index in chosen)
    low, high = max(0, start - OVERHANG), min(text.length, end + OVERHANG)

    def lines(at: int, piece: str, color: str) -> Iterator[Token]:
        for ink in _INK.finditer(piece):
            if at + ink.end() > start and at + ink.start() < end:
                yield at + ink.start(), at + ink.end(), color

    for step in document.steps(start, end):
        origin, stop = max(step.origin, low), min(step.end, high)
        if origin >= stop:
            continue
        piece = text.slice(origin, stop)
        at = max(step.start, origin)
        ignored, lexeme = piece[: at - origin], piece[at - origin :]
        if ignored and not ignored.isspace():
            if split_ignored and origin == step.origin:
                for terminal, first, last in ignored_spans(grammar, ignored):
                    yield from lines(origin + first, ignored[first:last], colors[terminal.id])
            else:
                yield from lines(origin, ignored, "comment")
        move = step.interpolation
        color = settled(colors[move.terminal], lexeme[:80]) if move.kind in (READ, BARRIER) else NO_COLOR
        if color == NO_COLOR or lexeme.isspace():
            yield at, stop, NO_COLOR
        else:
            yield from lines(at, lexeme, color)
