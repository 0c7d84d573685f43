"""What can be typed at an offset, judged by the text before it alone."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final

from gig_lsp.grammar.problems import LimitReached
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import DANGLE, END_OF_TEXT, SKIP, Missing
from gig_lsp.parsing.actions import ActionTable
from gig_lsp.parsing.document import Document, Work
from gig_lsp.parsing.lexing.lexer import Lexer
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.steps.walking import first_ending_at

_FURTHEST_BACK: Final = 100
"""Steps before the offset whose choices are opened again."""
_MOST_STATES: Final = 2000
_MOST_READINGS: Final = 24
_MOST_DANGLING: Final = 64


@dataclass(frozen=True)
class Prediction:
    terminal: Terminal
    dangling: list[Missing]
    """What its lexeme would newly leave dangling, in order."""


def predictions(document: Document, offset: int) -> list[Prediction]:
    table = document.actions
    found: dict[int, Prediction] = {}
    try:
        for frontier in frontiers_at(document, offset):
            before = _to_complete(table, frontier)
            for terminal in table.acceptable(frontier):
                if terminal not in found:
                    after = _to_complete(table, table.actions(frontier, terminal).all[0][1])
                    found[terminal] = Prediction(document.grammar.terminals[terminal], _new(before, after))
    except LimitReached:
        return []
    return list(found.values())


def frontiers_at(document: Document, offset: int) -> list[Frontier]:
    """The readings of the text before an offset.

    What comes after it may have settled a choice or caused a repair, so its unit is read again.
    """
    cursor = first_ending_at(document.root, offset)
    last = cursor.index
    restarts: list[tuple[int, int]] = []
    for placed in cursor.backward():
        if placed.end <= offset and placed.interpolation.kind in (SKIP, DANGLE):
            restarts.append((placed.index + 1, placed.end))
        if (
            placed.index == 0
            or (placed.index < last and not placed.step.joined)
            or last - placed.index > _FURTHEST_BACK
        ):
            restarts.append((placed.index, placed.origin))
            break
    lookahead = Lookahead(document.actions, Lexer(document.grammar, document.text, offset, Work()))
    for index, origin in reversed(restarts):
        if found := _read_to_end(
            lookahead, Option(None, None, document.frontier_before(index), origin, origin)
        ):
            return found
    return []


def _read_to_end(lookahead: Lookahead, first: Option) -> list[Frontier]:
    found: list[Frontier] = []
    visited: set[Configuration] = set()
    pending = [first]
    while pending and len(visited) < _MOST_STATES and len(found) < _MOST_READINGS:
        path = pending.pop()
        if (path.end, path.frontier) in visited:
            continue
        visited.add((path.end, path.frontier))
        lexemes = lookahead.lexemes(path.end, path.frontier)
        if lexemes and lexemes[0][0] == END_OF_TEXT:
            found.append(path.frontier)
        else:
            pending += [option for option in reversed(lookahead.options(path)) if not option.ends_text()]
    return found


def _to_complete(table: ActionTable, frontier: Frontier) -> list[Missing] | None:
    """The nodes that would be left dangling if the text ended here; None if they are too many."""
    missing: list[Missing] = []
    while actions := table.insertions(frontier):
        interpolation, frontier = actions[0]
        if interpolation.missing is None or len(missing) > _MOST_DANGLING:
            return None
        missing.append(interpolation.missing)
    return missing


def _new(before: list[Missing] | None, after: list[Missing] | None) -> list[Missing]:
    if before is None or after is None:
        return []
    shared = 0
    while shared < min(len(before), len(after)) and before[-1 - shared] == after[-1 - shared]:
        shared += 1
    return after[: len(after) - shared]
