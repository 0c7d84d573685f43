"""What each terminal is for, found by trying its pattern on telling texts."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import Final, NamedTuple

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.examples import examples
from gig_lsp.grammar.regex.pattern import Pattern
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.profile.marks import COMMENT_MARKS, QUOTES


class Role(Enum):
    LAYOUT = "layout"
    """Blanks, line ends and changes of indentation. A line end may hold comments."""
    COMMENT = "comment"
    STRING = "string"
    """A string, or the text between quotes that are lexemes of their own."""
    NUMBER = "number"
    NAME = "name"
    KEYWORD = "keyword"
    MARK = "mark"
    """Punctuation and operators."""
    WORD = "word"
    """A word class of a lexicon."""
    TEXT = "text"
    """Anything else."""


class Enclosure(NamedTuple):
    """The marks around the free text of a comment or a string."""

    opener: str
    closer: str
    """Empty if it runs to the end of its line."""
    is_comment: bool
    spans_lines: bool


class StringTerminal(NamedTuple):
    terminal: int
    pattern: Pattern
    openers: list[str]


_FREE_TEXT: Final = " a b"
_LONGEST_EXAMPLE: Final = 16
_SOUNDS_LIKE_A_COMMENT: Final = re.compile(r"COMMENT|REMARK", re.IGNORECASE)
_NAME: Final = re.compile(r"[$@%?:&]?[^\W\d][\w:.-]*")
_NUMBER: Final = re.compile(r"[-+.]*\d")
_NAMES: Final = ("ab", "Ab", "AB")


def role_of(grammar: Grammar, terminal: Terminal, enclosures: list[Enclosure]) -> Role:
    pattern = terminal.pattern
    if terminal.words:
        # A word that a rule spells out itself is a keyword.
        return Role.WORD if terminal.name else Role.KEYWORD
    if grammar.indent and terminal.id in (
        grammar.indent.newline,
        grammar.indent.indent,
        grammar.indent.dedent,
    ):
        return Role.LAYOUT
    if not terminal.ignored and pattern and _is_line_end(pattern):
        return Role.LAYOUT
    if any(each.is_comment for each in enclosures):
        return Role.COMMENT
    if terminal.ignored or (terminal.spellings and not "".join(terminal.spellings).strip()):
        return Role.LAYOUT
    if terminal.spellings:
        return _of_spellings(terminal.spellings)
    if pattern is None:
        return Role.TEXT
    texts = samples(pattern)
    if any(each.closer for each in enclosures) or (texts and all(map(_is_quoted, texts))):
        return Role.STRING
    if texts and not "".join(texts).strip():
        return Role.LAYOUT
    if (
        texts
        and not name_sample(pattern)
        and not any(char.isalnum() or char == "_" for text in texts for char in text)
    ):
        return Role.TEXT if any(pattern.fullmatch(text + "a") for text in texts) else Role.MARK
    if any(pattern.fullmatch(f"{name} {name}") for name in _NAMES):
        return Role.TEXT
    if (name := name_sample(pattern)) and any(
        pattern.fullmatch(name + more) for more in (name[-1], "a", "A")
    ):
        return Role.NAME
    return Role.NUMBER if texts and all(map(_NUMBER.match, texts)) else Role.TEXT


def samples(pattern: Pattern) -> list[str]:
    return [text for text in examples(pattern.source) if pattern.fullmatch(text)]


def name_sample(pattern: Pattern) -> str | None:
    """A text of the pattern that looks like a name, if it has one."""
    return next(
        (text for text in (*_NAMES, *samples(pattern)) if _NAME.fullmatch(text) and pattern.fullmatch(text)),
        None,
    )


def enclosures_of(terminal: Terminal) -> list[Enclosure]:
    pattern = terminal.pattern
    if pattern is None or terminal.spellings:
        return []
    passed_over = (
        terminal.ignored or _is_line_end(pattern) or bool(_SOUNDS_LIKE_A_COMMENT.search(terminal.name))
    )
    found: list[Enclosure] = []
    for opener, closer in _frames(pattern):
        # `r"` is a `"` with a prefix.
        if not any(opener.endswith(each.opener) and closer == each.closer for each in found):
            is_comment = passed_over or (opener != closer and opener in COMMENT_MARKS)
            spans_lines = bool(closer) and pattern.fullmatch(f"{opener}a\nb{closer}")
            found.append(Enclosure(opener, closer, is_comment, spans_lines))
    return found


def _frames(pattern: Pattern) -> Iterator[tuple[str, str]]:
    """Splits each of its shortest texts at the first place where free text can stand."""
    for text in examples(pattern.source):
        for at in range(1, min(len(text), _LONGEST_EXAMPLE) + 1):
            # Where the free text cannot be empty, the example has one character of it.
            closers = (text[at + 1 :], text[at:]) if text[at : at + 1] == "a" else (text[at:],)
            closer = next(
                (each for each in closers if pattern.fullmatch(text[:at] + _FREE_TEXT + each)), None
            )
            if closer is not None:
                if text[:at].strip() and not pattern.fullmatch(_FREE_TEXT + closer):
                    yield text[:at].strip(), closer.strip()
                break


def _is_line_end(pattern: Pattern) -> bool:
    return pattern.can_start("\n") and pattern.fullmatch("\n") and not pattern.fullmatch("x")


def _is_quoted(text: str) -> bool:
    return len(text) > 1 and text[-1] in QUOTES and text[-1] in text[:-1]


def _of_spellings(spellings: tuple[str, ...]) -> Role:
    if all(map(_NUMBER.match, spellings)):
        return Role.NUMBER
    if all(map(_is_quoted, spellings)):
        return Role.STRING
    return Role.KEYWORD if all(any(map(str.isalpha, text)) for text in spellings) else Role.MARK
