"""Warns of rules that can never apply, and of dangling nodes that nothing can fill.

It follows labels only, not whole graphs, so each warning is certain but some dead rules pass unnoticed.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Final

from gig_lsp.grammar.gig.compile.composition import Composition, RuleNode
from gig_lsp.grammar.gig.compile.labels import has_atoms, label_text
from gig_lsp.grammar.gig.syntax.ast import LATER, NEXT
from gig_lsp.grammar.problems import Problem
from gig_lsp.graph.node import DANGLING, PHRASE, Label
from gig_lsp.text.place import Place

MAX_LABELS: Final = 20_000
"""Rules that add atoms to `&` can make exponentially many labels. Past this many, give no warnings."""


class _Labels:
    """A growing set of labels, each with the place of a node that bears it."""

    def __init__(self) -> None:
        self.places: dict[Label, Place] = {}
        self._by_atom: dict[str, list[Label]] = defaultdict(list)

    def add(self, label: Label, place: Place) -> None:
        if label not in self.places:
            self.places[label] = place
            for atom in label:
                self._by_atom[atom].append(label)

    def matching(self, required: Label) -> Iterator[Label]:
        return (label for label in self._by_atom[required[0]] if has_atoms(label, required))


def unreachable(compositions: list[Composition], start: Label, place: Place) -> list[Problem]:
    dangling, every = _Labels(), _Labels()
    dangling.add(start, place)
    every.add(start, place)

    def pool(node: RuleNode) -> _Labels:
        return dangling if node.anchor in (NEXT, LATER) or node.kind == DANGLING else every

    def unmatched(composition: Composition) -> RuleNode | None:
        labelled = (node for node in composition.pattern_nodes if node.label)
        return next((node for node in labelled if not any(pool(node).matching(node.label))), None)

    followed: dict[RuleNode, int] = defaultdict(int)
    known = 0
    while known < (known := len(every.places) + len(dangling.places)):
        for composition in compositions:
            if len(every.places) > MAX_LABELS:
                return []
            for addendum in () if unmatched(composition) else composition.addenda:
                context = addendum.context
                for label in list(islice(pool(context).matching(context.label), followed[context], None)):
                    followed[context] += 1
                    for node in addendum.root.preorder():
                        every.add(node.label_at(label), node.place)
                        bare = node.anchor and node.kind == PHRASE and not node.members and not node.terminals
                        if node.kind == DANGLING or (
                            bare and (node is not addendum.heir or pool(context) is dangling)
                        ):
                            dangling.add(node.label_at(label), node.place)

    problems = []
    for composition in compositions:
        if absent := unmatched(composition):
            kind = "dangling node" if pool(absent) is dangling else "node"
            message = (
                f"Rule `{composition.rule.name}` can never apply: no {kind} is ever labelled {absent.shown}."
            )
            problems.append(Problem(absent.place, message, "warning"))
    wanted = {a.context.label for c in compositions for a in c.addenda if pool(a.context) is dangling}
    filled = {label for required in wanted for label in dangling.matching(required)}
    for label, where in dangling.places.items():
        if label not in filled:
            text = label_text(label)
            message = f"Nothing can fill a dangling `{text}`: no rule has the anchor `next {text}`."
            problems.append(Problem(where, message, "warning"))
    return problems
