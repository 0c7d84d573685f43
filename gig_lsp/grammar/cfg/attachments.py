"""The places where a lexeme can attach, nearest first, less those that a nearer one covers.

What lies below a cell is worked out once and kept on its frontier, so a long ambiguous chain such as
`1 + 1 + 1 + ...` costs the same for each lexeme.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from gig_lsp.grammar.cfg.inclusion import Inclusion
from gig_lsp.grammar.cfg.lr0 import Item, Lr0Automaton, Lr0State, state_of
from gig_lsp.grammar.cfg.reductions import Reductions, memo_of
from gig_lsp.graph.frontier import Frontier

_MOST_LISTED: Final = 24
_FURTHEST_LISTED: Final = 256
"""More alternatives than the first, or more cells down than the second, are left to the shared stacks."""

_Path = tuple[tuple[Item, ...], Lr0State | None]
"""Some reductions, and the state that they reach; None if they go on below."""


class Attachment:
    """The lexeme goes on `host`, which goes on `base` after `items` and then those of `later` are reduced."""

    __slots__ = ("base", "host", "items", "later")

    def __init__(
        self, items: tuple[Item, ...], later: Attachment | None, base: Frontier, host: Lr0State | None
    ) -> None:
        self.items = items
        self.later = later
        self.base = base
        # None where nothing is reduced, and the lexeme goes right on the base.
        self.host = host

    def reduced(self) -> tuple[Item, ...]:
        items: list[Item] = []
        link: Attachment | None = self
        while link is not None:
            items.extend(link.items)
            link = link.later
        return tuple(items)


class Listing:
    __slots__ = ("attachments", "floor", "is_partial")

    def __init__(self, floor: int) -> None:
        self.attachments: list[Attachment] = []
        # No cell at or below this depth was read to compare them.
        self.floor = floor
        self.is_partial = False


class Attachments:
    def __init__(self, automaton: Lr0Automaton, reductions: Reductions, inclusion: Inclusion) -> None:
        self._automaton = automaton
        self._reductions = reductions
        self._inclusion = inclusion

    def of(self, frontier: Frontier, terminal: int) -> Listing:
        top = state_of(frontier.cell)
        listing = Listing(frontier.depth)
        if top.next >> terminal & 1:
            listing.attachments.append(Attachment((), None, frontier, None))
        for item in top.complete:
            base, lhs = frontier.down(item.length), item.production.lhs
            if self._reductions.follow(base, lhs)[0] >> terminal & 1:
                self._adopt(listing, frontier, (item,), self._after(base, lhs, terminal), terminal)
        return listing

    def _after(self, frontier: Frontier, symbol: int, terminal: int) -> Listing:
        """Those that remain once `symbol` is complete on top of `frontier`."""
        pending = [(frontier, symbol)]
        while pending:
            base, lhs = pending[-1]
            known = memo_of(base).attachments
            paths = () if (lhs, terminal) in known else self._reductions.gotos_on(base, lhs).paths
            waiting = len(pending)
            for items, host in paths:
                if host is None:
                    lower, outer = base.down(items[-1].length - 1), items[-1].production.lhs
                    is_open = self._reductions.follow(lower, outer)[0] >> terminal & 1
                    if is_open and (outer, terminal) not in memo_of(lower).attachments:
                        pending.append((lower, outer))
            if len(pending) == waiting:
                pending.pop()
                if paths:
                    known[lhs, terminal] = self._list(base, paths, terminal)
        return memo_of(frontier).attachments[symbol, terminal]

    def _list(self, base: Frontier, paths: Sequence[_Path], terminal: int) -> Listing:
        listing = Listing(base.depth)
        for items, host in paths:
            if host is None:
                lower = memo_of(base.down(items[-1].length - 1)).attachments
                further = lower.get((items[-1].production.lhs, terminal))
                if further is not None:
                    self._adopt(listing, base, items, further, terminal)
            elif host.next >> terminal & 1:
                self._add(listing, Attachment(items, None, base, host), len(listing.attachments), terminal)
        return listing

    def _adopt(
        self, listing: Listing, top: Frontier, items: tuple[Item, ...], further: Listing, terminal: int
    ) -> None:
        """Add those that come after some reductions. They have been compared among themselves."""
        nearer = len(listing.attachments)
        listing.floor = min(listing.floor, further.floor)
        listing.is_partial = listing.is_partial or further.is_partial
        for each in further.attachments:
            if listing.attachments and top.depth - each.base.depth > _FURTHEST_LISTED:
                listing.is_partial = True
            else:
                self._add(listing, Attachment(items, each, each.base, each.host), nearer, terminal)

    def _add(self, listing: Listing, new: Attachment, nearer: int, terminal: int) -> None:
        rivals = listing.attachments[:nearer]
        if any(each.base is new.base and each.host is new.host for each in rivals):
            return
        for each in rivals:
            is_covered, floor = self._inclusion.covers(
                self._result(each, terminal), self._result(new, terminal)
            )
            listing.floor = min(listing.floor, floor)
            if is_covered:
                return
        if len(listing.attachments) < _MOST_LISTED:
            listing.attachments.append(new)
        else:
            listing.is_partial = True

    def _result(self, attachment: Attachment, terminal: int) -> Frontier:
        base, host = attachment.base, attachment.host
        top = base if host is None else Frontier(host.cell, base, ())
        return Frontier(self._automaton.goto(state_of(top.cell), terminal).cell, top, ())
