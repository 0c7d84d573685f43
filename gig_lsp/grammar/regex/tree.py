"""Reads a regular expression into a tree, and writes out the variants of it that the lexer needs.

The tree is that of the standard library's own parser, which Lark relies on too.
"""

import importlib
import itertools
import re
import warnings
from typing import Any, Final

_PARSER: Final[Any] = importlib.import_module("re._parser")
_UNBOUNDED: Final[int] = int(_PARSER.MAXREPEAT)

# The standard parser does not know `\p{...}`, so private-use characters stand in for such classes.
_PROPERTY: Final = re.compile(r"\\[pP]\{[^}]*\}|\\.", re.DOTALL)
_FIRST_STAND_IN: Final = 0x10FF00

ATOMS: Final = ("LITERAL", "NOT_LITERAL", "IN", "ANY")
REPEATS: Final = {"MAX_REPEAT": "", "MIN_REPEAT": "?", "POSSESSIVE_REPEAT": "+"}
_FLAGS: Final = {"i": re.I.value, "s": re.S.value, "m": re.M.value, "a": re.A.value}
_CATEGORIES: Final = {"DIGIT": "d", "SPACE": "s", "WORD": "w"}
_POSITIONS: Final = {
    "AT_BEGINNING": "^",
    "AT_BEGINNING_STRING": r"\A",
    "AT_BOUNDARY": r"\b",
    "AT_NON_BOUNDARY": r"\B",
    "AT_END": "$",
    "AT_END_STRING": r"\Z",
}
_REFERENCE: Final = re.compile(r"\\[1-9]|\(\?P=|\(\?\(")
_DOT_OR_NEWLINE: Final = [str([("ANY", None)]), str([("LITERAL", 10)])]
_MOST_TEXTS: Final = 300

Items = list[tuple[str, Any]]


def items_of(sequence: Any) -> Items:
    """A sequence's parts, less a CR before an LF: the lexer sees every line end as one LF."""
    items = [(str(op), value) for op, value in sequence]
    return [
        item
        for index, item in enumerate(items)
        if not (item == ("LITERAL", 13) and items[index + 1 : index + 2] == [("LITERAL", 10)])
    ]


def is_atom(sequence: Any) -> bool:
    """Whether it matches exactly one character."""
    items = items_of(sequence)
    if len(items) != 1:
        return False
    op, value = items[0]
    if op == "BRANCH":
        return all(is_atom(branch) for branch in value[1])
    return op in ATOMS or (op == "SUBPATTERN" and is_atom(value[3]))


def _with_flags(source: str, on: int, off: int = 0) -> str:
    added = "".join(name for name, bit in _FLAGS.items() if on & bit)
    removed = "".join(name for name, bit in _FLAGS.items() if off & bit)
    return f"(?{added}{'-' if removed else ''}{removed}:{source})"


def _times(least: int, most: int) -> str:
    return f"{{{least},{'' if most >= _UNBOUNDED else most}}}"


