"""Random walks through a `.gig` grammar, one interpolation at a time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from itertools import islice
from random import Random
from typing import Final

from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END_OF_TEXT
from gig_lsp.graph.rule import Rule
from gig_lsp.parsing.actions import Action, ActionTable
from gig_lsp.parsing.limits import USUAL_LIMITS

_MOST_STEPS: Final = 300
"""Of one walk, those that it takes back included."""
_MOST_DEAD_ENDS: Final = 12
"""Then the mistake was likely made long before, and a new walk is quicker."""
_MOST_WORDS: Final = 2
"""Tried for one rule at one place. Features give it many more, which mostly lead the same way."""
_SLACK: Final = 8
"""Lexemes past the length aimed at. Each walk that fails allows one more, as all sentences may be long."""


class Walks:
    def __init__(self, grammar: Grammar, possible: Set[int], chance: Random) -> None:
        """Only the `possible` terminals are used."""
        assert isinstance(grammar.source, GigRuleSource)
        self._table = ActionTable(grammar, USUAL_LIMITS)
        self._chance = chance
        self._lexemes: dict[Rule, dict[int, None]] = defaultdict(dict)
        for composition in grammar.source.compositions:
            terminals = filter(possible.__contains__, composition.preterminal.terminals)
            self._lexemes[composition.rule].update(dict.fromkeys(terminals))
        self._uses: Counter[Rule | None] = Counter()
        self._failures = 0

    def terminals(self, length: int) -> list[int] | None:
        """Of a sentence of about that length. None if this walk led nowhere."""
        self._table.frontiers.clear()
        path: list[Action] = []
        choices = [self._choices(self._table.initial(), [], length)]
        dead_ends = 0
        for _ in range(_MOST_STEPS):
            action = next(choices[-1], None)
            if action is not None:
                path.append(action)
                has_room = len(path) < length + _SLACK + self._failures
                choices.append(self._choices(action[1], list(path), length) if has_room else iter(()))
            frontier = path[-1][1] if path else self._table.initial()
            if (action is None or len(path) >= length) and self._table.actions(frontier, END_OF_TEXT).all:
                self._failures //= 2
                self._uses.update(interpolation.rule for interpolation, _ in path)
                # With barriers, an empty text has no sentence.
                is_sentence = path or not self._table.grammar.has_barriers
                return [interpolation.terminal for interpolation, _ in path] if is_sentence else None
            if action is None:
                dead_ends += 1
                if not path or dead_ends > _MOST_DEAD_ENDS:
                    break
                del path[-1], choices[-1]
        self._failures += 1
        return None

    def _choices(self, frontier: Frontier, path: list[Action], length: int) -> Iterator[Action]:
        """First those that leave room to finish, and then those that leave least to do."""
        taken = Counter(interpolation.rule for interpolation, _ in path)
        # A rule that was taken again and again may leave little to do, and yet never finish.
        late: list[tuple[int, Action]] = []
        before = self._dangling(frontier)
        for action in self._shuffled(frontier):
            after = self._dangling(action[1])
            if after < before or len(path) + after < length:
                yield action
            else:
                late.append((after + taken[action[0].rule], action))
        yield from (action for _, action in sorted(late, key=lambda each: each[0]))

    def _shuffled(self, frontier: Frontier) -> Iterator[Action]:
        """By rule, not by word or by feature, and a seldom-used rule tends to come early."""
        chance, acceptable = self._chance, set(self._table.acceptable(frontier))
        for rule in sorted(self._lexemes, key=lambda each: chance.expovariate(1) * (1 + self._uses[each])):
            terminals = [each for each in self._lexemes[rule] if each in acceptable]
            terminals.sort(key=lambda each: chance.expovariate(self._variety(each)))
            ways = (
                [each for each in self._table.actions(frontier, terminal).all if each[0].rule == rule]
                for terminal in terminals
            )
            for actions in islice(filter(None, ways), _MOST_WORDS):
                yield from chance.sample(actions, len(actions))

    def _variety(self, terminal: int) -> int:
        return len(self._table.grammar.terminals[terminal].words) or 1

    def _dangling(self, frontier: Frontier) -> int:
        count = 0
        while insertions := self._table.insertions(frontier):
            count, frontier = count + 1, insertions[0][1]
        return count
