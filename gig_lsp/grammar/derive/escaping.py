"""Writes literals and regular expressions in `.gig` syntax, each on one line."""

import re

_NAMED_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f"}
_PIECE = re.compile(
    r"""
      \\.
    | \[ \^? \]? (?: \[:\^?\w+:\] | \\. | [^\]\\] )* \]
    | \(\?\# [^)]* \)
    | \(\? (?P<on>[a-zA-Z]*) (?: -(?P<off>[a-zA-Z]+) )? [:)]
    | .
    """,
    re.VERBOSE | re.DOTALL,
)
_NEEDS_ESCAPE = re.compile(r"\\?(.)", re.DOTALL)


def literal(text: str, ignore_case: bool = False) -> str:
    body = "".join("\\" + char if char in '\\"' else _printable(char) for char in text)
    return f'"{body}"i' if ignore_case else f'"{body}"'


def regex(source: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        if match[1] == "/":
            return r"\/"
        return match[0] if match[1].isprintable() else _printable(match[1])

    return f"/{_NEEDS_ESCAPE.sub(escaped, _without_layout(source))}/"


def _without_layout(source: str) -> str:
    """Drops the white space and comments of verbose parts, whose line ends would otherwise become text."""
    kept = []
    verbose = [False]
    at = 0
    while found := _PIECE.match(source, at):
        piece, at = found[0], found.end()
        if piece == "(":
            verbose.append(verbose[-1])
        elif found["on"] is not None:
            inside = ("x" in found["on"] or verbose[-1]) and "x" not in (found["off"] or "")
            verbose[len(verbose) - piece.endswith(")") :] = [inside]
        elif piece == ")" and len(verbose) > 1:
            verbose.pop()
        elif verbose[-1] and piece == "#":
            at = source.find("\n", at) + 1 or len(source)
            continue
        elif verbose[-1] and piece in " \t\n\r\f\v":
            continue
        kept.append(piece)
    return "".join(kept)


def _printable(char: str) -> str:
    if char.isprintable():
        return char
    return _NAMED_ESCAPES.get(char) or char.encode("unicode_escape").decode()
