"""Random texts for terminals, as readable as their patterns allow."""

import re
import string
from random import Random
from typing import Any, Final

import regex

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.pattern import MATCH_SECONDS
from gig_lsp.grammar.regex.tree import ATOMS, REPEATS, RegexTree, items_of
from gig_lsp.grammar.terminal import Terminal

_PREFERENCES: Final = (
    (string.ascii_lowercase, 100.0),
    (string.digits, 60.0),
    (string.ascii_uppercase, 10.0),
    (" ", 10.0),
    (string.punctuation, 1.0),
    ("\n", 0.001),
)
"""How likely each character is, of those that a class has."""
_LAST_RESORTS: Final = "\téÉαΩжЖאب中あア한٣€→«»—\u0301\u00a0😀"
_MORE: Final = 0.6
"""The chance that a repetition of one character goes on. That of a group is half of it."""
_LONGEST_GUESS: Final = 60


class Spellings:
    def __init__(self, grammar: Grammar, chance: Random) -> None:
        self._chance = chance
        self._trees: dict[str, RegexTree | None] = {}
        self._classes: dict[str, tuple[list[str], list[float]]] = {}
        indent = grammar.indent
        self.possible = {indent.newline, indent.indent, indent.dedent} if indent else set()
        """The terminals that can be a lexeme."""
        self.possible.update(
            each.id
            for each in grammar.terminals
            if (each.literal or each.words or each.pattern)
            and (grammar.lexer.startswith("dynamic") or not each.ignored)
        )

    def of(self, terminal: Terminal) -> str:
        """Assertions in a pattern are passed over, so the text may not match after all."""
        if terminal.pattern is None:
            return terminal.literal or self._chance.choice(terminal.words or ("",))
        source = terminal.pattern.source
        if source not in self._trees:
            try:
                self._trees[source] = RegexTree(source)
            except (re.error, OverflowError, RecursionError):
                self._trees[source] = None
        tree = self._trees[source]
        return self._guessed(source) if tree is None else self._written(tree, tree.tree, {})

    def _written(self, tree: RegexTree, sequence: Any, groups: dict[int, str]) -> str:
        text = ""
        for op, value in items_of(sequence):
            if op in ATOMS:
                text += self._character(tree, op, value)
            elif op in REPEATS:
                times, most, inner = value
                more = (
                    _MORE
                    if len(inner) == 1 and str(inner[0][0]) in ("IN", "ANY", "NOT_LITERAL")
                    else _MORE / 2
                )
                while times < most and self._chance.random() < more:
                    times += 1
                text += "".join(self._written(tree, inner, groups) for _ in range(times))
            elif op == "BRANCH":
                text += self._written(tree, self._chance.choice(value[1]), groups)
            elif op == "SUBPATTERN":
                groups[value[0]] = self._written(tree, value[3], groups)
                text += groups[value[0]]
            elif op == "ATOMIC_GROUP":
                text += self._written(tree, value, groups)
            elif op == "GROUPREF":
                text += groups.get(value, "")
            elif op == "GROUPREF_EXISTS":
                text += self._written(tree, (value[1] if value[0] in groups else value[2]) or (), groups)
        # Documents are read with one kind of line end.
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def _character(self, tree: RegexTree, op: str, value: Any) -> str:
        if op == "LITERAL" and tree.is_plain(value):
            return chr(value)
        source = tree.atom(op, value)
        if source not in self._classes:
            matches = regex.compile(source).match
            found = {char: weight for chars, weight in _PREFERENCES for char in chars if matches(char)}
            if not found:
                named = "".join(_named(kind, member) for kind, member in (value if op == "IN" else ()))
                found = dict.fromkeys(filter(matches, named), 1.0)
            found = found or dict.fromkeys(filter(matches, _LAST_RESORTS), 1.0)
            found = found or dict.fromkeys(regex.findall(source, _all_characters())[:26], 1.0) or {"": 1.0}
            self._classes[source] = list(found), list(found.values())
        return self._chance.choices(*self._classes[source])[0]

    def _guessed(self, source: str) -> str:
        """For syntax that only `regex` reads: add any character with which a match is still possible."""
        matches, text = regex.compile(source).fullmatch, ""
        weights = dict.fromkeys(source + _LAST_RESORTS, 0.01)
        weights |= {char: weight for chars, weight in _PREFERENCES for char in chars}
        try:
            while len(text) < _LONGEST_GUESS and not (
                matches(text, timeout=MATCH_SECONDS) and self._chance.random() > _MORE
            ):
                possible = [
                    each for each in weights if matches(text + each, partial=True, timeout=MATCH_SECONDS)
                ]
                if not possible:
                    break
                text += self._chance.choices(possible, [weights[each] for each in possible])[0]
        except TimeoutError:
            return ""
        return text


def _named(kind: Any, member: Any) -> str:
    """The first characters that a member of a class names."""
    if str(kind) == "RANGE":
        return "".join(map(chr, range(member[0], min(member[1] + 1, member[0] + 26))))
    return chr(member) if str(kind) == "LITERAL" else ""


def _all_characters() -> str:
    return "".join(filter(str.isprintable, map(chr, range(0x20000))))
