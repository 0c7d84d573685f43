"""One update: old steps where they still fit, plain steps where there is no choice, else a search."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.interpolation import END_OF_TEXT, NO_TERMINAL, READ
from gig_lsp.parsing.actions import Actions
from gig_lsp.parsing.lookahead import Lookahead
from gig_lsp.parsing.reuse import Remnants
from gig_lsp.parsing.search import Search
from gig_lsp.parsing.steps.piece import LEAF_STEPS
from gig_lsp.parsing.steps.step import Fault, FaultKind, Step
from gig_lsp.parsing.steps.trail import Trail

_LEADING_BLANKS: Final = 48
"""The text that is given up on begins after at most this much white space."""


def parse(lookahead: Lookahead, trail: Trail, remnants: Remnants, length: int) -> Iterator[None]:
    """Pauses often. At any pause the trail, less its unsealed steps, is fit for reuse."""
    most = lookahead.table.limits.length
    try:
        if length > most:
            raise LimitReached(f"the document is longer than {most:,} characters")
        while True:
            remnants.splice_onto(trail)
            if trail.finished:
                break
            if len(trail.steps) >= LEAF_STEPS:
                trail.store()
                yield None
            plain = _take_plain_steps(lookahead, trail, remnants.next_offset)
            if not plain:
                yield from Search(lookahead, trail).run()
            if trail.finished:
                break
            if not plain:
                yield None
    except LimitReached as limit:
        _abandon(lookahead, trail, str(limit))
    trail.store()
    remnants.clear(trail.work)


def _take_plain_steps(lookahead: Lookahead, trail: Trail, stop: int) -> bool:
    """Apply lexemes that have just one interpolation. False if the next needs a search.

    This is the hot loop: `Lookahead.options` and `Trail.apply` for the case that needs no list of options.
    """
    if trail.trace is not None:
        return False
    lexer, table, steps = lookahead.lexer, lookahead.table, trail.steps
    indentation = table.indentation
    room = LEAF_STEPS - len(steps)
    offset, frontier = trail.offset, trail.frontier
    applied = 0
    try:
        while room > 0 and offset < stop:
            lexer.horizon = offset
            terminal, state = NO_TERMINAL, frontier.lexer_state
            if indentation is not None:
                if indentation.may_supply(state):
                    return False
                terminal = indentation.owed(state)
            if terminal == NO_TERMINAL:
                terminal = lexer.first(frontier.scanner or table.scanner(frontier), offset)
                if terminal <= END_OF_TEXT:
                    return False
                start, end = lexer.start, lexer.end
            else:
                start = end = offset
            actions: Actions | None = frontier.actions.get(terminal)
            if indentation is not None and terminal == indentation.newline:
                # In brackets it may open a block, or be passed over.
                in_brackets = indentation.is_in_brackets(state)
                actions = None if in_brackets else lookahead.actions(frontier, terminal, start, end)
            elif actions is None:
                actions = lookahead.actions(frontier, terminal, start, end)
            if actions is None or not actions.is_plain:
                # The search scans this lexeme for itself.
                trail.work.lexed -= 1 if end > start else 0
                return False
            interpolation, frontier = actions.all[0]
            steps.append(actions.step(start - offset, end - offset, lexer.horizon - end))
            if interpolation.kind == READ:
                applied += 1
            offset = end
            room -= 1
        return True
    finally:
        trail.offset, trail.frontier, trail.sealed = offset, frontier, len(steps)
        trail.work.applied += applied


def _abandon(lookahead: Lookahead, trail: Trail, reason: str) -> None:
    """Skip the rest of the text. The step's effort keeps it from ever being reused."""
    trail.drop_unsealed()
    skip, frontier = lookahead.table.skipping(trail.frontier, NO_TERMINAL)
    rest = lookahead.lexer.peek(trail.offset, _LEADING_BLANKS)
    step = Step(skip, len(rest) - len(rest.lstrip()), lookahead.lexer.size - trail.offset, 1, 1)
    step.fault = Fault(FaultKind.ABANDONED, lookahead.table.limits.effort + 1, (), reason)
    trail.apply(step, frontier)
    trail.sealed = len(trail.steps)
