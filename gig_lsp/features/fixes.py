"""Turns a repair into an edit of the text, with a title."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Final

from gig_lsp.features.block_ends import margin, opener_of
from gig_lsp.features.diagnostics import Fix, closing_mark
from gig_lsp.features.errors import Error
from gig_lsp.features.spacing import inserted_text
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Interpolation
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.recovery.skips import LONGEST_CONFLICT
from gig_lsp.parsing.recovery.trials import Repair
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.profile import profile_of
from gig_lsp.profile.display import INDENTED_BLOCK, display_of
from gig_lsp.profile.marks import CONFLICT_MARKS, QUOTES, SEPARATORS, plain_form
from gig_lsp.profile.placeholders import placeholders_of
from gig_lsp.profile.slips import slips_of
from gig_lsp.text.wording import quoted

_MOST_INSERTED: Final = 50
_MOST_PLACEHOLDERS: Final = 3
"""How many kinds are tried for one phrase."""
_MOST_REPLACED: Final = 6
"""In lexemes."""
_NEARBY: Final = 200
_CONFLICT: Final = re.compile(
    r"{}.*\n((?:.*\n)*?)(?:\|{{7}}.*\n(?:.*\n)*?)?{}\n((?:.*\n)*?){}.*\n?".format(*CONFLICT_MARKS)
)

_Dangling = Sequence[tuple[Interpolation, Frontier]]
"""Each node's step, and the frontier before it."""


def stated_fixes(error: Error) -> Iterator[Fix]:
    """Ways to do what the error's message says, best first."""
    document, kind, start, end = error.document, error.fault.kind, error.start, error.end
    frontier = document.frontier_before(error.first.index)
    dangling: list[tuple[Interpolation, Frontier]] = []
    for placed in error.first.onward():
        if placed.index > error.last.index or len(dangling) > _MOST_INSERTED:
            break
        dangling += [(placed.interpolation, frontier)] if placed.interpolation.missing else []
        frontier = document.actions.frontiers.apply(frontier, placed.interpolation)
    if kind == FaultKind.CONFLICT:
        yield from _sides(error)[:1]
    elif kind == FaultKind.UNFINISHED:
        yield Fix("Remove the unfinished line", start, end, "")
    elif error.run_on:
        last, needed, before = error.run_on
        yield from _edits(document, last.end, last.end, [(needed, before)])
    elif error.is_pasted:
        text = document.text.slice(start, end)
        plain = "".join(
            char if 0 < at < len(text) - 1 and char != text[0] else _plain(char)
            for at, char in enumerate(text)
        )
        meant = "a plain space" if plain.isspace() else quoted(plain)
        yield Fix(f"Change to {meant}" if plain else "Remove the invisible character", start, end, plain)
    elif error.comment is not None and error.comment == error.span():
        line = document.text.line_at(error.comment[0]).start
        yield Fix("Remove the comment's line", line, min(error.comment[1] + 1, document.text.length), "")
    elif kind in (FaultKind.UNCLOSED, FaultKind.UNCLOSED_COMMENT):
        mark = " " * (kind == FaultKind.UNCLOSED_COMMENT) + closing_mark(error)
        at = min(error.skipped[0].end, end)
        for skipped in (1, 0):
            for fix in _edits(document, end, end, dangling[skipped:]) if dangling[skipped:] else ():
                text = mark + document.text.slice(at, fix.start) + fix.text
                yield Fix(f"Insert {_shown(text)}", at, fix.end, text)
            if not dangling[skipped:]:
                yield Fix(f"Insert {_shown(mark)}", at, at, mark)
    elif error.is_indentation:
        yield from _reindented(document, start)
    else:
        if error.fault.detail and len(dangling) == 1:
            yield Fix(f"Change to {quoted(error.fault.detail)}", start, end, error.fault.detail)
        if error.skipped and len(dangling) == 1:
            yield from _requoted(document, start, end, dangling[0][0].terminal)
        closer = next((each for each, _ in error.dangling[:1] if not error.skipped), None)
        opener = error.block_end.opener if error.block_end else closer and opener_of(document, closer)
        if error.block_end:
            start = end = error.block_end.last.end
        elif (
            not error.skipped
            and error.span()[1] < start
            and document.text.slice(error.span()[1], start).strip()
        ):
            # It goes before a comment that the grammar reads as a lexeme.
            yield from _edits(document, error.span()[1], error.span()[1], dangling)
        if error.led is not None and not error.block_end:
            start = end = error.led.start
        elif opener is not None and _is_block(document, opener.end, start):
            yield from _edits(document, start, end, dangling, margin(document, opener.start))
        yield from _edits(document, start, end, dangling)
        if error.block_end:
            yield from _edits(document, error.start, error.end, dangling)


