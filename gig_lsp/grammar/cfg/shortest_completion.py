"""The shortest way to complete a graph by leaving nodes dangling.

A *plan* is how many nodes that takes, and the symbol of the first (NOTHING if there is none).
"""

import heapq
from typing import Final

from gig_lsp.grammar.cfg.lr0 import Item, Lr0Automaton, Lr0State, state_of
from gig_lsp.grammar.cfg.reductions import memo_of
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END_OF_TEXT

NOTHING: Final = -1
_NEVER: Final = 1 << 40

Plan = tuple[int, int]


def _then(first: Plan, second: Plan) -> Plan:
    return first[0] + second[0], first[1] if first[0] else second[1]


class ShortestCompletion:
    def __init__(self, automaton: Lr0Automaton) -> None:
        self._automaton = automaton
        self._exits: dict[tuple[Lr0State, int], list[tuple[int, int, Plan]]] = {}
        # An inline rule has no name to dangle under, nor is "start" much of one, so its shortest production
        # stands in for it.
        cfg = automaton.cfg
        inline = [production for production in cfg.productions if production.label in ((), ("start",))]
        self._plans: dict[int, Plan] = {production.lhs: (_NEVER, NOTHING) for production in inline}
        for symbol in [*automaton.empty, END_OF_TEXT]:
            self._plans[symbol] = (0, NOTHING)
        changed = True
        while changed:
            changed = False
            for production in inline:
                plan = self.plan_for(production.rhs)
                if plan[0] < self._plans[production.lhs][0]:
                    self._plans[production.lhs] = plan
                    changed = True

    def plan_for(self, symbols: tuple[int, ...]) -> Plan:
        plan: Plan = (0, NOTHING)
        for symbol in symbols:
            plan = _then(plan, self._plans.get(symbol, (1, symbol)))
        return plan

    def plan(self, frontier: Frontier) -> Plan:
        best: Plan = (_NEVER, NOTHING)
        for item in state_of(frontier.cell).items:
            plan = self._rest(item)
            if item.production.lhs >= 0:
                plan = _then(plan, self._after(frontier.down(item.length), item.production.lhs))
            if plan[0] < best[0]:
                best = plan
        return best

    def _rest(self, item: Item) -> Plan:
        return self.plan_for(item.production.rhs[item.dot :])

    def _after(self, frontier: Frontier, symbol: int) -> Plan:
        """The plan once `symbol` is complete on top of `frontier`."""
        known = memo_of(frontier).finish
        pending = [] if symbol in known else [(frontier, symbol)]
        while pending:
            base, lhs = pending[-1]
            best: Plan = (_NEVER, NOTHING)
            waiting = len(pending)
            for count, outer, plan in self._ways_out(state_of(base.cell), lhs):
                if outer >= 0:
                    lower = base.down(count)
                    further = memo_of(lower).finish.get(outer)
                    if further is None:
                        pending.append((lower, outer))
                        continue
                    plan = _then(plan, further)
                if plan[0] < best[0]:
                    best = plan
            if len(pending) == waiting:
                memo_of(base).finish[lhs] = best
                pending.pop()
        return known[symbol]

    def _ways_out(self, base: Lr0State, symbol: int) -> list[tuple[int, int, Plan]]:
        """For each item of `base`: the cells reduced, the nonterminal made, and the cheapest plan."""
        exits = self._exits.get((base, symbol))
        if exits is None:
            best: dict[tuple[int, int], Plan] = {}
            seen: set[int] = set()
            queue = [(0, NOTHING, symbol)]
            while queue:
                cost, first, lhs = heapq.heappop(queue)
                if lhs in seen:
                    continue
                seen.add(lhs)
                for item in self._automaton.goto(base, lhs).items:
                    plan = _then((cost, first), self._rest(item))
                    outer = item.production.lhs
                    if item.length == 1 and outer >= 0:
                        heapq.heappush(queue, (plan[0], plan[1], outer))
                    elif plan[0] < best.get((item.length - 1, outer), (_NEVER, NOTHING))[0]:
                        best[item.length - 1, outer] = plan
            exits = self._exits[base, symbol] = [(key[0], key[1], plan) for key, plan in best.items()]
        return exits
