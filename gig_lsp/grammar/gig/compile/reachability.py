"""Warns of rules that can never apply, and of dangling nodes that nothing can fill.

It follows labels and functions, not whole graphs: each warning is certain, but some dead rules pass.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Final

from gig_lsp.grammar.gig.compile.composition import Composition, RuleNode
from gig_lsp.grammar.gig.compile.labels import has_atoms, label_text
from gig_lsp.grammar.gig.syntax.ast import LATER, NEXT
from gig_lsp.grammar.problems import Problem
from gig_lsp.graph.node import DANGLING, HEAD, PHRASE, Label
from gig_lsp.text.place import Place

MAX_LABELS: Final = 20_000
"""Rules that add atoms to `&` can make exponentially many labels. Past this many, give no warnings."""

_ROOT: Final = ""
"""In place of the function of a node that has no parent."""

_Kind = tuple[Label, str | None]
"""A label and a function."""


class _Nodes:
    """A growing set of kinds of node, each with the place of one that is written."""

    def __init__(self) -> None:
        self.places: dict[_Kind, Place] = {}
        self._by_atom: dict[str, list[_Kind]] = defaultdict(list)

    def add(self, kind: _Kind, place: Place) -> None:
        if kind not in self.places:
            self.places[kind] = place
            for atom in kind[0]:
                self._by_atom[atom].append(kind)

    def labelled(self, required: Label) -> Iterator[_Kind]:
        return (kind for kind in self._by_atom[required[0]] if has_atoms(kind[0], required))


class _Reach:
    def __init__(self, compositions: list[Composition], start: Label, place: Place) -> None:
        self.dangling, self.every = _Nodes(), _Nodes()
        self.dangling.add((start, _ROOT), place)
        self.every.add((start, _ROOT), place)
        self._heads = {a.context for c in compositions for a in c.addenda if a.complements}
        self._followed: dict[RuleNode, int] = defaultdict(int)
        known = 0
        while known < (known := len(self.every.places) + len(self.dangling.places)):
            for composition in compositions:
                if len(self.every.places) <= MAX_LABELS and not self.unmatched(composition):
                    self._follow(composition)

    def pool(self, node: RuleNode) -> _Nodes:
        return self.dangling if node.anchor in (NEXT, LATER) or node.kind == DANGLING else self.every

    def unmatched(self, composition: Composition) -> RuleNode | None:
        labelled = (node for node in composition.pattern_nodes if node.label)
        return next((node for node in labelled if not any(self._matching(node))), None)

    def why(self, node: RuleNode) -> str:
        kind = "dangling node" if self.pool(node) is self.dangling else "node"
        if not any(self.pool(node).labelled(node.label)):
            return f"no {kind} is ever labelled {node.shown}."
        if node in self._heads:
            return (
                f"it gives its anchor complements, but a {kind} {node.shown} is never the head of a phrase."
            )
        role = {None: "has a parent", HEAD: "is a head"}.get(
            node.function, f"has the function `{node.function}`"
        )
        return f"no {kind} {node.shown} ever {role}."

    def _matching(self, node: RuleNode) -> Iterator[_Kind]:
        wanted = HEAD if node in self._heads else node.function
        for label, function in self.pool(node).labelled(node.label):
            if wanted in (None, function) and not (node.parent and function == _ROOT):
                yield label, function

    def _follow(self, composition: Composition) -> None:
        for addendum in composition.addenda:
            context = addendum.context
            for label, function in list(islice(self._matching(context), self._followed[context], None)):
                self._followed[context] += 1
                for node in addendum.root.preorder():
                    kind = (node.label_at(label), function if node is addendum.source else node.function)
                    self.every.add(kind, node.place)
                    bare = node.anchor and node.kind == PHRASE and not node.members and not node.terminals
                    inherits_text = node is addendum.heir and self.pool(context) is self.every
                    if node.kind == DANGLING or (bare and not inherits_text):
                        self.dangling.add(kind, node.place)


def unreachable(
    compositions: list[Composition], implied: set[Composition], start: Label, place: Place
) -> list[Problem]:
    """An `implied` rule is dead only if the rule that implies it is, so it gets no warning of its own."""
    reach = _Reach(compositions, start, place)
    if len(reach.every.places) > MAX_LABELS:
        return []
    problems = [
        Problem(absent.place, f"Rule `{each.rule.name}` can never apply: {reach.why(absent)}", "warning")
        for each in compositions
        if each not in implied and (absent := reach.unmatched(each))
    ]
    anchors = [a.context for c in compositions for a in c.addenda if reach.pool(a.context) is reach.dangling]
    dealt_with = {label for each in {a.label for a in anchors} for label, _ in reach.dangling.labelled(each)}
    for (label, _), where in reach.dangling.places.items():
        if label not in dealt_with:
            dealt_with.add(label)
            text = label_text(label)
            message = f"Nothing can fill a dangling `{text}`: no rule has the anchor `next {text}`."
            problems.append(Problem(where, message, "warning"))
    return problems
