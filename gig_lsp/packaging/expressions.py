"""A regular expression in parts that every editor's dialect has, with no flags and no named classes."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Final

import regex

from gig_lsp.grammar.regex.tree import ATOMS, REPEATS, RegexTree, items_of

_ASCII: Final = [chr(code) for code in range(1, 128)]
_BEYOND_ASCII: Final = "éÉжЖαΩ中"
"""A class that has one of these is taken to have all that is not ASCII, which is near enough for colours."""
_LONGEST_LISTED_RANGE: Final = 256
_MOST_TIMES: Final = 1000
"""A repetition with a higher bound counts as having none."""
_EDGES: Final = {
    "AT_BEGINNING": "^",
    "AT_BEGINNING_STRING": "^",
    "AT_END": "$",
    "AT_END_STRING": "$",
    "AT_BOUNDARY": r"\b",
    "AT_NON_BOUNDARY": r"\B",
}


class Untranslatable(Exception):
    """The expression uses something that an editor's dialect lacks."""


@dataclass(frozen=True)
class Characters:
    listed: str
    negated: bool = False

    def has(self, character: str) -> bool:
        return (character in self.listed) != self.negated


@dataclass(frozen=True)
class Choice:
    options: tuple[Expression, ...]


@dataclass(frozen=True)
class Repeat:
    body: Expression
    least: int
    most: int | None
    lazy: bool


@dataclass(frozen=True)
class Look:
    body: Expression
    behind: bool
    negated: bool


@dataclass(frozen=True)
class Atomic:
    body: Expression


@dataclass(frozen=True)
class Group:
    """One that something refers to."""

    number: int
    body: Expression


@dataclass(frozen=True)
class Reference:
    number: int


@dataclass(frozen=True)
class Edge:
    sign: str


Part = Characters | Choice | Repeat | Look | Atomic | Group | Reference | Edge
Expression = tuple[Part, ...]


def expression_of(source: str) -> Expression:
    """Raises Untranslatable."""
    try:
        reader = _Reader(RegexTree(source))
        # The first reading finds out which groups are referred to.
        first = reader.whole()
        return reader.whole() if reader.referred else first
    except (re.error, regex.error, OverflowError, RecursionError) as error:
        raise Untranslatable from error


def least_width(expression: Expression) -> int:
    """How many characters a match takes from a line, whose end is not one of them."""
    width = 0
    for part in expression:
        match part:
            case Characters():
                width += not is_line_end(part)
            case Choice(options):
                width += min(map(least_width, options))
            case Repeat(body, least):
                width += least * least_width(body)
            case Atomic(body) | Group(_, body):
                width += least_width(body)
            case Reference():
                width += 1
    return width


def may_take(expression: Expression, character: str) -> bool:
    return any(
        part.has(character)
        if isinstance(part, Characters)
        else any(may_take(inner, character) for inner in bodies(part))
        for part in expression
    )


def bodies(part: Part) -> tuple[Expression, ...]:
    """The expressions inside a part that take text."""
    if isinstance(part, Choice):
        return part.options
    return (part.body,) if isinstance(part, Repeat | Atomic | Group) else ()


def is_line_end(characters: Characters) -> bool:
    return not characters.negated and not characters.listed.strip("\r\n")


class _Reader:
    def __init__(self, tree: RegexTree) -> None:
        self._tree = tree
        self.referred: set[int] = set()

    def whole(self) -> Expression:
        return self._sequence(self._tree.tree, self._tree.flags)

    def _sequence(self, sequence: Any, flags: int) -> Expression:
        return tuple(part for op, value in items_of(sequence) for part in self._parts(op, value, flags))

    def _parts(self, op: str, value: Any, flags: int) -> Expression:
        if op in ATOMS:
            return (self._characters(op, value, flags),)
        if op in REPEATS:
            least, most, body = value
            bound = None if most > _MOST_TIMES else int(most)
            repeat = Repeat(self._sequence(body, flags), min(least, _MOST_TIMES), bound, op == "MIN_REPEAT")
            return (Atomic((repeat,)),) if op == "POSSESSIVE_REPEAT" else (repeat,)
        if op == "BRANCH":
            return (Choice(tuple(self._sequence(branch, flags) for branch in value[1])),)
        if op == "SUBPATTERN":
            number, on, off, body = value
            inner = self._sequence(body, (flags | on) & ~off)
            return (Group(number, inner),) if number in self.referred else inner
        if op == "ATOMIC_GROUP":
            return (Atomic(self._sequence(value, flags)),)
        if op in ("ASSERT", "ASSERT_NOT"):
            return (Look(self._sequence(value[1], flags), value[0] < 0, op == "ASSERT_NOT"),)
        if op == "GROUPREF":
            self.referred.add(value)
            return (Reference(value),)
        if op == "AT":
            return (Edge(_EDGES[str(value)]),)
        raise Untranslatable

    def _characters(self, op: str, value: Any, flags: int) -> Characters:
        """Found by trying it, since dialects differ in their classes and in how they ignore case."""
        members = [(str(kind), each) for kind, each in value] if op == "IN" else [(op, value)]
        codes = [code for kind, code in members if kind.endswith("LITERAL")]
        ranges = [range(each[0], each[1] + 1) for kind, each in members if kind == "RANGE"]
        codes += [code for each in ranges if len(each) <= _LONGEST_LISTED_RANGE for code in each]
        named = {chr(code) for code in codes if self._tree.is_plain(code) and not 0xD800 <= code <= 0xDFFF}
        named |= {other for each in named if len(other := each.swapcase()) == 1}
        probes = {*_BEYOND_ASCII, *(chr(each[0]) for each in ranges), *(chr(each[-1]) for each in ranges)}
        tried = sorted({*_ASCII, *named} - {"\0"})
        flag_letters = "".join(name for name in "isa" if flags & re.RegexFlag[name.upper()])
        matches = regex.compile(f"(?{flag_letters}:{self._tree.atom(op, value)})").fullmatch
        is_wide = any(matches(each) for each in probes - named if not each.isascii())
        return Characters("".join(each for each in tried if bool(matches(each)) != is_wide), is_wide)
