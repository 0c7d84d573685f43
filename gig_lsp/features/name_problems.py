"""The diagnostics about names, for a language whose `gig.toml` asks for them."""

from collections.abc import Container
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from gig_lsp.features.diagnostics import Diagnostic, Fix, Related
from gig_lsp.features.slices import Sliced
from gig_lsp.names import Names, Occurrence, names_of
from gig_lsp.names.checks import DUPLICATE, UNKNOWN, unknown_and_repeated
from gig_lsp.parsing.document import Document
from gig_lsp.text.wording import nearest, quoted
from gig_lsp.tree import Tree

_MOST_COMPARED = 500
_Spanned = TypeVar("_Spanned", Diagnostic, Fix, Related)


def name_problems(document: Document, elsewhere: Container[str]) -> Sliced[list[Diagnostic]]:
    """`elsewhere` has the keys of the names that other files make visible."""
    names = yield from names_of(document)
    if names is None or not names.rules.reports:
        return []
    unknown, repeated = yield from unknown_and_repeated(names)
    most, found = document.limits.diagnostics, []
    wanted = (
        each for each in unknown if each.mention.key not in elsewhere and not _is_broken(document, each)
    )
    for use in islice(wanted, most if UNKNOWN in names.rules.reports else 0):
        found.append(_unknown(document, names, use))
        yield
    for first, again in repeated[: most if DUPLICATE in names.rules.reports else 0]:
        message = f"{quoted(document.text.slice(*again.span))} is declared already in this scope."
        found.append(Diagnostic(DUPLICATE, message, *again.span, (Related("Declared here.", *first.span),)))
    return sorted(found, key=lambda each: each.start)[:most]


def carried_over(problems: list[Diagnostic], start: int, end: int, length: int) -> list[Diagnostic]:
    """Past an edit that puts `length` characters in a range, so that they do not blink at each key."""

    def moved(part: _Spanned) -> _Spanned:
        by = length - (end - start) if part.start > end else 0
        return replace(part, start=part.start + by, end=part.end + by)

    return [
        replace(moved(each), related=tuple(map(moved, each.related)), fixes=tuple(map(moved, each.fixes)))
        for each in problems
        if all(
            part.end < start or end < part.start
            for part in [Related("", each.start, each.end), *each.related]
        )
    ]


def _is_broken(document: Document, use: Occurrence) -> bool:
    """On a line with a syntax error, a name may be a declaration or a keyword that is not yet whole."""
    line = document.text.line_at(use.start)
    return next(Tree(document).errors(line.start, line.end), None) is not None


def _unknown(document: Document, names: Names, use: Occurrence) -> Diagnostic:
    text = document.text
    name = text.slice(*use.span)
    visible = [
        text.slice(*each.first.span) for each in islice(names.visible(use.scope, use.start), _MOST_COMPARED)
    ]
    near = nearest(name, [*visible, *names.rules.builtins])
    if near is None:
        return Diagnostic(UNKNOWN, f"Unknown name {quoted(name)}.", *use.span)
    fix = Fix(f"Change it to {quoted(near)}", *use.span, near)
    return Diagnostic(
        UNKNOWN, f"Unknown name {quoted(name)}. Did you mean {quoted(near)}?", *use.span, fixes=(fix,)
    )
