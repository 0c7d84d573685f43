"""Selection ranges: the lexeme at the cursor, then each phrase around it."""

from itertools import islice

from gig_lsp.features.cursor import Span, lexeme_near, span
from gig_lsp.parsing.document import Document

MOST_RANGES = 64
"""The protocol nests them, and JSON libraries recurse."""
_MOST_ANCESTORS = 4 * MOST_RANGES


def selection_ranges(document: Document, offset: int) -> list[Span]:
    """Innermost first. Each holds the offset, and is larger than the one before."""
    leaf = lexeme_near(document, offset)
    ranges: list[Span] = []
    low = high = offset
    nodes = [] if leaf is None else [leaf, *islice(leaf.ancestors(), _MOST_ANCESTORS), leaf.tree.root]
    for node in nodes:
        start, end = span(node)
        if start <= low and high <= end and (start, end) not in ranges[-1:]:
            ranges.append((start, end))
            low, high = start, end
    if len(ranges) > MOST_RANGES:
        del ranges[MOST_RANGES - 1 : -1]
    return ranges or [(offset, offset)]
