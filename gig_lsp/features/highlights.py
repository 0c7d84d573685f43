"""What belongs with the lexeme at the cursor: its coreference chain, or its bracket or keyword partners."""

from gig_lsp.features.cursor import Span, lexeme_touching, span
from gig_lsp.features.references import references
from gig_lsp.graph.node import ELIDED, LEXEME, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.trees import tree_around

MOST_PROBES = 6
MOST_PARTNERS = 40


def highlights(document: Document, offset: int) -> list[Span]:
    if chain := references(document, offset):
        return sorted({_with_width(document, *member) for member in chain})
    return _partners(document, offset) or (_partners(document, offset - 1) if offset else [])


def _with_width(document: Document, start: int, end: int) -> Span:
    """An editor cannot paint an empty range, so a gap takes the character beside it."""
    if start < end:
        return start, end
    following = document.text.slice(start, min(start + 1, document.text.length))
    return (start, start + 1) if following == " " else (max(0, start - 1), start)


def _partners(document: Document, offset: int) -> list[Span]:
    leaf = lexeme_touching(document, offset)
    if leaf is None or leaf.kind != LEXEME or offset == leaf.end or not _role(document, leaf):
        return []
    phrase = next((node for node in leaf.ancestors() if len(node.children) > 1), None)
    if phrase is None:
        return []
    own = span(document, leaf)
    marks = sorted(_marks(document, phrase).items())
    if _role(document, leaf) == "keyword":
        keywords = [where for where, role in marks if role == "keyword"]
        return keywords[:MOST_PARTNERS] if len(keywords) > 1 else []
    opened: list[Span] = []
    for where, role in marks:
        if role == "open" or (role == "quote" and not opened):
            opened.append(where)
        elif role != "keyword" and opened and own in (pair := [opened.pop(), where]):
            return pair
    return []


def _marks(document: Document, phrase: Node) -> dict[Span, str]:
    """The phrase's own brackets and keywords. A view leaves out far children, so look at their edges too."""
    marks: dict[Span, str] = {}
    probed: set[int] = set()
    views = [phrase]
    while views:
        for child in views.pop().children:
            while len(child.children) == 1:
                child = child.children[0]
            if child.kind == LEXEME and (role := _role(document, child)):
                marks[span(document, child)] = role
            for edge in (child.start, child.end - 1) if child.kind == ELIDED else ():
                if edge not in probed and len(probed) < MOST_PROBES:
                    probed.add(edge)
                    views += _same_phrase(document, phrase, edge)
    return marks


def _same_phrase(document: Document, phrase: Node, offset: int) -> list[Node]:
    leaf = tree_around(document, offset)[1]
    around = () if leaf is None else leaf.ancestors()
    return [node for node in around if (node.start, node.end) == (phrase.start, phrase.end)][:1]


def _role(document: Document, leaf: Node) -> str | None:
    terminal = document.grammar.terminals[leaf.terminal]
    if terminal.words or not terminal.spellings:
        return None
    text = document.text.slice(*span(document, leaf)).strip()
    if not text:
        return None
    if text in ('"', "'", "`"):
        return "quote"
    opens, closes = any(c in "([{" for c in text), any(c in ")]}" for c in text)
    if opens != closes:
        return "open" if opens else "close"
    if text in ("<", ">"):
        return "open" if text == "<" else "close"
    # A keyword that is a whole phrase, such as `true`, is a value, unless it opens the phrase above.
    return "keyword" if any(map(str.isalpha, text)) else None
