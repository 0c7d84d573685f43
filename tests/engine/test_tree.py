"""Undo is exact, and the tree is the same from whichever node it is entered."""

import json

import pytest
from support import LET, bracketed, bundled, check_moves, lark_grammar, parsed, python_grammar

from gig_lsp.parsing.prediction import predictions
from gig_lsp.tree import Tree

RECORDS = json.dumps({"all": [{"id": n, "in": [[n] * 70, {"x": None}]} for n in range(30)], "z": 1}, indent=1)
METHOD = "    def f(self):\n        if a:\n            return [1, (2 + b)]\n        x = g(y).z\n"
TEXTS = {
    "json": (lambda: bundled("json"), RECORDS),
    "broken-json": (lambda: bundled("json"), RECORDS.replace("7,", "7", 3).replace("null", "nul $", 2)[:-9]),
    "sum": (
        lambda: bundled("arithmetic"),
        "1\n2 * (" + "3*4 + -5 - " * 200 + "6) + 7\n8 +\n) 9\n" + "1\n" * 99,
    ),
    "report": (lambda: bundled("report-arithmetic"), "(" + "1*0+" * 200 + "1)*1"),
    "dutch": (lambda: bundled("dutch"), "dat ik Henk haar de nijlpaarden zag helpen voeren\n" * 20),
    "python": (python_grammar, "class A:\n" + METHOD * 40 + "done = 1"),
}


@pytest.fixture(params=TEXTS)
def document(request):
    grammar, text = TEXTS[request.param]
    return parsed(grammar(), text)


def test_undoing_each_step_restores_the_frontier(document):
    frontiers = document.actions.frontiers
    frontier = document.actions.initial()
    for placed in document.steps():
        after = frontiers.apply(frontier, placed.interpolation)
        assert frontiers.undo(after, placed.interpolation) is frontier
        frontier = after


def test_every_lexeme_has_a_place_in_text_order(document):
    nodes = list(Tree(document).root.preorder())
    for node in nodes:
        assert all(child.parent == node for child in node.children)
        edges = [
            node.start,
            *(edge for child in node.children for edge in (child.start, child.end)),
            node.end,
        ]
        assert edges == sorted(edges)
    text = document.text.raw()
    leaves = "".join(
        text[node.start : node.end] for node in nodes if node.kind.value in ("lexeme", "skipped")
    )
    assert "".join(leaves.split()) == "".join(text.split())


def test_every_move_agrees_with_the_walk_from_the_root(document):
    check_moves(Tree(document))


@pytest.mark.parametrize("text", ["a b c c x y yz", "", "$", "c $ c", "$ b x $", "a b $ $ z\n"])
def test_moves_around_gaps_and_skipped_text(text):
    rules = 'start: a b? _c x*\na: | "a"\nb: "b" e\ne:\n_c: e "c" e _c | e\n'
    rules += '?x: e "x" | _y "z"?\n_y: "y"\n%ignore " "'
    check_moves(Tree(parsed(lark_grammar(rules), text)))


def test_the_graph_after_a_step_leaves_the_rest_dangling():
    document = parsed(lark_grammar(LET), "let a = (1);")
    assert bracketed(document, Tree(document, 4).root) == "start[stmt[let a = atom[( expr? )?] ;?]]"


def offered(grammar, marked):
    found = predictions(parsed(grammar, marked.replace("$0", "")), marked.index("$0"))
    return {each.terminal.display: [missing.display for missing in each.dangling] for each in found}


def test_predictions_are_just_what_can_come():
    assert offered(lark_grammar(LET), "let a $0") == {"`=`": []}
    assert offered(lark_grammar(LET), "let a $0\nlet b = 1;") == {"`=`": []}
    assert offered(lark_grammar(LET), "let a 1; $0") == {
        "`let`": ["a name", "`=`", "an expression", "`;`"],
        "`{`": ["`}`"],
    }


def test_predictions_follow_the_indentation_at_the_cursor():
    assert "`else`" in offered(python_grammar(), "if a:\n    b\n$0\n    c\n")
    assert "`else`" not in offered(python_grammar(), "if a:\n    b\n    $0\nc\n")
