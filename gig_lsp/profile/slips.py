"""How unlikely each slip of the hand is, as a cost. Recovery and the quick fixes take the cheapest.

The evidence holds in any language: people drop punctuation more often than they add a name, a lexeme that
is nearly right was meant to be right, and the layout shows where they thought that a phrase ended.
"""

from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.profile.layout import Layout, LineMarks
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import ACCESSORS, BINDERS, CLINGS_LEFT, QUOTES, SEPARATORS
from gig_lsp.profile.placeholders import placeholders_of
from gig_lsp.profile.profile import profile_of

UNTYPED: Final = 2
"""Each thing that a line which is still being typed does not have yet."""
NEAR_MISS: Final = 10
"""A misspelt keyword, a string without its closing quote, `=` for `==`."""
PUNCTUATION: Final = 20
BROKEN_OFF: Final = 19
"""A whole line that no ending fits to the next."""
OBVIOUS: Final = 19
"""No repair further back is likelier than one that costs no more than this."""
WORD: Final = 40
"""A name, keyword or operator, dropped or added."""
UNRELATED: Final = 60
"""One lexeme typed for another that is nothing like it."""
MISREAD: Final = -14
"""A change right before a keyword that was read as a name."""
STEP_BACK: Final = 3
"""For each lexeme between a mistake and the place where it shows."""

_OPERANDS: Final = (Role.NAME, Role.NUMBER, Role.STRING, Role.WORD, Role.TEXT)
_JOINERS: Final = (*ACCESSORS, ":")
_SAME_KEY: Final = (":;", ",.", "'\"", "-_", "=+", "=:", ",;", ",:")
"""Marks that share a key, lie side by side, or do like jobs."""


