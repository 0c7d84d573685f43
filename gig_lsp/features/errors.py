"""The places where recovery skipped text or left nodes dangling, and the text to point at for each."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Final

from gig_lsp.features.block_ends import BlockEnd, block_end, is_ink, lexeme_before, margin, opener_of
from gig_lsp.features.run_ons import RunOn, run_on_before, run_on_into
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.graph.interpolation import BARRIER, DANGLE, SKIP, Missing
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lexing.ignored import ignored_spans
from gig_lsp.parsing.steps.step import Fault, FaultKind
from gig_lsp.parsing.steps.walking import WITH_FAULT, Cursor, step_at
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.marks import CONFLICT_MARKS, plain_form
from gig_lsp.profile.slips import slips_of

_NEIGHBOURS: Final = 16
"""How many steps away a lexeme to point at may be."""
_SHOWN: Final = 200
"""The most text that is read for a message, or underlined for a limit."""


def errors(document: Document) -> Iterator[Error]:
    """In the order of their steps."""
    covered = -1
    in_conflict = False
    for placed in step_at(document.root, 0).onward(WITH_FAULT) if document.root.faults else ():
        if placed.index > covered:
            error = Error(document, placed)
            covered = error.last.index
            is_mark = error.fault.kind == FaultKind.CONFLICT
            # The mark that ends a conflict is no error of its own.
            if not (is_mark and in_conflict and error.stray.startswith(CONFLICT_MARKS[2])):
                yield error
            if is_mark:
                in_conflict = error.stray.startswith(CONFLICT_MARKS[0])


class _Elsewhere:
    """The places that may be to blame, besides that of the failure."""

    def __init__(self, run_on: RunOn | None, end: BlockEnd | None, comment: tuple[int, int] | None) -> None:
        self.run_on = run_on
        self.block_end = end
        self.comment = comment


class Error:
    """A run of skipped text and dangling nodes with no lexeme between them."""

    def __init__(self, document: Document, first: Cursor) -> None:
        assert first.step.fault is not None
        self.document = document
        self._text = document.text
        self.profile, self._slips = profile_of(document.grammar), slips_of(document.grammar)
        self._openers: dict[int, Cursor | None] = {}
        self._elsewhere: _Elsewhere | None = None
        self.first = self.last = first
        self.fault: Fault = first.step.fault
        self.skipped: list[Cursor] = []
        self.dangling: list[tuple[Cursor, Missing]] = []
        for placed in first.onward():
            fault = placed.step.fault
            is_limit = (
                placed.index > first.index
                and fault is not None
                and fault.kind in (FaultKind.ABANDONED, FaultKind.UNDECIDED)
            )
            if placed.interpolation.kind not in (SKIP, DANGLE) or is_limit:
                break
            self.last = placed
            if placed.interpolation.missing is None:
                self.skipped.append(placed)
            else:
                self.dangling.append((placed, placed.interpolation.missing))
        length = self._text.length
        self.start = min((self.skipped[0] if self.skipped else first).start, length)
        self.end = min(self.skipped[-1].end, length) if self.skipped else self.start
        self.stray = self.shown(self.start, self.end)
        """The skipped text, or the start of it."""

    def span(self) -> tuple[int, int]:
        """Some text that can be seen, unless the document has none nearby."""
        start = self.start
        if self.fault.kind in (FaultKind.ABANDONED, FaultKind.CONFLICT):
            return start, start + len(self.shown(start, self._text.length).split("\n")[0])
        if self.fault.kind == FaultKind.UNCLOSED_COMMENT:
            return start, start + len(self.stray.split("\n")[0])
        if self.fault.kind == FaultKind.UNFINISHED:
            end = start + len(self._text.slice(start, self.end).rstrip())
            return end - len(self.fault.detail.strip()), end
        if self.is_pasted:
            return start, start + 1
        if self.stray.strip(" \t\n") and not self.run_on:
            return start, self.end
        if self.comment is not None:
            return self.comment
        elsewhere = self.run_on or self.block_end
        neighbour = elsewhere.last if elsewhere else self._neighbour()
        if neighbour is None:
            return start, start
        start = max(neighbour.start, neighbour.end - _SHOWN)
        text = self._text.slice(start, neighbour.end).rstrip()
        return start + len(text) - len(text.rpartition("\n")[2].lstrip()), start + len(text)

    def shown(self, start: int, end: int) -> str:
        return self._text.slice(start, min(end, start + _SHOWN))

    def opener(self, dangling: Cursor) -> Cursor | None:
        """Of one of its nodes, if that is a closer."""
        if dangling.index not in self._openers:
            is_closer = dangling.interpolation.terminal in self.profile.closers
            self._openers[dangling.index] = opener_of(self.document, dangling) if is_closer else None
        return self._openers[dangling.index]

    @property
    def is_pasted(self) -> bool:
        """Whether it is a character that looks like some ASCII."""
        return self.fault.kind == FaultKind.UNKNOWN and plain_form(self.stray[:1]) is not None

    @property
    def is_indentation(self) -> bool:
        return bool(self.skipped) and self.skipped[0].start == self.skipped[0].end

    @property
    def lacks_block(self) -> bool:
        indent = self.document.grammar.indent
        terminals = [placed.interpolation.terminal for placed, _ in self.dangling[:1] + self.dangling[-1:]]
        return indent is not None and terminals == [indent.indent, indent.dedent]

    @property
    def run_on(self) -> RunOn | None:
        """An earlier line that is to blame."""
        return self._located().run_on

    @property
    def block_end(self) -> BlockEnd | None:
        """Where the indentation says that the missing closer belongs, if that is on an earlier line."""
        return self._located().block_end

    @property
    def comment(self) -> tuple[int, int] | None:
        """A comment that is alone on its line, where the line end after it is what does not fit."""
        return self._located().comment

    def _located(self) -> _Elsewhere:
        if self._elsewhere is None:
            end = self._find_block_end()
            self._elsewhere = _Elsewhere(self._find_run_on(end), end, self._find_comment())
        return self._elsewhere

    def _find_run_on(self, end: BlockEnd | None) -> RunOn | None:
        document = self.document
        slips = self._slips
        if not slips.block_words or document.grammar.indent or document.grammar.has_barriers:
            return None
        if self.skipped:
            return run_on_before(document, self.first) if fold_case(self.stray) in slips.block_words else None
        if any(slips.nesting(placed.interpolation.terminal) < 0 for placed, _ in self.dangling):
            # The line after the one that the indentation blames may hold the closer, read as a name.
            below = None if end is None else end.last.later()
            return run_on_before(document, (below and below.later()) or self.first)
        last = lexeme_before(document, self.first)
        is_lack_of_word = len(self.dangling) == 1 and self.dangling[0][1].literal is None
        return run_on_into(document, last) if last and is_lack_of_word else None

    def _find_block_end(self) -> BlockEnd | None:
        closers = self.profile.closers
        for placed, _ in () if self.skipped else self.dangling[:2]:
            if placed.interpolation.terminal in closers:
                opener = self.opener(placed)
                return None if opener is None else block_end(self.document, opener, self.first)
        return None

    def _find_comment(self) -> tuple[int, int] | None:
        grammar = self.document.grammar
        ending = self.first if self.skipped else self.last.later()
        if ending is None or ending.step.lead < 2 or self.shown(ending.start, ending.start + 1) != "\n":
            return None
        if self.shown(self._text.line_at(ending.origin).start, ending.origin).strip():
            return None
        for terminal, start, end in ignored_spans(grammar, self.shown(ending.origin, ending.start)):
            if self.profile.roles[terminal.id] is Role.COMMENT:
                return ending.origin + start, ending.origin + end
        return None

    def _neighbour(self) -> Cursor | None:
        """The lexeme right before; else the one after; else an earlier one."""
        before = self._visible(self.first.backward())
        adjoins = before is not None and self.first.origin == before.end and not self.is_indentation
        if before is not None and (adjoins or self.lacks_block) and not self.led:
            return before
        return self._visible(self.last.onward()) or before

    @property
    def led(self) -> Cursor | None:
        """The first lexeme of the next line, if the one node that is missing belongs before that."""
        document, following, terminal = self.document, self.last.later(), self.last.interpolation.terminal
        if following is not None and not is_ink(document, following):
            following = following.later()
        if self.skipped or len(self.dangling) != 1 or following is None:
            return None
        if "\n" not in self.shown(self.start, following.start):
            return None
        line = self.shown(following.start, self._text.length)
        if self._slips.leads_line(terminal, self.shown(self.start - 1, self.start), line):
            return following
        # As in `])`, two closers share the line that is indented like their openers'.
        if not {terminal, following.interpolation.terminal} <= self.profile.closers:
            return None
        opener, edge = self.opener(self.last), margin(document, following.start)
        is_shared = opener and margin(document, opener.start) == edge != margin(document, self.start)
        return following if is_shared else None

    def _visible(self, steps: Iterator[Cursor]) -> Cursor | None:
        for placed in islice(filter(lambda each: each.interpolation.kind != DANGLE, steps), _NEIGHBOURS):
            if placed.interpolation.kind == BARRIER:
                break
            if is_ink(self.document, placed) and self.shown(placed.start, placed.end).strip():
                return placed
        return None
