"""A composition rule as the report draws it: the context pattern, `⇒`, and the addendum.

An addendum anchor has a `*`. A context anchor has `⇓` for an ancestor, `←` for an immediate successor, and
`⇐` for any successor.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final

from gig_lsp.grammar.gig.syntax.ast import (
    ANCESTOR,
    LATER,
    NEXT,
    NodeSyntax,
    RuleSyntax,
    settings_text,
    words_text,
)
from gig_lsp.graph.node import DANGLING, GAP, HEAD, LEXEME, PHRASE, NodeKind
from gig_lsp.render.dot import THEMES, Theme, coreference_edges, digraph, look_of, node_line, phrase_edges
from gig_lsp.text.place import Place
from gig_lsp.text.visible import shortened, visible

IMPLIES: Final = "⇒"
_MARKS: Final = {"*": "*", ANCESTOR: "⇓", NEXT: "←", LATER: "⇐"}
_LONGEST_LEXEME: Final = 48


@dataclass(eq=False)
class Shape:
    """A node of the figure. One with no label is the parent that a phrase leaves unmentioned."""

    kind: NodeKind
    label: str
    place: Place
    function: str | None = None
    mark: str = ""
    index: str = ""
    order: str = ""
    """What is said of its members' order, if that is free."""
    children: list[Shape] = field(default_factory=list)

    @property
    def text(self) -> str:
        label = {DANGLING: f"⟨{self.label}⟩", GAP: f"{self.label} ∅"}.get(self.kind, self.label)
        return " ".join(filter(None, (self.mark, label, self.index)))

    @property
    def has_head(self) -> bool:
        return any(each.function == HEAD for each in self.children)

    def preorder(self) -> Iterator[Shape]:
        yield self
        for child in self.children:
            yield from child.preorder()


class RuleFigure:
    def __init__(self, rule: RuleSyntax) -> None:
        # A rule's later lexemes come by other steps, so they have no say in which member is a head.
        nodes = (node for root in rule.addenda for node in root.preorder())
        self._lexeme = next((node for node in nodes if node.lexeme and not node.dangling), None)
        self._pattern = [self._shape(part, True) for part in rule.pattern]
        self._addenda = [self._shape(root, False) for root in rule.addenda]
        self._sign = Shape(PHRASE, IMPLIES, rule.name.place)
        self._graphs = [*self._pattern, self._sign, *self._addenda]
        shapes = (shape for graph in self._graphs for shape in graph.preorder())
        self.ids = {shape: f"n{number}" for number, shape in enumerate(shapes)}

    def dot(self, theme: str) -> str:
        """Each graph is laid out by itself, so between two of them only colours show coreference."""
        colors = THEMES[theme]
        indices = list(dict.fromkeys(shape.index for shape in self.ids if shape.index))
        chains = {shape: indices.index(shape.index) + 1 for shape in self.ids if shape.index}
        lines = [f'graph [pack=14, packmode="array_i{len(self._graphs)}"]']
        for graph in self._graphs:
            ids = {shape: self.ids[shape] for shape in graph.preorder()}
            # With no head, a function goes on its node. Graphviz would drop it from a packed graph's edge.
            loose = {
                child for shape in ids if not shape.has_head for child in shape.children if child.function
            }
            for shape, name in ids.items():
                lines.append(node_line(name, self._look(shape, colors, chains.get(shape), shape in loose)))
            for shape, name in ids.items():
                if shape.has_head:
                    lines += phrase_edges(shape, shape.children, ids, colors, has_parent=bool(shape.label))
                else:
                    lines += [f"{name} -> {ids[child]} [arrowhead=none]" for child in shape.children]
            lines += coreference_edges(ids, chains, colors)
        return digraph(lines, colors, roomy=bool(chains))

    def rows(self) -> Iterator[tuple[str, Shape]]:
        """As a text tree, each row with its first node."""
        for graph in self._graphs:
            yield from _rows(graph, "", "")

    def _look(self, shape: Shape, colors: Theme, chain: int | None, is_loose: bool) -> dict[str, str]:
        label = "\n".join(filter(None, (f"{shape.function}: " * is_loose + shape.text, shape.order)))
        if shape is self._sign:
            return {"label": label, "shape": "plain", "fontsize": "22"}
        if not shape.label:
            return {
                "label": label or (" " if shape.has_head else "·"),
                "shape": "plain",
                "fontcolor": colors.faint,
                "height": "0",
            }
        look = look_of(shape.kind, label, colors, highlighted=bool(shape.mark))
        if chain and shape.kind is not DANGLING:
            look["color"] = look["fontcolor"] = colors.chain(chain)
        return look

    def _shape(self, node: NodeSyntax, in_pattern: bool) -> Shape:
        atoms = ["&"] * bool(node.inherits) + [atom.text for atom in node.atoms]
        kind = GAP if node.gap else DANGLING if node.dangling else PHRASE
        shape = Shape(kind, visible(",".join(atoms) + settings_text(node.settings)), node.first.place)
        shape.mark = _MARKS[node.anchor.text] if node.anchor else ""
        shape.index = f"@{node.index.text}" if node.index else ""
        if node.free:
            shape.order = "; ".join(["any order", *(f"{a.text} < {b.text}" for a, b in node.constraints)])
        if node.lexeme:
            text = visible(shortened(words_text(node.lexeme), _LONGEST_LEXEME))
            if node.is_bare:
                shape.kind, shape.label = DANGLING if node.dangling else LEXEME, text
            else:
                shape.children.append(Shape(LEXEME, text, node.lexeme[0].terminal.place))
        head = node.head(in_pattern, self._lexeme)
        for member in node.members:
            shape.children.append(self._shape(member, in_pattern))
            function = member.function.text if member.function else None
            shape.children[-1].function = HEAD if member is head else function
        return shape


def _rows(shape: Shape, lead: str, guides: str) -> Iterator[tuple[str, Shape]]:
    chain = [shape]
    while len(chain[-1].children) == 1 and chain[-1].children[0].function in (None, HEAD):
        chain.append(chain[-1].children[0])
    function, last = f"{shape.function}: " if shape.function else "", chain[-1]
    order = f"  ({last.order})" if last.order else ""
    yield f"{lead}{function}{' › '.join(each.text or '·' for each in chain)}{order}", shape
    for child in last.children:
        branch, below = ("└─ ", "   ") if child is last.children[-1] else ("├─ ", "│  ")
        yield from _rows(child, guides + branch, guides + below)
