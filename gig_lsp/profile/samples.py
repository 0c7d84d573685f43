"""A phrase's children as the tree shows them: productions with repetitions and inline rules spelt out."""

from collections.abc import Iterator
from itertools import islice
from typing import Final, NamedTuple

from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.grammar.model import Bnf
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.shape import Shape

_MOST_DEPTH: Final = 6
_MOST_EXPANSIONS: Final = 40
_MOST_SAMPLES: Final = 400


class Sample(NamedTuple):
    lhs: int
    label: str
    symbols: tuple[int, ...]
    """Without layout, but for an indent."""


class Samples:
    def __init__(self, shape: Shape, indent: int | None) -> None:
        self._shape = shape
        self._indent = indent
        self._expansions: dict[int, list[tuple[int, ...]]] = {}
        self._lone: dict[int, frozenset[Role]] = {}
        self.of: dict[int, list[Sample]] = {}
        for lhs, productions in shape.of.items():
            found = (
                Sample(lhs, self.label_of(each), symbols)
                for each in productions
                if each.label
                for symbols in self._spelt_out(each.rhs, 0)
            )
            if samples := list(dict.fromkeys(islice(found, _MOST_SAMPLES))):
                self.of[lhs] = samples

    def roots(self) -> list[int]:
        """The phrases that a document may be, the one that holds most first."""
        used = {
            symbol for lhs in self.of for each in self.of[lhs] for symbol in each.symbols if symbol != lhs
        }
        unused = [lhs for lhs in self.of if lhs not in used] or list(self.of)[:1]
        return sorted(unused, key=lambda lhs: -len(self._shape.through(lhs, lambda rhs: rhs)))

    def lone_roles(self, symbol: int) -> frozenset[Role]:
        """Those of the lexemes that may be all of it. An expression may be just a number."""
        if symbol not in self._lone:
            reached = self._shape.through(symbol, self._alone)
            terminals = filter(self._shape.is_terminal, reached)
            self._lone[symbol] = frozenset(self._shape.roles[each] for each in terminals)
        return self._lone[symbol]

    def _alone(self, rhs: tuple[int, ...]) -> tuple[int, ...]:
        return rhs if len(rhs) == 1 else ()

    def label_of(self, production: Bnf) -> str:
        """Its alias, if it has one."""
        label = production.label
        shared = set.intersection(*[set(each.label) for each in self._shape.of[production.lhs] if each.label])
        return own_name(next((atom for atom in label if atom not in shared), label[-1]))

    def _spelt_out(self, rhs: tuple[int, ...], depth: int) -> Iterator[tuple[int, ...]]:
        """Each way to spell out one symbol, with the others spelt out in their first way."""
        choices = [self._expanded(symbol, depth) for symbol in rhs]
        if not all(choices):
            return
        usual = [each[0] for each in choices]
        yield sum(usual, ())
        for at, ways in enumerate(choices):
            for way in ways[1:]:
                yield sum([*usual[:at], way, *usual[at + 1 :]], ())

    def _expanded(self, symbol: int, depth: int) -> list[tuple[int, ...]]:
        shape = self._shape
        if symbol != self._indent and shape.is_layout(symbol):
            return [()]
        productions = shape.of.get(symbol, [])
        if not productions or all(each.label for each in productions):
            return [(symbol,)]
        if symbol not in self._expansions and depth < _MOST_DEPTH:
            self._expansions[symbol] = []
            # Each round takes a repetition once more.
            for _ in range(3):
                ways = (way for each in productions for way in self._spelt_out(each.rhs, depth + 1))
                ordered = sorted(dict.fromkeys(ways), key=lambda way: (not way, len(way)))
                self._expansions[symbol] = ordered[:_MOST_EXPANSIONS]
        return self._expansions.get(symbol, [(symbol,)])
