"""The search where a CFG has too many readings to follow one by one. It takes cubic time at worst.

It goes in the same order as backtracking, and so finds the same reading. But what happens above a cell is
explored once: the ways in which the cell comes to be reduced are noted, and any other stack that has the same
cell at the same lexeme just takes those exits. GLR and GLL parsers share their stacks likewise.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.grammar.cfg.lr0 import Item, Lr0State, state_of
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END_OF_TEXT, LexerState
from gig_lsp.parsing.limits import MOST_DEAD_ENDS
from gig_lsp.parsing.lookahead import Lookahead, Option

SHARED_STEPS_PER_STEP: Final = 16
"""So many of these small steps count as one towards the effort that a document's errors may take."""

_NO_HORIZON: Final = 1 << 50
_FIRST_HORIZON: Final = 64
_SETTLING_SHARE: Final = 5
"""One step in so many may go to finding where the choice is settled. The rest are for finding a reading."""
_NODE_STEPS: Final = 12
"""What making a node counts as, against one step for taking an exit."""
_READING_STEPS: Final = 3
_KNOWN_EXITS_PER_STEP: Final = 16
_STEPS_PER_PAUSE: Final = 2000

_Exit = int
"""A lexeme that comes next, a nonterminal that is complete before it, and how many more cells that takes."""


class _Lexeme:
    __slots__ = ("end", "exits", "lexer_state", "nodes", "origin", "start", "terminal")

    def __init__(self, terminal: int, start: int, end: int, lexer_state: LexerState, exits: _Exit) -> None:
        self.terminal = terminal
        self.start = start
        self.end = end
        # The earliest offset that it was scanned from, and the lexer's state after it.
        self.origin = start
        self.lexer_state = lexer_state
        # The lowest number of an exit before it.
        self.exits = exits
        self.nodes: dict[tuple[Lr0State, tuple[int, ...]], _Node] = {}


class _Move:
    """The end of a path: a reduction, a shift, or the part of another path from `since` to `until`."""

    __slots__ = ("item", "previous", "shifted", "since", "until")

    def __init__(self, previous: _Move | None) -> None:
        self.previous = previous
        self.item: Item | None = None
        self.shifted: _Lexeme | None = None
        self.since: _Move | None = None
        self.until: _Move | None = None


class _Node:
    """A cell with a lexeme on it. It is explored on the first stack that has it, which ends in `frontier`."""

    __slots__ = ("below", "entry", "exits", "frontier", "others", "taken")

    def __init__(self, frontier: Frontier, below: _Node | None, entry: _Move | None) -> None:
        self.frontier = frontier
        # A cell that was there before the search has no entry, and gets its `below` when that is needed.
        self.below = below
        self.entry = entry
        self.others: list[_Node] = []
        # The exits that have come down to it, and those of them that go on below, each with its first path.
        self.taken: set[_Exit] = set()
        self.exits: list[tuple[_Exit, _Move]] = []


class SharedStacks:
    def __init__(self, lookahead: Lookahead, source: CfgRuleSource, root: Option) -> None:
        self._lookahead = lookahead
        self._source = source
        self._root = root
        self.steps = 0
        self.path: Option | None = None
        """The first reading, up to where no other is left. If there is none, see `dead_ends`."""
        self.dead_ends: list[Option] = []
        self.is_undecided = False

    def run(self, reached: int) -> Iterator[None]:
        """Looks twice as far each time. Should that cost too much, any reading of all the text will do."""
        limits, origin = self._lookahead.table.limits, self._root.end
        span = 2 * (reached - origin) + _FIRST_HORIZON
        settling = limits.shared_steps // _SETTLING_SHARE
        while True:
            is_last = self.steps > settling
            allowed = limits.shared_steps - settling if is_last else settling - self.steps
            horizon = _NO_HORIZON if is_last else origin + span
            attempt = _Attempt(self._lookahead, self._source, self._root.frontier, origin, horizon)
            yield from attempt.run(allowed)
            self.steps += attempt.steps
            settled = attempt.accepted or (
                attempt.settled() if attempt.is_whole and attempt.goes_on else None
            )
            if settled is not None:
                self.path = self._options(settled)
                return
            if is_last or (attempt.is_whole and not attempt.goes_on):
                self.dead_ends = [self._options(move) for move in attempt.dead_ends]
                self.is_undecided = not attempt.is_whole
                return
            span *= 2

    def _options(self, last: _Move) -> Option:
        """The path as interpolations."""
        moves: list[_Move] = []
        pending: list[tuple[_Move | None, _Move | None]] = [(last, None)]
        while pending:
            move, stop = pending.pop()
            if move is not stop and move is not None:
                moves.append(move)
                pending.append((move.previous, stop))
                if move.until is not None:
                    pending.append((move.until, move.since))
        path, frontiers = self._root, self._lookahead.table.frontiers
        reduced: list[Item] = []
        for each in reversed(moves):
            lexeme = each.shifted
            if each.item is not None:
                reduced.append(each.item)
            elif lexeme is not None:
                step = self._source.shifting(path.frontier, tuple(reduced), lexeme.terminal)
                step = step.between(path.frontier.lexer_state, lexeme.lexer_state)
                path = Option(path, step, frontiers.apply(path.frontier, step), lexeme.start, lexeme.end)
                reduced = []
        return path


