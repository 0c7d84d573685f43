"""The colour of each terminal: from its role, refined by its name, or else left to each lexeme's text."""

import re
from collections import Counter
from itertools import cycle
from typing import Final

from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import QUOTES, SEPARATORS, is_angle, own_closers, wanted_closers
from gig_lsp.profile.shape import Shape

NO_COLOR: Final = "none"
BY_TEXT: Final = "?"
"""The terminal does not settle the colour."""
BY_SPELLING: Final = "!"
"""The terminal lists texts of different kinds, as `"<" | "in"` does."""

# The first entry that matches a part of the terminal's name wins.
_BY_NAME: Final = [
    (re.compile(pattern), color)
    for pattern, color in [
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
_WORD_CLASS_COLORS: Final = (
    "function",
    "type",
    "keyword",
    "string",
    "number",
    "enumMember",
    "regexp",
    "macro",
)
"""Unlike `variable` and its kin, the usual themes show these apart from plain text and from one another."""

_NUMBER: Final = re.compile(
    r"[-+]?(?:0[xXbBoO][\da-fA-F_]+|(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[a-zA-Z]?"
)
_STRING: Final = re.compile(f"[a-zA-Z]{{0,2}}[{QUOTES}]")
_WORD: Final = re.compile(r"[^\W\d]|[$@%:.]\w")


def terminal_colors(shape: Shape, roles: list[Role]) -> list[str]:
    """For each terminal: a token type, NO_COLOR, or a colour still to be `settled`."""
    colors = [
        _color(terminal.name, shape.spellings[terminal.id], roles[terminal.id])
        for terminal in shape.terminals
    ]
    for terminal, color in _word_class_colors(shape).items():
        colors[terminal] = color
    return colors


def settled(color: str, text: str) -> str:
    """A lexeme's colour, from its terminal's and from how its text begins."""
    if color == BY_TEXT:
        return "variable" if text.isidentifier() else _of_open_text(text.strip())
    return _of_fixed_text(text.strip()) if color == BY_SPELLING else color


def _color(name: str, spellings: tuple[str, ...], role: Role) -> str:
    if role in (Role.LAYOUT, Role.COMMENT):
        return "comment"  # all that shows of a line end is its comment
    parts = name.upper().split("_")
    by_name = next((color for pattern, color in _BY_NAME if any(map(pattern.fullmatch, parts))), BY_TEXT)
    if role is Role.STRING:
        return "regexp" if by_name == "regexp" else "string"
    if role is Role.KEYWORD:
        return "type" if parts[0].startswith("TYPE") and len(spellings) > 1 else "keyword"
    if role is Role.MARK:
        kinds = set(map(_of_fixed_text, spellings))
        return kinds.pop() if len(kinds) == 1 else BY_SPELLING
    return "number" if role is Role.NUMBER else by_name


def _word_class_colors(shape: Shape) -> dict[int, str]:
    """A word's class is the commonest atom of the nodes above it, so that all verbs look alike."""
    atoms: dict[int, list[str]] = {}
    for production in shape.productions:
        if (
            len(production.rhs) == 1
            and shape.is_terminal(word := production.rhs[0])
            and shape.terminals[word].words
        ):
            atoms.setdefault(word, []).extend(production.label)
    counts = Counter(
        atom for word, own in atoms.items() if shape.roles[word] is Role.WORD for atom in set(own)
    )
    palette = dict(zip((atom for atom, _ in counts.most_common()), cycle(_WORD_CLASS_COLORS), strict=False))
    return {
        word: palette[max(own, key=counts.__getitem__)] for word, own in atoms.items() if counts.keys() & own
    }


def _of_fixed_text(text: str) -> str:
    if _STRING.match(text):
        return "string"
    if _NUMBER.fullmatch(text) or text[:1].isdigit():
        return "number"
    if any(map(str.isalpha, text)):
        return "keyword"
    return NO_COLOR if len(text) < 3 and _is_punctuation(text) else "operator"


def _of_open_text(text: str) -> str:
    if _NUMBER.fullmatch(text):
        return "number"
    if _STRING.match(text):
        return "string"
    if _WORD.match(text):
        return "variable"
    if text[:1].isdigit():
        return "number"
    if len(text) > 3 and any(map(str.isalnum, text)):
        return "string"
    return NO_COLOR if _is_punctuation(text) else "operator"


def _is_punctuation(text: str) -> bool:
    return not is_angle(text) and all(
        c in (*SEPARATORS, ".") or wanted_closers(c) or own_closers(c) for c in text
    )
