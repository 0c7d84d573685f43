"""Which phrases a lexeme can close, and what can come once they are closed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.cfg.lr0 import Item, Prefix, Prefixes, prefix_of
from gig_lsp.graph.frontier import Frontier

MOST_ALIKE: Final = 8
"""Of the attachments that differ only in how far up they are, the nearest few are tried."""
MOST_PASSED: Final = 256
"""The search for other attachments ends after passing over this many that are alike."""


class Landing:
    """What follows from completing a nonterminal on top of one cell, before any cell below is read."""

    def __init__(self, prefixes: Prefixes, base: Prefix, symbol: int) -> None:
        # In order of preference: the items closed on the way, then the prefix that is reached, or
        # None if the last of those items closes the base too.
        self.ways: list[tuple[tuple[Item, ...], Prefix | None]] = []
        self.next = 0
        self.exits: list[tuple[int, int]] = []
        seen: set[int] = set()
        pending: list[tuple[Item, ...]] = [()]
        while pending:
            closed = pending.pop()
            lhs = closed[-1].production.lhs if closed else symbol
            if closed and closed[-1].length > 1:
                self.ways.append((closed, None))
                self.exits.append((closed[-1].length - 1, lhs))
            elif lhs not in seen:
                seen.add(lhs)
                reached = prefixes.after(base, lhs)
                if reached.next:
                    self.ways.append((closed, reached))
                    self.next |= reached.next
                pending.extend([(*closed, item) for item in reversed(reached.complete)])


class Closed:
    """A list of closed items, newest first, whose tail is shared."""

    __slots__ = ("earlier", "items")

    def __init__(self, items: tuple[Item, ...], earlier: Closed | None) -> None:
        self.items = items
        self.earlier = earlier

    def in_order(self) -> tuple[Item, ...]:
        parts: list[tuple[Item, ...]] = []
        link: Closed | None = self
        while link is not None:
            parts.append(link.items)
            link = link.earlier
        return tuple([item for part in reversed(parts) for item in part])


class Site:
    """A place for the next lexeme: `reached` goes on top of `base` once `closed` are closed."""

    __slots__ = ("base", "closed", "reached")

    def __init__(self, closed: Closed, base: Frontier, reached: Prefix | None) -> None:
        self.closed = closed
        self.base = base
        self.reached = reached


class Notes:
    """What is remembered on a frontier, for each nonterminal that may be completed on top of it."""

    __slots__ = ("finish", "follow")

    def __init__(self) -> None:
        self.follow: dict[int, tuple[int, int]] = {}
        self.finish: dict[int, tuple[int, int]] = {}


def notes_of(frontier: Frontier) -> Notes:
    if frontier.notes is None:
        frontier.notes = Notes()
    notes: Notes = frontier.notes
    return notes


class Closings:
    def __init__(self, prefixes: Prefixes) -> None:
        self._prefixes = prefixes
        self._landings: dict[tuple[Prefix, int], Landing] = {}

    def outlook(self, frontier: Frontier) -> tuple[int, int]:
        """A bit for each symbol that can come next, and how many cells that depends on."""
        top = prefix_of(frontier.cell)
        bits, reach = top.next, 1
        for item in top.complete:
            more, further = self._follow(frontier.down(item.length), item.production.lhs)
            bits |= more
            reach = max(reach, item.length + further)
        return bits, reach

    def nearest_sites(self, frontier: Frontier, wanted: int) -> tuple[list[Site], bool]:
        """The sites worth trying, and whether the search for them was cut short."""
        found: list[Site] = []
        alike: dict[Prefix | None, int] = {}
        passed = 0
        for site in self.sites(frontier, wanted):
            alike[site.reached] = alike.get(site.reached, 0) + 1
            if alike[site.reached] <= MOST_ALIKE:
                found.append(site)
            elif passed == MOST_PASSED:
                return found, True
            else:
                passed += 1
        return found, False

    def sites(self, frontier: Frontier, wanted: int) -> Iterator[Site]:
        """Where one of the `wanted` symbols can go after closing some phrases, nearest first."""
        seen: set[tuple[Frontier, int]] = set()
        pending = [
            Site(Closed((item,), None), frontier.down(item.length), None)
            for item in reversed(prefix_of(frontier.cell).complete)
        ]
        while pending:
            site = pending.pop()
            base, reached = site.base, site.reached
            # A nonterminal that is complete on a base counts once, and so does the prefix that it reaches.
            lhs = site.closed.items[-1].production.lhs if reached is None else -1 - reached.symbol
            if (base, lhs) in seen:
                continue
            seen.add((base, lhs))
            if reached is not None:
                yield site
            elif self._follow(base, lhs)[0] & wanted:
                for items, then in reversed(self._landing(base, lhs).ways):
                    if then is None:
                        pending.append(
                            Site(Closed(items, site.closed), base.down(items[-1].length - 1), None)
                        )
                    elif then.next & wanted:
                        pending.append(Site(Closed(items, site.closed), base, then))

    def _landing(self, base: Frontier, symbol: int) -> Landing:
        key = (prefix_of(base.cell), symbol)
        landing = self._landings.get(key)
        if landing is None:
            landing = self._landings[key] = Landing(self._prefixes, key[0], symbol)
        return landing

    def _follow(self, frontier: Frontier, symbol: int) -> tuple[int, int]:
        """The outlook once `symbol` is complete on top of `frontier`."""
        known = notes_of(frontier).follow
        pending = [] if symbol in known else [(frontier, symbol)]
        while pending:
            base, lhs = pending[-1]
            landing = self._landing(base, lhs)
            bits, reach = landing.next, 1
            waiting = len(pending)
            for count, outer in landing.exits:
                lower = base.down(count)
                answer = notes_of(lower).follow.get(outer)
                if answer is None:
                    pending.append((lower, outer))
                else:
                    bits |= answer[0]
                    reach = max(reach, count + answer[1])
            if len(pending) == waiting:
                notes_of(base).follow[lhs] = (bits, reach)
                pending.pop()
        return known[symbol]
