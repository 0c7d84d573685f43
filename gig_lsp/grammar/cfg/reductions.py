"""The reductions that can come before a lexeme, and the symbols that can follow them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from gig_lsp.grammar.cfg.lr0 import Item, Lr0Automaton, Lr0State, state_of
from gig_lsp.graph.frontier import Frontier

if TYPE_CHECKING:
    from gig_lsp.grammar.cfg.attachments import Listing


class Gotos:
    """What follows from completing a nonterminal on top of one cell, before any cell below is read."""

    def __init__(self, automaton: Lr0Automaton, base: Lr0State, symbol: int) -> None:
        # In order of preference: the items reduced on the way, then the state that is reached, or
        # None if the last of those items reduces the base too.
        self.paths: list[tuple[tuple[Item, ...], Lr0State | None]] = []
        self.next = 0
        self.exits: list[tuple[int, int]] = []
        seen: set[int] = set()
        pending: list[tuple[Item, ...]] = [()]
        while pending:
            reduced = pending.pop()
            lhs = reduced[-1].production.lhs if reduced else symbol
            if reduced and reduced[-1].length > 1:
                self.paths.append((reduced, None))
                self.exits.append((reduced[-1].length - 1, lhs))
            elif lhs not in seen:
                seen.add(lhs)
                reached = automaton.goto(base, lhs)
                if reached.next:
                    self.paths.append((reduced, reached))
                    self.next |= reached.next
                pending.extend([(*reduced, item) for item in reversed(reached.complete)])


class Reduced:
    """A list of reduced items, newest first, whose tail is shared."""

    __slots__ = ("earlier", "items")

    def __init__(self, items: tuple[Item, ...], earlier: Reduced | None) -> None:
        self.items = items
        self.earlier = earlier

    def in_order(self) -> tuple[Item, ...]:
        parts: list[tuple[Item, ...]] = []
        link: Reduced | None = self
        while link is not None:
            parts.append(link.items)
            link = link.earlier
        return tuple([item for part in reversed(parts) for item in part])


class Site:
    """A place for the next lexeme: `reached` goes on top of `base` once `reduced` are reduced."""

    __slots__ = ("base", "reached", "reduced")

    def __init__(self, reduced: Reduced, base: Frontier, reached: Lr0State | None) -> None:
        self.reduced = reduced
        self.base = base
        self.reached = reached


class Memo:
    """What is remembered on a frontier, for each nonterminal that may be completed on top of it."""

    __slots__ = ("attachments", "finish", "follow")

    def __init__(self) -> None:
        self.follow: dict[int, tuple[int, int]] = {}
        self.finish: dict[int, tuple[int, int]] = {}
        # Also by the terminal that comes next.
        self.attachments: dict[tuple[int, int], Listing] = {}


def memo_of(frontier: Frontier) -> Memo:
    if frontier.memo is None:
        frontier.memo = Memo()
    return frontier.memo


class Reductions:
    def __init__(self, automaton: Lr0Automaton) -> None:
        self._automaton = automaton
        self._gotos: dict[tuple[Lr0State, int], Gotos] = {}

    def next_symbols(self, frontier: Frontier) -> tuple[int, int]:
        """A bit for each symbol that can come next, and how many cells that depends on."""
        top = state_of(frontier.cell)
        bits, reach = top.next, 1
        for item in top.complete:
            more, further = self.follow(frontier.down(item.length), item.production.lhs)
            bits |= more
            reach = max(reach, item.length + further)
        return bits, reach

    def lookaheads(self, frontier: Frontier) -> tuple[int, ...]:
        """What can follow each phrase that is open in the top cell, which makes its state an LR(1) one."""
        return tuple(
            [self.follow(frontier.down(length), lhs)[0] for length, lhs in state_of(frontier.cell).open]
        )

    def sites(self, frontier: Frontier, wanted: int) -> Iterator[Site]:
        """Where one of the `wanted` symbols can go after some reductions, nearest first."""
        seen: set[tuple[Frontier, int]] = set()
        pending = [
            Site(Reduced((item,), None), frontier.down(item.length), None)
            for item in reversed(state_of(frontier.cell).complete)
        ]
        while pending:
            site = pending.pop()
            base, reached = site.base, site.reached
            # A nonterminal that is complete on a base counts once, and so does the state that it reaches.
            lhs = site.reduced.items[-1].production.lhs if reached is None else -1 - reached.symbol
            if (base, lhs) in seen:
                continue
            seen.add((base, lhs))
            if reached is not None:
                yield site
            elif self.follow(base, lhs)[0] & wanted:
                for items, then in reversed(self.gotos_on(base, lhs).paths):
                    if then is None:
                        pending.append(
                            Site(Reduced(items, site.reduced), base.down(items[-1].length - 1), None)
                        )
                    elif then.next & wanted:
                        pending.append(Site(Reduced(items, site.reduced), base, then))

    def gotos_on(self, base: Frontier, symbol: int) -> Gotos:
        key = (state_of(base.cell), symbol)
        gotos = self._gotos.get(key)
        if gotos is None:
            gotos = self._gotos[key] = Gotos(self._automaton, key[0], symbol)
        return gotos

    def follow(self, frontier: Frontier, symbol: int) -> tuple[int, int]:
        """The outlook once `symbol` is complete on top of `frontier`."""
        known = memo_of(frontier).follow
        pending = [] if symbol in known else [(frontier, symbol)]
        while pending:
            base, lhs = pending[-1]
            gotos = self.gotos_on(base, lhs)
            bits, reach = gotos.next, 1
            waiting = len(pending)
            for count, outer in gotos.exits:
                lower = base.down(count)
                answer = memo_of(lower).follow.get(outer)
                if answer is None:
                    pending.append((lower, outer))
                else:
                    bits |= answer[0]
                    reach = max(reach, count + answer[1])
            if len(pending) == waiting:
                memo_of(base).follow[lhs] = (bits, reach)
                pending.pop()
        return known[symbol]
