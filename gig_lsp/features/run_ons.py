"""The unfinished line behind an error further down, where keywords may also be names.

A line that lacks its last word takes the first of the next, and so on down, until one takes the keyword that
opens or closes a block. The parser may see nothing wrong before the blocks fail to match.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from gig_lsp.features.block_ends import is_ink, lexeme_before, margin, opener_of
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Interpolation
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.walking import Cursor, first_ending_at
from gig_lsp.profile import profile_of
from gig_lsp.profile.slips import slips_of
from gig_lsp.tree import Tree

_MOST_LINES: Final = 100
"""That are looked at, besides those in blocks whose ends line up."""


class RunOn(NamedTuple):
    last: Cursor
    """The unfinished line's last lexeme."""
    needed: Interpolation
    frontier: Frontier
    """The one after that lexeme."""


class _Line(NamedTuple):
    first: Cursor
    last: Cursor


def run_on_before(document: Document, error: Cursor) -> RunOn | None:
    """For a closer that is missing or stray: the nearest line that cost a block its keyword."""
    profile, keywords = profile_of(document.grammar), slips_of(document.grammar).block_words
    below: list[_Line] = []
    for line in _lines_above(document, error):
        first = line.first
        is_keyword = fold_case(document.text.slice(first.start, first.end)) in keywords
        if is_keyword and first.interpolation.terminal not in profile.closers:
            if found := run_on_into(document, line.last):
                return found
            # An opener that is read as a name takes a word too, and the lines pass the debt down.
            debtor = line
            for later in reversed(below):
                if _debt(document, debtor.last, later.first) is None:
                    break
                debtor = later
            if debtor is not line:
                return _lack(document, debtor.last, debtor.last)
        below.append(line)
    return None


def run_on_into(document: Document, lexeme: Cursor) -> RunOn | None:
    """The first of the lines that each took a word from the next, down to the line of this lexeme."""
    found: RunOn | None = None
    first = _first_of_line(document, lexeme)
    for above in islice(_lines_above(document, first), _MOST_LINES):
        is_deeper = len(margin(document, first.start)) > len(margin(document, above.first.start))
        debt = None if is_deeper else _debt(document, above.last, first)
        if debt is None:
            break
        found, first = debt, above.first
        # A statement that lacks its separator may well have begun on an earlier line.
        if debt.needed.terminal in profile_of(document.grammar).separators:
            break
    return found


def _lines_above(document: Document, step: Cursor) -> Iterator[_Line]:
    """Nearest first. An indented block whose ends line up is passed over."""
    closers = profile_of(document.grammar).closers
    last = lexeme_before(document, step)
    for _ in range(_MOST_LINES):
        if last is None:
            return
        first = _first_of_line(document, last)
        yield _Line(first, last)
        last = lexeme_before(document, first)
        opener = opener_of(document, first) if first.interpolation.terminal in closers else None
        body = opener and opener.later()
        if opener and body and margin(document, opener.start) == margin(document, first.start):
            is_flat = "\n" in document.text.slice(opener.end, body.start) and margin(
                document, body.start
            ) == margin(document, first.start)
            last = last if is_flat else lexeme_before(document, _first_of_line(document, opener))


def _first_of_line(document: Document, lexeme: Cursor) -> Cursor:
    start = document.text.line_at(lexeme.start).start + len(margin(document, lexeme.start))
    return first_ending_at(document.root, start + 1)


def _debt(document: Document, last: Cursor, first: Cursor) -> RunOn | None:
    """If the line that `last` ends has taken the `first` lexeme of the next."""
    lack = _lack(document, last, first)
    if lack is None or lack.needed.terminal in profile_of(document.grammar).separators:
        return lack
    # An opener begins a phrase of its own, even where the text ends before that has anything more.
    if first.interpolation.terminal in profile_of(document.grammar).openers:
        return None
    above, line = Tree(document).node_of(first.index).ancestors(), document.text.line_at(last.start)
    phrase = next((each for each in above if each.start < first.start), None)
    return lack if phrase is not None and line.start <= phrase.start and phrase.end == first.end else None


def _lack(document: Document, last: Cursor, taken: Cursor) -> RunOn | None:
    """What should have come after a lexeme: a node that is expected there, or one like that which came."""
    closers, table = profile_of(document.grammar).closers, document.actions
    frontier = document.frontier_before(last.index + 1)
    like = table.supposing(frontier, taken.interpolation.terminal) if is_ink(document, taken) else []
    steps = [*table.insertions(frontier), *like]
    return next((RunOn(last, step, frontier) for step, _ in steps if step.terminal not in closers), None)
