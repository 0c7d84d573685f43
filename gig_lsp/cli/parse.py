"""`gig-lsp parse`."""

import json
import sys
from functools import partial
from typing import Final, TextIO

from gig_lsp.cli.explain import explanations_json, print_explanations
from gig_lsp.cli.inputs import Chooser, read_document, shown, unclaimed
from gig_lsp.cli.outcome import COMPLETE, HAS_ERRORS, refusal
from gig_lsp.cli.progress import Bar
from gig_lsp.cli.readings import note_limit, print_readings
from gig_lsp.cli.reporting import Reporter
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.graph_json import graph_json
from gig_lsp.features.readings import Readings, readings_of_text
from gig_lsp.graph.interpolation import BARRIER, DANGLE, END, SKIP
from gig_lsp.parsing.document import Document, Placed
from gig_lsp.render.dot import dot_source
from gig_lsp.render.naming import placeholder, quote
from gig_lsp.render.svg import SvgError, svg_source
from gig_lsp.render.tree_text import tree_lines
from gig_lsp.text.visible import verbatim, visible
from gig_lsp.tree import Tree

# What doing and undoing each kind of step is called. Only those that take a lexeme count as work.
_VERBS: Final = {DANGLE: ("dangle", "resume"), BARRIER: ("close", "reopen"), END: ("close", "reopen")}
_NOTES: Final = {DANGLE: "", BARRIER: "the sentence", END: "the text", SKIP: "skipped"}


def run(
    path: str, grammar: str | None, start: str | None, form: str, *, trace: bool, every: bool, explain: bool
) -> int:
    chooser = Chooser(grammar, start)
    language = chooser.language(path)
    if language is None:
        raise unclaimed(path)
    loaded = chooser.grammar(language)
    decoded = read_document(path)
    document = Document(loaded, decoded.text)
    # The other formats are for programs to read, so what is for people keeps out of their way.
    aside = sys.stdout if form == "tree" else sys.stderr
    if trace:
        _trace(document, aside)
    else:
        with Bar(1) as bar:
            bar.parse(document, shown(path), 1)
    if form == "tree" and every:
        print_readings(document, shown(path))
    else:
        readings = readings_of_text(document) if every else Readings([document], True)
        if form == "json":
            _print_json(readings, every, explain)
        else:
            for each in readings.documents:
                _print_graph(each, form, shown(path))
        note_limit(readings, shown(path))
    if explain and form != "json":
        print_explanations(document, aside)
    sys.stdout.flush()
    reporter = Reporter(sys.stderr)
    if decoded.guess:
        reporter.problem(decoded.guess, document.text)
    found = diagnostics(document)
    if form != "json":
        for diagnostic in found:
            reporter.diagnostic(shown(path), document.text, diagnostic)
    return HAS_ERRORS if found else COMPLETE


def _print_json(readings: Readings, every: bool, explain: bool) -> None:
    graphs = list(map(graph_json, readings.documents))
    explanations = explanations_json(readings.documents[0]) if explain else []
    for graph in graphs:
        for diagnostic, explanation in zip(graph["diagnostics"], explanations, strict=False):
            diagnostic["explanation"] = explanation
    print(json.dumps(graphs if every else graphs[0], check_circular=False))


def _print_graph(document: Document, form: str, path: str) -> None:
    if form == "tree":
        sys.stdout.writelines(line + "\n" for line in tree_lines(document, Tree(document).root))
    else:
        dot = dot_source(document, Tree(document).root)
        try:
            print((dot if form == "dot" else svg_source(dot)).rstrip("\n"))
        except SvgError as error:
            raise refusal(f"Cannot draw it: {error}.", path) from error


def _trace(document: Document, stream: TextIO) -> None:
    document.trace = partial(_print_step, document, stream)
    document.parse()
    document.trace = None
    work = document.work
    print(f"{work.lexed} lexed, {work.applied} applied, {work.undone} undone\n", file=stream)


def _print_step(document: Document, stream: TextIO, applied: bool, placed: Placed) -> None:
    step = placed.interpolation
    line, column = document.text.position(placed.start, "utf-32")
    if step.missing is not None:
        lexeme = f"⟨{placeholder(step.missing)}⟩"
    else:
        lexeme = "" if step.kind == END else quote(verbatim(document.text, placed.start, placed.end, 24))
    verb = _VERBS.get(step.kind, ("apply", "undo"))[not applied]
    note = _NOTES.get(step.kind, visible(" ".join(step.rule.text.split())) if step.rule else "")
    print(f"{verb:6} {f'{line + 1}:{column + 1}':7} {lexeme:12} {note}".rstrip(), file=stream)
