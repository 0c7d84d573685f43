"""Which coreference chains a pattern can ever test. The frontier need not remember the others."""

from collections import defaultdict
from collections.abc import Iterator

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.labels import types_of
from gig_lsp.graph.node import Label


def tested_atoms(compositions: list[Composition], start: Label) -> set[str]:
    """The type atoms of all nodes that may come to share a chain with one whose links are tested."""
    # The expansions of a rule differ only in their features.
    rules = {each.rank: each for each in compositions}.values()
    tested = [
        atom
        for each in rules
        if each.tests_coreference
        for node in each.pattern_nodes
        if node.index
        for atom in node.label
    ]
    neighbors: dict[str, set[str]] = defaultdict(set)
    for group in [start, *(group for each in rules for group in _kindred(each))] if tested else ():
        for atom in types_of(group):
            neighbors[atom].update(types_of(group))
    found: set[str] = set()
    while tested:
        fresh = neighbors[tested.pop()] - found
        found |= fresh
        tested += fresh
    return found


def _kindred(composition: Composition) -> Iterator[Label]:
    """Atoms that one node may have, at once or in turn, or that linked nodes have."""
    linked: dict[str, Label] = defaultdict(tuple)
    labels = {node: node.label for node in composition.pattern_nodes}
    for addendum in composition.addenda:
        for node in addendum.root.preorder():
            # The anchor's node becomes the source anchor, and keeps its links.
            labels[node] = node.label + addendum.context.label * (node.inherits or node is addendum.source)
    for node, label in labels.items():
        yield label
        if node.index:
            linked[node.index] += label
    yield from linked.values()
