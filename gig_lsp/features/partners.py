"""A bracket's partner, or the keywords that make one construct: `if`, `elif` and `else`."""

from itertools import islice

from gig_lsp.features.colors import is_word_class
from gig_lsp.features.cursor import Span
from gig_lsp.graph.interpolation import READ
from gig_lsp.graph.node import ELIDED, LEXEME, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.trees import tree_around

MOST_PROBES = 8
CLAUSE_DEPTH = 2
"""How far below a construct its further clauses are looked for: a list of clauses, then each clause."""


def partners(document: Document, offset: int) -> list[Span]:
    """With the lexeme at the offset among them, in text order."""
    step = next((each for each in document.steps(offset, offset) if each.start <= offset < each.end), None)
    if step is None or step.interpolation.kind != READ:
        return []
    own = (step.start, step.end)
    role = _role_at(document, step.interpolation.terminal, own)
    leaf = tree_around(document, offset)[1] if role else None
    if leaf is None:
        return []
    phrases = (node for node in leaf.ancestors() if len(node.children) > 1)
    found: list[Span] = []
    for phrase in islice(phrases, 1 + CLAUSE_DEPTH if role == "keyword" else 1):
        children = _children(document, phrase)
        spans = _keywords(document, children) if role == "keyword" else _pair(document, children, own)
        if own in spans and len(spans) > max(1, len(found)):
            found = spans
    return found


def _children(document: Document, phrase: Node) -> list[Node]:
    """A view leaves out far children, so look at the edges of what it left out too."""
    children: dict[Span, Node] = {}
    probed: set[int] = set()
    views = [phrase]
    while views:
        for child in views.pop().children:
            if not _begins_elided(child):
                children.setdefault((child.start, child.end), child)
                continue
            for edge in (child.start, child.end - 1) if child.kind == ELIDED else (child.start,):
                if edge not in probed and len(probed) < MOST_PROBES:
                    probed.add(edge)
                    leaf = tree_around(document, edge)[1]
                    around = leaf.ancestors() if leaf else ()
                    views += [
                        each for each in around if (each.start, each.end) == (phrase.start, phrase.end)
                    ][:1]
    return [children[span] for span in sorted(children) if span[0] < span[1]]


def _begins_elided(node: Node) -> bool:
    while node.children:
        node = node.children[0]
    return node.kind == ELIDED


def _pair(document: Document, children: list[Node], own: Span) -> list[Span]:
    opened: list[Span] = []
    for child in children:
        leaf = _bottom(child)
        role = _role(document, leaf)
        # Under a rule of their own, `<` and `>` are operators.
        if (
            leaf is not child
            and not child.function
            and document.text.slice(leaf.start, leaf.start + 1) in "<>"
        ):
            continue
        if role == "open" or (role == "quote" and not opened):
            opened.append((leaf.start, leaf.end))
        elif (
            role in ("close", "quote") and opened and own in (pair := [opened.pop(), (leaf.start, leaf.end)])
        ):
            return pair
    return []


def _keywords(document: Document, children: list[Node]) -> list[Span]:
    if not children:
        return []
    # A keyword that is a whole phrase is a value, such as `true`, unless it has a function or opens a block.
    found = [_bottom(child) if child.function else child for child in children]
    if _role(document, children[-1]) == "keyword":
        found[0] = _bottom(children[0])
    elif _role(document, children[0]) == "keyword":
        column = _column(document, children[0])
        clauses = children
        for _ in range(CLAUSE_DEPTH):
            clauses = [
                inner for node in clauses for inner in node.children if _column(document, node) == column
            ]
            found += [node for node in clauses if node.kind == LEXEME and _column(document, node) == column]
    return sorted({(node.start, node.end) for node in found if _role(document, node) == "keyword"})


def _column(document: Document, node: Node) -> int:
    return document.text.position(node.start, "utf-32")[1]


def _bottom(node: Node) -> Node:
    while len(node.children) == 1:
        node = node.children[0]
    return node


def _role(document: Document, node: Node) -> str | None:
    return _role_at(document, node.terminal, (node.start, node.end)) if node.kind == LEXEME else None


def _role_at(document: Document, index: int, span: Span) -> str | None:
    terminal = document.grammar.terminals[index]
    if is_word_class(terminal) or not terminal.spellings:
        return None
    text = document.text.slice(*span).strip()
    if text in ('"', "'", "`"):
        return "quote"
    opens = text == "<" or any(c in "([{" for c in text)
    closes = text == ">" or any(c in ")]}" for c in text)
    if opens != closes:
        return "open" if opens else "close"
    return "keyword" if any(map(str.isalpha, text)) else None
