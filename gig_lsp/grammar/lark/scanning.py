"""Scans grammar files without parsing them: for broken ones, and for what Lark's loader drops."""

import re
from collections.abc import Iterable, Iterator
from typing import Final

_STRING: Final = r'"(?:\\.|[^"\\\n])*"'
_COMMENT: Final = r"(?://|#).*"
_REGEX: Final = r"/(?:\\.|[^/\\\n])+/"
_QUOTED_OR_COMMENT: Final = re.compile(f"{_STRING}|{_COMMENT}|{_REGEX}")
# Strings, regular expressions and comments come first, so that a name inside one is passed over.
_PIECE: Final = re.compile(rf"{_STRING}?|{_COMMENT}|{_REGEX}|%?\w+|[-=]>|\S")
_COMMENT_LINE: Final = re.compile(r"[\s\ufeff]*(?:#+|//+) ?(.*)")
_RULED_LINE: Final = re.compile(r"[-=*/#_\s]*")

DEFINITION: Final = re.compile(
    r"^[ \t]*(?:%override[ \t]+)?[?!]*(\w+)[ \t]*(\{[^}\n]*\})?[ \t]*(?:\.[ \t]*[+-]?\d+)?[ \t]*:",
    re.MULTILINE,
)
"""The head of a definition. Its groups are the name and a template's parameters."""


def pieces(text: str) -> Iterator[re.Match[str]]:
    """Each string, regular expression, comment, name and mark."""
    return _PIECE.finditer(text)


def bare(text: str) -> str:
    """With only the names and marks left."""
    return _QUOTED_OR_COMMENT.sub(" ", text)


def comment_above(lines_upwards: Iterable[str]) -> str:
    """What the comment lines directly above a definition say, without lines that only rule it off."""
    said = []
    for line in lines_upwards:
        comment = _COMMENT_LINE.match(line)
        if comment is None:
            break
        if not _RULED_LINE.fullmatch(comment[1]):
            said.append(comment[1].rstrip())
    return "\n".join(reversed(said))
