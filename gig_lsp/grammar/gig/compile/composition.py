"""A composition rule as the engine uses it: a context pattern, and an addendum for each context anchor."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from gig_lsp.grammar.gig.compile.features import Setting
from gig_lsp.grammar.gig.compile.labels import inherited, label_text, values_of
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR, NEXT
from gig_lsp.graph.node import PHRASE, Label, NodeKind
from gig_lsp.graph.rule import Rule
from gig_lsp.text.place import Place

Order = frozenset[tuple[str, str]]
"""Pairs of functions, the earlier first."""


@dataclass(eq=False)
class RuleNode:
    """A node of a pattern or an addendum. One with no label is the unmentioned parent of a phrase."""

    place: Place
    label: Label = ()
    """With the values that this expansion of the rule gives its features: see `labels.values_of`."""
    inherits: bool = False
    function: str | None = None
    kind: NodeKind = PHRASE
    anchor: str | None = None
    """`*` in an addendum; the position in a pattern."""
    index: str | None = None
    terminals: tuple[int, ...] = ()
    """What its lexeme may be, if it is the parent of one."""
    order: Order | None = None
    """None unless its members are in free order."""
    members: list[RuleNode] = field(default_factory=list)
    parent: RuleNode | None = None
    settings: tuple[Setting, ...] = ()
    """Its features as written. Two settings with one variable, here or on the word, state an agreement."""
    word_settings: dict[int, tuple[Setting, ...]] = field(default_factory=dict)
    """Those written on its lexeme, by terminal. A word's own values are in `Terminal.features`."""
    inherited: frozenset[str] = frozenset()
    """The features that it takes from the context anchor, by `&` or by an open variable."""
    ties: frozenset[str] = frozenset()
    """Open features that it shares with its parent, so that the word which settles one settles both."""
    relays: frozenset[str] = frozenset()
    """Those that it shares with its parent if the context anchor did."""

    @property
    def shown(self) -> str:
        return f"`{label_text(('&',) * self.inherits + self.label)}`"

    def twin(self, label: Label) -> RuleNode:
        """With no members as yet. Expansion makes thousands, and `replace` is slow."""
        twin = RuleNode(self.place)
        vars(twin).update(vars(self), label=label, members=[])
        return twin

    def preorder(self) -> Iterator[RuleNode]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.members))

    def lineage(self) -> list[RuleNode]:
        """From this node up to the root of its graph."""
        nodes = [self]
        while (parent := nodes[-1].parent) is not None:
            nodes.append(parent)
        return nodes

    def label_at(self, anchor: Label, context: Label = ()) -> Label:
        """Its label, once a node labelled `anchor` has matched a context anchor labelled `context`."""
        if self.inherits or self.inherited:
            return inherited(self.label, anchor, context, self.inherits, self.inherited)
        return self.label


@dataclass(eq=False)
class AddendumGraph:
    root: RuleNode
    source: RuleNode
    destination: RuleNode | None
    context: RuleNode
    """The context anchor that it replaces."""

    @cached_property
    def complements(self) -> list[RuleNode]:
        """Where the functional edges of the source anchor lead."""
        return [] if self.root is self.source else [m for m in self.root.members if m is not self.source]

    @cached_property
    def heir(self) -> RuleNode | None:
        """The anchor that inherits the context anchor's parent-of edge: the first with none of its own."""
        anchors = (self.source, self.destination)
        return next(
            (a for a in anchors if a and not a.members and not a.terminals and a.kind == PHRASE), None
        )

    @property
    def is_optional_complement(self) -> bool:
        """A nonstandard insertion at a head that has been read."""
        return self.context.anchor == ANCESTOR and bool(self.complements) and self.destination is None


@dataclass(eq=False)
class Composition:
    """A plain rule. One written with features expands to several, which differ in their labels and words."""

    rule: Rule
    """As written. All its expansions share this object."""
    rank: int
    """The written rule's place in the order of trying, so its expansions share this too."""
    parts: list[RuleNode]
    """The pattern's connected parts. Those with no anchor come after a part that they corefer with."""
    addenda: list[AddendumGraph]
    preterminal: RuleNode
    bindings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The values of each variable in this expansion. `Features.display` has their words for a message."""

    @cached_property
    def main(self) -> AddendumGraph:
        """The addendum that holds the lexeme."""
        root = self.preterminal.lineage()[-1]
        return next(addendum for addendum in self.addenda if addendum.root is root)

    @cached_property
    def pattern_nodes(self) -> list[RuleNode]:
        return [node for part in self.parts for node in part.preorder()]

    @cached_property
    def addendum_nodes(self) -> list[RuleNode]:
        return [node for addendum in self.addenda for node in addendum.root.preorder()]

    @cached_property
    def tests_coreference(self) -> bool:
        indices = [node.index for node in self.pattern_nodes if node.index]
        return len(set(indices)) < len(indices)

    @cached_property
    def is_far(self) -> bool:
        """Whether it may read or change a node at any distance from the previous lexeme."""
        if len(self.parts) > 1 or len(self.addenda) > 1:
            return True
        # Joining two chains that both exist already renames one of them everywhere.
        index = self.main.source.index
        return any(n.index == index and n.anchor is None for n in self.pattern_nodes) if index else False

    @cached_property
    def settled(self) -> frozenset[str]:
        """The features that it may narrow in a dangling anchor, and in the phrases that share them."""
        context = self.main.context
        return frozenset(values_of(context.label) if context.anchor == NEXT else ())

    @cached_property
    def keeps_order(self) -> bool:
        """Whether the principles alone ensure that its lexeme follows the text, where no order is free."""
        main = self.main
        moves = main.complements and (main.destination or main.context.anchor == ANCESTOR)
        return (
            len(self.addenda) == 1 and not moves and all(node.order is None for node in self.addendum_nodes)
        )

    @cached_property
    def height(self) -> int:
        """How many frontier cells it reads below the one that holds its anchor."""
        context = self.main.context
        above = max(len(context.lineage()) - 1, bool(self.main.complements))
        # A dangling node lies in the cell of its parent.
        return max(above - 1, 0) if context.anchor == NEXT else above

    @property
    def needs_whole_sentence(self) -> bool:
        """Whether applying it touches finished phrases, which a hole would hide."""
        main = self.main
        return (
            self.is_far
            or any(node.index for node in self.pattern_nodes + self.addendum_nodes)
            or bool(main.complements and (main.destination or main.context.anchor == ANCESTOR))
        )
