"""What one step adds to the summary tree, in a form that holds wherever the step is taken.

Each cell of the frontier holds a row of finished nodes. A step takes the rows of the cells that it replaces,
wraps some of them in the phrases that it closes, and deals them out to the new cells. Its *fragment* shows
that, with a hole for each old row. Filling all the holes would give the whole tree; `gig_lsp.tree` fills
only those that are visited.
"""

from __future__ import annotations

from typing import Final

from gig_lsp.graph.node import CELL, HOLE, SKIPPED, Label, NodeKind
from gig_lsp.graph.rule import Rule

NONE: Final = -1

_NO_PARTS: Final[list[Part]] = []


class Part:
    """A node of a fragment. One of kind SKIPPED stands for all the text, if any, skipped before a step."""

    __slots__ = (
        "cell",
        "children",
        "first",
        "function",
        "kind",
        "label",
        "last",
        "links",
        "number",
        "parent",
        "place",
        "preterminal",
        "rule",
        "step",
    )

    def __init__(self, kind: NodeKind, label: Label = (), cell: int = NONE) -> None:
        self.kind = kind
        self.label = label
        self.function: str | None = None
        # On a hole, the rule of the lexemes in it that have none yet.
        self.rule: Rule | None = None
        self.parent: Part | None = None
        self.children = _NO_PARTS
        # Its index among its parent's children, and a number that no other part of its fragment has.
        self.place = 0
        self.number = 0
        # Of a hole or a row, its cell, counting from the lowest. Of a phrase, that of its first hole.
        self.cell = cell
        # It has only the previous leaf below it, and is itself the dangling node if that leaf is missing.
        self.preterminal = False
        # Only in a replayed sentence: its coreference links, the indices of its first and last steps, and
        # that of the step whose addendum it belongs to.
        self.links: tuple[Part, ...] = ()
        self.first = NONE
        self.last = NONE
        self.step = NONE

    def adopt(self, children: list[Part]) -> Part:
        self.children = children
        for place, child in enumerate(children):
            child.parent = self
            child.place = place
        return self

    def preorder(self) -> list[Part]:
        parts: list[Part] = []
        pending = [self]
        while pending:
            parts.append(pending.pop())
            pending.extend(reversed(parts[-1].children))
        return parts


def hole(cell: int) -> Part:
    return Part(HOLE, (), cell)


def skipped_text() -> Part:
    return Part(SKIPPED)


class Fragment:
    __slots__ = ("bare", "holes", "leaf", "rows")

    def __init__(self, rows: list[list[Part]], leaf: Part | None, bare: bool = False) -> None:
        """`rows` has the contents of each new cell, bottom first. `leaf` is the step's own, among them."""
        self.rows = [Part(CELL, (), cell).adopt(row) for cell, row in enumerate(rows)]
        self.leaf = leaf
        # The root is there only to hold one leaf and any skipped text, so a dangling leaf needs none.
        self.bare = bare
        parts = [part for row in self.rows for part in row.preorder()]
        # In the order of their cells, which is that of the text.
        self.holes = [part for part in parts if part.kind is HOLE]
        for number, part in enumerate(reversed(parts)):
            part.number = number
            parent = part.parent
            if parent is not None and parent.kind is not CELL and part.cell != NONE:
                parent.cell = part.cell
