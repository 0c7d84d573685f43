"""Cuts finished phrases down to what the grammar's rules can still see of them.

Frontiers that differ only in what no rule can see are then one, so a failure there is not tried twice.
"""

from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple

from gig_lsp.grammar.gig.compile.composition import Composition, Order, RuleNode
from gig_lsp.grammar.gig.runtime.matching import resembles
from gig_lsp.grammar.gig.runtime.word_order import WordOrder
from gig_lsp.graph.node import ELIDED, HEAD, LEXEME, NO_TIES, Label, Node, NodeKind

NO_CHAIN: Final = -1


class FrozenNode(NamedTuple):
    kind: NodeKind
    label: Label = ()
    function: str | None = None
    order: Order | None = None
    terminal: int = -1
    chain: int = NO_CHAIN
    members: int = 0
    ties: frozenset[str] = NO_TIES


Draft = list[tuple[FrozenNode, Node | None]]
"""A shape whose coreference chains have no numbers yet, with the node behind each entry."""

_TEXT = (FrozenNode(ELIDED), None)


class Pruner:
    def __init__(self, compositions: list[Composition]) -> None:
        patterns = [node for composition in compositions for node in composition.pattern_nodes]
        addenda = [addendum for composition in compositions for addendum in composition.addenda]
        unanchored = [node for node in patterns if not any(below.anchor for below in node.preorder())]
        self._members = [node for node in unanchored if node.parent]
        self._floating = [node for node in unanchored if not node.parent]
        self._heads = [addendum.context for addendum in addenda if addendum.is_optional_complement]
        self._functions = {complement.function for addendum in addenda for complement in addendum.complements}
        self._terminals = {terminal for node in patterns for terminal in node.terminals}

    def entry(self, node: Node, members: int) -> FrozenNode:
        if node.kind == LEXEME:
            return (
                FrozenNode(LEXEME, terminal=node.terminal) if node.terminal in self._terminals else _TEXT[0]
            )
        return FrozenNode(node.kind, node.label, node.function, node.order, members=members, ties=node.ties)

    def finished(self, members: Sequence[Node], word_order: WordOrder) -> list[Draft]:
        """What is kept of the finished members of a phrase on the spine."""
        return self._prune_members(members, self._members, word_order, on_spine=True)

    def relics(self, nodes: Iterable[Node], word_order: WordOrder) -> list[Draft]:
        """Those of the finished `nodes` that a part of a pattern with no anchor might match."""
        drafts = []
        for node in nodes if self._floating else ():
            if patterns := [pattern for pattern in self._floating if resembles(pattern, node)]:
                drafts.append(self._prune(node, patterns, word_order))
        return drafts

    def _prune_members(
        self, members: Sequence[Node], seen_by: list[RuleNode], word_order: WordOrder, on_spine: bool
    ) -> list[Draft]:
        drafts: list[Draft] = []
        for member in members:
            visible = seen_by + self._heads if on_spine and member.function == HEAD else seen_by
            patterns = [pattern for pattern in visible if resembles(pattern, member)]
            if member.kind == LEXEME:
                drafts.append([(self.entry(member, 0), None)])
            elif patterns or (on_spine and member.function in self._functions):
                drafts.append(self._prune(member, patterns, word_order))
            elif member in word_order.read and drafts[-1:] != [[_TEXT]]:
                drafts.append([_TEXT])
        return drafts

    def _prune(self, node: Node, patterns: list[RuleNode], word_order: WordOrder) -> Draft:
        # This recurses as deep as the patterns go, not as deep as the text does.
        below = [member for pattern in patterns for member in pattern.members]
        members = self._prune_members(node.children, below, word_order, on_spine=False)
        entry = self.entry(node, len(members))._replace(order=None, ties=NO_TIES)
        return [(entry, node if patterns else None), *(item for member in members for item in member)]
