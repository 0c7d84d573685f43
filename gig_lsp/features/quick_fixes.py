"""The repairs that the diagnostics at a range offer."""

from gig_lsp.features.diagnostics import Diagnostic, Fix, diagnostics
from gig_lsp.parsing.document import Document


def quick_fixes(document: Document, start: int, end: int) -> list[tuple[Diagnostic, Fix]]:
    """Those of the diagnostics that touch the range come first, then those of others on its lines."""
    text = document.text
    low = text.line_start(text.position(start, "utf-32")[0])
    high = text.line_end(text.position(end, "utf-32")[0])
    near = [each for each in diagnostics(document) if each.start <= high and low <= each.end]
    near.sort(key=lambda each: not (each.start <= end and start <= each.end))
    return [(each, fix) for each in near for fix in each.fixes]
