"""Where each key and array item of a TOML text is. Neither tomllib nor tomlkit keeps that."""

import re
from collections.abc import Iterator
from itertools import islice

from gig_lsp.text.place import Place, place_of
from gig_lsp.text.store import Text

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""  \#[^\n]*
        | "{3}(?:\\.|[^\\])*?"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^\\"])*" | '[^']*'
        | [\[\]{}=,\n] | [^\s\[\]{}=,."'\#]+""",
    re.VERBOSE | re.DOTALL,
)
# One character of a basic string, after any escaped line ends.
_CHARACTER = re.compile(r"(?:\\[ \t]*\n\s*)*(\\u.{4}|\\U.{8}|\\.|.)", re.DOTALL)


class TomlPlaces:
    """The text must be valid TOML."""

    def __init__(self, text: str, path: str) -> None:
        self._path = path
        self._text = Text(text)
        self._spans: dict[KeyPath, tuple[int, int]] = {}
        self._values: dict[KeyPath, tuple[int, str]] = {}
        for key, span in _keys(text):
            self._spans.setdefault(key, span)
            self._values[key] = span[0], text[span[0] : span[1]]

    def __getitem__(self, key: KeyPath) -> Place:
        """Falls back on the nearest table around a key that is not there."""
        while key and key not in self._spans:
            key = key[:-1]
        start, end = self._spans.get(key, (0, 0))
        return place_of(self._path, self._text, self._text.from_raw(start), end - start)

    def within(self, key: KeyPath, offset: int, length: int) -> Place:
        """Of a part of a string, by its offset in the string's value."""
        start, written = self._values.get(key, (0, ""))
        opening = re.match(r"""(?:"{3}|'{3})\n?|["']""", written)
        if opening is None:
            return self[key]
        at = opening.end()
        if written[0] == '"':
            characters = _CHARACTER.finditer(written, at)
            at = next((each.start(1) for each in islice(characters, offset, None)), at)
        else:
            at += offset
        return place_of(self._path, self._text, self._text.from_raw(start + at), max(length, 1))


def _keys(text: str) -> Iterator[tuple[KeyPath, tuple[int, int]]]:
    table: KeyPath = ()
    key: KeyPath = ()
    lengths: dict[KeyPath, int] = {}  # of arrays of tables
    brackets: list[tuple[str, KeyPath]] = []  # the open ones, each with the key of its value
    in_key, header = True, 0
    name = (0, 0)  # the span of the latest part of a key
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word[0] == "#" or (word == "\n" and brackets):
            continue
        if word == "\n":
            key, in_key, header = table, True, 0
        elif word == "[" and in_key:
            key, header = (), header + 1
        elif word == "]" and not brackets:
            if header == 2:
                lengths[key] = lengths.get(key, 0) + 1
                key = (*key, lengths[key] - 1)
                yield key, name
            table, header = key, 0
        elif word in ("[", "{"):
            yield key, token.span()
            brackets.append((word, key))
            key, in_key = ((*key, 0), False) if word == "[" else (key, True)
        elif word in ("]", "}"):
            key, in_key = brackets.pop()[1], False
        elif word == ",":
            bracket, outer = brackets[-1]
            key, in_key = ((*outer, int(key[-1]) + 1), False) if bracket == "[" else (outer, True)
        elif word == "=":
            in_key = False
        else:
            if in_key:
                if header and key in lengths:
                    key = (*key, lengths[key] - 1)
                key, name = (*key, word.strip("\"'")), token.span()
            yield key, token.span()
