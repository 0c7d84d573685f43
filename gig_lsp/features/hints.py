"""Inlay hints: each dangling node, where it belongs."""

from dataclasses import dataclass
from itertools import groupby, islice

from gig_lsp.parsing.document import Document
from gig_lsp.profile import profile_of
from gig_lsp.render.naming import placeholder
from gig_lsp.tree import Tree

MOST_HINTS = 500
MOST_AT_ONE_PLACE = 6


@dataclass(frozen=True)
class Hint:
    offset: int
    label: str
    tooltip: str


def hints(document: Document, start: int, end: int) -> list[Hint]:
    found = []
    profile = profile_of(document.grammar)
    # Nobody types a dedent, and a line end that is missing at the end of a line says nothing.
    shown = (
        (leaf.start, leaf.missing)
        for leaf in Tree(document).errors(start, end)
        if leaf.missing and not profile.is_layout(leaf.terminal)
    )
    dangling = islice(shown, MOST_HINTS)
    for offset, group in groupby(dangling, key=lambda each: each[0]):
        for index, (_, missing) in enumerate(islice(group, MOST_AT_ONE_PLACE + 1)):
            if index == MOST_AT_ONE_PLACE:
                found.append(Hint(offset, "…", "More is missing here."))
            else:
                found.append(Hint(offset, f"⟨{placeholder(missing)}⟩", f"Missing {missing.display}."))
    return found
