"""What indentation needs to know of a language's blocks and lists."""

import re
from collections.abc import Iterator
from typing import Final

from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import CLOSING_TAG
from gig_lsp.profile.pairs import Pair, keyword_pairs
from gig_lsp.profile.shape import Shape

_ENDING: Final = re.compile(r"end|done$", re.IGNORECASE)


class Blocks:
    def __init__(
        self, shape: Shape, pairs: frozenset[Pair], clauses: frozenset[int], are_stated: bool
    ) -> None:
        self._shape = shape
        self._known_firsts: dict[int, list[int]] = {}
        known = {closer for _, closer in keyword_pairs(shape)} | set(self._lone_ends()) | self._list_ends()
        self.ends = frozenset(known & {closer for _, closer in pairs} if are_stated else known)
        """The lexemes that close the phrase that they are in, as `end` does."""
        self.end_labels = frozenset(
            atom for each in shape.productions if self._is_an_end(each.lhs) for atom in each.label
        )
        """Of the phrases that do."""
        self.openers = frozenset(self._openers())
        """The keywords that begin such a phrase."""
        self.clauses = clauses - self.ends - self.openers
        self.nesting = {
            terminal: change
            for pair in pairs
            if pair[1] not in self.ends
            for terminal, change in zip(pair, (1, -1), strict=True)
        }
        """1 for an opening bracket and -1 for a closing one. So too for stated pairs that no phrase has."""
        self.item_starters = frozenset(self._item_starters())
        """The terminals that may begin something that repeats, such as a statement."""
        self.phrase_starters = frozenset(
            each.rhs[0] for each in shape.productions if each.label and len(each.rhs) > 1
        )
        self.labels = frozenset(self._labels())
        """Keywords such as `case`, which the grammar gives one statement, and people several."""
        self.keywords = {
            text.lower(): text
            for texts, role in zip(shape.spellings, shape.roles, strict=True)
            if role is Role.KEYWORD
            for text in texts
        }
        """By their lower case."""

    def closes(self, terminal: int) -> bool:
        return terminal in self.ends or self.nesting.get(terminal, 0) < 0

    def _lone_ends(self) -> Iterator[int]:
        """Those after a list whose opener is in another production, or is no single lexeme."""
        shape = self._shape
        for production in shape.productions:
            for before, symbol in zip(production.rhs, production.rhs[1:], strict=False):
                firsts = self._firsts(symbol) if shape.holds_list(before) else []
                texts = [text for each in firsts for text in shape.spellings[each] or ("",)]
                if texts and all(_ENDING.match(text) or text.startswith(CLOSING_TAG) for text in texts):
                    yield from firsts

    def _list_ends(self) -> set[int]:
        """Keywords that only ever follow statements, and may finish their phrase, as `loop` may."""
        shape = self._shape
        written = {each[:2] for each in shape.productions}
        final: set[int] = set()
        ruled_out: set[int] = set()
        for lhs, rhs, *_ in shape.productions:
            for at, symbol in enumerate(rhs):
                if not shape.has_role(symbol, Role.KEYWORD) or len(rhs) == 1:
                    continue
                if at == 0 or not shape.has_role(rhs[0], Role.KEYWORD) or (lhs, rhs[:at]) in written:
                    ruled_out.update(shape.single(symbol))
                elif all(map(shape.is_layout, rhs[at + 1 :])) and shape.holds_list(rhs[at - 1], True):
                    final.update(shape.single(symbol))
        return final - ruled_out

    def _openers(self) -> Iterator[int]:
        shape = self._shape
        for _, rhs, *_ in shape.productions:
            if rhs and shape.has_role(rhs[0], Role.KEYWORD) and any(map(self._is_an_end, rhs[1:])):
                yield from shape.single(rhs[0])

    def _labels(self) -> Iterator[int]:
        shape = self._shape
        for lhs, rhs, *_ in shape.productions:
            is_label = (
                len(rhs) > 2 and shape.has_role(rhs[0], Role.KEYWORD) and shape.texts(rhs[-2]) == (":",)
            )
            if is_label and lhs in shape.through(rhs[-1], lambda each: each if len(each) == 1 else ()):
                yield from shape.single(rhs[0])

    def _is_an_end(self, symbol: int) -> bool:
        return bool(self.ends) and self.ends.issuperset(self._firsts(symbol) or [-1])

    def _item_starters(self) -> Iterator[int]:
        for lhs, rhs, label, *_ in self._shape.productions:
            others = [symbol for symbol in rhs if symbol != lhs] if lhs in rhs[:1] + rhs[-1:] else []
            for at, symbol in enumerate(others):
                if not self._shape.is_terminal(symbol) or (at == 0 and not label):
                    yield from self._firsts(symbol)

    def _firsts(self, symbol: int) -> list[int]:
        if symbol not in self._known_firsts:
            reached = self._shape.through(symbol, lambda rhs: rhs[:1])
            self._known_firsts[symbol] = list(filter(self._shape.is_terminal, reached))
        return self._known_firsts[symbol]
