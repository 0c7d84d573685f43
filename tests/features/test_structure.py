import gc
import json

import pytest
import support
from features.languages import BRACES, KEYWORDS, LISTS, OFFSIDE
from features.marked import LET, marked
from features.pages import PAGES

from gig_lsp.features import folding
from gig_lsp.features import outline as outlining
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.slices import finished
from gig_lsp.tree import SyntaxNode

PYTHON = """\
# one
# two
import os
LIMIT = 1
class A(B):
    async def f(self):
        z = [
            1,
        ]
        if z:
            def g(): pass

    def h(self): return lambda q: q
main()
"""


def folds(grammar, text):
    return [(fold.first, fold.last) for fold in finished(folding.folds(marked(grammar, text)[0]))]


def symbols(grammar, text, labels=None):
    return finished(outlining.outline(marked(grammar, text)[0], Presentation(outline=labels)))


def outline(grammar, text, labels=None):
    def names(symbols):
        return [(each.name, names(each.children)) if each.children else each.name for each in symbols]

    return names(symbols(grammar, text, labels))


def test_folds_keep_the_closing_bracket_in_sight():
    assert folds("json", '{\n "a": [\n  1,\n  2\n ],\n "b": [\n ]\n}') == [(0, 6), (1, 3)]


def test_a_bare_list_does_not_fold():
    assert folds(LET, "let a = 1;\nlet b = 2;\n{\nlet c = 3;\n}\n") == [(2, 3)]
    assert folds("arithmetic", "1\n2\n3\n") == []


def test_folds_of_indented_blocks_and_comments():
    assert folds(support.python_grammar(), PYTHON) == [(0, 1), (4, 12), (5, 10), (6, 7), (9, 10)]


def test_folds_in_broken_text():
    assert folds(LET, "{\nlet a = ;\nlet b = 1;\n}") == [(0, 2)]


def test_outline_lists_definitions_but_no_control_flow():
    assert outline(support.python_grammar(), PYTHON) == ["LIMIT", ("A", [("f", ["g"]), "h"])]


def test_control_flow_is_told_by_its_keyword_where_one_rule_has_every_statement():
    text = "for k in t do\n  function f() end\nend\nif a then\n  b = 1\nend\nlocal c"
    assert outline(PAGES["full-lua"][0](), text) == ["f", "c"]


def test_a_qualified_name_is_listed_whole():
    text = "function shop.open() end\nfunction shop.Cart:add(item) end"
    assert outline(PAGES["full-lua"][0](), text) == ["shop.open", "shop.Cart:add"]


def test_outline_of_data_names_a_block_by_its_name_or_id():
    text = json.dumps({"users": [{"id": 7}], "ok": True}, indent=1)
    assert outline("json", text) == [("users", [("object 7", ["id"])]), "ok"]


def test_outline_of_sentences_and_statements():
    assert outline("arithmetic", "1 + 2 # note\n\n3") == ["1 + 2", "3"]
    assert outline(LET, "let a = 1;\nlet b = 2;") == ["a", "b"]
    assert outline(LET, "{\n let b = 1;\n}") == ["b"]
    assert outline("lark", 'start: A\nA: "a"\n') == ["start", "A"]


def test_gig_toml_names_the_phrases():
    assert outline(support.python_grammar(), PYTHON, ("funcdef",)) == [("f", ["g"]), "h"]
    assert outline(support.python_grammar(), PYTHON, ()) == []


@pytest.mark.slow
@pytest.mark.parametrize("text", ["", "\n", "@", "[" * 3000, '{"a":\n' * 2000], ids=range(5))
def test_every_symbol_has_a_name_within_its_range(text):
    pending = [(symbol, 1) for symbol in symbols("json", text, ("array", "member", "start"))]
    assert pending or not text.strip("\n")
    for symbol, depth in pending:
        assert symbol.name.strip() and depth <= 32
        assert symbol.span[0] <= symbol.name_span[0] <= symbol.name_span[1] <= symbol.span[1]
        pending += [(child, depth + 1) for child in symbol.children]


def test_the_tree_is_freed_without_the_collector():
    def nodes():
        return sum(type(each) is SyntaxNode for each in gc.get_objects())

    document, _ = marked("json", json.dumps([{"a": [1]}] * 200, indent=1))
    gc.collect()
    gc.disable()
    try:
        before = nodes()
        work = folding.folds(document)
        next(work)
        assert nodes() - before > 100
        work.close()
        del work
        assert len(finished(folding.folds(document))) == 401
        assert nodes() == before
    finally:
        gc.enable()


@pytest.mark.parametrize("name", support.CORPUS_NAMES)
def test_real_grammars_get_an_outline(name):
    text = sorted(support.corpus_samples(name), key=len)[-3]
    assert outline(support.corpus_grammar(name), text)


MARKED = "@pure\n@fast\nproc wash(a):\n  x = a\n  proc rinse():\n    y = a\n\n@pure\nproc dry(a):\n  x = a\n"


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        (OFFSIDE, MARKED, [("wash", ["rinse"]), "dry"]),
        (
            BRACES,
            "@pure static Point* origin() {}\npublic struct Box {\n  int side;\n  int area() {}\n}",
            ["origin", ("Box", ["side", "area"])],
        ),
        (KEYWORDS, "local function f(a)\n  function g() end\nend\nfunction h() end", [("f", ["g"]), "h"]),
        (LISTS, "(define (f x)\n  (define (g y) y)\n  (g x))\n(define (h) 1)", [("f", ["g"]), "h"]),
    ],
    ids=["offside", "braces", "keywords", "lists"],
)
def test_a_definition_is_listed_under_its_own_name_whatever_comes_before_it(grammar, text, expected):
    assert outline(grammar, text) == expected


def test_a_marked_definition_folds_from_its_own_line():
    assert folds(OFFSIDE, MARKED) == [(2, 5), (4, 5), (8, 9)]


@pytest.mark.parametrize(
    ("grammar", "before", "new", "after"),
    [
        (
            support.python_grammar(),
            "def a(): pass\n",
            'def b(c=[1, "x"]):\n    return (c)\n',
            "def z(): pass\n",
        ),
        (BRACES, "int a() {}\n", 'int b(int c) {\n  return [c, "x"];\n}\n', "int z() {}\n"),
        (KEYWORDS, "function a() end\n", 'function b(c)\n  c = "x"\nend\n', "function z() end\n"),
    ],
    ids=["python", "braces", "keywords"],
)
def test_the_outline_keeps_its_entries_while_a_definition_is_typed(grammar, before, new, after):
    for end in range(len(new)):
        assert outline(grammar, f"{before}{new[:end]}\n{after}")[0] == "a", new[:end]
