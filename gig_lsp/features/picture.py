"""The graph around the cursor, ready to draw, and the steps that built it."""

from collections import Counter
from dataclasses import dataclass
from itertools import islice

from gig_lsp.features.cursor import (
    Span,
    after_a_whole_phrase,
    enclosing,
    is_only_child,
    lexeme_near,
    phrase_around,
    span,
)
from gig_lsp.graph.interpolation import SKIP
from gig_lsp.graph.node import DANGLING, HEAD, LEXEME, PHRASE, SKIPPED
from gig_lsp.graph.rule import Rule
from gig_lsp.names import Names
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.step import Deleted
from gig_lsp.render.dot import drawing
from gig_lsp.render.naming import leaf_text, quote
from gig_lsp.render.tree_text import tree_rows
from gig_lsp.render.view import View, pruned
from gig_lsp.text.visible import shortened, visible
from gig_lsp.tree import SyntaxNode, Tree

MOST_ROWS = 48
"""About as much as can be read in a side panel."""
MOST_SIBLINGS = 11
MOST_UNDONE = 5
MOST_LEVELS = 8
"""Of phrases that branch, above the cursor."""
_MOST_ANCESTORS = 200
_READABLE_LEXEMES = 24
"""A sentence this short is shown whole, however deep it is."""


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


def picture(
    document: Document, offset: int, theme: str = "light", step: int | None = None, names: Names | None = None
) -> Picture | None:
    """Without `step`, the graph as it is, and the newest addendum is that of the cursor's lexeme."""
    leaf = lexeme_near(document, offset)
    if leaf is None:
        return None
    view = _neighbourhood(leaf)
    derivation = [node for node in view.preorder() if node.kind in (LEXEME, SKIPPED)]
    newest = leaf
    if step is None:
        step = len(derivation)
    else:
        step = max(1, min(step, len(derivation)))
        index = derivation[step - 1].index
        newest = Tree(document, index + 1).node_of(index)
        view = _neighbourhood(newest, view.root.start)

    dot, ids = drawing(document, view, theme, _addendum(view, newest), _same_names(view, names))
    rows = list(tree_rows(document, view, most_names=4))
    current = (at for at, row in enumerate(rows) if _same(row.nodes[-1], leaf))
    return Picture(
        dot=dot,
        ranges={name: span(node) for node, name in ids.items()},
        lines=[(row.text, span(row.nodes[0])) for row in rows],
        current=next(current, None),
        step=step,
        steps=len(derivation),
        caption=_caption(leaf_text(document, newest), newest.rule),
        undone=[_undone(each) for each in document.work.deleted[:MOST_UNDONE]],
    )


def _neighbourhood(leaf: SyntaxNode, start: int = 0) -> View:
    """The lexeme's sentence, or as many of its phrases as leave room for it. None begins before `start`."""
    focus, strays = after_a_whole_phrase(leaf)
    smallest = phrase_around(focus)
    root = below = focus
    levels = rows = 0
    for node in islice(enclosing(focus), 1, _MOST_ANCESTORS):
        if node.start < start:
            break
        if not is_only_child(below):
            levels += 1
            rows += _count_children(node)
            if node != smallest and not _is_small(node) and (levels > MOST_LEVELS or rows >= MOST_ROWS):
                break
        root = below = node
    if strays and root.kind is not PHRASE:
        root, focus, strays = leaf, leaf, []
    view = pruned(root, focus, MOST_ROWS, MOST_SIBLINGS)
    view.append(strays)
    return view


def _same_names(view: View, names: Names | None) -> dict[SyntaxNode, int]:
    """The declarations and uses in view that have one another, each with where its binding begins."""
    found: dict[SyntaxNode, int] = {}
    for node in view.preorder():
        name = names.at(node.start) if names and node.kind is LEXEME else None
        if names and name and name.span == span(node) and (binding := names.binding(name)):
            found[node] = binding.start
    counts = Counter(found.values())
    return {node: start for node, start in found.items() if counts[start] > 1}


def _count_children(node: SyntaxNode) -> int:
    count, child = 0, node.first_child
    while child is not None and count < MOST_SIBLINGS:
        count, child = count + 1, child.next_sibling
    return count


def _is_small(node: SyntaxNode) -> bool:
    first, last = node.first_step, node.last_step
    return first is None or last is None or last.index - first.index < _READABLE_LEXEMES


def _addendum(view: View, leaf: SyntaxNode) -> set[SyntaxNode]:
    """The nodes that came in with a lexeme, and the dangling nodes that they announce."""
    grammar, shown = leaf.tree.grammar, view.preorder()
    if grammar.whole_sentences:
        nodes = {
            leaf,
            *(node for node in shown if node.part.step == leaf.index and node.kind is not DANGLING),
        }
    elif grammar.notation == "lark":
        # A CFG's phrase gets its node only when it is reduced, but its first lexeme is what opened it.
        nodes = {node for node in shown if node.start == leaf.start and node.index >= leaf.index >= 0}
        nodes = {leaf, *(node for node in nodes if node.kind is PHRASE)}
    else:
        nodes, top = {leaf}, leaf
        while (
            (parent := top.parent)
            and parent in shown
            and top.function in (None, HEAD)
            and top.kind is not SKIPPED
        ):
            top = parent
            nodes.add(top)
            # Where a rule wraps an earlier phrase, that phrase's new node is the rule's too.
            if top.start < leaf.start:
                nodes.update(view.children(top)[:1])
                break
    return nodes | {child for node in nodes for child in view.children(node) if child.kind is DANGLING}


def _same(node: SyntaxNode, leaf: SyntaxNode) -> bool:
    """Also across the trees of different steps."""
    return node.kind is leaf.kind and node.index == leaf.index


def _undone(deleted: Deleted) -> str:
    lexeme = quote(visible(shortened(deleted.text, 24)))
    move = deleted.interpolation
    return f"skipped {lexeme}" if move.kind == SKIP else _caption(lexeme, move.rule)


def _caption(lexeme: str, rule: Rule | None) -> str:
    if rule is None:
        return lexeme
    return f"{lexeme} by {visible(shortened(' '.join(rule.text.split()), 120))}"
