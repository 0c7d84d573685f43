"""Where the parse really stopped. The repair that an error shows may be some lexemes earlier."""

from dataclasses import dataclass
from itertools import islice
from typing import Final

from gig_lsp.features.slices import Sliced
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import BARRIER, READ
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option
from gig_lsp.parsing.steps.walking import Cursor

LEXEMES_BEFORE: Final = 40
"""How far before an error other readings are tried."""
MOST_STEPS: Final = 5000
MOST_DEAD_ENDS: Final = 24


@dataclass(frozen=True)
class DeadEnds:
    start: int
    """The offset that the paths begin at."""
    base: Frontier
    """The frontier there."""
    paths: list[Option]
    """Those that got furthest, in the parser's order."""


def dead_ends(document: Document, lookahead: Lookahead, error: Cursor) -> Sliced[DeadEnds | None]:
    """None if the search finds no end to the readings. Earlier errors keep their repairs."""
    before = []
    for step in islice(error.backward(), 1, LEXEMES_BEFORE + 1):
        if step.interpolation.kind is BARRIER:
            break
        before.append(step)
    first = before[-1] if before else error
    base = document.frontier_before(first.index)
    path = Option(None, None, base, first.origin, first.origin)
    while any(step.interpolation.kind is not READ for step in before):
        step = before.pop()
        after = document.actions.frontiers.apply(path.frontier, step.interpolation)
        path = Option(path, step.interpolation, after, step.start, step.end)

    furthest: list[Option] = []
    visited: set[Configuration] = set()
    untried = [path]
    while untried:
        path = untried.pop()
        if path.closes() or len(visited) > MOST_STEPS:
            return None
        if (path.end, path.frontier) not in visited:
            visited.add((path.end, path.frontier))
            options = lookahead.options(path)
            untried += reversed(options)
            if not options and (not furthest or path.end >= furthest[0].end):
                furthest = [*(each for each in furthest if each.end == path.end), path][:MOST_DEAD_ENDS]
            yield
    return DeadEnds(first.origin, base, furthest) if furthest else None
