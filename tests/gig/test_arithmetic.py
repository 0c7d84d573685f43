"""The report's two expression grammars, and the showcase."""

import ast
import random
from itertools import product

import pytest
from gig.grammars import named
from gig.parsed import accepts, messages, parse, text_under

from gig_lsp.graph.frontier import Frontiers
from gig_lsp.graph.interpolation import END_OF_TEXT
from gig_lsp.graph.node import LEXEME
from gig_lsp.tree import Tree

REPORT = ["report-arithmetic", "subtyped-arithmetic"]


def bracketing(document, node):
    if node.kind == LEXEME:
        return text_under(document, node)
    members = [bracketing(document, member) for member in node.children]
    if len(members) == 1:
        return members[0]
    return members[1] if members[0] == "(" else f"[{''.join(members)}]"


def as_python_reads_it(lexemes):
    """Python's parser is the independent one. Calls, tuples and unary operators are outside the language."""

    def show(node):
        if isinstance(node, ast.BinOp):
            return f"[{show(node.left)}{'+' if isinstance(node.op, ast.Add) else '*'}{show(node.right)}]"
        if isinstance(node, ast.Constant):
            return str(node.value)
        raise SyntaxError

    try:
        return show(ast.parse(" ".join(lexemes), mode="eval").body)
    except SyntaxError:
        return None


@pytest.fixture(scope="module")
def short_strings():
    strings = ("".join(lexemes) for length in range(7) for lexemes in product("01+*()", repeat=length))
    return {string: as_python_reads_it(string) for string in strings}


def derivable(grammar):
    """Every string of up to six lexemes that the rules can derive."""
    source, frontiers = grammar.source, Frontiers()
    pending = [("", frontiers.push(None, source.initial))]
    while pending:
        string, frontier = pending.pop()
        if source.interpolations(frontier, END_OF_TEXT)[0]:
            yield string
        for terminal in grammar.terminals if len(string) < 6 else ():
            steps = source.interpolations(frontier, terminal.id)[0] if terminal.literal else ()
            pending += [(string + terminal.literal, frontiers.apply(frontier, step)) for step in steps]


@pytest.mark.parametrize("name", REPORT)
def test_every_string_of_up_to_six_lexemes(name, short_strings):
    grammar = named(name)
    valid = {string: expected for string, expected in short_strings.items() if expected is not None}
    assert sorted(derivable(grammar)) == sorted(valid)
    for string, expected in valid.items():
        document = parse(grammar, string)
        assert not messages(document)
        assert bracketing(document, Tree(document).root) == expected
    # Repairing all 56,000 of the others takes minutes, so only a sample goes through recovery as well.
    for string in random.Random(name).sample(sorted(short_strings.keys() - valid.keys()), 300):
        assert not accepts(grammar, string), string


@pytest.mark.parametrize(
    ("text", "anchors", "expected"),
    [
        ("0+0+0", "next E, ancestor E, next T, ancestor E, next T", "[[0+0]+0]"),
        ("1+1*0", "next E, ancestor E, next T, ancestor T, next F", "[1+[1*0]]"),
        ("(1+1)*0", "next E, next E, ancestor E, next T, next RPar, ancestor T, next F", "[[1+1]*0]"),
    ],
)
def test_the_derivations_of_the_report(text, anchors, expected):
    document = parse(named("report-arithmetic"), text)
    rules = [step.interpolation.rule for step in document.steps() if step.interpolation.rule]
    assert ", ".join(rule.text.split(" =>")[0] for rule in rules) == anchors
    assert bracketing(document, Tree(document).root) == expected
    assert document.work.undone == 0


def test_a_subtyped_product_does_not_catch_the_next_sum():
    document = parse(named("subtyped-arithmetic"), "1+1*0+1")
    assert bracketing(document, Tree(document).root) == "[[1+[1*0]]+1]"


@pytest.mark.parametrize("name", ["arithmetic", *REPORT])
def test_no_lexeme_has_two_interpolations(name):
    grammar, frontiers = named(name), Frontiers()
    reached = {frontiers.push(None, grammar.source.initial)}
    for _ in range(6):
        for frontier, terminal in product(reached, grammar.terminals):
            steps, _ = grammar.source.interpolations(frontier, terminal.id)
            assert len(steps) <= 1
            reached.update(frontiers.apply(frontier, step) for step in steps)
    assert len(reached) > 20


def test_an_open_parenthesis_does_not_redo_the_rest_of_a_long_sum():
    document = parse(named("arithmetic"), "1 + 2 * 3 - " * 3000 + "4")
    document.edit(1200, 1200, "(")
    document.parse()
    assert document.work.applied + document.work.undone < 300


@pytest.mark.parametrize(
    "text", ["(" * 5000 + "1" + ")" * 5000, "-" * 5000 + "1", "1+" * 5000 + "1"], ids="(-+"
)
def test_nothing_recurses_on_depth(text):
    document = parse(named("arithmetic"), text)
    assert sum(node.kind == LEXEME for node in Tree(document).root.preorder()) == len(text)


@pytest.mark.parametrize(
    "text", ["", "\n\n", "# only a comment", "1,5 + .5", "2 × 3 ÷ −4", "1\u00a0+\u202f2"]
)
def test_text_as_people_type_it(text):
    assert accepts(named("arithmetic"), text)
