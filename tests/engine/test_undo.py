"""A deletion undoes interpolations with the undo that backtracking uses, and goes on from the result."""

import pytest
from support import LET, bundled, edited, lark_grammar, observed, parsed, python_grammar

from gig_lsp.features.picture import picture
from gig_lsp.graph.interpolation import READ

DELETIONS = {
    "at the end": ("arithmetic", "1 + 2 * «3»"),
    "an operator": ("arithmetic", "1\n(2 «+ 3») * 4\n5\n"),
    "a word": ("english", "she gave me an apple« on a tree»\n"),
    "an item": ("json", "[" + "[1, 2], " * 200 + '«{"a": 1}, »' + "[3], " * 200 + "4]"),
    "a statement": ("let", "let a = 1; «let b = (2); »let c = 3;"),
    "a block": ("python", "if a:\n«    if b:\n        c\n»    d\ne\n"),
}


def deletion(name):
    """A parsed document, and the range to delete."""
    grammar, marked = DELETIONS[name]
    grammar = {"let": lambda: lark_grammar(LET), "python": python_grammar}.get(
        grammar, lambda: bundled(grammar)
    )()
    text = marked.replace("«", "").replace("»", "")
    return parsed(grammar, text), marked.index("«"), marked.index("»") - 1


@pytest.mark.parametrize("name", DELETIONS)
def test_each_deleted_lexeme_is_undone_newest_first(name):
    document, start, end = deletion(name)
    deleted = [
        each.interpolation
        for each in document.steps()
        if start <= each.start < each.end <= end and each.interpolation.kind is READ
    ]
    undone = []
    document.trace = lambda applied, placed: applied or undone.append(placed.interpolation)
    work = edited(document, start, end, "")
    assert deleted
    newest_first = iter(undone)
    assert all(each in newest_first for each in reversed(deleted))
    assert (work.discarded, work.undone >= len(deleted)) == (0, True)
    assert observed(document) == observed(parsed(document.grammar, document.text.raw()))


def test_the_parse_goes_on_from_what_undo_yields():
    """The step for `*` is made to undo into another frontier, which then shows in the result."""
    document = parsed(bundled("arithmetic"), "(1) * 2")
    times = [each.interpolation for each in document.steps()][3]
    unfinished = next(parsed(document.grammar, "(1").steps()).interpolation.added
    true = times.removed
    times.removed = (*true, *unfinished[1:])
    try:
        edited(document, 3, 7, "")
        assert document.root.faults
    finally:
        times.removed = true


def test_a_long_stretch_is_dropped_whole_and_counted_so():
    line = "1 + 2 * 3\n"
    document = parsed(bundled("arithmetic"), line * 1200)
    work = edited(document, len(line) * 100, len(line) * 1100, "")
    assert (work.discarded, work.undone <= 5) == (5000, True)
    work = edited(document, len(line) * 100, len(line) * 110, "")
    assert (work.discarded, work.undone >= 50) == (0, True)


def test_reading_ahead_counts_as_explored():
    assert parsed(bundled("json"), "[1, 2, 3]").work.explored == 0
    work = parsed(bundled("json"), "[1 2, 3]").work
    assert (work.explored > 0, work.undone) == (True, 0)


def test_the_picture_tells_what_a_backspace_undid():
    document = parsed(bundled("arithmetic"), "1 + 2 *")
    edited(document, 6, 7, "")
    [undone] = picture(document, 5).undone
    assert undone.startswith('"*" by ancestor T')
    edited(document, 6, 6, "/")
    assert picture(document, 7).undone == []
