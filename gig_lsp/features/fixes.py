"""The edits that an error or a repair calls for, each with a title. None is checked here."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Final

from gig_lsp.features.block_ends import margin
from gig_lsp.features.diagnostics import Fix, closing_mark
from gig_lsp.features.errors import Error
from gig_lsp.features.text_edits import NEARBY, Dangling, change, deeper, edits_for, removal, shown
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Interpolation
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.recovery.skips import LONGEST_CONFLICT
from gig_lsp.parsing.recovery.trials import Repair
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.profile.display import INDENTED_BLOCK
from gig_lsp.profile.marks import CONFLICT_MARKS, QUOTES, plain_form
from gig_lsp.profile.placeholders import placeholders_of
from gig_lsp.text.wording import quoted

_MOST_INSERTED: Final = 50
_MOST_MARGINS: Final = 3
_MOST_REPLACED: Final = 6
"""In lexemes."""
_CONFLICT: Final = re.compile(
    r"{}.*\n((?:.*\n)*?)(?:\|{{7}}.*\n(?:.*\n)*?)?{}\n((?:.*\n)*?){}.*\n?".format(*CONFLICT_MARKS)
)


def stated_fixes(error: Error) -> Iterator[Fix]:
    """Ways to do what the error's message says, best first."""
    document, kind = error.document, error.fault.kind
    if kind == FaultKind.CONFLICT:
        yield from _sides(error)[:1]
    elif kind == FaultKind.UNFINISHED:
        yield Fix("Remove the unfinished line", error.start, error.end, "")
    elif error.run_on:
        last, needed, before = error.run_on
        yield from edits_for(document, last.end, last.end, [(needed, before)])
    elif error.is_pasted:
        yield _retyped(error)
    elif error.comment is not None and error.comment == error.span():
        line = document.text.line_at(error.comment[0]).start
        yield Fix("Remove the comment's line", line, min(error.comment[1] + 1, document.text.length), "")
    elif kind in (FaultKind.UNCLOSED, FaultKind.UNCLOSED_COMMENT):
        yield from _closings(error)
    elif error.is_indentation:
        yield from _reindented(document, error.start)
    elif error.skipped:
        yield from _replacements(error)
    else:
        yield from _insertions(error)


def other_fixes(error: Error) -> Iterator[Iterable[Fix]]:
    """The ways to make each fix that goes beyond one lexeme, which a search would not find."""
    document, text = error.document, error.document.text
    if error.fault.kind == FaultKind.CONFLICT:
        yield _sides(error)[1:]
    elif error.fault.kind == FaultKind.UNCLOSED_COMMENT:
        yield [removal(document, error.start, error.end)]
    elif error.stray.isalpha():
        # Each keyword that the message names, in the place of this word and of what the keyword cannot take.
        later = islice(error.last.onward(), 1, _MOST_REPLACED)
        line_end = text.line_at(error.start).end
        ends = [error.end, *(each.end for each in later if each.end <= line_end)]
        words = [name.strip("`") for name in error.fault.expected if name[0] == "`" and name[1].isalpha()]
        for word in words if words and error.fault.expected[0].strip("`") in words else ():
            yield [change(document, error.start, end, word) for end in ends]
    elif (error.dangling and error.dangling[-1][1].display == INDENTED_BLOCK) or error.lacks_block:
        yield _indenting_next_line(error)


def fixes_of(document: Document, repair: Repair) -> Iterator[Fix]:
    """Ways to make a repair in the text, best first."""
    start = end = repair.origin.end
    dangling: list[tuple[Interpolation, Frontier]] = []
    path = repair.path
    while path is not repair.origin and path.previous is not None and path.interpolation is not None:
        if path.interpolation.missing is None:
            start, end = path.start, max(end, path.end)
        else:
            dangling.insert(0, (path.interpolation, path.previous.frontier))
        path = path.previous
    start, end = min(start, document.text.length), min(end, document.text.length)
    if repair.meant:
        yield Fix(f"Change to {quoted(repair.meant)}", start, end, repair.meant)
    elif start < end or dangling:
        yield from edits_for(document, start, end, dangling)


def _dangling(error: Error) -> Dangling:
    document = error.document
    frontier = document.frontier_before(error.first.index)
    found: list[tuple[Interpolation, Frontier]] = []
    for placed in error.first.onward():
        if placed.index > error.last.index or len(found) > _MOST_INSERTED:
            break
        found += [(placed.interpolation, frontier)] if placed.interpolation.missing else []
        frontier = document.actions.frontiers.apply(frontier, placed.interpolation)
    return found


