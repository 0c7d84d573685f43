"""The parse graph as Graphviz source.

As in the report, a parent-of edge goes down to the head of a phrase, and functional edges go across from
the head to its complements. A phrase without a head, as from a Lark grammar, hangs from its parent.
"""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Protocol, TypeVar

from gig_lsp.graph.node import DANGLING, ELIDED, GAP, HEAD, LEXEME, PHRASE, SKIPPED, NodeKind
from gig_lsp.parsing.document import Document
from gig_lsp.render.naming import chain_numbers, leaf_text, names
from gig_lsp.render.view import View
from gig_lsp.text.visible import excerpt, verbatim, visible
from gig_lsp.tree import SyntaxNode


class _Member(Protocol):
    @property
    def function(self) -> str | None: ...


_Node = TypeVar("_Node", bound=_Member)


@dataclass(frozen=True)
class Theme:
    ink: str
    faint: str
    phrase: str
    function: str
    error: str
    error_fill: str
    gap: str
    newest: str
    newest_fill: str
    chains: tuple[str, ...]

    def chain(self, number: int) -> str:
        return self.chains[(number - 1) % len(self.chains)]


THEMES = {
    "light": Theme(
        ink="#1f2328",
        faint="#6e7781",
        phrase="#eef1f4",
        function="#0550ae",
        error="#cf222e",
        error_fill="#ffebe9",
        gap="#57606a",
        newest="#9a6700",
        newest_fill="#fff1b8",
        chains=("#8250df", "#1a7f37", "#bf3989", "#087d8c", "#bc4c00"),
    ),
    "dark": Theme(
        ink="#e6edf3",
        faint="#9198a1",
        phrase="#30363d",
        function="#79c0ff",
        error="#ff7b72",
        error_fill="#49201f",
        gap="#b1bac4",
        newest="#e3b341",
        newest_fill="#4d3d0c",
        chains=("#d2a8ff", "#56d364", "#f778ba", "#39c5cf", "#ffa657"),
    ),
}


def dot_source(document: Document, root: SyntaxNode, theme: str = "light") -> str:
    return drawing(document, View(root), theme)[0]


def drawing(
    document: Document,
    view: View,
    theme: str,
    newest: Set[SyntaxNode] = frozenset(),
    same: Mapping[SyntaxNode, int] | None = None,
) -> tuple[str, dict[SyntaxNode, str]]:
    """The source, and each node's id in it. The `newest` nodes are highlighted.

    Nodes with one value in `same` are linked as if they coreferred.
    """
    colors = THEMES[theme]
    ids = {node: f"n{index}" for index, node in enumerate(view.preorder())}
    chains = chain_numbers(ids)
    numbers = {
        value: number
        for number, value in enumerate(dict.fromkeys((same or {}).values()), len(set(chains.values())) + 1)
    }
    chains |= {node: numbers[value] for node, value in (same or {}).items()}
    lines = []
    for node, name in ids.items():
        look = _look(document, node, colors, node in newest)
        # Dashed lines that cross are hard to follow, so each chain has a number and a colour.
        if node in chains:
            look["label"] += f" #{chains[node]}"
            if node.kind != DANGLING:
                look["color"] = look["fontcolor"] = colors.chain(chains[node])
        lines.append(node_line(name, look))
    for node in ids:
        lines += phrase_edges(node, view.children(node), ids, colors)
    lines += coreference_edges(ids, chains, colors)
    return digraph(lines, colors, roomy=bool(chains)), ids


def digraph(lines: list[str], colors: Theme, roomy: bool) -> str:
    between_ranks = 0.42 if roomy else 0.3
    header = [
        "digraph parse {",
        f"graph [bgcolor=transparent, ordering=out, nodesep=0.22, ranksep={between_ranks}, pad=0.1]",
        "node "
        + _attributes(
            shape="box",
            style="rounded",
            fontname="Helvetica",
            fontsize="13",
            height="0.3",
            width="0.35",
            margin="0.09,0.04",
            color=colors.faint,
            fontcolor=colors.ink,
        ),
        "edge "
        + _attributes(
            color=colors.faint,
            fontcolor=colors.function,
            fontname="Helvetica",
            fontsize="11",
            arrowsize="0.6",
        ),
    ]
    return "\n".join([*header, *lines, "}\n"])


def node_line(name: str, look: dict[str, str]) -> str:
    return f"{name} {_attributes(id=name, **look)}"


