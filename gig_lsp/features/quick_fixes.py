"""Quick fixes: for each diagnostic at a range, the likeliest edits that remove it and make no new error."""

from collections.abc import Generator, Iterable
from itertools import islice
from typing import Final

from gig_lsp.features.diagnostics import Diagnostic, Fix, explained
from gig_lsp.features.errors import Error, errors
from gig_lsp.features.fix_search import repairs_near
from gig_lsp.features.fixes import fixes_of, other_fixes, stated_fixes
from gig_lsp.features.slices import finished
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.step import FaultKind

MOST_FIXES: Final = 5
_MOST_DIAGNOSTICS: Final = 3
"""A document may be one long line."""
_MOST_PARSES: Final = 24
"""For the fixes of one diagnostic."""
_MOST_APPLIED: Final = 4000
"""Editors ask at each move of the cursor, so only the first fix may take a parse of all later text."""
_AROUND: Final = 2000
_CERTAIN: Final = (FaultKind.CONFLICT, FaultKind.UNCLOSED, FaultKind.UNCLOSED_COMMENT)


def quick_fixes(document: Document, start: int, end: int) -> list[tuple[Diagnostic, Fix]]:
    return finished(finding_fixes(document, start, end))


def finding_fixes(
    document: Document, start: int, end: int
) -> Generator[None, None, list[tuple[Diagnostic, Fix]]]:
    """Those of the diagnostics that touch the range come first, then those of others on its lines."""
    text = document.text
    low = text.line_start(text.position(start, "utf-32")[0])
    high = text.line_end(text.position(end, "utf-32")[0])
    every = list(explained(document))
    near = [
        pair for pair in every if pair[1].start <= high and low <= pair[1].end and pair[1].code != "limit"
    ]
    near.sort(key=lambda pair: max(pair[1].start - end, start - pair[1].end, 0))
    found: list[tuple[Diagnostic, Fix]] = []
    for error, diagnostic in near[:_MOST_DIAGNOSTICS]:
        others = [each for each, _ in every if each is not error]
        goal = next(
            (each.first.origin - 1 for each, _ in every if each.first.index > error.last.index), text.length
        )
        fixes = yield from _Checker(error, others).best(goal)
        found += [(diagnostic, fix) for fix in _told_apart(document, fixes)]
    return found


class _Checker:
    """Tries fixes on a copy of the document."""

    def __init__(self, error: Error, others: list[Error]) -> None:
        self._error = error
        self._document = error.document
        self._others = others
        self._fixes: list[Fix] = []
        self._results: dict[str, bool] = {}
        self._parses = 0

    def best(self, goal: int) -> Generator[None, None, list[Fix]]:
        """First what the message says."""
        error = self._error
        yield from self._take_first(stated_fixes(error))
        for ways in other_fixes(error):
            if len(self._fixes) < MOST_FIXES:
                yield from self._take_first(ways)
        # The text is what was meant, so a search would only find ways to throw it away.
        if self._fixes and (error.is_pasted or error.fault.kind in _CERTAIN):
            return self._fixes
        for repair in (yield from repairs_near(error, goal)):
            if len(self._fixes) < MOST_FIXES:
                yield from self._take_first(fixes_of(self._document, repair))
        return self._fixes

    def _take_first(self, ways: Iterable[Fix]) -> Generator[None, None, None]:
        for fix in islice(ways, _MOST_PARSES // 2):
            result = self._result(fix)
            if self._results.get(result) or self._parses == _MOST_PARSES:
                return
            self._parses += 1
            copy = self._document.copy()
            copy.edit(copy.text.to_raw(fix.start), copy.text.to_raw(fix.end), fix.text)
            while not copy.advance() and self._can_afford(copy):
                yield None
            if self._can_afford(copy) and self._mends(fix, copy):
                self._results[result] = True
                self._fixes.append(fix)
                return

    def _can_afford(self, trial: Document) -> bool:
        return not self._fixes or trial.work.applied < _MOST_APPLIED

    def _result(self, fix: Fix) -> str:
        """Fixes that differ only in spacing, or in which of two like lexemes they change, are one."""
        text, start = self._document.text, self._error.start
        low, high = min(fix.start, start - _AROUND), max(fix.end, start + _AROUND)
        return "".join((text.slice(low, fix.start) + fix.text + text.slice(fix.end, high)).split())

    def _mends(self, fix: Fix, mended: Document) -> bool:
        """Errors are compared where the parser met them, since their blame may move with the text."""
        shift, others = len(fix.text) - (fix.end - fix.start), self._others
        old = {each.start + shift for each in others if each.start >= fix.start}
        old |= {each.start for each in others if each.start <= fix.start}
        left = list(islice(errors(mended), len(others) + 1))
        # Where errors are too many to show, one more comes into view.
        if len(others) >= mended.limits.diagnostics:
            left = left[: len(others)]
        return len(left) <= len(others) and all(each.start in old for each in left)


def _told_apart(document: Document, fixes: list[Fix]) -> list[Fix]:
    """A fix whose title an earlier one has says where it is."""
    found: list[Fix] = []
    for at, fix in enumerate(fixes):
        if any(each.title == fix.title for each in fixes[:at]):
            line, column = document.text.position(fix.start, "utf-32")
            fix = Fix(f"{fix.title} at line {line + 1}, column {column + 1}", fix.start, fix.end, fix.text)
        found.append(fix)
    return found
