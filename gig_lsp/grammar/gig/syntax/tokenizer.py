"""Splits a `.gig` file into statements, and those into tokens."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import regex

from gig_lsp.grammar.gig.syntax.ast import MARK, NAME, REGEX, STRING, Token
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted

_TOKEN = regex.compile(
    r"""
      (?P<space>[\s\ufeff]+)
    | (?P<comment>\#.*)
    | (?P<string>"(?P<body>(?:[^"\\]|\\.)*+)"(?P<flags>i\b)?)
    | (?P<regex>/(?P<body>(?:[^/\\]|\\.)*+)/(?P<flags>[a-z]*))
    | (?P<mark>=>|\.\.\.|_(?!\w)|[][(){}<>,;:=*?&@|+])
    | (?P<name>-[0-9]+|\w+(?:[-'’]\w+)*)
    """,
    regex.VERBOSE,
)
_ESCAPE = regex.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}|U0010[0-9a-fA-F]{4}|.)")
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "\\": "\\", '"': '"'}
_ADVICE = {
    '"': 'This string has no closing `"` on its line.',
    "/": "This regex has no closing `/` on its line. A comment starts with `#`.",
    "'": 'A literal goes in double quotes: `"text"`.',
    "“": 'A literal goes in straight quotes: `"text"`.',
}


@dataclass
class Statement:
    doc: str
    tokens: list[Token] = field(default_factory=list)
    problem: Problem | None = None


def statements(text: str, path: str) -> list[Statement]:
    found: list[Statement] = []
    comments: list[str] = []
    offset = 0
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.lstrip("\ufeff")
        content = bare.strip()
        if content.startswith("#"):
            comments.append(content.lstrip("#").strip())
        else:
            if content and not (found and (bare[0].isspace() or bare[0] in "])")):
                found.append(Statement("\n".join(comments)))
            comments = []
            if content and found[-1].problem is None:
                try:
                    found[-1].tokens.extend(_tokens(line, path, number, offset))
                except ProblemError as error:
                    found[-1].problem = error.problem
        offset += len(line) + 1
    return found


def _tokens(line: str, path: str, number: int, offset: int) -> Iterator[Token]:
    at = 0
    while at < len(line):
        match = _TOKEN.match(line, at)
        if match is None:
            stray = f'{quoted(line[at])} has no meaning here. A literal goes in double quotes: `"text"`.'
            if line.startswith(("->", "→", "⇒"), at):
                stray = "Write `=>` between a pattern and its addendum, and `>` for a parent-of edge."
            raise ProblemError(Place(path, number, at + 1, 1), _ADVICE.get(line[at], stray))
        kind = next((kind for kind in (NAME, MARK, STRING, REGEX) if match[kind]), None)
        if kind is not None:
            place = Place(path, number, at + 1, match.end() - at)
            body = match["body"] or ""
            value = _unescape(body, place) if kind == STRING else body
            spaced = at == 0 or line[at - 1].isspace()
            yield Token(kind, match[0], place, offset + at, value, match["flags"] or "", spaced)
        at = match.end()


def _unescape(body: str, place: Place) -> str:
    def meaning(match: regex.Match[str]) -> str:
        code = match[1]
        if len(code) > 1:
            return chr(int(code[1:], 16))
        if code not in _ESCAPED:
            raise ProblemError(place, f"{quoted(match[0])} is not an escape. Write `\\\\` for a backslash.")
        return _ESCAPED[code]

    return _ESCAPE.sub(meaning, body)
