"""Cuts finished phrases down to what the grammar's rules can still see of them.

Frontiers that differ only in what no rule can see are then one, so a failure there is not tried twice.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Final, NamedTuple

from gig_lsp.grammar.gig.compile.composition import Composition, Order, RuleNode
from gig_lsp.grammar.gig.compile.labels import has_atoms, make_label, types_of, values_of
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


class _Sight:
    """The nodes of patterns that might match the members of a phrase, and what they see of each."""

    def __init__(self, patterns: list[RuleNode], asked: set[tuple[Label, str]]) -> None:
        """`asked` has the features that any pattern asks of a finished node, each with the types there."""
        self._asked = asked
        # Rules with features, or from templates, repeat their patterns.
        self.patterns = list({_outline(pattern): pattern for pattern in patterns}.values())
        self._views: dict[tuple[Label, str | None, NodeKind], tuple[Label, _Sight] | None] = {}

    def view(self, node: Node) -> tuple[Label, _Sight] | None:
        """What is seen of its label, and what looks at its members. None if nothing resembles it."""
        key = (node.label, node.function, node.kind)
        if key not in self._views:
            self._views[key] = None
            if found := [pattern for pattern in self.patterns if resembles(pattern, node)]:
                asked = {name for types, name in self._asked if has_atoms(node.label, types)}
                values = {name: each for name, each in values_of(node.label).items() if name in asked}
                below = _Sight([member for pattern in found for member in pattern.members], self._asked)
                # A finished head is an anchor, whose features `&` hands on.
                is_anchor = any(pattern.anchor for pattern in found)
                self._views[key] = (
                    node.label if is_anchor else make_label(types_of(node.label), values),
                    below,
                )
        return self._views[key]


def _outline(pattern: RuleNode) -> Hashable:
    return tuple((n.label, n.function, n.kind, n.anchor, len(n.members)) for n in pattern.preorder())


class Pruner:
    def __init__(self, compositions: list[Composition]) -> None:
        patterns = [node for composition in compositions for node in composition.pattern_nodes]
        addenda = [addendum for composition in compositions for addendum in composition.addenda]
        unanchored = [node for node in patterns if not any(below.anchor for below in node.preorder())]
        heads = [addendum.context for addendum in addenda if addendum.is_optional_complement]
        asked = {(types_of(node.label), name) for node in unanchored for name in values_of(node.label)}
        self._members = _Sight([node for node in unanchored if node.parent], asked)
        self._heads = _Sight(self._members.patterns + heads, asked)
        self._floating = _Sight([node for node in unanchored if not node.parent], asked)
        self._functions = {complement.function for addendum in addenda for complement in addendum.complements}
        self.terminals = {terminal for node in patterns for terminal in node.terminals}
        """Those that a pattern can tell from others."""

    def entry(self, node: Node, function: str | None, members: int) -> FrozenNode:
        if node.kind is LEXEME:
            return FrozenNode(LEXEME, terminal=node.terminal) if node.terminal in self.terminals else _TEXT[0]
        return FrozenNode(node.kind, node.label, function, node.order, -1, NO_CHAIN, members, node.ties)

    def whole(self, root: Node) -> Draft:
        return [(self.entry(node, node.function, len(node.children)), node) for node in root.preorder()]

    def finished(self, members: Sequence[Node], word_order: WordOrder) -> list[Draft]:
        """What is kept of the finished members of a phrase on the spine."""
        return self._prune_members(members, None, word_order)

    def relics(self, members: Iterable[Node], word_order: WordOrder) -> list[Draft]:
        """The nodes in these finished members that a part of a pattern with no anchor might match."""
        drafts = []
        for member in members if self._floating.patterns else ():
            for node in member.preorder():
                if view := self._floating.view(node):
                    drafts.append(self._prune(node, view, word_order))
        return drafts

    def _prune_members(
        self, members: Sequence[Node], sight: _Sight | None, word_order: WordOrder
    ) -> list[Draft]:
        """With no `sight`, their phrase is on the spine."""
        drafts: list[Draft] = []
        for member in members:
            is_read = member in word_order.read
            if member.kind is LEXEME:
                drafts.append([(self.entry(member, None, 0), None)])
            elif view := (sight or (self._heads if member.function == HEAD else self._members)).view(member):
                drafts.append(self._prune(member, view, word_order))
            elif sight is None and member.function in self._functions:
                # Only its function counts, which a complement must not have again.
                entry = FrozenNode(member.kind, (), member.function, members=is_read)
                drafts.append([(entry, None), *[_TEXT] * is_read])
            elif is_read and drafts[-1:] != [[_TEXT]]:
                drafts.append([_TEXT])
        return drafts

    def _prune(self, node: Node, view: tuple[Label, _Sight], word_order: WordOrder) -> Draft:
        # This recurses as deep as the patterns go, not as deep as the text does.
        members = self._prune_members(node.children, view[1], word_order)
        entry = FrozenNode(node.kind, view[0], node.function, members=len(members))
        return [(entry, node), *(item for member in members for item in member)]
