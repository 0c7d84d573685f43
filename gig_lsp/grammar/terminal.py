"""Terminals: the classes of lexemes that a grammar tells apart."""

import unicodedata
from dataclasses import dataclass

from gig_lsp.grammar.regex.pattern import Pattern
from gig_lsp.graph.interpolation import Missing
from gig_lsp.text.place import Place


@dataclass(eq=False)
class Terminal:
    """Matches by `literal`, `pattern` or `words`. With none of them, no text produces it."""

    id: int
    """Its index in the grammar's terminals. 0 is the end of the text."""
    name: str
    """The grammar's own name for it; empty if it has none."""
    display: str
    """For messages: "`+`", "a number"."""
    literal: str | None = None
    ignore_case: bool = False
    """Applies to `literal`."""
    pattern: Pattern | None = None
    words: tuple[str, ...] = ()
    """Whole words in any letter case. An entry with spaces is one lexeme of several words."""
    features: tuple[str, ...] = ()
    """What its words have, as a label's atoms. A class is one terminal for each such set, all of one name."""
    priority: int = 0
    ignored: bool = False
    barrier: bool = False
    reserved: bool = False
    """It matches only a whole word, and no terminal that is not reserved matches that same text."""
    doc: str = ""
    place: Place | None = None

    @property
    def spellings(self) -> tuple[str, ...]:
        """All its texts, where they can be listed."""
        if self.literal is not None:
            return (self.literal,)
        return self.pattern.texts if self.pattern else self.words

    @property
    def spelling(self) -> str | None:
        """Its text, where it has just one."""
        return self.spellings[0] if len(self.spellings) == 1 else None


def end_of_text() -> Terminal:
    return Terminal(0, "", "the end of the text")


def missing_lexeme(terminal: Terminal) -> Missing:
    atom = terminal.name or terminal.spelling or "text"
    return Missing((atom,), terminal.display, terminal.spelling)


def fold_word(word: str) -> str:
    """The form in which words are compared."""
    return unicodedata.normalize("NFC", word.casefold()).replace("’", "'")
