"""Diagnostics: one for each place where recovery skipped text or left nodes dangling."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice, takewhile

from gig_lsp.features.spacing import inserted_text
from gig_lsp.graph.interpolation import BARRIER, DANGLE, READ, SKIP, Missing
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.step import Fault, FaultKind
from gig_lsp.parsing.steps.walking import WITH_FAULT, Cursor, step_at
from gig_lsp.profile import profile_of
from gig_lsp.profile.marks import QUOTES
from gig_lsp.text.wording import all_of, any_of, quoted

_MOST_RELATED = 5
_MOST_INSERTED = 50
_NEIGHBOURS = 16
"""How many steps away a lexeme to point at may be."""
_SHOWN = 200
"""The most text that is read for a message, or underlined for a limit."""


@dataclass(frozen=True)
class Related:
    message: str
    start: int
    end: int


@dataclass(frozen=True)
class Fix:
    title: str
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Diagnostic:
    code: str
    message: str
    start: int
    end: int
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()


def diagnostics(document: Document) -> list[Diagnostic]:
    """In text order; empty only if the graph is complete."""
    found: list[Diagnostic] = []
    most = document.limits.diagnostics
    covered = -1
    for placed in step_at(document.root, 0).onward(WITH_FAULT) if document.root.faults else ():
        if placed.index <= covered:
            continue
        repair = _Repair(document, placed)
        covered = repair.last.index
        if len(found) == most:
            start, end = repair.span()
            message = f"Only the first {most} errors are shown. There are more from here on."
            return [*found, Diagnostic("limit", message, start, end)]
        found.append(repair.diagnostic())
        # With no barrier to start afresh from, later errors may come only of having given up here.
        if found[-1].code == "limit" and not document.grammar.has_barriers:
            break
    return found


def _is_string(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] and text[0] in QUOTES


def _unknown(text: str) -> str:
    if _is_string(text):
        return f"The grammar does not allow the string {quoted(text)}."
    noun = "character" if len(text) == 1 and not text.isalpha() else "word" if text.isalnum() else "text"
    return f"Unknown {noun} {quoted(text)}."


class _Repair:
    """A run of skipped text and dangling nodes with no lexeme between them."""

    def __init__(self, document: Document, first: Cursor) -> None:
        assert first.step.fault is not None
        self._document = document
        self._text = document.text
        self._first = first
        self._fault: Fault = first.step.fault
        self._skipped: list[Cursor] = []
        self._dangling: list[tuple[Cursor, Missing]] = []
        self.last = first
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
                self._skipped.append(placed)
            else:
                self._dangling.append((placed, placed.interpolation.missing))

    def diagnostic(self) -> Diagnostic:
        start, end = self.span()
        if self._fault.kind == FaultKind.ABANDONED:
            return Diagnostic("limit", f"Parsing stops here: {self._fault.detail}.", start, end)
        if self._fault.kind == FaultKind.UNDECIDED:
            message = "The text up to here has too many readings to try them all, and none so far fits."
            return Diagnostic("limit", message, start, end)
        return self._stray(start, end) if self._skipped else self._missing(start, end)

    def span(self) -> tuple[int, int]:
        """Some text that can be seen, unless the document has none nearby."""
        length = self._text.length
        if self._skipped:
            start, end = min(self._skipped[0].start, length), min(self._skipped[-1].end, length)
            if self._fault.kind == FaultKind.ABANDONED:
                return start, start + len(self._text.slice(start, start + _SHOWN).split("\n")[0])
            if self._shown(start, end).strip():
                return start, end
        neighbour = self._neighbour()
        if neighbour is None:
            return min(self._first.start, length), min(self._first.start, length)
        start = max(neighbour.start, neighbour.end - _SHOWN)
        text = self._text.slice(start, neighbour.end).rstrip()
        return start + text.rfind("\n") + 1, start + len(text)

    def _neighbour(self) -> Cursor | None:
        """The lexeme right before; else the one after; else an earlier one."""
        before = self._visible(self._first.backward())
        adjoins = before is not None and self._first.origin == before.end and not self._is_indentation()
        if before is not None and (adjoins or self._lacks_block()):
            return before
        return self._visible(self.last.onward()) or before

    def _lacks_block(self) -> bool:
        indent = self._document.grammar.indent
        terminals = [placed.interpolation.terminal for placed, _ in self._dangling[:1] + self._dangling[-1:]]
        return indent is not None and terminals == [indent.indent, indent.dedent]

    def _is_indentation(self) -> bool:
        return bool(self._skipped) and self._skipped[0].start == self._skipped[0].end

    def _visible(self, steps: Iterator[Cursor]) -> Cursor | None:
        for placed in islice((each for each in steps if each.interpolation.kind != DANGLE), _NEIGHBOURS):
            if placed.interpolation.kind == BARRIER:
                break
            if placed.interpolation.kind == READ and self._shown(placed.start, placed.end).strip():
                return placed
        return None

    def _shown(self, start: int, end: int) -> str:
        return self._text.slice(start, min(end, start + _SHOWN))

    def _missing(self, start: int, end: int) -> Diagnostic:
        alternatives = self._fault.expected
        names = any_of(alternatives) if len(alternatives) > 1 else self._all_missing()
        side = "after" if end <= self._first.start else "before"
        where = f" {side} {quoted(self._shown(start, end))}" if start < end else ""
        return Diagnostic(
            "dangling-node", f"Missing {names}{where}.", start, end, self._related(), self._insertion()
        )

    def _stray(self, start: int, end: int) -> Diagnostic:
        fault = self._fault
        first, last = self._skipped[0].start, min(self._skipped[-1].end, self._text.length)
        text = self._shown(first, last)
        fixes = [Fix(f"Remove {quoted(text)}", first, last, "")] if text else []
        if fault.kind == FaultKind.UNCLOSED:
            closing = self._skipped[0].end
            quote = text[0] * 3 if text.startswith(text[0] * 3) else text[0]
            sentences = [f"This string is not closed: it needs another {quoted(quote)}."]
            fixes.insert(0, Fix(f"Insert {quoted(quote)}", closing, closing, quote))
        elif fault.kind == FaultKind.UNKNOWN:
            sentences = [_unknown(text)]
        else:
            blank = "indentation" if self._is_indentation() else "line end" if "\n" in text else "space"
            sentences = [f"Unexpected {quoted(text.rstrip()) if text.strip() else blank}."]
        if fault.detail:
            sentences.append(f"Did you mean {quoted(fault.detail)}?")
            fixes.insert(
                0, Fix(f"Change to {quoted(fault.detail)}", first, self._skipped[0].end, fault.detail)
            )
        elif (
            fault.expected
            and fault.kind != FaultKind.UNCLOSED
            and not (self._is_indentation() or (fault.kind == FaultKind.UNKNOWN and _is_string(text)))
        ):
            sentences.append(f"Expected {any_of(self._expected(text))}.")
        if len(self._dangling) > 1:
            sentences.append(f"Missing here: {self._all_missing()}.")
        guessed = fault.detail or fault.kind == FaultKind.UNCLOSED
        if text and not guessed and len(self._dangling) == 1 and (literal := self._dangling[0][1].literal):
            fixes.append(Fix(f"Change to {quoted(literal)}", first, last, literal))
        code = (
            "unknown-lexeme" if fault.kind in (FaultKind.UNKNOWN, FaultKind.UNCLOSED) else "unexpected-lexeme"
        )
        return Diagnostic(code, " ".join(sentences), start, end, self._related(), tuple(fixes))

    def _expected(self, stray: str) -> Sequence[str]:
        """The stray may fit where it stands and be wrong only for what follows, so it is not listed."""
        itself = quoted(stray) if stray.strip() else "a line end"
        return [name for name in self._fault.expected if name != itself] or ["the end of the text"]

    def _all_missing(self) -> str:
        if self._lacks_block():
            return "an indented block"
        return all_of([missing.display for _, missing in self._dangling])

    def _related(self) -> tuple[Related, ...]:
        """The lexemes that announced the missing literals, such as the `(` of a `)`."""
        related: list[Related] = []
        for placed, missing in islice((each for each in self._dangling if each[1].literal), _MOST_RELATED):
            first = self._announcer(placed)
            if first is not None and first.interpolation.kind == READ:
                terminal = self._document.grammar.terminals[first.interpolation.terminal]
                if terminal.spellings and (text := self._shown(first.start, first.end).strip()):
                    related.append(
                        Related(f"This {quoted(text)} needs {missing.display}.", first.start, first.end)
                    )
        return tuple(related)

    def _announcer(self, placed: Cursor) -> Cursor | None:
        """The first lexeme of a dangling node's phrase or, for a closing bracket, its opening one."""
        interpolation, following = placed.interpolation, placed.later()
        top = placed.depth + interpolation.growth
        pairs = profile_of(self._document.grammar).pairs
        first = None
        for depth in range(top - 1, top - interpolation.announcer, -1):
            first = following and following.beginning(depth)[0]
            if first is not None and (first.interpolation.terminal, interpolation.terminal) in pairs:
                break
        return first

    def _insertion(self) -> tuple[Fix, ...]:
        texts = dropwhile(lambda text: not text, [missing.literal or "" for _, missing in self._dangling])
        literals = list(takewhile(bool, texts))
        if not 0 < len(literals) <= _MOST_INSERTED:
            return ()
        at = min(self._first.start, self._text.length)
        text = inserted_text(
            self._document.grammar, literals, self._shown(at - 1, at), self._shown(at, at + 1)
        )
        return (Fix(f"Insert {quoted(text.strip(' '))}", at, at, text),)
