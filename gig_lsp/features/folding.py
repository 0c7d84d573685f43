"""Folding ranges: blocks, other phrases and comments that take several lines."""

from __future__ import annotations

from collections.abc import Generator
from typing import Final, NamedTuple

from gig_lsp.features.cursor import bottom
from gig_lsp.features.ink import Ink, indentation_at, ink_of, inked_children, margin_start
from gig_lsp.graph.interpolation import READ, SKIP
from gig_lsp.graph.node import LEXEME, PHRASE
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.walking import Cursor
from gig_lsp.profile import Profile, Role, profile_of
from gig_lsp.tree import SyntaxNode, Tree
from gig_lsp.tree.memos import Findings, Members, Visit, gathered

MOST_FOLDS: Final = 100_000
_LONGEST_HEADER: Final = 400
"""In lexemes."""
_MEMBERS_COMPARED: Final = 50
_PER_PAUSE: Final = 256


class Fold(NamedTuple):
    first: int
    last: int
    """Lines, from 0. The first stays in sight."""
    comment: bool = False


class _Range:
    """From an offset on its first line, so many lines down."""

    __slots__ = ("is_block", "is_comment", "lines", "start")

    def __init__(self, start: int, lines: int, is_block: bool, is_comment: bool) -> None:
        self.start = start
        self.lines = lines
        self.is_block = is_block
        self.is_comment = is_comment


def folds(document: Document) -> Generator[None, None, list[Fold]]:
    """At most one for a line, since editors keep no more: the largest block, or else the largest phrase."""
    found = yield from gathered(Tree(document), "folds", _visit, MOST_FOLDS)
    best: dict[int, tuple[bool, int, bool]] = {}
    pending: list[tuple[int, Findings[_Range]]] = [found]
    # The ranges come nearly in order, so counting line ends from one to the next is quicker than look-ups.
    text, at, first = document.text.slice(0, document.text.length), 0, 0
    count = 0
    while pending and count < MOST_FOLDS:
        base, findings = pending.pop()
        for each in findings.own:
            start = base + each.start
            first += text.count("\n", at, start) if at < start else -text.count("\n", start, at)
            at, last = start, first + each.lines
            rank = (each.is_block, last, each.is_comment)
            if first < last and (first not in best or best[first] < rank):
                best[first] = rank
            count += 1
            if count % _PER_PAUSE == 0:
                yield None
        for offset, inner in reversed(findings.inner):
            pending.append((base + offset, inner))
    return [Fold(first, best[first][1], best[first][2]) for first in sorted(best)]


def is_one_thing(ink: Ink, children: list[Ink]) -> bool:
    """Folding a bare list would hide its items behind the first."""
    if len(children) < 2:
        return False
    tree = ink.node.tree
    profile = profile_of(tree.grammar)
    head, tail = children[0].node, children[-1].node
    if _is_fixed(head, profile) or (_is_fixed(tail, profile) and tail.terminal not in profile.separators):
        return True
    line = tree.text.line_at(ink.start)
    if children[0].end > line.end:
        return False
    if bottom(head).terminal in profile.openers:
        return True
    opening = tree.text.slice(margin_start(tree, ink.start) + 1, ink.start)
    margin = len(opening) - len(opening.lstrip())
    later = [
        indentation_at(tree, child.start) for child in children[1:_MEMBERS_COMPARED] if child.start > line.end
    ]
    return all(each is None or each > margin for each in later)


