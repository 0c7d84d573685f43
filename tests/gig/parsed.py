"""Parses text, and prints its graph in the notation of `.gig` files."""

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.graph.node import DANGLING, GAP, HEAD, LEXEME, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.tree import Tree

WIDTH = 100


def parse(grammar, text):
    document = Document(grammar, text)
    document.parse()
    return document


def accepts(grammar, text):
    return not diagnostics(parse(grammar, text))


def messages(document):
    return [diagnostic.message for diagnostic in diagnostics(document)]


def text_under(document, node):
    return document.text.slice(node.start, node.end)


def word(document, root, text):
    """The node just above the one lexeme with this text."""
    (leaf,) = [node for node in root.preorder() if node.kind == LEXEME and text_under(document, node) == text]
    return leaf.parent


def member(phrase, function):
    (found,) = [node for node in phrase.children if node.function == function]
    return found


def notation(document):
    root = Tree(document).root
    chains, count = {}, 0
    for node in root.preorder():
        if node.links and node not in chains:
            count += 1
            chains.update(dict.fromkeys(node.chain(), count))

    def show(node, indent):
        if node.kind in (LEXEME, SKIPPED):
            return "skipped " * (node.kind == SKIPPED) + f'"{text_under(document, node)}"'
        text = f"{node.function}: " if node.function not in (None, HEAD) else ""
        text += node.label[0] if len(node.label) == 1 else "{" + ", ".join(node.label) + "}"
        text += f"@{chains[node]}" if node in chains else ""
        if not node.children:
            return text + {DANGLING: "?", GAP: " > _"}.get(node.kind, "")
        if len(node.children) == 1:
            return f"{text} > {show(node.children[0], indent)}"
        members = [show(child, indent + "  ") for child in node.children]
        line = f"{text} > [{', '.join(members)}]"
        if "\n" not in line and len(indent + line) <= WIDTH:
            return line
        return f"{text} > [\n" + ",\n".join(f"{indent}  {each}" for each in members) + "]"

    return show(root, "")
