"""Asks a document all that an editor or the command line can, and checks what holds for any text."""

import json
from contextlib import suppress
from itertools import pairwise

from editing import answers
from features.marked import tokens
from support import check_moves, parsed, read_file

from gig_lsp.features import authoring
from gig_lsp.features.completion import completions
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.editing import editing_facts
from gig_lsp.features.folding import folds
from gig_lsp.features.graph_json import graph_json
from gig_lsp.features.highlights import highlights, name_highlights
from gig_lsp.features.hints import hints
from gig_lsp.features.hover import hover
from gig_lsp.features.indentation import Unit, reindent
from gig_lsp.features.markup import Markup
from gig_lsp.features.outline import outline
from gig_lsp.features.picture import picture
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.quick_fixes import quick_fixes
from gig_lsp.features.readings.listing import readings_near
from gig_lsp.features.references import references
from gig_lsp.features.renaming import RenameRefused
from gig_lsp.features.scope_completion import looks_elsewhere, names_in_scope
from gig_lsp.features.selection import selection_ranges
from gig_lsp.features.slices import finished
from gig_lsp.features.structure import structure
from gig_lsp.features.type_definition import type_definition
from gig_lsp.features.why_not.explanations import explanation_near
from gig_lsp.names import names_of
from gig_lsp.render.dot import dot_source
from gig_lsp.render.tree_text import tree_lines
from gig_lsp.tree import Tree
from gig_lsp.workspace import name_search
from gig_lsp.workspace.name_index import exports_in
from gig_lsp.workspace.name_renaming import renaming


def ask_about_whole(document):
    length, tree = document.text.length, Tree(document)
    check_moves(tree)
    answers(document)
    editing_facts(document.grammar)
    list(tree_lines(document, tree.root))
    dot_source(document, tree.root)
    found, graph = diagnostics(document), json.loads(json.dumps(graph_json(document)))
    assert graph["complete"] == (not found)
    assert all(each.message for each in found)
    assert all(0 <= each.first < each.last < document.text.line_count for each in finished(folds(document)))
    spans = [token[:2] for token in tokens(document, Presentation(), 0, length)]
    edges = [edge for span in spans for edge in span]
    assert edges == sorted(edges)
    spans += [(each.start, each.end) for each in found]
    spans += [(hint.offset, hint.offset) for hint in hints(document, 0, length)]
    symbols = finished(outline(document, Presentation()))
    for symbol in symbols:
        symbols += symbol.children
        # VS Code refuses the whole outline otherwise.
        assert symbol.name.strip()
        assert symbol.span[0] <= symbol.name_span[0] <= symbol.name_span[1] <= symbol.span[1]
        spans.append(symbol.span)
    assert all(0 <= start <= end <= length for start, end in spans)


def ask_for_fixes(document, offset):
    finished(explanation_near(document, offset))
    spans = [(fix.start, fix.end) for _, fix in quick_fixes(document, offset, offset)]
    assert all(0 <= start <= end <= document.text.length for start, end in spans)


def ask_at(document, offset, chance):
    names = finished(names_of(document))
    in_scope = names and (lambda start, prefix: names_in_scope(document, names, start, prefix, {}))
    spans = [(item.start, offset) for item in completions(document, offset, in_scope)]
    spans += highlights(document, offset) + references(document, offset)
    spans += [each[:2] for each in name_highlights(names, offset)]
    selections = selection_ranges(document, offset)
    assert all(b[0] <= a[0] and a[1] <= b[1] for a, b in pairwise(selections))
    spans += selections + [token[:2] for token in tokens(document, Presentation(), offset, offset)]
    type_definition(document, offset)
    structure(document, offset)
    finished(readings_near(document, offset))
    if found := hover(document, offset, markdown=chance.random() < 0.5):
        spans.append((found.start, found.end))
    if drawn := picture(document, offset, step=chance.choice([None, 0, 1, 3, 99]), names=names):
        spans += drawn.ranges.values()
    if edit := reindent(document, offset, document.text.slice(offset - 1, offset) or "\n", Unit(2, True)):
        spans.append((edit.start, edit.end))
    assert all(0 <= start <= end <= document.text.length for start, end in spans)
    if names:
        looks_elsewhere(document, names, offset)
        if name := names.at(offset):
            _ask_about_name(document, names, name, chance)


def ask_as_author(document, offset):
    file = authoring.grammar_file(document, None, read_file)
    for feature in (authoring.completion, authoring.hover, authoring.definition, authoring.references):
        feature(file, offset)
    with suppress(RenameRefused):
        if mentions := authoring.renamable(file, offset):
            finished(authoring.renamed(mentions, "z"))


def _ask_about_name(document, names, name, chance):
    """Beside a second file with the same text."""
    twin = parsed(document.grammar, document.text.raw())
    others = name_search.Neighbors("utf-16", {"twin": finished(exports_in(twin, "utf-16"))}, {"twin": twin})
    here = name_search.NamedFile("here", document, names)
    name_search.definitions(here, name, others)
    finished(name_search.symbols("", others.exports))
    finished(name_search.description(here, name, others, Markup(True)))
    finished(name_search.references(here, name, others, True))
    with suppress(RenameRefused):
        finished(renaming(here, name, others, chance.choice(["z", "a", "if", "1 (", ""])))