class RegexTree:
    """Raises `re.error` for syntax that only the `regex` package knows."""

    def __init__(self, source: str) -> None:
        self._properties: dict[int, str] = {}
        self._groups: dict[int, Any] = {}
        # Capturing is slow, so groups are kept only if something may refer to one.
        self._refers = _REFERENCE.search(source) is not None
        self.behind = 1
        """How many characters before its start a match may read."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            self.tree = _PARSER.parse(_PROPERTY.sub(self._stand_in, source))
        self.flags = int(self.tree.state.flags)
        self.may_be_empty = int(self.tree.getwidth()[0]) == 0
        self.has_properties = bool(self._properties)
        self.source = _with_flags(self._write(self.tree, False), self.flags)

    def probe(self) -> str:
        """A pattern that matches up to the end of a text whenever the original would look that far.

        Each part may also match the end of the text. The probe backtracks as the original does until it
        first meets the end, and from there on nothing can fail.
        """
        return _with_flags(self._write(self.tree, True), self.flags)

    def first(self) -> str:
        """A pattern for every character that a match can begin with, and perhaps some more."""
        return _with_flags(self._first(self.tree)[0], self.flags)

    def texts(self) -> tuple[str, ...]:
        """All that it matches, letter case aside, if that is a short list."""
        return tuple(dict.fromkeys(self._texts(self.tree) or ()))

    def _stand_in(self, escape: re.Match[str]) -> str:
        if len(escape[0]) == 2:
            return escape[0]
        code = _FIRST_STAND_IN + len(self._properties)
        self._properties[code] = escape[0]
        return chr(code)

    def _char(self, code: int) -> str:
        return self._properties.get(code) or (chr(code) if chr(code).isalnum() else f"\\U{code:08x}")

    def is_plain(self, code: int) -> bool:
        """Whether a literal of the tree is that character, and no stand-in for a property."""
        return code not in self._properties

    def atom(self, op: str, value: Any) -> str:
        if op == "LITERAL":
            return self._char(value)
        if op == "NOT_LITERAL":
            return f"[^{self._char(value)}]"
        if op == "ANY":
            return "."
        if op == "NEGATE":
            return "^"
        if op == "RANGE":
            return f"{self._char(value[0])}-{self._char(value[1])}"
        if op == "CATEGORY":
            letter = _CATEGORIES[str(value).rsplit("_", 1)[1]]
            return "\\" + (letter.upper() if "_NOT_" in str(value) else letter)
        return "[" + "".join(self.atom(str(kind), member) for kind, member in value) + "]"

    def _write(self, sequence: Any, probe: bool) -> str:
        return "".join(self._write_item(op, value, probe) for op, value in items_of(sequence))

    def _write_item(self, op: str, value: Any, probe: bool) -> str:
        if op in ATOMS:
            return rf"(?:{self.atom(op, value)}|\Z)" if probe else self.atom(op, value)
        if op in REPEATS:
            return self._write_repeat(value[0], value[1], value[2], REPEATS[op], probe)
        if op == "BRANCH":
            if not probe and sorted(map(str, map(items_of, value[1]))) == _DOT_OR_NEWLINE:
                return "(?s:.)"
            branches = "|".join(self._write(branch, probe) for branch in value[1])
            # Single characters that overlap, as in `([^']|\s)+`, would be tried in every combination.
            return f"(?:(?={branches})(?s:.))" if is_atom([(op, value)]) and not probe else f"(?:{branches})"
        if op == "SUBPATTERN":
            group, on, off, inner = value
            if group is None or not self._refers:
                return _with_flags(self._write(inner, probe), on, off)
            self._groups[group] = inner
            return f"(?P<g{group}>{self._write(inner, probe)})"
        if op == "ATOMIC_GROUP":
            return f"(?>{self._write(value, probe)})"
        if op == "GROUPREF_EXISTS":
            otherwise = self._write(value[2], probe) if value[2] else ""
            return f"(?(g{value[0]}){self._write(value[1], probe)}|{otherwise})"
        exact, reaches_end = self._write_test(op, value, probe)
        return rf"(?:{reaches_end}\Z|{exact})" if probe else exact

    def _write_test(self, op: str, value: Any, probe: bool) -> tuple[str, str]:
        """A back-reference or an assertion, and what its probe matches when it meets the end."""
        if op == "GROUPREF":
            return f"(?P=g{value})", self._write(self._groups[value], True) if probe else ""
        if op == "AT":
            return _POSITIONS[str(value)], r"\n?" if str(value).startswith("AT_END") else ""
        if op == "FAILURE":
            return "(?!)", ""
        direction, inner = value
        sign = "=" if op == "ASSERT" else "!"
        if direction > 0:
            return f"(?{sign}{self._write(inner, False)})", f"(?>{self._write(inner, True)})" if probe else ""
        if not probe:
            self.behind += int(inner.getwidth()[1])
        return f"(?<{sign}{self._write(inner, False)})", ""

    def _write_repeat(self, least: int, most: int, inner: Any, mood: str, probe: bool) -> str:
        if not (probe and is_atom(inner)):
            return f"(?:{self._write(inner, probe)}){_times(least, most)}{mood}"
        atom = f"(?:{self._write(inner, False)})"
        run = atom + _times(least, most) + mood
        return rf"(?:{run}|{atom}{_times(0, least - 1)}\Z)" if least else run

    def _first(self, sequence: Any) -> tuple[str, bool]:
        """The first characters of a sequence, and whether it may match nothing."""
        found: list[str] = []
        for op, value in items_of(sequence):
            source, empty = "", True
            if op in ATOMS:
                source, empty = self.atom(op, value), False
            elif op in REPEATS:
                source, empty = self._first(value[2])
                empty = empty or value[0] == 0
            elif op == "BRANCH":
                branches = [self._first(branch) for branch in value[1]]
                source, empty = "|".join(b[0] for b in branches if b[0]), any(b[1] for b in branches)
            elif op == "SUBPATTERN":
                source, empty = self._first(value[3])
                source = source and _with_flags(source, value[1], value[2])
            elif op == "ATOMIC_GROUP":
                source, empty = self._first(value)
            elif op.startswith("GROUPREF"):
                source = "(?s:.)"
            if source:
                found.append(source)
            if not empty:
                return "|".join(found), False
        return "|".join(found), True

    def _texts(self, sequence: Any) -> list[str] | None:
        texts = [""]
        for op, value in items_of(sequence):
            options: list[list[str] | None]
            if op == "LITERAL" and self.is_plain(value):
                options = [[chr(value)]]
            elif op == "IN":
                options = [self._texts([member]) for member in value]
            elif op == "BRANCH":
                options = [self._texts(branch) for branch in value[1]]
            elif op == "SUBPATTERN":
                options = [self._texts(value[3])]
            elif op in REPEATS and value[:2] == (0, 1):
                options = [[""], self._texts(value[2])]
            elif op in ("AT", "ASSERT", "ASSERT_NOT"):
                continue
            else:
                return None
            if None in options:
                return None
            endings = [text for option in options for text in option or ()]
            if len(texts) * len(endings) > _MOST_TEXTS:
                return None
            texts = [head + tail for head, tail in itertools.product(texts, endings)]
        return texts
