"""The rule source of a CFG: a lazy LR(0) parser whose actions are recorded as interpolations.

One interpolation is the reductions that a lexeme calls for, and then its shift. Conflicts are left to the
search. `derive` is a separate construction, which prints report-style rules for the same language.
"""

from collections.abc import Sequence
from itertools import islice
from typing import Final

from gig_lsp.grammar.cfg.addendum import CfgAddendum, Fragments, label_of
from gig_lsp.grammar.cfg.attachments import Attachments
from gig_lsp.grammar.cfg.inclusion import Inclusion
from gig_lsp.grammar.cfg.lr0 import Item, Lr0Automaton, Lr0State, state_of
from gig_lsp.grammar.cfg.model import Cfg, Nonterminal
from gig_lsp.grammar.cfg.reductions import Reductions, Site
from gig_lsp.grammar.cfg.shortest_completion import NOTHING, ShortestCompletion
from gig_lsp.grammar.model import Bnf
from gig_lsp.grammar.terminal import missing_lexeme
from gig_lsp.graph.footprint import NOWHERE, Footprint
from gig_lsp.graph.fragment import Part
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import (
    DANGLE,
    END,
    END_OF_TEXT,
    NO_TERMINAL,
    READ,
    Cell,
    Interpolation,
    Missing,
)
from gig_lsp.graph.node import Label
from gig_lsp.text.wording import noun_for

MANY_TERMINALS: Final = 3
"""A list of expected things names a phrase that can begin with this many terminals, not the terminals."""
_SITES_ASKED: Final = 256
"""A list of expected things comes from so many of the nearest places."""


