"""Matches a context pattern against a parse graph."""

from collections.abc import Iterator, Mapping, Sequence

from gig_lsp.grammar.gig.compile.composition import Composition, RuleNode
from gig_lsp.grammar.gig.compile.labels import has_atoms
from gig_lsp.graph.node import DOCUMENT, LEXEME, PHRASE, Node

Match = dict[RuleNode, Node]
Candidates = Mapping[RuleNode, Sequence[Node]]
"""For each context anchor, the nodes in its position, best first."""


def matches(composition: Composition, candidates: Candidates) -> Iterator[Match]:
    return _match_parts(composition.parts, candidates, {})


def resembles(pattern: RuleNode, node: Node) -> bool:
    """Whether the two agree, leaving aside their neighbours."""
    return (
        has_atoms(node.label, pattern.label)
        and pattern.function in (None, node.function)
        and pattern.kind in (PHRASE, node.kind)
        and node.kind is not DOCUMENT
    )


def indexed(match: Match) -> dict[str, Node]:
    """A node of the chain that each coreference index stands for."""
    return {pattern.index: node for pattern, node in match.items() if pattern.index}


def _match_parts(parts: list[RuleNode], candidates: Candidates, match: Match) -> Iterator[Match]:
    if not parts:
        yield match
        return
    # A part is found from its anchor or, if it has none, along a coreference chain.
    nodes = list(parts[0].preorder())
    pivot = next((node for node in nodes if node.anchor), None)
    if pivot is not None:
        options = candidates[pivot]
    else:
        chains = indexed(match)
        pivot, member = next((node, chains[node.index]) for node in nodes if node.index in chains)
        options = member.chain()
    lineage = pivot.lineage()
    for option in options:
        if not resembles(pivot, option):
            continue
        pinned = dict(zip(lineage, _lineage(option), strict=False))
        if parts[0] in pinned:
            for extended in _match_node(parts[0], pinned[parts[0]], candidates, match | pinned):
                yield from _match_parts(parts[1:], candidates, extended)


def _lineage(node: Node) -> Iterator[Node]:
    yield node
    yield from node.ancestors()


def _match_node(pattern: RuleNode, node: Node, candidates: Candidates, match: Match) -> Iterator[Match]:
    if match.get(pattern, node) is not node or not resembles(pattern, node):
        return
    if pattern.anchor and pattern not in match and node not in candidates[pattern]:
        return
    if pattern.terminals and not any(
        c.kind == LEXEME and c.terminal in pattern.terminals for c in node.children
    ):
        return
    if pattern.index:
        others = [
            other for known, other in match.items() if known.index == pattern.index and other is not node
        ]
        if others and not set(others) <= set(node.chain()):
            return
    yield from _match_members(pattern, 0, node.children, candidates, match | {pattern: node})


def _match_members(
    phrase: RuleNode, done: int, nodes: list[Node], candidates: Candidates, match: Match
) -> Iterator[Match]:
    if done == len(phrase.members):
        yield match
        return
    for at, node in enumerate(nodes):
        for extended in _match_node(phrase.members[done], node, candidates, match):
            rest = nodes[at + 1 :] if phrase.order is None else nodes[:at] + nodes[at + 1 :]
            yield from _match_members(phrase, done + 1, rest, candidates, extended)
