"""The repairs that a quick fix could make: recovery's own candidates, from further back, and more of them."""

from collections import Counter
from collections.abc import Generator
from contextlib import suppress
from itertools import islice, takewhile
from typing import Final

from gig_lsp.features.errors import Error
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.interpolation import NO_TERMINAL, READ
from gig_lsp.parsing.document import Work
from gig_lsp.parsing.lexing.lexer import Lexer
from gig_lsp.parsing.limits import WINDOW
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.recovery.candidates import ANY_COST
from gig_lsp.parsing.recovery.suspects import Suspects
from gig_lsp.parsing.recovery.trials import MOST_STEPS, Repair, Rereading, Trials
from gig_lsp.profile import Profile, Role, profile_of
from gig_lsp.profile.slips import UNRELATED

_FURTHEST_BACK: Final = 60
"""In lexemes."""
_MOST_TRIED: Final = 3000
_MOST_READ: Final = 50_000
"""Steps of reading ahead for all the candidates together, which only a very ambiguous grammar reaches."""
_MOST_FOUND: Final = 40
_MOST_CHANGES: Final = 2
_ELSEWHERE: Final = 5
_ALIKE: Final = 15
"""What a repair costs more for each cheaper one of its kind."""


def repairs_near(error: Error, goal: int) -> Generator[None, None, list[Repair]]:
    """Those that get past the error and on to the goal, cheapest first."""
    found: list[Repair] = []
    # A candidate may lead where the parser itself never went.
    with suppress(LimitReached):
        yield from _search(error, goal, found)
    return _varied(found, profile_of(error.document.grammar))


def _search(error: Error, goal: int, found: list[Repair]) -> Generator[None, None, None]:
    document = error.document
    lookahead = Rereading(
        document.actions, Lexer(document.grammar, document.text, document.text.padded_length, Work())
    )
    stuck = _dead_end(lookahead, _path_to(error))
    suspects = Suspects(lookahead, [stuck])
    suspects.go_back(lambda path: path.previous, _FURTHEST_BACK, 1)
    candidates = suspects.candidates
    trials = Trials(lookahead, stuck.end, min(goal, stuck.end + WINDOW), WINDOW)
    spent = 0
    for _ in range(_MOST_TRIED):
        repair = candidates.take(found[0].cost + UNRELATED if found else ANY_COST)
        if repair is None or len(found) == _MOST_FOUND or spent > _MOST_READ:
            break
        if trials.steps > MOST_STEPS // 2:
            spent += trials.steps
            trials.start_afresh()
        # Joining two lines, or dropping one, is never what was meant.
        is_drastic = repair.line_end is not None or (repair.skipped and "\n" in repair.skipped.text)
        if not is_drastic and trials.passes(repair):
            found.append(repair)
        elif not found and repair.changes < _MOST_CHANGES:
            candidates.extend(repair, True)
        yield None


def _varied(repairs: list[Repair], profile: Profile) -> list[Repair]:
    """Five fixes should not be one idea five times: the same lexeme elsewhere, or its like in one place."""
    seen: Counter[object] = Counter()
    costs: dict[Repair, int] = {}
    for repair in repairs:
        step = repair.path.interpolation
        terminal = NO_TERMINAL if step is None or step.missing is None else step.terminal
        stray = repair.skipped and repair.skipped.text
        same, like = (stray, terminal), (stray, repair.origin, repair.cost, profile.roles[terminal])
        is_keyword = profile.roles[terminal] is Role.KEYWORD and repair.layout.starts_line
        costs[repair] = repair.cost + _ELSEWHERE * seen[same] + _ALIKE * seen[like] * (not is_keyword)
        seen.update([same, like])
    return sorted(repairs, key=costs.__getitem__)


def _path_to(error: Error) -> Option:
    """The lexemes before the error, back to the last error or barrier."""
    earlier = islice(error.first.backward(), 1, _FURTHEST_BACK)
    steps = list(takewhile(lambda each: each.interpolation.kind == READ, earlier))[::-1]
    first = steps[0] if steps else error.first
    path = Option(None, None, error.document.frontier_before(first.index), first.origin, first.origin)
    for placed in steps:
        after = error.document.actions.frontiers.apply(path.frontier, placed.interpolation)
        path = Option(path, placed.interpolation, after, placed.start, placed.end)
    return path


def _dead_end(lookahead: Lookahead, path: Option) -> Option:
    """Where the text fails without a repair, which may be some way past the one that was taken."""
    furthest, pending = path, [path]
    visited: set[Configuration] = set()
    while pending and len(visited) < WINDOW:
        path = pending.pop()
        if (path.end, path.frontier) not in visited and not path.closes():
            visited.add((path.end, path.frontier))
            furthest = max(furthest, path, key=lambda each: (each.end, each.length))
            pending += reversed(lookahead.options(path))
    return furthest
