"""The structure of the phrase at the cursor."""

from collections.abc import Sequence
from dataclasses import dataclass

from gig_lsp.features.completion import completions
from gig_lsp.features.cursor import after_a_whole_phrase, is_blank, lexeme_near, phrase_around, span
from gig_lsp.features.markup import Markup
from gig_lsp.features.readings import readings_near
from gig_lsp.features.references import linked_ancestor
from gig_lsp.features.slices import Sliced
from gig_lsp.features.structure import NAMES_IN_THE_PATH, missing_around, phrase_path
from gig_lsp.features.why_not import explanation_near
from gig_lsp.graph.node import GAP, HEAD, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.profile.comments import for_readers
from gig_lsp.render.tree_text import chained, tree_rows
from gig_lsp.render.view import pruned
from gig_lsp.text.visible import excerpt, shortened
from gig_lsp.tree import SyntaxNode

MOST_LINES = 24
MOST_TREE_ROWS = 16
NAMES_IN_A_ROW = 4
MOST_LISTED = 3
MOST_RULE = 100
MOST_DOC = 300
MARK = "◀"


@dataclass(frozen=True)
class Hover:
    text: str
    start: int
    end: int


def findings(document: Document, offset: int) -> Sliced[list[str]]:
    """Notes for a hover that take a search, and so are not worked out on each key."""
    if document.grammar.notation == "gig" and (why := (yield from explanation_near(document, offset))):
        nearest = [f"{each.names}, at `{each.part}`: {each.reason}" for each in why.nearest[:MOST_LISTED]]
        return [why.summary, *nearest] if nearest else []
    readings = yield from readings_near(document, offset)
    if readings is None or len(readings.documents) == 1:
        return []
    text = excerpt(document.text, *span(readings.stretch.phrase)).replace("`", "'")
    return [f"`{text}` has {readings.count} readings. This is the first."]


def hover(
    document: Document, offset: int, *, markdown: bool = True, found: Sequence[str] = ()
) -> Hover | None:
    """`found` are the `findings`."""
    leaf = lexeme_near(document, offset)
    if leaf is None:
        return None
    markup = Markup(markdown)
    focus, strays = after_a_whole_phrase(leaf)
    phrase = phrase_around(focus)
    path = chained(phrase_path(focus), NAMES_IN_THE_PATH)
    missing = [markup.prose(each.display) for each in missing_around(phrase)]
    notes = [
        *map(markup.prose, found),
        *[f"Path: {markup.code(path)}"] * bool(path),
        *[f"Missing further out: {_listed(missing)}"] * bool(missing),
        *_coreference(document, leaf, markup),
        *(_skipped(document, leaf, markup) if leaf.kind == SKIPPED else _rule(leaf, markup)),
    ]
    doc = markup.prose(shortened(for_readers(leaf.rule.doc), MOST_DOC)) if leaf.rule else ""
    fences_and_blank_lines = 5
    rows = min(MOST_TREE_ROWS, MOST_LINES - len(notes) - fences_and_blank_lines) - len(strays)
    view = pruned(phrase, focus, rows, hides=is_blank)
    view.append(strays)
    tree = [
        f"{row.text}  {MARK}" if leaf in row.nodes else row.text
        for row in tree_rows(document, view, NAMES_IN_A_ROW)
    ]
    text = "\n\n".join(filter(None, [markup.block(tree), markup.lines(notes), doc]))
    return Hover(text, phrase.start, max(phrase.end, leaf.end))


def _coreference(document: Document, leaf: SyntaxNode, markup: Markup) -> list[str]:
    node = linked_ancestor(leaf)
    if node is None:
        return []
    others = sorted((member for member in node.chain() if member != node), key=lambda each: each.start)
    described = [_described(document, member, markup) for member in others]
    return [f"{markup.code(excerpt(document.text, node.start, node.end))} corefers with {_listed(described)}"]


def _described(document: Document, node: SyntaxNode, markup: Markup) -> str:
    """A gap has no text, so it is told by its neighbours: "the `subj` gap of `win`"."""

    def text(each: SyntaxNode) -> str:
        return markup.code(excerpt(document.text, each.start, each.end, 30))

    if node.end > node.start:
        return text(node)
    role = node.function if node.function not in (None, HEAD) else node.tree.grammar.source.shown(node.label)
    what = (
        f"the {markup.code(role or '∅')} gap" if node.kind == GAP else f"a missing {markup.code(role or '…')}"
    )
    siblings = [each for each in (node.parent.children if node.parent else ()) if each.end > each.start]
    if head := next((each for each in siblings if each.function == HEAD), None):
        return f"{what} of {text(head)}"
    if complement := next((each for each in siblings if each.function), None):
        return f"{what} whose {markup.code(complement.function or '')} is {text(complement)}"
    return what


def _skipped(document: Document, leaf: SyntaxNode, markup: Markup) -> list[str]:
    """A word that is half typed is no mistake yet."""
    typed = excerpt(document.text, leaf.start, leaf.end).lower()
    words = [each.text for each in completions(document, leaf.end) if each.text.lower().startswith(typed)]
    longer = [markup.code(word) for word in words if len(word) > len(typed)]
    return [f"This begins {_listed(longer)}." if longer else "No rule takes this text here."]


def _rule(leaf: SyntaxNode, markup: Markup) -> list[str]:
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
