"""Random derivations of a CFG.

Choosing evenly among a rule's alternatives spends a text's length on the first few levels of a precedence
ladder. So a symbol mostly aims at a seldom-used production below it, and takes the shortest way there.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Set
from random import Random
from typing import Final, NamedTuple

from gig_lsp.grammar.cfg.model import Cfg, Production

_AIMING: Final = 0.6
"""How often a symbol aims at a production further down."""
_MOST_CHOICES: Final = 2000
"""Past this many in one text, each symbol takes its shortest production, since empty ones could multiply."""


class _Way(NamedTuple):
    """The last step of the shortest way down to a nonterminal."""

    extra: int
    """How many lexemes it adds to the shortest text."""
    production: Production | None
    place: int


_Route = list[tuple[Production, int]]
"""Productions, and the member of each that the next expands. The first to take comes last."""


class Derivations:
    def __init__(self, cfg: Cfg, possible: Set[int], chance: Random) -> None:
        """Only the `possible` terminals are used."""
        self._cfg = cfg
        self._chance = chance
        self._least = dict.fromkeys(possible, 1)
        self._shortest: dict[int, Production] = {}
        self._measure()
        self._extras: dict[int, dict[Production, int]] = defaultdict(dict)
        for each in cfg.productions:
            if (size := self._size(each)) is not None:
                self._extras[each.lhs][each] = size - self._least[each.lhs]
        self._ways: dict[int, dict[int, _Way]] = {}
        self._uses: Counter[Production] = Counter()
        self._freshness = {symbol: float(len(each)) for symbol, each in self._extras.items()}

    def terminals(self, spare: int) -> list[int] | None:
        """At most `spare` more than the fewest possible. None if the language has no text."""
        if self._cfg.start not in self._least:
            return None
        found: list[int] = []
        pending: list[tuple[int, int, _Route]] = [(self._cfg.start, spare, [])]
        # What one symbol does not spend goes to the next.
        left = choices = 0
        while pending:
            symbol, share, route = pending.pop()
            left += share
            if self._cfg.is_terminal(symbol):
                found.append(symbol)
                continue
            choices += 1
            if not route:
                route = (
                    [(self._shortest[symbol], -1)] if choices > _MOST_CHOICES else self._route(symbol, left)
                )
                left -= sum(self._extras[each.lhs][each] for each, _ in route)
            production, place = route.pop()
            self._use(production)
            members = [at for at, member in enumerate(production.rhs) if not self._cfg.is_terminal(member)]
            shares = Counter(self._chance.choices(members, k=left) if members else ())
            left -= shares.total()
            pending += reversed(
                [
                    (member, shares[at], route if at == place else [])
                    for at, member in enumerate(production.rhs)
                ]
            )
        return found

    def _route(self, symbol: int, spare: int) -> _Route:
        ways, goal = self._ways_from(symbol), symbol
        if self._chance.random() < _AIMING:
            goals = [each for each, way in ways.items() if way.extra <= spare]
            goal = self._chance.choices(goals, [self._freshness[each] for each in goals])[0]
        fitting = [each for each, extra in self._extras[goal].items() if extra <= spare - ways[goal].extra]
        route = [(self._chance.choices(fitting, list(map(self._weight, fitting)))[0], -1)]
        while (production := ways[goal].production) is not None:
            route.append((production, ways[goal].place))
            goal = production.lhs
        return route

    def _weight(self, production: Production) -> float:
        return 1 / (1 + self._uses[production])

    def _use(self, production: Production) -> None:
        self._freshness[production.lhs] -= self._weight(production)
        self._uses[production] += 1
        self._freshness[production.lhs] += self._weight(production)

    def _ways_from(self, top: int) -> dict[int, _Way]:
        if top not in self._ways:
            ways = {top: _Way(0, None, 0)}
            queue = [(0, top)]
            while queue:
                above, symbol = heapq.heappop(queue)
                for production, extra in self._extras[symbol].items() if above == ways[symbol].extra else ():
                    for place, member in enumerate(production.rhs):
                        if member in self._extras and (
                            member not in ways or above + extra < ways[member].extra
                        ):
                            ways[member] = _Way(above + extra, production, place)
                            heapq.heappush(queue, (above + extra, member))
            self._ways[top] = ways
        return self._ways[top]

    def _measure(self) -> None:
        """Only a shorter production replaces another, so the shortest ones never go round."""
        changed = True
        while changed:
            changed = False
            for production in reversed(self._cfg.productions):
                size = self._size(production)
                if size is not None and size < self._least.get(production.lhs, size + 1):
                    self._least[production.lhs], self._shortest[production.lhs] = size, production
                    changed = True

    def _size(self, production: Production) -> int | None:
        known = all(member in self._least for member in production.rhs)
        return sum(self._least[member] for member in production.rhs) if known else None
