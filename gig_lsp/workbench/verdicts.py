"""Whether an example does what its file says."""

import difflib
from dataclasses import dataclass, field
from unicodedata import normalize

from gig_lsp.features.diagnostics import Diagnostic, diagnostics
from gig_lsp.grammar.problems import Problem
from gig_lsp.parsing.document import Document
from gig_lsp.render.tree_text import tree_lines
from gig_lsp.text.visible import visible
from gig_lsp.text.wording import quoted
from gig_lsp.tree import Tree
from gig_lsp.workbench.example_files import ERROR, WANTED, Example


@dataclass(frozen=True)
class Verdict:
    problem: Problem | None = None
    """The example fails if this is an error."""
    details: list[str] = field(default_factory=list)
    update: list[str] | None = None
    """The right expected lines, if only they are wrong."""

    @property
    def fails(self) -> bool:
        return self.problem is not None and self.problem.severity == "error"


def verdict(example: Example, document: Document) -> Verdict:
    """`document` has the example's text."""
    found = diagnostics(document)
    text = quoted(example.text, 60)

    def at(diagnostic: Diagnostic, message: str) -> Problem:
        place = example.place_of(*document.text.position(diagnostic.start, "utf-32"))
        return Problem(place, f"{message} {diagnostic.message}")

    if found and not example.starred:
        return Verdict(at(found[0], f"{text} does not parse."))
    if example.starred and not found:
        return Verdict(Problem(example.place, f"{text} has a star, but it parses."), _tree(document))
    if found and all(each.code == "limit" for each in found):
        return Verdict(at(found[0], f"{text} has a star, but it may be right."))
    if example.expected:
        return _compared(example, document, found, text)
    unknown = next((each for each in found if each.message.startswith("Unknown word")), None)
    if unknown and any(terminal.words for terminal in document.grammar.terminals):
        problem = at(unknown, f"{text} fails whatever the rules say.")
        return Verdict(Problem(problem.place, problem.message, "warning"))
    return Verdict()


def _compared(example: Example, document: Document, found: list[Diagnostic], text: str) -> Verdict:
    """An example that expects only errors is not held to a tree."""
    has_tree = not found or not all(line.startswith(ERROR) for line in example.expected)
    actual = [*(_tree(document) if has_tree else []), *(_error(document, each) for each in found)]
    if list(map(_plain, actual)) == list(map(_plain, example.expected)):
        return Verdict()
    if example.expected in ([WANTED], [ERROR]):
        message = f"{text} expects nothing yet. `--update` writes this below it:"
        return Verdict(Problem(example.place, message), actual, actual)
    changes = list(difflib.unified_diff(example.expected, actual, lineterm=""))[2:]
    details = [f"{line[0]} {line[1:]}" if line[0] != "@" else "  …" for line in changes[1:]]
    message = f"{text} gives the lines marked `+`, where those marked `-` are expected."
    return Verdict(Problem(example.place, message), details, actual)


def _tree(document: Document) -> list[str]:
    return list(tree_lines(document, Tree(document).root))


def _error(document: Document, diagnostic: Diagnostic) -> str:
    (line, column), (last_line, end) = (
        document.text.position(offset, "utf-32") for offset in (diagnostic.start, diagnostic.end)
    )
    where = f"{line + 1}:{column + 1}-{last_line + 1}:{end + 1}"
    return f"{ERROR} {where} {visible(diagnostic.message)} [{diagnostic.code}]"


def _plain(line: str) -> str:
    return normalize("NFC", line.rstrip())
