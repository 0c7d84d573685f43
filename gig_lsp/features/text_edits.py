"""Writes lexemes into a text, or takes them out, spaced and indented as people would."""

from collections.abc import Iterator, Sequence
from typing import Final

from gig_lsp.features.block_ends import margin
from gig_lsp.features.diagnostics import Fix
from gig_lsp.features.spacing import inserted_text
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import Interpolation
from gig_lsp.parsing.document import Document
from gig_lsp.profile import profile_of
from gig_lsp.profile.display import INDENTED_BLOCK, display_of
from gig_lsp.profile.marks import SEPARATORS
from gig_lsp.profile.placeholders import placeholders_of
from gig_lsp.profile.slips import slips_of
from gig_lsp.text.wording import quoted

NEARBY: Final = 200
"""How much text on either side of an edit is read."""
_MOST_PLACEHOLDERS: Final = 3
"""How many kinds are tried for one phrase."""

Dangling = Sequence[tuple[Interpolation, Frontier]]
"""Each node's step, and the frontier before it."""


def edits_for(
    document: Document, start: int, end: int, dangling: Dangling, own_line: str | None = None
) -> Iterator[Fix]:
    """Put the nodes in the place of some text. `own_line` is the margin of a new line for them."""
    if not dangling:
        yield removal(document, start, end)
        return
    choices = [_fillers(document, *each) for each in dangling]
    for choice in range(max(map(len, choices)) if all(choices) else 0):
        terminals = [each for fillers in choices for each in fillers[min(choice, len(fillers) - 1)]]
        yield _insertion(document, start, end, terminals, own_line)


def change(document: Document, start: int, end: int, text: str) -> Fix:
    return Fix(f"Change {shown(document.text.slice(start, end))} to {shown(text)}", start, end, text)


def removal(document: Document, start: int, end: int) -> Fix:
    """It leaves no doubled space behind, and joins no words."""
    profile = profile_of(document.grammar)
    title = f"Remove {shown(document.text.slice(start, min(end, start + NEARBY)))}"
    before, after = document.text.slice(start - NEARBY, start), document.text.slice(end, end + 1)
    starts_line = not before.rpartition("\n")[2].strip()
    if after == " " and (starts_line or before[-1] == " " or profile.opens(before)):
        end += 1
    elif before[-1:] == " " and not starts_line and (after in ("\n", "") or profile.clings_left(after)):
        start -= 1
    return Fix(title, start, end, " " * (before[-1:].isalnum() and after.isalnum()))


def deeper(edge: str) -> str:
    return edge + ("\t" if "\t" in edge else "    ")


def shown(text: str) -> str:
    if text.strip():
        return quoted(" ".join(text.split()))
    return "a line end" if "\n" in text else "a space"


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
    before, after = document.text.slice(start - NEARBY, start), document.text.slice(end, end + NEARBY)
    opens_block = indent is not None and terminals[0] == indent.indent
    if start == end:
        gap = len(after) - len(after.lstrip())
        if opens_block or own_line is not None:
            shift = len(before.rstrip()) - len(before)
        else:
            shift = gap if _belongs_to_next(document, terminals, before, after) and after.strip() else 0
        start = end = start + shift
        before, after = document.text.slice(start - NEARBY, start), document.text.slice(end, end + NEARBY)
    edge = margin(document, start) if own_line is None else own_line
    lines: list[list[str]] = [[], []] if opens_block or own_line is not None else [[]]
    for terminal in terminals:
        if indent and terminal == indent.indent:
            edge = deeper(edge)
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
        return change(document, start, end, text)
    if len(lines) > 1 and not lines[-1]:
        end += len(after) - len(after.lstrip(" "))
    elif (
        (before[-1:] in (" ", "\n", "\t") or text[:1] == " ")
        and not profile.opens(text)
        and text[-1:] != " "
        and after[:1].strip()
    ):
        text += " " * (not profile.clings_left(after[0]) and not profile.clings_left(text))
    return Fix(f"Insert {shown(text)}", start, end, text)


def _belongs_to_next(document: Document, terminals: list[int], before: str, after: str) -> bool:
    """Whether people would write it after the white space that follows, and not before."""
    profile, following = profile_of(document.grammar), after.lstrip()[:1]
    if "\n" in after[: len(after) - len(after.lstrip())]:
        return len(terminals) == 1 and slips_of(document.grammar).leads_line(
            terminals[0], before[-1:], after.lstrip()
        )
    follows_mark = not before[-1:].isalnum() and not profile.closes(before[-1:])
    return follows_mark and (terminals[-1] in profile.openers or following in SEPARATORS)
