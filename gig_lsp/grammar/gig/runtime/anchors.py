"""The kinds of context anchor that a grammar has, as bits, so that a cell can say which it offers."""

from collections import defaultdict

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.labels import has_atoms
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR, NEXT
from gig_lsp.graph.node import Label


class Anchors:
    def __init__(self, compositions: list[Composition]) -> None:
        self._kinds: dict[tuple[str | None, Label, bool], int] = {}
        self._known: dict[tuple[str, Label], int] = {}
        self.rules: dict[int, list[tuple[Composition, int]]] = defaultdict(list)
        """For each terminal, its rules in order, each with the bit of the anchor that takes the lexeme."""
        self.wanted: dict[int, int] = defaultdict(int)
        self._every: list[tuple[Composition, int, int]] = []
        self._at: dict[int, list[tuple[Composition, int]]] = {}
        self.heads = 0
        """Anchors that a finished head can match, as well as an ancestor."""
        self.ancestors = 0
        for composition in compositions:
            main = composition.main
            kind = (main.context.anchor, main.context.label, main.is_optional_complement)
            bit = self._kinds.setdefault(kind, 1 << len(self._kinds))
            self.heads |= bit if main.is_optional_complement else 0
            self.ancestors |= bit if main.context.anchor == ANCESTOR else 0
            self._every.append(
                (composition, bit, sum(1 << each for each in composition.preterminal.terminals))
            )
            for terminal in composition.preterminal.terminals:
                self.rules[terminal].append((composition, bit))
                self.wanted[terminal] |= bit
        # A terminal with only `next` rules closes all the cells that it passes, so it need not look ahead.
        # Leaving its bits out keeps a phrase's cells the same inside brackets as outside them.
        self.tracked = 0
        for wanted in self.wanted.values():
            self.tracked |= wanted if wanted & self.ancestors else 0

    def rules_at(self, offers: int) -> list[tuple[Composition, int]]:
        """Those with such an anchor, with a bit for each of their terminals. Those with most come first."""
        if offers not in self._at:
            found = [(rule, terminals) for rule, bit, terminals in self._every if bit & offers]
            self._at[offers] = sorted(found, key=lambda each: -each[1].bit_count())
        return self._at[offers]

    def as_ancestor(self, label: Label) -> int:
        return self._matching(ANCESTOR, label)

    def as_successor(self, label: Label) -> int:
        return self._matching(NEXT, label)

    def _matching(self, position: str, label: Label) -> int:
        if (position, label) not in self._known:
            self._known[position, label] = sum(
                bit
                for (at, atoms, _), bit in self._kinds.items()
                if at == position and has_atoms(label, atoms)
            )
        return self._known[position, label]