class CfgRuleSource:
    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self.automaton = Lr0Automaton(cfg)
        self.reductions = Reductions(self.automaton)
        self.inclusion = Inclusion(self.automaton)
        self._attachments = Attachments(self.automaton, self.reductions, self.inclusion)
        self._completion = ShortestCompletion(self.automaton)
        self._fragments = Fragments(self.automaton)
        self._terminal_bits = (1 << len(cfg.terminals)) - 1
        self.initial: Cell = self.automaton.initial.cell

    def accepted(self, frontier: Frontier) -> tuple[int, int]:
        bits, reach = self.reductions.next_symbols(frontier)
        return bits & self._terminal_bits, reach

    def acceptable(self, frontier: Frontier) -> int:
        return self.accepted(frontier)[0]

    def interpolations(self, frontier: Frontier, terminal: int) -> tuple[Sequence[Interpolation], int]:
        bits, reach = self.reductions.next_symbols(frontier)
        if not bits >> terminal & 1:
            return (), reach
        listing = self._attachments.of(frontier, terminal)
        found = [self.shifting(frontier, each.reduced(), terminal) for each in listing.attachments]
        found[-1].hides_others = listing.is_partial
        return found, max(reach, frontier.depth - listing.floor)

    def insertions(self, frontier: Frontier) -> Sequence[Interpolation]:
        count, needed = self._completion.plan(frontier)
        if needed == NOTHING:
            return ()
        top = state_of(frontier.cell)
        site: Site | None = None
        # Only a site that shortens the plan will do, or inserting again and again might never end.
        if not (top.next >> needed & 1 and self._left_after(frontier, needed) < count):
            for site in self.reductions.sites(frontier, 1 << needed):
                assert site.reached is not None
                if self._left_after(Frontier(site.reached.cell, site.base, ()), needed) < count:
                    break
        host = (
            frontier if site is None or site.reached is None else Frontier(site.reached.cell, site.base, ())
        )
        # Of all that would do as well, the most general is the one to name.
        for symbol in self._wanted(state_of(host.cell)):
            is_wider = self._first_terminals(symbol).bit_count() > self._first_terminals(needed).bit_count()
            if is_wider and self._left_after(host, symbol) < count:
                needed = symbol
        reduced = () if site is None else site.reduced.in_order()
        found = [self.shifting(frontier, reduced, needed, self._missing(needed))]
        for symbol in self._wanted(top):
            if symbol != needed and not self.cfg.is_terminal(symbol):
                found.append(self.shifting(frontier, (), symbol, self._missing(symbol)))
        return found

    def expected(self, frontier: Frontier) -> list[Missing]:
        states = [state_of(frontier.cell)]
        sites = islice(self.reductions.sites(frontier, self._terminal_bits), _SITES_ASKED)
        states += [site.reached for site in sites if site.reached]
        symbols = [self._completion.plan(frontier)[1]]
        symbols += [symbol for state in states for symbol in self._wanted(state)]
        starts = {symbol: self._first_terminals(symbol) for symbol in symbols if symbol != NOTHING}
        phrases: dict[int, int] = {}
        covered = 0
        for symbol, bits in sorted(starts.items(), key=lambda start: -start[1].bit_count()):
            if (bits & ~covered).bit_count() >= MANY_TERMINALS:
                phrases[symbol] = bits
                covered |= bits
        names: list[Missing] = []
        for symbol, bits in starts.items():
            if symbol in phrases:
                names.append(self._missing(symbol))
            else:
                names += [missing_lexeme(t) for t in self.cfg.terminals if (bits & ~covered) >> t.id & 1]
        return list(dict.fromkeys(names))

    def replayed(self, steps: Sequence[tuple[int, Interpolation]]) -> Part:
        raise AssertionError("a CFG's fragments are complete")

    def productions(self) -> list[Bnf]:
        return [
            Bnf(each.lhs, each.rhs, each.label, each.rule, each.collapses) for each in self.cfg.productions
        ]

    def shown(self, label: Label) -> str:
        return ",".join(label)

    def describe(self, label: Label) -> Missing:
        return Missing(label, noun_for(label[0]) if label else "something")

    def shifting(
        self, frontier: Frontier, reduced: tuple[Item, ...], symbol: int, missing: Missing | None = None
    ) -> Interpolation:
        """The interpolation that makes some reductions, and then shifts a symbol."""
        host = state_of(frontier.cell)
        removed: tuple[Cell, ...] = ()
        added: tuple[Cell, ...] = ()
        if reduced:
            count = 1 + sum([item.length - 1 for item in reduced])
            host = self.automaton.goto(state_of(frontier.down(count).cell), reduced[-1].production.lhs)
            removed, added = tuple(frontier.top(count)), (host.cell,)
        after = self.automaton.goto(host, symbol)
        ends_text = symbol == END_OF_TEXT
        cells = frontier.depth if ends_text else max(len(removed), 1)
        return Interpolation(
            DANGLE if missing is not None else END if ends_text else READ,
            symbol if self.cfg.is_terminal(symbol) else NO_TERMINAL,
            removed,
            (*added, after.cell),
            CfgAddendum(self._fragments, reduced, cells, ends_text),
            Footprint(1 - cells, 1 - cells, NOWHERE)
            if ends_text
            else self._fragments.footprint(reduced, cells),
            announcer=max([item.length for item in after.items]) if missing is not None else 0,
            missing=missing,
        )

    def _left_after(self, host: Frontier, symbol: int) -> int:
        after = self.automaton.goto(state_of(host.cell), symbol)
        return self._completion.plan(Frontier(after.cell, host, ()))[0]

    def _missing(self, symbol: int) -> Missing:
        if self.cfg.is_terminal(symbol):
            return missing_lexeme(self.cfg.terminals[symbol])
        return self.describe(label_of(self.automaton, symbol))

    def _first_terminals(self, symbol: int) -> int:
        return self.automaton.corners.get(symbol, 1 << symbol) & self._terminal_bits

    def _wanted(self, state: Lr0State) -> list[int]:
        """The named symbols that the state's items want next, looking through inline rules."""
        symbols = list(dict.fromkeys([item.next for item in state.items if item.next >= 0]))
        named: list[int] = []
        for symbol in symbols:
            if self.cfg.is_terminal(symbol) or not _is_nameless(self.cfg.nonterminal(symbol)):
                named.append(symbol)
            else:
                symbols += [first for first in self.automaton.firsts[symbol] if first not in symbols]
        return named


def _is_nameless(nonterminal: Nonterminal) -> bool:
    return nonterminal.inline or nonterminal.name == "start"
