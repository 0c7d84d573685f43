"""Follows the options that the search has not tried, to learn when a choice is settled."""

from __future__ import annotations

import heapq

from gig_lsp.parsing.lookahead import Configuration, Lookahead, Option


class Rivals:
    """Where the untried options would be by now. Each may fail, join the path, or be covered by it."""

    def __init__(self, lookahead: Lookahead) -> None:
        self._lookahead = lookahead
        self.options: list[Option] = []
        self.are_too_many = False
        """Once set, some have been lost, and nothing is known of them."""

    def add(self, options: list[Option], path: Option) -> None:
        self.options += [
            Option(None, option.interpolation, option.frontier, option.start, option.end)
            for option in options
            if option is not path
        ]

    def catch_up(self, path: Option) -> bool:
        """True if the path is now the only reading worth trying."""
        # Nearest first, so that rivals which meet are followed once.
        queue = [(option.end, order, option) for order, option in enumerate(self.options)]
        heapq.heapify(queue)
        order, most = len(queue), self._lookahead.table.limits.rivals
        seen: set[Configuration] = {(path.end, path.frontier)}
        self.options = []
        while queue and not self.are_too_many:
            option = heapq.heappop(queue)[2]
            if (option.end, option.frontier) in seen:
                continue
            seen.add((option.end, option.frontier))
            if option.end < path.end:
                self._lookahead.lexer.work.explored += 1
                for further in self._lookahead.options(option):
                    self.are_too_many = self.are_too_many or further.hides_others()
                    heapq.heappush(queue, (further.end, order, further))
                    order += 1
            elif option.end > path.end or not self._lookahead.covers(path.frontier, option.frontier):
                self.options.append(option)
            if len(self.options) > most or max(len(seen), len(queue)) > most * most:
                self.are_too_many = True
        return not self.options and not self.are_too_many
