"""Strings that have begun and not ended, judged by the text before the cursor alone.

Their marks may be operators too: a `/` opens a regular expression only where it can be nothing else.
"""

from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.problems import LimitReached
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.node import LEXEME
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.prediction import frontiers_at
from gig_lsp.profile import Profile, profile_of
from gig_lsp.profile.marks import QUOTES
from gig_lsp.tree import Tree

LOOK_BACK: Final = 4000
"""How far back the opening of a comment or string that is not closed may be."""
LONGEST_LINE: Final = 400
_EARLIER_OPENERS: Final = 4


def in_unfinished_string(document: Document, offset: int) -> bool:
    before = document.text.slice(max(offset - LOOK_BACK, 0), offset)
    try:
        return any(
            _begins_one(document, offset - len(before) + at, before[at:])
            for at in _starts(profile_of(document.grammar), before)
        )
    except (LimitReached, TimeoutError):
        return False


def _starts(profile: Profile, text: str) -> Iterator[int]:
    """Any mark on the last line. Further up it takes two, as `<<` has: a lone one is more likely a slip."""
    line = max(text.rfind("\n") + 1, len(text) - LONGEST_LINE)
    for at in range(line, len(text)):
        if _is_mark(text[at]) and not (text[at] in profile.quotes and text[at] in text[at + 1 :]):
            yield at
    for marks in {opener[:2] for each in profile.strings for opener in each.openers}:
        if len(marks) == 2 and all(_is_mark(each) and each not in QUOTES for each in marks):
            at = line
            for _ in range(_EARLIER_OPENERS):
                if (at := text.rfind(marks, 0, at)) < 0:
                    break
                yield at


def _is_mark(char: str) -> bool:
    return not (char.isalnum() or char.isspace())


def _begins_one(document: Document, start: int, text: str) -> bool:
    strings = profile_of(document.grammar).strings
    begun = [each for each in strings if each.pattern.can_start(text[0]) and each.pattern.is_unfinished(text)]
    if not begun or _is_within_a_whole_one(document, start):
        return False
    acceptable = {
        each for frontier in frontiers_at(document, start) for each in document.actions.acceptable(frontier)
    }
    rival = max([0, *(_matched(document.grammar.terminals[each], text) for each in acceptable)])
    return any(
        not rival or any(len(opener) > rival and text.startswith(opener) for opener in each.openers)
        for each in begun
        if each.terminal in acceptable
    )


def _is_within_a_whole_one(document: Document, offset: int) -> bool:
    """Text that has no marks of its own does not count: a repair may have made up its quotes."""
    strings = {each.terminal for each in profile_of(document.grammar).strings if each.openers}
    return any(
        each.kind is LEXEME and each.terminal in strings and each.start < offset < each.end
        for each in Tree(document).leaves(offset, offset)
    )


def _matched(terminal: Terminal, text: str) -> int:
    if terminal.pattern is not None:
        return terminal.pattern.end(text)
    return max([0, *(len(each) for each in terminal.spellings if text.startswith(each))])