def _look(document: Document, node: SyntaxNode, colors: Theme, is_newest: bool) -> dict[str, str]:
    if node.kind == ELIDED:
        label = f"{excerpt(document.text, node.start, node.end, 16).rstrip('…')}…"
        return {"label": label, "shape": "plain", "fontcolor": colors.faint}
    if node.kind == LEXEME and node.end > node.start:
        return look_of(LEXEME, verbatim(document.text, node.start, node.end, 24), colors, is_newest)
    if node.kind in (DANGLING, SKIPPED, GAP):
        return look_of(node.kind, leaf_text(document, node), colors, is_newest)
    said = [visible(name) for name in names(document.grammar, node.label)]
    return look_of(
        PHRASE, "\n".join(said if len(said) <= 2 else [f"{said[0]} …", said[-1]]), colors, is_newest
    )


def look_of(kind: NodeKind, label: str, colors: Theme, highlighted: bool) -> dict[str, str]:
    if kind == LEXEME:
        look = {"label": label, "style": "solid", "fontname": "Helvetica-Bold", "color": colors.ink}
        # A browser's bold may be wider than Graphviz's.
        look["margin"] = f"{0.08 + 0.008 * len(label):.2f},0.04"
    elif kind in (DANGLING, SKIPPED):
        style = "rounded,dashed,filled" if kind == DANGLING else "filled"
        look = {"label": label, "style": style, "fillcolor": colors.error_fill}
        look |= {"color": colors.error, "fontcolor": colors.error}
    elif kind == GAP:
        look = {"label": label, "shape": "ellipse", "style": "solid", "margin": "0.03"}
        look |= {"color": colors.gap, "fontcolor": colors.gap}
    else:
        look = {"label": label, "style": "rounded,filled", "fillcolor": colors.phrase}
    if highlighted:
        look |= {"style": look["style"] + ",filled", "fillcolor": colors.newest_fill, "penwidth": "1.6"}
        look.setdefault("color", colors.newest)
    return look


def phrase_edges(
    parent: _Node, children: list[_Node], ids: dict[_Node, str], colors: Theme, has_parent: bool = True
) -> list[str]:
    """Without `has_parent`, the parent only holds the members in place."""
    head = next((child for child in children if child.function == HEAD), None)
    lines = []
    for child in children:
        edge = f"{ids[parent]} -> {ids[child]}"
        if head is None and child.function:
            lines.append(f"{edge} {_attributes(arrowhead='none', label=' ' + visible(child.function))}")
        elif has_parent and (head is None or child is head or not child.function):
            upright = child is head or len(children) == 1
            lines.append(f"{edge} [arrowhead=none, weight={8 if upright else 1}]")
        else:
            lines.append(f"{edge} [style=invis]")  # holds the complement in its place
    if head is None or len(children) == 1:
        return lines
    lines.append(f"{{rank=same; {'; '.join(ids[child] for child in children)}}}")
    at = children.index(head)
    for index, child in enumerate(children):
        if child is head or not child.function:
            continue
        # Graphviz puts an edge's tail on the left, so an edge that points left is written backwards.
        left, right = (child, head) if index < at else (head, child)
        look = {"color": colors.function, "dir": "back" if index < at else "forward"}
        if abs(index - at) == 1:
            look["label"] = visible(child.function)
        else:
            # Midway, the labels of arcs over other complements would run into one another.
            look["taillabel" if index < at else "headlabel"] = visible(child.function)
            look |= {"label": " ", "labeldistance": "1.7", "labelangle": "75" if index < at else "-75"}
        lines.append(f"{ids[left]} -> {ids[right]} {_attributes(**look)}")
    return lines


def coreference_edges(ids: dict[_Node, str], chains: dict[_Node, int], colors: Theme) -> list[str]:
    lines = []
    latest: dict[int, str] = {}
    for node, name in ids.items():
        if number := chains.get(node):
            if number in latest:
                look = _attributes(style="dashed", color=colors.chain(number), dir="none", constraint="false")
                lines.append(f"{latest[number]} -> {name} {look}")
            latest[number] = name
    return lines


def _attributes(**values: str) -> str:
    return f"[{', '.join(f'{key}={_string(value)}' for key, value in values.items())}]"


def _string(text: str) -> str:
    # Graphviz reads both backslash escapes and HTML entities in a quoted label.
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", "\\n")
    return f'"{escaped}"'
