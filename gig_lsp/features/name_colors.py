"""A name has the colour of what it refers to."""

from typing import Final

from gig_lsp.names import Names
from gig_lsp.names.notation import Usage

_COLORS: Final = {"constant": "enumMember"}
"""The other kinds are token types as they are."""


def name_colors(names: Names, start: int, end: int) -> dict[int, tuple[str, bool]]:
    """By offset: the colour, and whether that is where the name is declared."""
    colors: dict[int, tuple[str, bool]] = {}
    for each in names.occurrences(start, end):
        if each.is_member:
            # With no types, only a call tells what a member is.
            colors[each.start] = "method" if each.mention.is_called else "property", False
        elif each.mention.usage is not Usage.IGNORED and (binding := names.binding(each)):
            kind = binding.kind
            colors[each.start] = _COLORS.get(kind, kind), binding.start == each.start
    return colors