def _insertions(error: Error) -> Iterator[Fix]:
    """Where the message points, and failing that where the parser found the lack."""
    document, dangling, pointed = error.document, _dangling(error), error.span()[1]
    if error.led is not None and not error.block_end:
        yield from edits_for(document, error.led.start, error.led.start, dangling)
        return
    # A comment that the grammar reads as a lexeme may lie between the two.
    is_apart = error.block_end or document.text.slice(pointed, max(pointed, error.start)).strip()
    at = pointed if is_apart else error.start
    opener = error.block_end.opener if error.block_end else error.opener(error.first)
    if opener is not None and _is_block(document, opener.end, at):
        yield from edits_for(document, at, at, dangling, margin(document, opener.start))
    for place in dict.fromkeys([at, error.start]):
        yield from edits_for(document, place, place, dangling)


def _replacements(error: Error) -> Iterator[Fix]:
    document, dangling, meant = error.document, _dangling(error), error.fault.detail
    if len(dangling) == 1:
        if meant:
            yield Fix(f"Change to {quoted(meant)}", error.start, error.end, meant)
        yield from _requoted(document, error.start, error.end, dangling[0][0].terminal)
    yield from edits_for(document, error.start, error.end, dangling)


def _closings(error: Error) -> Iterator[Fix]:
    """The closing mark, with all else that is missing. The first node is usually the string itself."""
    document, dangling = error.document, _dangling(error)
    mark = " " * (error.fault.kind == FaultKind.UNCLOSED_COMMENT) + closing_mark(error)
    at = min(error.skipped[0].end, error.end)
    for rest in (dangling[1:], dangling):
        if not rest:
            yield Fix(f"Insert {shown(mark)}", at, at, mark)
        for fix in edits_for(document, error.end, error.end, rest) if rest else ():
            text = mark + document.text.slice(at, fix.start) + fix.text
            yield Fix(f"Insert {shown(text)}", at, fix.end, text)


def _retyped(error: Error) -> Fix:
    """A pasted character in ASCII. The inside of a pasted string stays as it is."""
    text = error.document.text.slice(error.start, error.end)
    plain = "".join(
        char if 0 < at < len(text) - 1 and char != text[0] else _plain(char) for at, char in enumerate(text)
    )
    meant = "a plain space" if plain.isspace() else quoted(plain)
    return Fix(
        f"Change to {meant}" if plain else "Remove the invisible character", error.start, error.end, plain
    )


def _sides(error: Error) -> list[Fix]:
    start = error.start
    found = _CONFLICT.match(error.document.text.slice(start, start + 2 * LONGEST_CONFLICT))
    sides = zip(("first", "second"), found.groups(), strict=True) if found else ()
    return [Fix(f"Keep the {name} side", start, start + len(found[0]), text) for name, text in sides if found]


def _requoted(document: Document, start: int, end: int, terminal: int) -> Iterator[Fix]:
    """A word, or a string in the wrong quotes, where a string is wanted."""
    quote = placeholders_of(document.grammar).texts[terminal][:1] if terminal >= 0 else ""
    stray = document.text.slice(start, end)
    if quote and quote in QUOTES and (stray[0] in QUOTES or stray.isidentifier()):
        yield change(document, start, end, quote + stray.strip(QUOTES) + quote)


def _indenting_next_line(error: Error) -> Iterator[Fix]:
    """It becomes the block that is missing, after any marks that the block's head lacks."""
    document, end = error.document, error.span()[1]
    marks = "".join(missing.literal or "" for _, missing in error.dangling if missing.literal != "\n")
    found = re.match(r"(.*\n\s*?)([ \t]*)(?=\S)", document.text.slice(end, end + NEARBY))
    if found is not None:
        title = f"Insert {quoted(marks)} and indent the next line" if marks else "Indent the next line"
        yield Fix(title, end, end + found.end(), marks + found[1] + deeper(margin(document, end)))


def _reindented(document: Document, offset: int) -> Iterator[Fix]:
    """To the margin of each block that the line could be in, nearest first."""
    start = document.text.line_at(offset).start
    above = document.text.slice(start - 10 * NEARBY, start).split("\n")
    margins = dict.fromkeys(
        line[: len(line) - len(line.lstrip())] for line in reversed(above) if line.strip()
    )
    for each in [each for each in margins if each != margin(document, offset)][:_MOST_MARGINS]:
        yield Fix(f"Indent to column {len(each.expandtabs()) + 1}", start, offset, each)


def _is_block(document: Document, opened: int, closed: int) -> bool:
    """Whether the opener ends its line, or is a word, so that its closer would have a line of its own."""
    inside = document.text.slice(opened, min(closed, opened + NEARBY)).rstrip()
    rest, found, _ = inside.partition("\n")
    return bool(found) and (not rest.strip() or document.text.slice(opened - 1, opened).isalpha())


def _plain(char: str) -> str:
    plain = plain_form(char)
    return char if plain is None else plain
