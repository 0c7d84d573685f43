"""Tells the comments of a grammar that describe its language from notes to whoever maintains it."""

import re
from typing import Final

_TO_THE_MAINTAINER: Final = re.compile(
    r"\b(TODO|FIXME|XXX|HACK|NOTE|NB|WIP)\b|(?i:"
    r"\b(la?lr|earley|lark|lexer|tokenizer|parser|transformer|regex|priority|priorities|ambigu\w+|conflicts?"
    r"|collisions?|work-?around|copyright|licen[cs]e|deprecated|(this|the) (rule|terminal|grammar))\b"
    r"|\b(issues?|bugs?|PR) #?\d|\(#\d)"
)
# A rule that is commented out, or an alternative of one.
_GRAMMAR_TEXT: Final = re.compile(r"""\s*([?!]*\w+(\.\d+)?\s*:.*["|/]|\|\s|%\w)""")


def for_readers(comment: str) -> str:
    """The comment, or nothing if it is about the grammar file."""
    lines = comment.split("\n")
    is_note = _TO_THE_MAINTAINER.search(comment) or any(map(_GRAMMAR_TEXT.match, lines))
    # With no word, it is a ruler or the number of a rule.
    return "" if is_note or not any(map(str.isalpha, comment)) else comment