def other_fixes(error: Error) -> Iterator[Iterable[Fix]]:
    """The ways to make each fix that goes beyond one lexeme, which a search would not find."""
    document, text = error.document, error.document.text
    if error.fault.kind == FaultKind.CONFLICT:
        yield _sides(error)[1:]
    elif error.fault.kind == FaultKind.UNCLOSED_COMMENT:
        yield [_removal(document, error.start, error.end)]
    elif error.stray.isalpha():
        # Each keyword that the message names, in the place of this word and of what the keyword cannot take.
        later = islice(error.last.onward(), 1, _MOST_REPLACED)
        line_end = text.line_at(error.start).end
        ends = [error.end, *(each.end for each in later if each.end <= line_end)]
        words = [name.strip("`") for name in error.fault.expected if name[0] == "`" and name[1].isalpha()]
        for word in words if error.fault.expected[0].strip("`") in words else ():
            yield [_change(document, error.start, end, word) for end in ends]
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
        yield from _edits(document, start, end, dangling)


def _edits(
    document: Document, start: int, end: int, dangling: _Dangling, own_line: str | None = None
) -> Iterator[Fix]:
    """Put the nodes in the place of some text. `own_line` is the margin of a new line for them."""
    if not dangling:
        yield _removal(document, start, end)
        return
    choices = [_fillers(document, *each) for each in dangling]
    for choice in range(max(map(len, choices)) if all(choices) else 0):
        terminals = [each for fillers in choices for each in fillers[min(choice, len(fillers) - 1)]]
        yield _insertion(document, start, end, terminals, own_line)


def _fillers(document: Document, step: Interpolation, frontier: Frontier) -> list[tuple[int, ...]]:
    """Runs of terminals that may stand for a dangling node."""
    assert step.missing is not None
    grammar = document.grammar
    placeholders = placeholders_of(grammar)
    found: list[tuple[int, ...]] = [(step.terminal,)]
    if step.terminal < 0:
        symbol = display_of(grammar).symbol_of(step.missing)
        shortest = None if symbol is None else placeholders.shortest(symbol)
        singles = sorted(document.actions.acceptable(frontier), key=placeholders.weight)
        found = ([shortest] if shortest else []) + [(each,) for each in singles[:_MOST_PLACEHOLDERS]]
    if grammar.indent and step.missing.display == INDENTED_BLOCK:
        found.insert(0, (grammar.indent.newline, grammar.indent.indent, *found[0]))
    return list(dict.fromkeys(found))


def _insertion(document: Document, start: int, end: int, terminals: list[int], own_line: str | None) -> Fix:
    grammar, profile = document.grammar, profile_of(document.grammar)
    indent, texts = grammar.indent, placeholders_of(grammar).texts
    before, after = document.text.slice(start - _NEARBY, start), document.text.slice(end, end + _NEARBY)
    opens_block = indent is not None and terminals[0] == indent.indent
    if start == end:
        gap = len(after) - len(after.lstrip())
        if opens_block or own_line is not None:
            shift = len(before.rstrip()) - len(before)
        else:
            shift = gap if _belongs_to_next(document, terminals, before, after) and after.strip() else 0
        start = end = start + shift
        before, after = document.text.slice(start - _NEARBY, start), document.text.slice(end, end + _NEARBY)
    edge = margin(document, start) if own_line is None else own_line
    lines: list[list[str]] = [[], []] if opens_block or own_line is not None else [[]]
    for terminal in terminals:
        if indent and terminal == indent.indent:
            edge = _deeper(edge)
        elif texts[terminal] == "\n":
            lines.append([])
        elif texts[terminal]:
            lines[-1].append(texts[terminal])
    if len(lines) > 1 and not lines[-1] and after.lstrip(" ")[:1] in ("\n", ""):
        lines.pop()
    pieces = [
        inserted_text(grammar, line, "" if at else before[-1:], "" if lines[at + 1 :] else after[:1])
        if line
        else ""
        for at, line in enumerate(lines)
    ]
    text = f"\n{edge}".join(pieces)
    if start < end:
        text = text if before[-1:].isalnum() and text.strip()[:1].isalnum() else text.lstrip(" ")
        return _change(document, start, end, text)
    if len(lines) > 1 and not lines[-1]:
        end += len(after) - len(after.lstrip(" "))
    elif (
        (before[-1:] in (" ", "\n", "\t") or text[:1] == " ")
        and not profile.opens(text)
        and text[-1:] != " "
        and after[:1].strip()
    ):
        text += " " * (not profile.clings_left(after[0]) and not profile.clings_left(text))
    return Fix(f"Insert {_shown(text)}", start, end, text)