class _Attempt:
    """All the readings up to a horizon, or until one ends the text."""

    def __init__(
        self, lookahead: Lookahead, source: CfgRuleSource, frontier: Frontier, origin: int, horizon: int
    ) -> None:
        self._lookahead = lookahead
        self._source = source
        self._frontiers = lookahead.table.frontiers
        self._horizon = horizon
        self._origin = origin
        self._lengths = source.automaton.longest + 1
        self._exits_per_lexeme = self._lengths * source.automaton.symbols
        self._lexemes: list[_Lexeme] = []
        self._by_place: dict[tuple[int, int, int, LexerState], _Lexeme] = {}
        # The newest first: an exit to take from a node, or else a lexeme to shift onto a state on a node.
        self._pending: list[tuple[_Node | None, _Exit, Lr0State | None, _Move]] = []
        self._stacks: dict[_Node, list[Frontier] | None] = {}
        # By offset: the first path to get there, and its frontier.
        self._first_at: dict[int, tuple[_Move, Frontier]] = {}
        self._furthest = origin
        self.steps = 0
        self.accepted: _Move | None = None
        self.dead_ends: list[_Move] = []
        self._dead_at = -1
        self.goes_on = False
        """Whether some reading got past the horizon."""
        below = None if frontier.below is None else _Node(frontier.below, None, None)
        self._scan(below, frontier, origin, _Move(None))

    @property
    def is_whole(self) -> bool:
        return not self._pending

    def run(self, allowed: int) -> Iterator[None]:
        per_character = self._lookahead.table.limits.shared_steps_per_character
        pause = _STEPS_PER_PAUSE
        while self._pending and self.accepted is None:
            if self.steps > pause:
                # A first reading that has never failed costs no more than its length.
                may_stop = bool(self.dead_ends) or self._horizon != _NO_HORIZON
                if may_stop and self.steps > allowed + per_character * (self._furthest - self._origin):
                    return
                pause = self.steps + _STEPS_PER_PAUSE
                yield None
            self.steps += 1
            node, exit, state, move = self._pending.pop()
            if state is not None:
                self._shift(node, state, self._lexemes[exit // self._exits_per_lexeme], move)
            elif node is not None:
                self._take(node, exit, move)

    def _scan(self, below: _Node | None, top: Frontier, offset: int, move: _Move) -> None:
        self._first_at.setdefault(offset, (move, top))
        lexemes = self._lookahead.lexemes(offset, top)
        acceptable = self._source.accepted(top)[0]
        self.steps += _READING_STEPS * max(len(lexemes) - 1, 0)
        waiting = len(self._pending)
        for terminal, start, end in reversed(lexemes):
            if acceptable >> terminal & 1:
                after = self._lookahead.lexer_state_after(top, terminal, start, end)
                lexeme = self._by_place.get((terminal, start, end, after))
                if lexeme is None:
                    lexeme = _Lexeme(terminal, start, end, after, len(self._lexemes) * self._exits_per_lexeme)
                    self._lexemes.append(lexeme)
                    self._by_place[terminal, start, end, after] = lexeme
                lexeme.origin = min(lexeme.origin, offset)
                self._arrive(below, state_of(top.cell), lexeme, move)
        self._furthest = max(self._furthest, offset)
        if len(self._pending) == waiting:
            if offset > self._dead_at:
                self.dead_ends, self._dead_at = [], offset
            if offset == self._dead_at and len(self.dead_ends) < MOST_DEAD_ENDS:
                self.dead_ends.append(move)

    def _arrive(self, below: _Node | None, state: Lr0State, lexeme: _Lexeme, move: _Move) -> None:
        """Queue what a state can do before a lexeme, so that the shift is tried first."""
        for item in reversed(state.complete):
            exit = lexeme.exits + item.production.lhs * self._lengths + item.length - 1
            if below is not None and exit not in below.taken:
                reduction = _Move(move)
                reduction.item = item
                self._pending.append((below, exit, None, reduction))
        if state.next >> lexeme.terminal & 1:
            self._pending.append((below, lexeme.exits, state, move))

    def _take(self, node: _Node, exit: _Exit, move: _Move) -> None:
        while exit not in node.taken:
            node.taken.add(exit)
            if exit % self._lengths == 0:
                lexeme = self._lexemes[exit // self._exits_per_lexeme]
                lhs = exit % self._exits_per_lexeme // self._lengths
                if self._source.reductions.follow(node.frontier, lhs)[0] >> lexeme.terminal & 1:
                    self._arrive(
                        node, self._source.automaton.goto(state_of(node.frontier.cell), lhs), lexeme, move
                    )
                return
            exit -= 1
            node.exits.append((exit, move))
            below = node.below
            if below is None:
                below = node.below = _Node(node.frontier.down(1), None, None)
            node = below

    def _shift(self, below: _Node | None, state: Lr0State, lexeme: _Lexeme, move: _Move) -> None:
        frontier = self._frontiers.push(None if below is None else below.frontier, state.cell)
        # The lexer is asked for what can come next, so stacks are alike only if they agree on that.
        key = (state, self._source.reductions.lookaheads(frontier))
        self.steps += len(key[1])
        node = lexeme.nodes.get(key)
        if node is not None and below is not None:
            node.others.append(below)
            self.steps += len(node.exits) // _KNOWN_EXITS_PER_STEP
            taken = below.taken
            for exit, until in reversed(node.exits):
                if exit not in taken:
                    jump = _Move(move)
                    jump.since, jump.until = node.entry, until
                    self._pending.append((below, exit, None, jump))
            return
        shift = _Move(move)
        shift.shifted = lexeme
        node = lexeme.nodes[key] = _Node(frontier, below, move)
        self.steps += _NODE_STEPS
        self._lookahead.lexer.work.explored += 1
        if lexeme.terminal == END_OF_TEXT:
            self.accepted = shift
        elif lexeme.end > self._horizon:
            self.goes_on = True
        else:
            self._scan(node, self._shifted(frontier, lexeme), lexeme.end, shift)

    def _shifted(self, frontier: Frontier, lexeme: _Lexeme) -> Frontier:
        state = self._source.automaton.goto(state_of(frontier.cell), lexeme.terminal)
        return self._frontiers.push(frontier, state.cell, lexeme.lexer_state)

    def settled(self) -> _Move | None:
        """The first path to the first offset where one reading is left, or one that covers the rest."""
        ending: dict[int, list[_Lexeme]] = {}
        for lexeme in self._lexemes:
            if lexeme.origin < lexeme.end and lexeme.nodes:
                ending.setdefault(lexeme.end, []).append(lexeme)
        # The earliest origin of a lexeme that ends later.
        straddling = _NO_HORIZON
        cuts: list[list[_Lexeme]] = []
        for end in sorted(ending, reverse=True):
            if end <= min(straddling, self._horizon):
                cuts.append(ending[end])
            straddling = min(straddling, min([lexeme.origin for lexeme in ending[end]]))
        for lexemes in reversed(cuts):
            first = self._first_at[lexemes[0].end]
            if self._covers(first[1], lexemes):
                return first[0]
        return None

    def _covers(self, first: Frontier, lexemes: list[_Lexeme]) -> bool:
        for lexeme in lexemes:
            for node in lexeme.nodes.values():
                stacks = self._stacks_of(node)
                if stacks is None:
                    return False
                for stack in stacks:
                    if not self._lookahead.covers(first, self._shifted(stack, lexeme)):
                        return False
        return True

    def _stacks_of(self, top: _Node) -> list[Frontier] | None:
        """All that end in a node, unless they are many."""
        known, pending = self._stacks, [top]
        while pending:
            node = pending[-1]
            belows = [] if node.entry is None or node.below is None else [node.below, *node.others]
            waiting = [] if node in known else [each for each in belows if each not in known]
            if waiting:
                pending += waiting
            elif pending.pop() not in known:
                known[node] = self._on(node.frontier, [known[each] for each in belows])
        return known[top]

    def _on(self, frontier: Frontier, belows: list[list[Frontier] | None]) -> list[Frontier] | None:
        found = {frontier: None}
        for stacks in belows:
            for stack in stacks or []:
                found[self._frontiers.push(stack, frontier.cell)] = None
            if stacks is None or len(found) > max(self._lookahead.table.limits.rivals, 1):
                return None
        return list(found)
