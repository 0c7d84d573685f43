"""The structure of the phrase at the cursor."""

from dataclasses import dataclass

from gig_lsp.features.cursor import draw_in, enclosing, lexeme_near, phrase_around, span
from gig_lsp.features.markup import Markup
from gig_lsp.features.references import linked_ancestor
from gig_lsp.graph.node import DANGLING, GAP, HEAD, SKIPPED, Node
from gig_lsp.parsing.document import Document
from gig_lsp.render.naming import missing_at, names
from gig_lsp.render.tree_text import chained, tree_rows
from gig_lsp.render.view import pruned
from gig_lsp.text.visible import excerpt, shortened

MOST_LINES = 24
MOST_TREE_ROWS = 16
NAMES_IN_A_ROW = 4
NAMES_IN_THE_PATH = 7
MOST_LISTED = 3
MOST_RULE = 100
MOST_DOC = 300
MARK = "◀"


@dataclass(frozen=True)
class Hover:
    text: str
    start: int
    end: int


def hover(document: Document, offset: int, *, markdown: bool = True) -> Hover | None:
    leaf = lexeme_near(document, offset)
    if leaf is None:
        return None
    draw_in(document, leaf)
    markup = Markup(markdown)
    phrase = phrase_around(document.grammar, leaf)
    notes = [
        *_path(document, leaf, markup),
        *_missing_outside(document, phrase, markup),
        *_coreference(document, leaf, markup),
        *_rule(leaf, markup),
    ]
    doc = markup.prose(shortened(leaf.rule.doc, MOST_DOC)) if leaf.rule else ""
    fences_and_blank_lines = 5
    view = pruned(phrase, leaf, min(MOST_TREE_ROWS, MOST_LINES - len(notes) - fences_and_blank_lines))
    tree = [
        f"{row.text}  {MARK}" if leaf in row.nodes else row.text
        for row in tree_rows(document, view, NAMES_IN_A_ROW)
    ]
    text = "\n\n".join(filter(None, [markup.block(tree), markup.lines(notes), doc]))
    return Hover(text, *span(document, phrase))


def _path(document: Document, leaf: Node, markup: Markup) -> list[str]:
    path = [name for node in reversed(list(leaf.ancestors())) for name in names(document.grammar, node.label)]
    return [f"Path: {markup.code(chained(path, NAMES_IN_THE_PATH))}"] if path else []


def _missing_outside(document: Document, phrase: Node, markup: Markup) -> list[str]:
    """Whoever types inside a bracket should see that it is still open."""
    missing = [
        markup.prose(missing_at(document.grammar, child).display)
        for node in enclosing(document.grammar, phrase)[1:]
        for child in node.children
        if child.kind == DANGLING
    ]
    return [f"Missing further out: {_listed(missing)}"] if missing else []


def _coreference(document: Document, leaf: Node, markup: Markup) -> list[str]:
    node = linked_ancestor(leaf)
    if node is None:
        return []
    others = sorted((member for member in node.chain() if member is not node), key=lambda each: each.start)
    described = [_described(document, member, markup) for member in others]
    return [f"{markup.code(excerpt(document.text, node.start, node.end))} corefers with {_listed(described)}"]


def _described(document: Document, node: Node, markup: Markup) -> str:
    """A gap has no text, so it is told by its neighbours: "the `subj` gap of `win`"."""

    def text(each: Node) -> str:
        return markup.code(excerpt(document.text, each.start, each.end, 30))

    if node.end > node.start:
        return text(node)
    role = node.function if node.function not in (None, HEAD) else ",".join(node.label)
    what = (
        f"the {markup.code(role or '∅')} gap" if node.kind == GAP else f"a missing {markup.code(role or '…')}"
    )
    siblings = [each for each in (node.parent.children if node.parent else ()) if each.end > each.start]
    if head := next((each for each in siblings if each.function == HEAD), None):
        return f"{what} of {text(head)}"
    if complement := next((each for each in siblings if each.function), None):
        return f"{what} whose {markup.code(complement.function or '')} is {text(complement)}"
    return what


def _rule(leaf: Node, markup: Markup) -> list[str]:
    if leaf.kind == SKIPPED:
        return ["No rule takes this text here."]
    if leaf.rule is None:
        return []
    text = shortened(" ".join(leaf.rule.text.split()), MOST_RULE)
    named = text.lstrip("?!").startswith(leaf.rule.name)
    return [
        f"Rule: {markup.code(text)}" if named else f"Rule {markup.code(leaf.rule.name)}: {markup.code(text)}"
    ]


def _listed(items: list[str]) -> str:
    more = " and more" if len(items) > MOST_LISTED else ""
    return ", ".join(items[:MOST_LISTED]) + more
