"""The wording of messages: quoting, articles and lists."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import groupby
from typing import Final

MOST_LISTED: Final = 6
_MOST_CHOICES: Final = 12
_WORDS: Final = re.compile(r"[A-Z]+(?![a-z])\d*|[^\W_][^\W_A-Z]*")
_ABBREVIATIONS: Final = {
    "arg": "argument",
    "args": "arguments",
    "attr": "attribute",
    "bool": "boolean",
    "char": "character",
    "cond": "condition",
    "const": "constant",
    "dcl": "declaration",
    "decl": "declaration",
    "def": "definition",
    "elem": "element",
    "exp": "expression",
    "expr": "expression",
    "exprs": "expressions",
    "func": "function",
    "id": "identifier",
    "ident": "identifier",
    "imag": "imaginary",
    "int": "integer",
    "lit": "literal",
    "num": "number",
    "op": "operator",
    "param": "parameter",
    "params": "parameters",
    "ref": "reference",
    "spec": "specification",
    "stat": "statement",
    "stmt": "statement",
    "stmts": "statements",
    "str": "string",
    "val": "value",
    "var": "variable",
    "cname": "name",
}


def quoted(text: str, most: int = 40) -> str:
    """Users' text as a message shows it: in backticks, on one line, with nothing a terminal would obey."""
    shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text[:most])
    return f"`{shown}…`" if len(text) > most else f"`{shown}`"


def with_article(noun: str) -> str:
    return f"an {noun}" if noun[:1].lower() in "aeio" or noun[:2].lower() == "un" else f"a {noun}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def words_of(name: str) -> list[str]:
    """Those of a rule's or terminal's name, with the usual abbreviations spelt out."""
    return [_ABBREVIATIONS.get(word.lower(), word.lower()) for word in _WORDS.findall(name)]


def noun_for(name: str) -> str:
    """How a message speaks of a rule or terminal: `ESCAPED_STRING` is "an escaped string"."""
    noun = " ".join(words_of(name)) or name
    is_plural = len(noun) > 3 and noun.endswith("s") and not noun.endswith(("ss", "us", "is", "as"))
    return noun if is_plural else with_article(noun)


def nearest(word: str, right: Iterable[str]) -> str | None:
    """The right word that a wrong one was most likely meant to be, whatever its case."""
    folded = {each.lower(): each for each in right if each != word}
    return next((folded[near] for near in get_close_matches(word.lower(), folded, n=1)), None)


def did_you_mean(word: str, right: Iterable[str]) -> str:
    """Empty when no right word is near."""
    near = nearest(word, right)
    return "" if near is None else f"Did you mean {quoted(near)}?"


def suggestion(word: str, right: Iterable[str]) -> str:
    """A sentence that gives the nearest right word, or else the first few."""
    choices = list(dict.fromkeys(right))
    listed = ", ".join(map(quoted, choices[:_MOST_CHOICES]))
    return (
        did_you_mean(word, choices) or f"Expected one of {listed}{', …' if choices[_MOST_CHOICES:] else '.'}"
    )


def any_of(names: Sequence[str]) -> str:
    if len(names) > MOST_LISTED:
        names = [*names[: MOST_LISTED - 1], "something else"]
    return _joined(names, "or")


def all_of(names: Sequence[str]) -> str:
    runs = [(name, sum(1 for _ in run)) for name, run in groupby(names)]
    listed = [name if count == 1 else f"{name} ({count:,} times)" for name, count in runs[:MOST_LISTED]]
    if len(runs) > MOST_LISTED:
        listed.append(f"{sum(count for _, count in runs[MOST_LISTED:]):,} more")
    return _joined(listed, "and")


def _joined(names: Sequence[str], conjunction: str) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {conjunction} {names[-1]}"
