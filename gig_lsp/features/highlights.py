"""What belongs with the lexeme at the cursor: its coreference chain, its partners, or its other uses."""

from gig_lsp.features.cursor import Span
from gig_lsp.features.declarations import uses_here
from gig_lsp.features.partners import partners
from gig_lsp.features.references import references
from gig_lsp.features.used_names import FAR, other_uses
from gig_lsp.names import Names
from gig_lsp.parsing.document import Document


def name_highlights(names: Names | None, offset: int) -> list[tuple[int, int, bool]]:
    """The span of each mention nearby of the same thing, and whether it is declared or assigned there."""
    name = names.at(offset) if names else None
    found = uses_here(names, name, max(offset - FAR, 0), offset + FAR) if names and name else []
    return [(each.start, each.end, each.declares) for each in found]


def highlights(document: Document, offset: int) -> list[Span]:
    if chain := references(document, offset):
        return sorted({_with_width(document, *member) for member in chain})
    uses = other_uses(document, offset)
    if any(start <= offset < end for start, end in uses):
        return partners(document, offset) or uses
    return partners(document, offset) or partners(document, max(0, offset - 1)) or uses


def _with_width(document: Document, start: int, end: int) -> Span:
    """An editor cannot paint an empty range, so a gap takes the character beside it."""
    if start < end:
        return start, end
    return (start, start + 1) if document.text.slice(start, start + 1) == " " else (max(0, start - 1), start)
