"""What the lines of a text say about where its writer thought that a phrase ended. No parse is needed."""

import re
from typing import Final

from gig_lsp.profile.marks import SEPARATORS
from gig_lsp.profile.profile import Profile

_STRINGS: Final = re.compile(r"""(["'])(?:\\.|[^\\])*?\1""")


class LineMarks:
    """A language's comments and brackets, as far as one line shows them."""

    def __init__(self, profile: Profile) -> None:
        self._comments = tuple(each.opener for each in profile.enclosures if each.is_comment)
        self._nesting = {text[-1]: 1 for text, _ in profile.bracket_texts}
        self._nesting |= {text[0]: -1 for _, text in profile.bracket_texts if not text[0].isalnum()}
        self._brackets = re.compile("|".join(map(re.escape, self._nesting)) or "(?!)")
        self._strings_hold_code = bool(profile.quote_pairs)

    def is_blank(self, line: str) -> bool:
        return not line.strip() or line.lstrip().startswith(self._comments)

    def unmatched(self, line: str) -> tuple[int, int]:
        """How many brackets a line closes that it did not open, and how many it leaves open."""
        closed = depth = 0
        for char in self._brackets.findall(line if self._strings_hold_code else _STRINGS.sub("", line)):
            depth += self._nesting[char]
            closed, depth = closed + int(depth < 0), max(depth, 0)
        return closed, depth


class Layout:
    """What the lines say about a place between two lexemes."""

    def __init__(self, marks: LineMarks, before: str, after: str) -> None:
        """`before` has a line end if it reaches back to the start of its line."""
        _, found, self._line = before.rpartition("\n")
        self._marks = marks
        self.is_whole = bool(found)
        self.starts_line = bool(found) and not self._line.strip()
        rest, _, below = after.partition("\n")
        self._rest = rest
        self.ends_line = not self.starts_line and marks.is_blank(rest)
        self.slope = 0
        """At a line's end: positive if the next line is indented further, or may be, and negative if less."""
        if self.ends_line:
            rest, _, below = below.partition("\n")
            while below and marks.is_blank(rest):
                rest, _, below = below.partition("\n")
            rest = "" if marks.is_blank(rest) else rest
            self.slope = indentation(rest) - (indentation(self._line) if found else 0)
        self.following = rest.lstrip()
        """The text that comes next, to the end of its line."""
        self.is_unfinished = self.ends_line and self.slope <= 0
        """Whether nothing shows that the next line was meant to continue this one."""
        self._open = -1

    def moved(self, after: str) -> "Layout":
        """That of a later place on the line, past one more lexeme."""
        return Layout(self._marks, "\n" * self.is_whole + self._line + "…", after)

    def is_first(self, width: int) -> bool:
        """Whether a lexeme so long, which ends here, is the first that can be seen on its line."""
        return self.is_whole and len(self._line.lstrip()) == width > 0

    def repeats(self, text: str) -> bool:
        """Whether a mark would come here for the second time in a row."""
        return self._line.endswith(text) and self._rest.startswith(text) and not text.isalnum()

    @property
    def ends_bracket(self) -> bool:
        """Whether a closer comes next, after an operator, as while typing in a pair that the editor made."""
        is_closer = not self.ends_line and self._marks.unmatched(self.following[:1])[0] > 0
        return is_closer and not self._line.rstrip().endswith(SEPARATORS)

    @property
    def open(self) -> int:
        """How many of the brackets that were opened on this line are still open."""
        if self._open < 0:
            self._open = self._marks.unmatched(self._line)[1]
        return self._open

    @property
    def follows_closer(self) -> bool:
        return self._marks.unmatched(self._line.rstrip()[-1:])[0] > 0

    @property
    def follows_word(self) -> bool:
        return self._line[-1:].isalnum()

    @property
    def follows_first_word(self) -> bool:
        return self.is_whole and len(self._line.split()) == 1 and not self.open


def indentation(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs())
