"""An edit costs what it changes. These count interpolations and lexemes, never time."""

import json
from statistics import median

import pytest
from support import bundled, corpus_grammar, corpus_samples, edited, observed, parsed, python_grammar

from gig_lsp.features.folding import folds
from gig_lsp.features.outline import outline
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.slices import finished
from gig_lsp.features.tokens import Highlighter
from gig_lsp.parsing.document import Document

RECORD = {"id": 7, "name": "a new one", "tags": ["x", "y"], "at": {"x": 1.5}}
FUNCTION = "def f(a, b):\n    if a > b:\n        return [a, b]\n    return g(a + 1)\n"


def steps(work):
    return work.applied + work.undone


def typing(document, offset, item):
    """The work of each key as an item is typed and then backspaced away."""
    typed = [edited(document, offset + at, offset + at, char) for at, char in enumerate(item)]
    return typed + [edited(document, offset + at, offset + at + 1, "") for at in reversed(range(len(item)))]


def case(name):
    """A grammar, what a text begins with, its repeated item, and what it ends with."""
    if name == "hcl2":
        return corpus_grammar(name), "", 'block "b" {\n  key = [1, "two"]\n}\n', corpus_samples(name)[0]
    return {
        "json": (bundled("json"), "[\n", json.dumps(RECORD, indent=1) + ",\n", "1]"),
        "json-on-one-line": (bundled("json"), "[", json.dumps(RECORD) + ",", "1]"),
        "lines": (bundled("arithmetic"), "", "(12 + 3.5) * -4\n", ""),
        "sum": (bundled("arithmetic"), "", "(12 - 3) * 4 + ", "1"),
        "english": (bundled("english"), "", "she gave me an apple.\n", ""),
        "python": (python_grammar(), "", FUNCTION, ""),
    }[name]


@pytest.mark.slow
@pytest.mark.parametrize("count", [30, 600])
@pytest.mark.parametrize("name", ["json", "json-on-one-line", "lines", "sum", "english", "python", "hcl2"])
def test_typing_an_item_costs_the_same_at_any_size(name, count):
    grammar, head, item, tail = case(name)
    document = parsed(grammar, head + item * count + tail)
    for place in (0, count // 2, count):
        works = typing(document, len(head) + place * len(item), item)
        assert median(map(steps, works)) <= 50
        assert median(work.lexed for work in works) <= 600


@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_key_at_the_end_of_arithmetic_takes_at_most_three_steps(ending):
    text = "1 + 2 * (3 - 4)\n" * 500
    document = parsed(bundled("arithmetic"), text + ending)
    assert max(map(steps, typing(document, len(text), "12.5 + (3*-4)/56 # so\n7) 8"))) <= 3


@pytest.mark.parametrize(
    ("name", "text", "offset", "opener"),
    [
        ("json", "[" + '{"a": [1, 2]},' * 5000 + "1]", 15, "["),
        ("arithmetic", "1*2-3+" * 10_000 + "4", 6, "("),
    ],
    ids=["json", "arithmetic"],
)
def test_a_bracket_that_deepens_all_later_text_reuses_it(name, text, offset, opener):
    document = parsed(bundled(name), text)
    assert steps(edited(document, offset, offset, opener)) <= 50
    assert steps(edited(document, offset, offset + 1, "")) <= 50


def test_an_edit_that_changes_all_that_follows_costs_no_more_than_a_first_parse():
    text = FUNCTION * 200 + '# """\n'
    document = parsed(python_grammar(), text)
    first = document.work.applied
    assert edited(document, 0, 0, '"""').applied <= 2
    assert edited(document, 0, 3, "").applied <= first


def test_a_newer_edit_keeps_what_an_unfinished_parse_has_done():
    text = "[" + "1," * 5000 + "1]"
    document = Document(bundled("json"), text)
    while document.progress < 0.5:
        document.advance(0)
    edited(document, 1, 1, "2")
    assert document.work.applied <= len(text) + 10
    assert observed(document) == observed(parsed(bundled("json"), "[2" + text[1:]))


def test_the_tree_of_steps_stays_shallow_over_many_edits():
    document = parsed(bundled("json"), "[" + "1," * 2000 + "1]")
    for key in range(3000):
        edited(document, 1 + key % 7 * 500, 1 + key % 7 * 500, "2,")
    assert document.root.height <= 4


def remembered(document):
    """Every memo that the document's pieces hold."""
    pieces = [document.root]
    for piece in pieces:
        pieces += piece.children
    return [memo for piece in pieces for memo in (piece.memos or {}).values()]


@pytest.mark.parametrize("count", [100, 800])
def test_tokens_folds_and_outline_are_worked_out_again_only_near_the_key(count):
    def ask():
        finished(Highlighter(document, Presentation(), "utf-16").whole())
        finished(folds(document))
        finished(outline(document, Presentation()))
        return remembered(document)

    item = "def f(a):\n    if a:\n        return [1,\n            2]\n"
    document = parsed(python_grammar(), item * count)
    before = ask()
    at = len(item) * (count // 2) + item.index("1")
    edited(document, at, at, "7 + ")
    known = set(map(id, before))
    assert len(before) > 2 * count
    assert 0 < sum(id(memo) not in known for memo in ask()) < 100