class Slips:
    """Terminals are given by their ids, and a phrase by a negative number."""

    def __init__(self, grammar: Grammar) -> None:
        self._profile = profile = profile_of(grammar)
        self._roles = profile.roles
        self._texts = [each.spelling or each.display.strip("`") for each in grammar.terminals]
        self.marks = LineMarks(profile)
        self.operands = frozenset(each for each, role in enumerate(self._roles) if role in _OPERANDS)
        self.line_ends = frozenset(each.id for each in grammar.terminals if each.display == "a line end")
        self.enders = profile.separators | self.line_ends
        """What may end an item of a list."""
        self.keywords = frozenset(each for each, role in enumerate(self._roles) if role is Role.KEYWORD)
        self.keyword_texts = frozenset(fold_case(self._texts[each]) for each in self.keywords)
        self.block_words = frozenset(
            fold_case(self._texts[each]) for each in self.keywords & (profile.openers | profile.closers)
        )
        self.closing_quotes = frozenset(closer for _, closer in profile.quote_pairs)
        self.quoted = frozenset(
            each for each, role in enumerate(self._roles) if role is Role.STRING and profile.quote_pairs
        )
        """The text between quotes that are lexemes of their own."""
        self.has_lines = any(
            each.pattern.can_start("\n") if each.pattern else "\n" in (each.literal or "")
            for each in grammar.terminals
            if each.ignored
        ) or bool(self.line_ends)
        self._brackets = frozenset(text for pair in profile.bracket_texts for text in pair)
        self._clinging = frozenset(text for text in self._texts if profile.clings_left(text))
        self._opening = frozenset(text for text in self._texts if profile.opens(text))
        self._openers = [
            (self._texts[b], a) for a, b in sorted(profile.brackets) if not self._texts[a][0].isalnum()
        ]
        weight = placeholders_of(grammar).weight
        self.order = [
            (weight(each) << 8) + 2 * len(text.encode()) + int(text != "+")
            for each, text in enumerate(self._texts)
        ]
        """Among lexemes that cost the same, the plainest comes first."""

    def nesting(self, terminal: int) -> int:
        return (terminal in self._profile.openers) - (terminal in self._profile.closers)

    def openers_for(self, text: str) -> list[int]:
        """The brackets that the closer at the start of a text could close."""
        return [opener for closer, opener in self._openers if text.startswith(closer)]

    def leads_line(self, terminal: int, previous: str, following: str) -> bool:
        """Whether a lexeme that is missing between a character and the next line begins that line."""
        profile = self._profile
        if terminal in profile.closers or not previous:
            return terminal in profile.closers and following[:1] == ";"
        if terminal in self.keywords:
            return previous in ";{}"
        is_unopened = (
            not profile.closes(following) and self.marks.unmatched(following.partition("\n")[0])[0] > 0
        )
        if terminal in profile.openers:
            return is_unopened or previous in SEPARATORS or profile.opens(previous)
        return terminal < 0 and is_unopened and previous in SEPARATORS

    def unopened(self, terminal: int, choices: int, is_idle: bool) -> int:
        """Of the opener of a stray closer, where so many lexemes could come. An idle pair groups nothing."""
        is_body = not self._profile.holds_arguments(self._texts[terminal])
        return PUNCTUATION + 1 + choices.bit_length() + 6 * (is_idle or is_body)

    def missing(self, terminal: int, layout: Layout, needed: bool) -> int:
        """Of a lexeme that was left out. It is `needed` if no text can end without it."""
        profile = self._profile
        if terminal in profile.closers:
            if layout.open:
                return UNTYPED if layout.is_unfinished else PUNCTUATION - 3
            return NEAR_MISS - 2 if layout.slope < 0 else PUNCTUATION + 4
        if terminal in profile.openers and not needed:
            return (
                NEAR_MISS + 4
                if layout.slope > 0 and not layout.open and terminal not in self.keywords
                else WORD + 6
            )
        if layout.is_unfinished and (needed or terminal in self.enders):
            return UNTYPED + int(not needed)
        if terminal < 0 or terminal in self.operands:
            return WORD + 4 if not needed else PUNCTUATION + 4 if layout.ends_bracket else WORD - 6
        if terminal in profile.separators:
            return PUNCTUATION - 2 if needed or layout.open or layout.ends_line else PUNCTUATION + 2
        if self._roles[terminal] is Role.LAYOUT:
            return UNTYPED * 2 if layout.starts_line else WORD + 4
        if self._roles[terminal] is Role.KEYWORD:
            return WORD - 10 if needed or layout.starts_line else WORD + 4
        if needed:
            return NEAR_MISS if layout.ends_line else PUNCTUATION
        if self._texts[terminal] in BINDERS and layout.follows_first_word:
            return PUNCTUATION + 3 * BINDERS.index(self._texts[terminal])
        return WORD + 2 if self._texts[terminal] in _JOINERS else WORD + 4

    def stray(self, text: str, layout: Layout) -> int:
        """Of a lexeme that should not be there."""
        if not text.strip():
            return UNRELATED - 10 if text else NEAR_MISS
        if text in self._clinging or text in CLINGS_LEFT or text in BINDERS or layout.repeats(text):
            return PUNCTUATION + 6
        is_word = text[0].isalnum() or text[0] in QUOTES + "_"
        return WORD if is_word or text in self._opening else WORD - 4

    def least_mistyped(self, text: str) -> int:
        """No lexeme costs less in the place of this text."""
        if text[:1].isalpha():
            return WORD - 8
        if any(map(str.isalnum, text)) or not text.strip():
            return UNRELATED - 10
        return PUNCTUATION + 4 if text in self._brackets else NEAR_MISS

    def replaced(self, text: str, terminal: int, layout: Layout) -> int:
        """Of a text that stands where this lexeme or phrase is needed."""
        return (
            UNRELATED - 10
            if terminal < 0
            else min(self.mistyped(text, terminal, layout, True), UNRELATED - 10)
        )

    def mistyped(self, text: str, terminal: int, layout: Layout, is_likely: bool) -> int:
        """Of a text that stands for a lexeme of this terminal, which `is_likely` to come there or not."""
        profile = self._profile
        meant, role = self._texts[terminal], self._roles[terminal]
        if role is Role.MARK and text and not any(map(str.isalnum, text)) and text != meant:
            nesting = profile.nesting_of(text)
            if nesting and nesting == profile.nesting_of(meant):
                # In mid-line, a closer seldom ends a block that began on another line.
                return PUNCTUATION + (4 if nesting > 0 or layout.open or layout.starts_line else 8)
            if not nesting and (text * 2 == meant or text == meant * 2):
                return NEAR_MISS + 4 * (len(text) > len(meant))
            if text + meant in _SAME_KEY or meant + text in _SAME_KEY:
                return PUNCTUATION + 8
            if not nesting and len(text) > 1 and text[::-1] == meant:
                return NEAR_MISS
        elif text[:1].isalpha() and role in (Role.KEYWORD, Role.NAME):
            # A keyword of another language, or one of this language used as a name.
            return WORD - 8 if is_likely or layout.starts_line else WORD + 2
        return UNRELATED


def slips_of(grammar: Grammar) -> Slips:
    return grammar.table(Slips)
