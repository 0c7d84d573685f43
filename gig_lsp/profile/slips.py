"""How unlikely each slip of the hand is, as a cost. Recovery and the quick fixes take the cheapest.

The evidence holds in any language: people drop punctuation more often than they add a name, a lexeme that
is nearly right was meant to be right, and the layout shows where they thought that a phrase ended.
"""

import re
from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import ACCESSORS, BINDERS, QUOTES, SEPARATORS
from gig_lsp.profile.placeholders import placeholders_of
from gig_lsp.profile.profile import profile_of

UNTYPED: Final = 2
"""Each thing that a line which is still being typed does not have yet."""
NEAR_MISS: Final = 10
"""A misspelt keyword, a string without its closing quote, `=` for `==`."""
PUNCTUATION: Final = 20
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

_STRINGS: Final = re.compile(r"""(["'])(?:\\.|[^\\])*?\1""")
_OPERANDS: Final = (Role.NAME, Role.NUMBER, Role.STRING, Role.WORD, Role.TEXT)
_SAME_KEY: Final = (":;", ",.", "'\"", "-_", "=+", "=:", ",;", ",:")
"""Marks that share a key, lie side by side, or do like jobs."""


class Layout:
    """What the lines say about a place between two lexemes."""

    def __init__(self, slips: "Slips", before: str, after: str) -> None:
        """`before` has a line end if it reaches back to the start of its line."""
        _, found, self._line = before.rpartition("\n")
        self._slips = slips
        self.is_whole = bool(found)
        self.starts_line = bool(found) and not self._line.strip()
        rest, _, below = after.partition("\n")
        self._rest = rest
        self.ends_line = not self.starts_line and slips.is_blank(rest)
        self.slope = 0
        """At a line's end: positive if the next line is indented further, or may be, and negative if less."""
        if self.ends_line:
            rest, _, below = below.partition("\n")
            while below and slips.is_blank(rest):
                rest, _, below = below.partition("\n")
            rest = "" if slips.is_blank(rest) else rest
            self.slope = indentation(rest) - (indentation(self._line) if found else 0)
        self.following = rest.lstrip()
        """The text that comes next, to the end of its line."""
        self.is_unfinished = self.ends_line and self.slope <= 0
        """Whether nothing shows that the next line was meant to continue this one."""
        self._open = -1

    def moved(self, after: str) -> "Layout":
        """That of a later place on the line, past one more lexeme."""
        return Layout(self._slips, "\n" * self.is_whole + self._line + "…", after)

    def is_first(self, width: int) -> bool:
        """Whether a lexeme so long, which ends here, is the first that can be seen on its line."""
        return self.is_whole and len(self._line.lstrip()) == width > 0

    def repeats(self, text: str) -> bool:
        """Whether a mark would come here for the second time in a row."""
        return self._line.endswith(text) and self._rest.startswith(text) and not text.isalnum()

    @property
    def ends_bracket(self) -> bool:
        """Whether a closer comes next, after an operator, as while typing in a pair that the editor made."""
        is_closer = not self.ends_line and self._slips.unmatched(self.following[:1])[0] > 0
        return is_closer and not self._line.rstrip().endswith(SEPARATORS)

    @property
    def open(self) -> int:
        """How many of the brackets that were opened on this line are still open."""
        if self._open < 0:
            self._open = self._slips.unmatched(self._line)[1]
        return self._open

    @property
    def follows_closer(self) -> bool:
        return self._slips.unmatched(self._line.rstrip()[-1:])[0] > 0

    @property
    def follows_first_word(self) -> bool:
        return self.is_whole and len(self._line.split()) == 1 and not self.open


class Slips:
    """Terminals are given by their ids, and a phrase by a negative number."""

    def __init__(self, grammar: Grammar) -> None:
        self._profile = profile = profile_of(grammar)
        self._roles = profile.roles
        self._texts = [each.spelling or each.display.strip("`") for each in grammar.terminals]
        self._comments = tuple(each.opener for each in profile.enclosures if each.is_comment)
        self._marks = {text[-1]: 1 for text, _ in profile.bracket_texts}
        self._marks |= {text[0]: -1 for _, text in profile.bracket_texts if not text[0].isalnum()}
        self.operands = frozenset(each for each, role in enumerate(self._roles) if role in _OPERANDS)
        self.line_ends = frozenset(each.id for each in grammar.terminals if each.display == "a line end")
        self.enders = profile.separators | self.line_ends
        """What may end an item of a list."""
        self.keywords = frozenset(each for each, role in enumerate(self._roles) if role is Role.KEYWORD)
        self.keyword_texts = frozenset(self._texts[each].lower() for each in self.keywords)
        self.block_words = frozenset(
            self._texts[each].lower() for each in self.keywords & (profile.openers | profile.closers)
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
        self._brackets = re.compile("|".join(map(re.escape, self._marks)) or "(?!)")
        self._openers = [
            (self._texts[b], a) for a, b in sorted(profile.brackets) if not self._texts[a][0].isalnum()
        ]
        weight = placeholders_of(grammar).weight
        self.order = [
            (weight(each), len(text.encode()), text != "+") for each, text in enumerate(self._texts)
        ]
        """Among lexemes that cost the same, the plainest comes first."""

    def is_blank(self, line: str) -> bool:
        return not line.strip() or line.lstrip().startswith(self._comments)

    def nesting(self, terminal: int) -> int:
        return (terminal in self._profile.openers) - (terminal in self._profile.closers)

    def unmatched(self, line: str) -> tuple[int, int]:
        """How many brackets a line closes that it did not open, and how many it leaves open."""
        closed = depth = 0
        for char in self._brackets.findall(line if self.quoted else _STRINGS.sub("", line)):
            depth += self._marks[char]
            closed, depth = closed + (depth < 0), max(depth, 0)
        return closed, depth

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
        is_unopened = not profile.closes(following) and self.unmatched(following.partition("\n")[0])[0] > 0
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
            return PUNCTUATION + 1 if layout.slope < 0 else PUNCTUATION + 4
        if terminal in profile.openers and not needed:
            return NEAR_MISS + 4 if layout.slope > 0 and self._roles[terminal] is Role.MARK else WORD + 6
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
        return WORD + 2 if self._texts[terminal] in (*ACCESSORS, ":") else WORD + 4

    def stray(self, text: str, layout: Layout) -> int:
        """Of a lexeme that should not be there."""
        if not text.strip():
            return UNRELATED - 10 if text else NEAR_MISS
        if self._profile.clings_left(text) or text in BINDERS or layout.repeats(text):
            return PUNCTUATION + 6
        is_word = text[0].isalnum() or text[0] in QUOTES + "_"
        return WORD if is_word or self._profile.opens(text) else WORD - 4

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


def indentation(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs())


def slips_of(grammar: Grammar) -> Slips:
    return grammar.table(Slips)
