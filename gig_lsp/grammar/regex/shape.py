"""Tells from a regular expression's form how much it can backtrack, so that most need no clock or probe.

Sets of characters are bit masks: a bit for each ASCII character, and one for all the others.
"""

import re
from typing import Any, Final

from gig_lsp.grammar.regex.tree import ATOMS, REPEATS, RegexTree, is_atom, items_of

OTHER: Final = 128
_ALL: Final = (1 << OTHER + 1) - 1
_MAY_END: Final = 1 << OTHER + 1
"""In a set of what follows: the match may end here."""
_MAY_FAIL: Final = _MAY_END << 1
"""In a set of what follows: an assertion comes first."""

_CATEGORIES: Final = {
    name: sum(1 << code for code in range(OTHER) if re.match(source, chr(code)))
    for name, source in {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}.items()
}
_LETTERS: Final = ((1 << 26) - 1) << ord("A")
_TAME_DOUBT: Final = 24
_DOUBT_OF_A_LOOP: Final = 8
"""A doubtful branch doubles the paths through a short text; a doubtful loop multiplies them by its length."""


class RegexShape:
    def __init__(self, tree: RegexTree) -> None:
        self._known = not tree.has_properties
        self._doubt = 0
        self._unsettled = False
        self.continues = 0
        """The characters with which a match that could end may try to go on."""
        self.alphabet = 0
        """The characters that any part of it can match. It never reads past another."""
        self.first = self._first(tree.tree, _MAY_END, tree.flags) if self._known else None
        """At least the characters that a match can begin with."""
        self._sequence(tree.tree, _MAY_END, tree.flags, False)
        self.deterministic = not self._unsettled
        """The next character settles every choice, so matching takes linear time."""
        self.tame = self._doubt <= _TAME_DOUBT
        """Matching a short text cannot take long."""

    def _sequence(self, sequence: Any, follow: int, flags: int, looped: bool) -> None:
        for op, value in reversed(items_of(sequence)):
            if op in REPEATS:
                self._repeat(op, value, follow, flags, looped)
            elif op == "BRANCH":
                if not is_atom([(op, value)]):
                    self._choice([self._first(branch, follow, flags) for branch in value[1]], 1, looped)
                for branch in value[1]:
                    self._sequence(branch, follow, flags, looped)
            elif op == "SUBPATTERN":
                self._sequence(value[3], follow, flags | value[1], looped)
            elif op in ("ASSERT", "ASSERT_NOT"):
                self._unsettled = True
                self._sequence(value[1], _MAY_END, flags, looped)
            elif op in ("AT", "GROUPREF"):
                self._unsettled = True
                # `$` looks past a line end, and a back-reference may ignore letter case.
                self.alphabet |= _ALL if op == "GROUPREF" else 1 << ord("\n") if "AT_END" in str(value) else 0
            elif op in ATOMS:
                self.alphabet |= self._characters(op, value, flags)
            else:
                self._doubt += _TAME_DOUBT + 1
                self._unsettled = True
                self.alphabet = _ALL
            follow = self._first([(op, value)], follow, flags)

    def _repeat(self, op: str, value: Any, follow: int, flags: int, looped: bool) -> None:
        least, most, body = value
        doubt = self._doubt
        again = self._first(body, follow, flags)
        if least != most:
            order = [follow, again] if op == "MIN_REPEAT" else [again, follow]
            self._choice(order, _DOUBT_OF_A_LOOP if most > 1 else 1, looped)
        self._sequence(body, follow | again if most > 1 else follow, flags, looped or most > 1)
        if follow == _MAY_END and least <= 1 < most and not looped:
            # Nothing after a last loop can fail, so no round of it is ever tried again.
            self._doubt = doubt
            self._sequence(body, follow, flags, False)

    def _choice(self, options: list[int], doubt: int, looped: bool) -> None:
        seen = 0
        clash = False
        for option in options:
            clash = clash or bool(seen & (option | _MAY_END))
            seen |= option
        if clash:
            self._unsettled = True
            self._doubt += _TAME_DOUBT + 1 if looped else doubt
        if seen & _MAY_END:
            self.continues |= seen & _ALL

    def _first(self, sequence: Any, follow: int, flags: int) -> int:
        for op, value in reversed(items_of(sequence)):
            if op in ATOMS:
                follow = self._characters(op, value, flags)
            elif op in REPEATS:
                follow = self._first(value[2], follow, flags) | (follow if value[0] == 0 else 0)
            elif op == "BRANCH":
                after, follow = follow, 0
                for branch in value[1]:
                    follow |= self._first(branch, after, flags)
            elif op == "SUBPATTERN":
                follow = self._first(value[3], follow, flags | value[1])
            else:
                follow |= _MAY_FAIL if op in ("AT", "ASSERT", "ASSERT_NOT") else _ALL
        return follow

    def _characters(self, op: str, value: Any, flags: int) -> int:
        """At least the characters that an atom matches."""
        if not self._known:
            return _ALL
        if op == "ANY":
            return _ALL if flags & re.S else _ALL & ~(1 << ord("\n"))
        fold = flags & re.I
        members = [(str(kind), member) for kind, member in value] if op == "IN" else [(op, value)]
        negated = op == "NOT_LITERAL" or members[0][0] == "NEGATE"
        bits = 0
        for kind, member in members:
            if kind == "CATEGORY":
                plain = _CATEGORIES[str(member).rsplit("_", 1)[1]]
                bits |= (_ALL & ~plain if "_NOT_" in str(member) else plain) | 1 << OTHER
            elif kind != "NEGATE":
                low, high = member if kind == "RANGE" else (member, member)
                bits |= (1 << min(high, OTHER) + 1) - (1 << min(low, OTHER))
        if negated:
            return _ALL & ~bits | 1 << OTHER
        letters = (bits | bits >> 32) & _LETTERS
        # Some letters beyond ASCII fold to ASCII ones, such as the Kelvin sign.
        if fold and bits >> OTHER:
            letters = _LETTERS
        return bits | letters | letters << 32 | 1 << OTHER if fold and letters else bits
