"""The habits of writing that hold across languages: which marks pair up, quote, separate and cling."""

import unicodedata
from typing import Final

QUOTES: Final = "\"'`"
SEPARATORS: Final = (",", ";")
BINDERS: Final = ("=", ":=", "<-")
"""Between a name and its value."""
ACCESSORS: Final = (".", "::", "->", "?.")
"""Between a thing and its member."""
CLINGS_LEFT: Final = (*SEPARATORS, ":", ".", "?")
"""Written with no space before them."""
CLOSING_TAG: Final = "</"
BEGINS_BODY: Final = "begin"
"""The one keyword that is laid out as a brace is."""
ENDS_BINDINGS: Final = "in"
"""What follows `let a = b in` is no deeper than the `let`."""
COMMENT_MARKS: Final = ("#", "//", "--", ";", "%", "/*", "(*", "{-", "<!--")
CONFLICT_MARKS: Final = ("<<<<<<<", "=======", ">>>>>>>")
"""How version control begins, parts and ends the two sides of a merge conflict."""

_LOOK_ALIKES: Final = {
    **dict.fromkeys("\u201c\u201d\u201e\u2033", '"'),
    **dict.fromkeys("\u2018\u2019\u201a\u2032\u00b4", "'"),
    "\u2212": "-",
    "\u00d7": "*",
    "\u2264": "<=",
    "\u2265": ">=",
    "\u2260": "!=",
}
_ANGLES: Final = {"<": ">", "«": "»"}


def _mirror(char: str) -> str:
    """The closing bracket for an opening one, or else nothing."""
    if unicodedata.category(char) != "Ps":
        return _ANGLES.get(char, "")
    return next((c for c in (chr(ord(char) + 1), chr(ord(char) + 2)) if unicodedata.category(c) == "Pe"), "")


def _closes(char: str) -> bool:
    return unicodedata.category(char) == "Pe" or char in _ANGLES.values()


def wanted_closers(text: str) -> str:
    """The brackets that would close those of a lexeme such as `${`. Nothing if it closes any itself."""
    return "" if any(map(_closes, text)) else "".join(map(_mirror, reversed(text)))


def own_closers(text: str) -> str:
    """The closing brackets in a lexeme such as `%}`. Nothing if it opens any."""
    return "" if any(map(_mirror, text)) else "".join(filter(_closes, text))


def is_angle(text: str) -> bool:
    """Unlike other brackets, these are as often operators."""
    return any(char in "<>" for char in text)


def plain_form(char: str) -> str | None:
    """The ASCII that a pasted character stands for, if it is a look-alike: empty for an invisible one."""
    if char.isascii() or char.isalnum():
        return None
    if char in _LOOK_ALIKES:
        return _LOOK_ALIKES[char]
    kind, folded = unicodedata.category(char), unicodedata.normalize("NFKC", char)
    return {"Zs": " ", "Cf": "", "Pd": "-"}.get(kind, folded if folded.isascii() else None)
