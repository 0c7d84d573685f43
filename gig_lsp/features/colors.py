"""Guesses what kind of thing a lexeme is, from its terminal's name and spellings and from its own text."""

import re
from collections.abc import Mapping
from itertools import cycle

from gig_lsp.features.presentation import NO_COLOR
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import Terminal

BY_TEXT = "?"
"""The terminal does not settle the colour."""
BY_SPELLING = "!"
"""The terminal lists texts of different kinds, as `"<" | "in"` does."""

# The first entry that matches a part of the terminal's name wins.
_BY_NAME = [
    (re.compile(pattern), color)
    for pattern, color in [
        (r"\w?COMMENTS?|REMARK|NEWLINES?|NL|EOL", "comment"),  # all that shows of a line end is its comment
        (r"UNQUOTED|BARE|NAME|CNAME|IDENT(IFIER)?|ID", BY_TEXT),
        (r"REGEXP?\d?", "regexp"),
        (r"\w*STRING|STR|CHARS?|HEREDOC|ESCAPED|QUOTED|URI|URL|PATH", "string"),
        (r"NUM(BER|ERAL)?|U?INT(EGER)?|FLOAT|DECIMAL|\w*DIGITS?|DATE|TIME", "number"),
        (r"HEADER|HEADING", "namespace"),
        (r"TAGS?|LINK|ANNOTATION|DECORATOR", "decorator"),
        (r"KEY|FIELD|PROPERTY|ATTR(IBUTE)?", "property"),
        (r"TYPE(NAME)?|LABEL|CURRENCY|UNIT", "type"),
        (r"RULE", "function"),
        (r"FUNC(TION)?|METHOD", "method"),
        (r"TERMINAL|CONST(ANT)?", "enumMember"),
        (r"PARAM(ETER)?|INDEX", "parameter"),
    ]
]
_WORD_CLASS_COLORS = ("variable", "function", "type", "property", "parameter", "enumMember", "macro")

_PUNCTUATION = frozenset("()[]{},;.")
_NUMBER = re.compile(r"[-+]?(?:0[xXbBoO][\da-fA-F_]+|(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[a-zA-Z]?")
_STRING = re.compile(r"""[a-zA-Z]{0,2}["'`]""")
_COMMENT = re.compile(r"#|//|/\*|--|;|%|\(\*")
_WORD = re.compile(r"[^\W\d]|[$@%:.]\w")


def guessed_colors(grammar: Grammar) -> list[str]:
    """For each terminal: a token type, NO_COLOR, or a colour still to be `settled`."""
    return grammar.table(_guessed)


def _guessed(grammar: Grammar) -> list[str]:
    # The classes of a lexicon only need telling apart.
    palette = cycle(_WORD_CLASS_COLORS)
    return [next(palette) if is_word_class(each) else _guess(each) for each in grammar.terminals]


def is_word_class(terminal: Terminal) -> bool:
    """A word that a rule spells out itself is a keyword."""
    return bool(terminal.words and terminal.name)


def chosen_colors(grammar: Grammar, chosen: Mapping[str, str]) -> dict[int, str]:
    """The terminals that a `gig.toml` names, by their own name or by their literal text."""
    return {
        terminal.id: chosen[key]
        for terminal in (grammar.terminals if chosen else ())
        for key in (terminal.spelling, terminal.name)
        if key and key in chosen
    }


def _guess(terminal: Terminal) -> str:
    if terminal.ignored:
        return "comment"
    if texts := terminal.spellings:
        kinds = {_of_fixed_text(text) for text in texts}
        if kinds == {"keyword"} and terminal.name.upper().startswith("TYPE"):
            return "type"
        return kinds.pop() if len(kinds) == 1 else BY_SPELLING
    parts = terminal.name.upper().split("_")
    return next((color for name, color in _BY_NAME if any(map(name.fullmatch, parts))), BY_TEXT)


def _of_fixed_text(text: str) -> str:
    text = text.strip()
    if _STRING.match(text):
        return "string"
    if _NUMBER.fullmatch(text) or text[:1].isdigit():
        return "number"
    if any(map(str.isalpha, text)):
        return "keyword"
    return NO_COLOR if _PUNCTUATION.issuperset(text) and len(text) < 3 else "operator"


def settled(color: str, text: str) -> str:
    """A lexeme's colour, from its terminal's and from how its text begins."""
    return (
        _of_open_text(text) if color == BY_TEXT else _of_fixed_text(text) if color == BY_SPELLING else color
    )


def _of_open_text(text: str) -> str:
    text = text.strip()
    if _NUMBER.fullmatch(text):
        return "number"
    if _STRING.match(text):
        return "string"
    if _WORD.match(text) and not text.startswith("% "):
        return "variable"
    if len(text) > 2 and _COMMENT.match(text):
        return "comment"
    if text[:1].isdigit():
        return "number"
    if len(text) > 3 and any(map(str.isalnum, text)):
        return "string"
    return NO_COLOR if _PUNCTUATION.issuperset(text) else "operator"
