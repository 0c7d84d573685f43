"""The indentation of the line being typed: after Enter, and when it begins with a closer or a clause.

It is judged by the text before the line, parsed as if nothing followed. So the answer is the same at the end
of a file and in its middle, and however many keys late an editor asks.
"""

from typing import NamedTuple

from gig_lsp.features.indentation.above import LONGEST_MARGIN, Above
from gig_lsp.features.indentation.first_word import after_enter, after_key, as_it_stands
from gig_lsp.features.indentation.unit import Unit
from gig_lsp.features.prose import in_prose
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.parsing.document import Document
from gig_lsp.tree import Tree

__all__ = ["Reindent", "Unit", "reindent"]


class Reindent(NamedTuple):
    start: int
    end: int
    text: str


def reindent(document: Document, offset: int, typed: str, unit: Unit) -> Reindent | None:
    """`typed` is the character before the offset, or a line end for a line that Enter has just begun.

    It is empty for a line that was there already, whose depth may be part of its meaning.
    """
    if not typed and document.grammar.indent is not None:
        return None
    line = document.text.line_at(offset)
    head = document.text.slice(line.start, min(line.end, line.start + LONGEST_MARGIN))
    blanks = head[: len(head) - len(head.lstrip(" \t"))]
    above = Above(document, line.start, unit)
    try:
        wanted: int | None
        if typed in ("\n", ""):
            wanted = (after_enter if typed else as_it_stands)(above, head.strip())
        else:
            wanted = after_key(above, head[len(blanks) : offset - line.start], blanks)
        new = blanks if wanted is None else unit.blanks(wanted)
        if (new != blanks or typed == "\n") and _begins_in_prose(document, above):
            # The editor copied the line above, whose own indentation may have come only since.
            new = above.last_blanks() if typed == "\n" else blanks
    except LimitReached:
        return None
    return None if new == blanks else Reindent(line.start, line.start + len(blanks), new)


def _begins_in_prose(document: Document, above: Above) -> bool:
    """Only the later text shows that a here-document is one, but its repair may also make up a string."""
    if in_prose(above.document, above.end):
        return True
    if above.document is document or not in_prose(document, above.end):
        return False
    tree = Tree(document)
    opened = next(tree.leaves(above.end, above.end)).start
    return not any(tree.errors(document.text.line_at(opened).start, opened))
