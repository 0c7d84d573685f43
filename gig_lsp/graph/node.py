"""The kinds of node, and the nodes that written rules match and change, with their coreference links.

A node's children are the phrase that it is the parent of: the child whose function is `head`, and the
complements that the head's functional edges lead to.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import Final

from gig_lsp.graph.rule import Rule


class NodeKind(Enum):
    """The first five values are those of the graph JSON."""

    PHRASE = "phrase"
    LEXEME = "lexeme"
    DANGLING = "dangling"
    GAP = "gap"
    SKIPPED = "skipped"
    ELIDED = "elided"
    """Stands for finished text that a rule cannot see, or that a picture leaves out."""
    HOLE = "hole"
    """Stands for what a frontier cell holds."""
    CELL = "cell"
    """The parent of what a frontier cell holds."""
    SENTENCE = "sentence"
    """Stands for the members of a sentence that has to be replayed whole."""
    DOCUMENT = "document"
    """Holds the sentences while written rules apply. It is no part of the graph, so no pattern matches it."""


PHRASE: Final = NodeKind.PHRASE
LEXEME: Final = NodeKind.LEXEME
DANGLING: Final = NodeKind.DANGLING
GAP: Final = NodeKind.GAP
SKIPPED: Final = NodeKind.SKIPPED
ELIDED: Final = NodeKind.ELIDED
HOLE: Final = NodeKind.HOLE
CELL: Final = NodeKind.CELL
SENTENCE: Final = NodeKind.SENTENCE
DOCUMENT: Final = NodeKind.DOCUMENT

HEAD: Final = "head"
UNPLACED: Final = -1
NO_TIES: Final[frozenset[str]] = frozenset()

Label = tuple[str, ...]
"""Type atoms, sorted. Under a `.gig` grammar, atoms such as `num=sg` for its features may follow."""


class Node:
    __slots__ = (
        "children",
        "function",
        "kind",
        "label",
        "links",
        "order",
        "parent",
        "position",
        "rule",
        "step",
        "terminal",
        "ties",
    )

    def __init__(
        self,
        kind: NodeKind,
        label: Label = (),
        function: str | None = None,
        position: int = UNPLACED,
    ) -> None:
        self.kind = kind
        self.label = label
        self.function = function
        # The index in the trail of the step that read this lexeme, or left this node dangling.
        self.position = position
        self.parent: Node | None = None
        self.children: list[Node] = []
        self.links: tuple[Node, ...] = ()
        # None when the children's order is fixed; else the (earlier, later) functions that constrain it.
        self.order: frozenset[tuple[str, str]] | None = None
        # The features that it shares with its parent, whose values a later word may yet settle.
        self.ties = NO_TIES
        self.rule: Rule | None = None
        # The terminal of a lexeme, or of a missing one.
        self.terminal = -1
        # The index in the trail of the step whose addendum holds this node.
        self.step = -1

    def adopt(self, children: list[Node]) -> None:
        self.children = children
        for child in children:
            child.parent = self

    def ancestors(self) -> Iterator[Node]:
        """From the parent up to the root."""
        node = self.parent
        while node is not None:
            yield node
            node = node.parent

    def preorder(self) -> Iterator[Node]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def chain(self) -> list[Node]:
        """This node's coreference class: the reflexive-transitive closure of its links."""
        members = {self: None}
        pending = [self]
        while pending:
            for other in pending.pop().links:
                if other not in members:
                    members[other] = None
                    pending.append(other)
        return list(members)

    def __repr__(self) -> str:
        return f"<{self.kind.value} {','.join(self.label)}>"


def link(one: Node, other: Node) -> None:
    one.links += (other,)
    other.links += (one,)


def unlink(one: Node, other: Node) -> None:
    """Undo `link`. Links go in the reverse of the order that they came in."""
    one.links = one.links[:-1]
    other.links = other.links[:-1]
