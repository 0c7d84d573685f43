"""The texts that a terminal can have, where they are few enough to list.

`BOOL: "true" | "false"` reaches us as a regular expression, yet its lexemes are keywords.
"""

import importlib
import re
import warnings
from typing import Any

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import Terminal

MOST_SPELLINGS = 500
MOST_IN_A_CLASS = 8
"""`[+-]` is a choice of operators; `[0-9]` is not worth listing."""

# The standard library's own reader of regular expressions, on which Lark relies too.
_reader = importlib.import_module("re._parser")


class _TooMany(Exception):
    pass


def spellings(grammar: Grammar, terminal: Terminal) -> tuple[str, ...]:
    """Empty for an open class, such as names or numbers."""
    known = grammar.cache.setdefault("spellings", {})
    assert isinstance(known, dict)
    if terminal.id not in known:
        known[terminal.id] = _spellings(terminal)
    found: tuple[str, ...] = known[terminal.id]
    return found


def _spellings(terminal: Terminal) -> tuple[str, ...]:
    if terminal.literal is not None:
        return (terminal.literal,)
    if terminal.pattern is None:
        return terminal.words
    try:
        with warnings.catch_warnings(action="ignore"):
            texts = _sequence(_reader.parse(terminal.pattern.source))
    except (_TooMany, re.error, RecursionError, OverflowError):
        return ()
    return tuple(dict.fromkeys(filter(None, texts)))


def _sequence(items: Any) -> list[str]:
    texts = [""]
    for operator, argument in items:
        tails = _item(operator.name, argument)
        if len(texts) * len(tails) > MOST_SPELLINGS:
            raise _TooMany
        texts = [text + tail for text in texts for tail in tails]
    return texts


def _item(operator: str, argument: Any) -> list[str]:
    match operator:
        case "LITERAL":
            return [chr(argument)]
        case "CATEGORY" if argument.name == "CATEGORY_SPACE":
            return [" "]
        case "IN" if len(argument) <= MOST_IN_A_CLASS:
            return [text for inner, value in argument for text in _item(inner.name, value)]
        case "BRANCH":
            return [text for branch in argument[1] for text in _sequence(branch)]
        case "SUBPATTERN":
            return _sequence(argument[-1])
        case "MAX_REPEAT" | "MIN_REPEAT":
            least, most, body = argument
            texts = _sequence(body)
            if most == 1 or (texts == [" "] and least):
                return texts if least else ["", *texts]
        case "AT" | "ASSERT" | "ASSERT_NOT":
            return [""]
    raise _TooMany