def _visit(visit: Visit[_Range]) -> Members:
    node = visit.node
    tree = node.tree
    text, profile = tree.text, profile_of(tree.grammar)
    ink = ink_of(node)
    if node.is_root:
        _comments(visit, -1, tree.length + 1 if ink is None else ink.start)
        _comments(visit, tree.length if ink is None else ink.end, tree.length + 1)
    if ink is None:
        return
    visit.reads(margin_start(tree, ink.start))
    is_one_line = ink.end <= text.line_at(ink.start).end
    if is_one_line and not _begins_above(node, ink):
        return
    children = inked_children(node)
    _indented_blocks(visit, profile)
    if not is_one_line and is_one_thing(ink, children):
        _add(visit, ink.start, _before_closer(ink, children[-1], profile), False)
    opened: list[Ink] = []
    previous = ink.start
    for child in children:
        if child.start - previous > 3:
            _comments(visit, previous, child.start)
        previous = child.end
        if child.first.index == child.last.index:
            terminal = child.first.interpolation.terminal
            if opened and (opened[-1].first.interpolation.terminal, terminal) in profile.pairs:
                _add(visit, opened.pop().start, _before_closer(child, child, profile), True)
            elif terminal in profile.openers:
                opened.append(child)
        spans_lines = child.end > text.line_at(child.start).end
        if child.node.kind is LEXEME and spans_lines:
            _add(visit, child.start, child.end - 1, False)
        is_wanted = child.node.kind is PHRASE and (spans_lines or _begins_above(child.node, child))
        yield (child.node, 0) if is_wanted else None


def _add(visit: Visit[_Range], start: int, end: int, is_block: bool, is_comment: bool = False) -> None:
    text = visit.node.tree.text
    line = text.line_at(start)
    if end > line.end:
        lines = text.line_at(end).number - line.number
        visit.findings.own.append(_Range(start - visit.base, lines, is_block, is_comment))


def _begins_above(node: SyntaxNode, ink: Ink) -> bool:
    """An indented block of one line begins at the end of the line before."""
    first = node.first_step
    return node.tree.grammar.indent is not None and first is not None and first.index < ink.first.index


def _before_closer(ink: Ink, tail: Ink, profile: Profile) -> int:
    """The end of what to hide: a last line that only closes the phrase stays in sight."""
    tree = ink.node.tree
    start = tree.text.line_at(ink.end - 1).start
    closes = profile.closes(tree.text.slice(max(start, margin_start(tree, ink.end) + 1), ink.end).strip())
    leads = _is_fixed(tail.node, profile) and indentation_at(tree, tail.start) is not None
    return max(start - 1, 0) if closes or leads else ink.end - 1


def _is_fixed(node: SyntaxNode, profile: Profile) -> bool:
    return node.kind is LEXEME and profile.roles[node.terminal] in (Role.KEYWORD, Role.MARK)


def _indented_blocks(visit: Visit[_Range], profile: Profile) -> None:
    """Each folds from the first line of its header, whichever phrase that is in."""
    node = visit.node
    indent = node.tree.grammar.indent
    if indent is None or node.part.rule is None or node.part.rule.text not in profile.indenting_rules:
        return
    opening: Cursor | None = None
    end = 0
    for child in node.children:
        if child.terminal == indent.indent:
            opening = child.last_step
        elif child.terminal == indent.dedent and opening is not None:
            header = _header(opening, profile)
            visit.reads(header.origin - 1)
            _add(visit, header.start, end - 1, True)
        elif opening is not None and (ink := ink_of(child)) is not None:
            end = ink.end


def _header(indent: Cursor, profile: Profile) -> Cursor:
    """The first lexeme of the logical line before an indent."""
    header = indent
    step = indent.earlier()
    for _ in range(_LONGEST_HEADER):
        if step is None:
            break
        interpolation = step.interpolation
        if interpolation.terminal >= 0 and profile.roles[interpolation.terminal] is Role.LAYOUT:
            if header is not indent:
                break
        elif step.start < step.end and (interpolation.kind is READ or interpolation.kind is SKIP):
            header = step
        step = step.earlier()
    return header


def _comments(visit: Visit[_Range], after: int, before: int) -> None:
    """Between two lexemes, any whole line that is not blank is a comment."""
    between = visit.node.tree.text.slice(after, before)
    lines = between.split("\n")
    if len(lines) < 2 or between.isspace():
        return
    at = 0 if after < 0 else after + len(lines.pop(0)) + 1
    if before <= visit.node.tree.length:
        lines.pop()
    start = at
    for line in [*lines, ""]:
        if not line.strip():
            _add(visit, start, at - 1, False, True)
            start = at + len(line) + 1
        at += len(line) + 1
