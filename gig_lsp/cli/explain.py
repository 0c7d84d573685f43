"""`gig-lsp parse --explain`."""

from collections.abc import Iterator
from typing import Any, TextIO

from gig_lsp.cli.reporting import short_path
from gig_lsp.features.diagnostics import explained
from gig_lsp.features.slices import finished
from gig_lsp.features.why_not import Explanation, NearRule, explanation
from gig_lsp.parsing.document import Document
from gig_lsp.text.visible import visible


def print_explanations(document: Document, stream: TextIO) -> None:
    for found in dict.fromkeys(filter(None, _explanations(document))):
        line, column = document.text.position(found.offset, "utf-32")
        lines = ["", f"{line + 1}:{column + 1}: {found.summary}"]
        for each in found.nearest:
            lines += [f"  {each.names}{_place(each)}, at `{each.part}`", f"    {each.reason}"]
        print(*map(visible, lines), sep="\n", file=stream)


def explanations_json(document: Document) -> list[dict[str, Any] | None]:
    """One for each diagnostic."""
    return [
        None
        if found is None
        else {
            "message": found.summary,
            "offset": document.text.to_raw(found.offset),
            "nearest": [
                {"rules": [rule.name for rule in each.rules], "part": each.part, "reason": each.reason}
                for each in found.nearest
            ],
        }
        for found in _explanations(document)
    ]


def _explanations(document: Document) -> Iterator[Explanation | None]:
    for error, diagnostic in sorted(explained(document), key=lambda each: each[1].start):
        yield None if diagnostic.code == "limit" else finished(explanation(error))


def _place(near: NearRule) -> str:
    place = near.place
    return f" ({short_path(place.path)}:{place.line}:{place.column})" if place else ""
