"""The picture of the rule at the cursor in a `.gig` file."""

from dataclasses import replace

from gig_lsp.features.authoring.file import GIG, GrammarFile
from gig_lsp.features.cursor import Span
from gig_lsp.features.picture import Picture
from gig_lsp.grammar.gig.syntax.ast import RuleSyntax, UseSyntax
from gig_lsp.grammar.gig.syntax.cursor import Cursor
from gig_lsp.grammar.gig.syntax.imports import read_files
from gig_lsp.grammar.gig.syntax.parser import read_syntax
from gig_lsp.grammar.gig.syntax.rules import read_rule
from gig_lsp.grammar.gig.syntax.templates import written_out
from gig_lsp.render.rule_figure import RuleFigure, Shape
from gig_lsp.text.place import span_of
from gig_lsp.text.store import Text
from gig_lsp.text.visible import shortened, visible


def rules_at(file: GrammarFile, offset: int) -> list[RuleSyntax]:
    """Several for the use of a template, and none where the statement is no rule, or cannot be read."""
    if file.dialect != GIG:
        return []
    own = read_syntax(_statement_at(file.document.text, offset), file.path)[0]
    rules = own.rules + [read_rule(each.name, Cursor(each.body), each.doc) for each in own.templates]
    if any(isinstance(each, UseSyntax) for each in rules):
        own = read_files(file.text, file.path, file.read)[0]
    return written_out(replace(own, rules=rules), [])


def rule_picture(file: GrammarFile, rule: RuleSyntax, offset: int, theme: str) -> Picture:
    def span(shape: Shape) -> Span:
        return span_of(shape.place if shape.place.path == file.path else rule.name.place, file.document.text)

    figure = RuleFigure(rule)
    lines = [(text, span(shape)) for text, shape in figure.rows()]
    start = span_of(rule.name.place, file.document.text)[0]
    begun = [(begin, row) for row, (_, (begin, _)) in enumerate(lines) if start < begin <= offset]
    return Picture(
        dot=figure.dot(theme),
        ranges={name: span(shape) for shape, name in figure.ids.items()},
        lines=lines,
        current=max(begun)[1] if begun else None,
        step=1,
        steps=1,
        caption=visible(shortened(f"{rule.name.text}: {rule.text}", 120)),
        undone=[],
    )


def _statement_at(text: Text, offset: int) -> str:
    """After as many empty lines as stand above it, so that its places are right."""

    def line(number: int) -> str:
        return text.slice(text.line_start(number), text.line_end(number)).lstrip("\ufeff")

    def goes_on(number: int) -> bool:
        return line(number)[:1] in "])#" or line(number)[0].isspace()

    first = last = text.line_at(min(offset, text.length)).number
    if line(first).strip()[:1] in "#":
        return ""
    while first > 0 and goes_on(first):
        first -= 1
    while last + 1 < text.line_count and goes_on(last + 1):
        last += 1
    return "\n" * first + "\n".join(map(line, range(first, last + 1)))
