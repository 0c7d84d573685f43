"""The graph around the cursor, ready to draw, and the steps that built it."""

from dataclasses import dataclass

from gig_lsp.features.cursor import Span, draw_in, enclosing, lexeme_near, phrase_around, span
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.graph.interpolation import SKIP
from gig_lsp.graph.node import DANGLING, LEXEME, SKIPPED, Node
from gig_lsp.graph.rule import Rule
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.step import Deleted
from gig_lsp.parsing.trees import tree_after
from gig_lsp.render.dot import drawing
from gig_lsp.render.naming import leaf_text, quote
from gig_lsp.render.tree_text import tree_rows
from gig_lsp.render.view import View, pruned
from gig_lsp.text.visible import shortened, visible

MOST_ROWS = 48
"""About as much as can be read in a side panel."""
MOST_SIBLINGS = 11
MOST_UNDONE = 5
MOST_LEVELS = 8
"""Of phrases that branch, above the cursor."""


@dataclass(frozen=True)
class Picture:
    dot: str
    ranges: dict[str, Span]
    lines: list[tuple[str, Span]]
    current: int | None
    step: int
    steps: int
    caption: str
    undone: list[str]
    """Captions of the interpolations that the latest edit undid by deleting their lexemes, newest first."""


def picture(document: Document, offset: int, theme: str = "light", step: int | None = None) -> Picture | None:
    """Without `step`, the graph as it is, and the newest addendum is that of the cursor's lexeme."""
    leaf = lexeme_near(document, offset)
    if leaf is None:
        return None
    view = _neighbourhood(document, leaf)
    derivation = [node for node in view.preorder() if node.kind in (LEXEME, SKIPPED)]
    derivation.sort(key=lambda node: node.step)
    newest = leaf
    if step is None:
        step = len(derivation)
    else:
        step = max(1, min(step, len(derivation)))
        view, newest = _as_it_was(document, view.root.start, derivation[step - 1])

    dot, ids = drawing(document, view, theme, _addendum(document, view, newest))
    rows = list(tree_rows(document, view, most_names=4))
    current = (at for at, row in enumerate(rows) if _same(row.nodes[-1], leaf))
    return Picture(
        dot=dot,
        ranges={name: span(document, node) for node, name in ids.items()},
        lines=[(row.text, span(document, row.nodes[0])) for row in rows],
        current=next(current, None),
        step=step,
        steps=len(derivation),
        caption=_caption(leaf_text(document, newest), newest.rule),
        undone=[_undone(each) for each in document.work.deleted[:MOST_UNDONE]],
    )


def _neighbourhood(document: Document, leaf: Node, start: int = 0) -> View:
    """As many of the phrases around a lexeme as leave room for it, none of which begins before `start`."""
    draw_in(document, leaf)
    nodes = [node for node in enclosing(document.grammar, leaf) if node.start >= start or node is leaf]
    smallest = phrase_around(document.grammar, leaf)
    root = leaf
    levels = rows = 0
    for node in nodes:
        if len(node.children) > 1:
            levels += 1
            rows += min(len(node.children), MOST_SIBLINGS)
            if node is not smallest and (levels > MOST_LEVELS or rows >= MOST_ROWS):
                break
        root = node
    return pruned(root, leaf, MOST_ROWS, MOST_SIBLINGS)


def _as_it_was(document: Document, start: int, leaf: Node) -> tuple[View, Node]:
    then = next(node for node in tree_after(document, leaf.step).preorder() if _same(node, leaf))
    return _neighbourhood(document, then, start), then


def _addendum(document: Document, view: View, leaf: Node) -> set[Node]:
    """The nodes that came in with a lexeme, and the dangling nodes that they announce."""
    if isinstance(document.grammar.source, CfgRuleSource):
        # A derived phrase gets its node only when it closes, but its first lexeme is what opened it.
        nodes = {leaf, *(node for node in leaf.ancestors() if node.start == leaf.start)}
    else:
        nodes = {node for node in view.preorder() if node.step == leaf.step and node.kind != DANGLING}
    return nodes | {child for node in nodes for child in node.children if child.kind == DANGLING}


def _same(node: Node, leaf: Node) -> bool:
    return node.kind == leaf.kind and node.step == leaf.step


def _undone(deleted: Deleted) -> str:
    lexeme = quote(visible(shortened(deleted.text, 24)))
    move = deleted.interpolation
    return f"skipped {lexeme}" if move.kind == SKIP else _caption(lexeme, move.rule)


def _caption(lexeme: str, rule: Rule | None) -> str:
    if rule is None:
        return lexeme
    return f"{lexeme} by {visible(shortened(' '.join(rule.text.split()), 120))}"
