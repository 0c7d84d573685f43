"""Where the indentation says that a block ended, when its closer is missing.

The parser cannot tell: each block takes the closer of the one around it, until the last has none.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Final, NamedTuple

from gig_lsp.graph.interpolation import READ
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.walking import Cursor, first_ending_at
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.layout import indentation

_LONGEST_BLOCK: Final = 1 << 18
"""In characters. The search is made at each key, so it must not grow with the document."""
_MOST_LINES: Final = 64
"""That are looked at closely, in all."""
_LONGEST_PRODUCTION: Final = 12
_NEARBY: Final = 400


class BlockEnd(NamedTuple):
    opener: Cursor
    last: Cursor
    """The block's last lexeme."""


def opener_of(document: Document, closer: Cursor) -> Cursor | None:
    """Of a closer that was read or left dangling."""
    following, above = closer.later(), closer
    top = closer.depth + closer.interpolation.growth
    pairs = profile_of(document.grammar).pairs
    for depth in range(top - 1, max(top - _LONGEST_PRODUCTION, 1), -1):
        first = following and following.beginning(depth)[0]
        if first is None:
            break
        # A longer phrase may begin with an opener too, but has closed it.
        is_alone = first.index + 1 == above.index or (above.step.fault is not None and above is not closer)
        if is_alone and (first.interpolation.terminal, closer.interpolation.terminal) in pairs:
            return first
        above = first
    return None


def block_end(document: Document, opener: Cursor, missing: Cursor) -> BlockEnd | None:
    """None if the indentation has nothing against the place where the closer is `missing`."""
    profile = profile_of(document.grammar)
    limit = min(missing.start, document.text.length)
    if "\n" not in document.text.slice(opener.end, min(limit, opener.end + _NEARBY)):
        return None
    opener, missing = _robbed(document, opener, missing)
    column = len(margin(document, opener.start))
    lines = _lines_within(document, column, opener.end, missing.start + 1)
    bare: BlockEnd | None = None
    for _ in range(_MOST_LINES):
        start = next(lines, None)
        if start is None:
            break
        first = first_ending_at(document.root, start + 1)
        terminal = first.interpolation.terminal
        if first.start != start or not is_ink(document, first) or terminal in profile.clauses:
            continue
        if terminal in profile.closers and len(margin(document, start)) == column:
            inner = opener_of(document, first)
            if inner is None or len(margin(document, inner.start)) <= column:
                continue
            missing = first
        else:
            last = lexeme_before(document, first)
            if last is None or "\n" in document.text.slice(opener.end, min(last.start, opener.end + _NEARBY)):
                return None if last is None else BlockEnd(opener, last)
            # Its body is absent or not indented. Then its closer may have gone to the last block in it.
            bare = bare or (BlockEnd(opener, last) if _indents_its_body(document, opener) else None)
            closer = _last_closer(document, missing)
            inner = closer and opener_of(document, closer)
            if closer is None or inner is None or inner.index <= opener.index:
                break
            missing = closer
        opener, missing = _robbed(document, inner, missing)
        column = len(margin(document, opener.start))
        lines = _lines_within(document, column, opener.end, missing.start + 1)
    return bare


def _robbed(document: Document, opener: Cursor, end: Cursor) -> tuple[Cursor, Cursor]:
    """The innermost last block that is closed by a line indented less than itself, and that closer."""
    for _ in range(_MOST_LINES):
        closer = _last_closer(document, end)
        inner = closer and opener_of(document, closer)
        if closer is None or inner is None or inner.index <= opener.index:
            break
        if len(margin(document, closer.start)) >= len(margin(document, inner.start)):
            break
        opener, end = inner, closer
    return opener, end


def margin(document: Document, offset: int) -> str:
    """The white space that begins the line of an offset."""
    start = document.text.line_at(offset).start
    line = document.text.slice(start, min(offset, start + _NEARBY))
    return line[: len(line) - len(line.lstrip(" \t"))]


def _lines_within(document: Document, column: int, start: int, end: int) -> Iterator[int]:
    """Where the text begins of each line that is indented no further than a column."""
    pattern = re.compile(rf"\n[ \t]{{0,{column}}}(?=\S)")
    end, size = min(end, start + _LONGEST_BLOCK), _NEARBY
    while start < end:
        for found in pattern.finditer(document.text.slice(start, min(start + size + column + 1, end))):
            if found.start() < size:
                yield start + found.end()
        start, size = start + size, 4 * size


def is_ink(document: Document, placed: Cursor) -> bool:
    step = placed.interpolation
    return step.kind == READ and profile_of(document.grammar).roles[step.terminal] not in (
        Role.LAYOUT,
        Role.COMMENT,
    )


def lexeme_before(document: Document, placed: Cursor) -> Cursor | None:
    return next((each for each in islice(placed.backward(), 1, _MOST_LINES) if is_ink(document, each)), None)


def _last_closer(document: Document, placed: Cursor) -> Cursor | None:
    """The one right before a step, but for a separator."""
    profile, last = profile_of(document.grammar), lexeme_before(document, placed)
    if last is not None and last.interpolation.terminal in profile.separators:
        last = lexeme_before(document, last)
    return last if last is not None and last.interpolation.terminal in profile.closers else None


def _indents_its_body(document: Document, opener: Cursor) -> bool:
    """Whether such an opener is followed by a deeper line anywhere near. If not, a flat one means nothing."""
    text = document.text.slice(opener.start, opener.end)
    if profile_of(document.grammar).holds_arguments(text):
        return True
    lines = document.text.slice(opener.start - _NEARBY, opener.end + 2 * _NEARBY).split("\n")[1:]
    return any(
        text in line and below.strip() and indentation(below) > indentation(line)
        for line, below in pairwise(lines)
    )
