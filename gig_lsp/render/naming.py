"""What nodes are called when they are shown."""

import re

from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.interpolation import Missing
from gig_lsp.graph.node import DANGLING, ELIDED, GAP, LEXEME, SKIPPED, Label, Node
from gig_lsp.parsing.document import Document
from gig_lsp.render.visible import excerpt, verbatim, visible

_ARTICLE = re.compile(r"^(?:an?|the) ")


def names(grammar: Grammar, label: Label) -> tuple[str, ...]:
    """The phrases that one node stands for, outermost first."""
    return (",".join(label),) if label else ()


def placeholder(missing: Missing) -> str:
    """What goes between the brackets of `⟨term⟩`."""
    if missing.literal is not None and missing.literal.strip():
        return visible(missing.literal)
    return visible(_ARTICLE.sub("", missing.display).replace("`", ""))


def wanted(grammar: Grammar, node: Node) -> str:
    """A dangling node's label, or else the lexeme that it lacks."""
    if node.label:
        return visible(",".join(node.label))
    if node.terminal >= 0:
        terminal = grammar.terminals[node.terminal]
        return placeholder(Missing((), terminal.display, terminal.literal))
    return "…"


def leaf_text(document: Document, node: Node) -> str:
    """A node that has no children, as the text tree shows it."""
    label = visible(",".join(node.label))
    if node.kind == DANGLING:
        return f"⟨{wanted(document.grammar, node)}⟩"
    if node.kind == ELIDED:
        return f"… {excerpt(document.text, node.start, node.end, 30)}".rstrip()
    if node.kind == GAP:
        return f"{label} ∅".lstrip()
    if node.kind == SKIPPED:
        return f"skipped {quote(verbatim(document.text, node.start, node.end))}"
    if node.kind == LEXEME and (node.end > node.start or not label):
        return f"{label} {quote(verbatim(document.text, node.start, node.end))}".lstrip()
    return label


def quote(text: str) -> str:
    return f"'{text}'" if '"' in text else f'"{text}"'


def antecedent(gap: Node) -> Node | None:
    """The first node with text of its own that a gap corefers with."""
    overt = [member for member in gap.chain() if member.end > member.start]
    return min(overt, key=lambda member: member.start, default=None)