def _change(document: Document, start: int, end: int, text: str) -> Fix:
    return Fix(f"Change {_shown(document.text.slice(start, end))} to {_shown(text)}", start, end, text)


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
        yield _change(document, start, end, quote + stray.strip(QUOTES) + quote)


def _indenting_next_line(error: Error) -> Iterator[Fix]:
    """It becomes the block that is missing, after any marks that the block's head lacks."""
    document, end = error.document, error.span()[1]
    marks = "".join(missing.literal or "" for _, missing in error.dangling if missing.literal != "\n")
    found = re.match(r"(.*\n\s*?)([ \t]*)(?=\S)", document.text.slice(end, end + _NEARBY))
    if found is not None:
        title = f"Insert {quoted(marks)} and indent the next line" if marks else "Indent the next line"
        yield Fix(title, end, end + found.end(), marks + found[1] + _deeper(margin(document, end)))


def _deeper(edge: str) -> str:
    return edge + ("\t" if "\t" in edge else "    ")


def _belongs_to_next(document: Document, terminals: list[int], before: str, after: str) -> bool:
    """Whether people would write it after the white space that follows, and not before."""
    profile, following = profile_of(document.grammar), after.lstrip()[:1]
    if "\n" in after[: len(after) - len(after.lstrip())]:
        return len(terminals) == 1 and slips_of(document.grammar).leads_line(
            terminals[0], before[-1:], after.lstrip()
        )
    follows_mark = not before[-1:].isalnum() and not profile.closes(before[-1:])
    return follows_mark and (terminals[-1] in profile.openers or following in SEPARATORS)


def _removal(document: Document, start: int, end: int) -> Fix:
    """It leaves no doubled space behind, and joins no words."""
    profile = profile_of(document.grammar)
    title = f"Remove {_shown(document.text.slice(start, min(end, start + _NEARBY)))}"
    before, after = document.text.slice(start - _NEARBY, start), document.text.slice(end, end + 1)
    starts_line = not before.rpartition("\n")[2].strip()
    if after == " " and (starts_line or before[-1] == " " or profile.opens(before)):
        end += 1
    elif before[-1:] == " " and not starts_line and (after in ("\n", "") or profile.clings_left(after)):
        start -= 1
    return Fix(title, start, end, " " * (before[-1:].isalnum() and after.isalnum()))


def _reindented(document: Document, offset: int) -> Iterator[Fix]:
    """To the margin of each block that the line could be in, nearest first."""
    start = document.text.line_at(offset).start
    above = document.text.slice(start - 10 * _NEARBY, start).split("\n")
    margins = dict.fromkeys(
        line[: len(line) - len(line.lstrip())] for line in reversed(above) if line.strip()
    )
    for each in [each for each in margins if each != margin(document, offset)][:_MOST_PLACEHOLDERS]:
        yield Fix(f"Indent to column {len(each.expandtabs()) + 1}", start, offset, each)


def _is_block(document: Document, opened: int, closed: int) -> bool:
    """Whether the opener ends its line, or is a word, so that its closer would have a line of its own."""
    inside = document.text.slice(opened, min(closed, opened + _NEARBY)).rstrip()
    rest, found, _ = inside.partition("\n")
    return bool(found) and (not rest.strip() or document.text.slice(opened - 1, opened).isalpha())


def _plain(char: str) -> str:
    plain = plain_form(char)
    return char if plain is None else plain


def _shown(text: str) -> str:
    if text.strip():
        return quoted(" ".join(text.split()))
    return "a line end" if "\n" in text else "a space"
