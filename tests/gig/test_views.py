"""Partial views, which replay a few steps on sketched cells, against the whole tree."""

import random

import pytest
from gig.grammars import RANDOM, inline, named
from gig.parsed import parse

from gig_lsp.graph.node import LEXEME, SKIPPED
from gig_lsp.parsing.trees import tree_after, tree_around, whole_tree

FREE_LISTS = """start L
open: next L => *L > (Open > "(", first: L?, second: M?, close: Close?; first < close, second < close)
item: next L => *L > "a"
other: next M => *M > [B > "b", mark: G > _, rest: L?]
close: next Close => *& > ")"
more: ancestor L => *L > [left: *&, Plus > "+", right: L?]
"""


def nested(rng, forms, atom, size):
    text = "#"
    for _ in range(size):
        at = rng.choice([at for at, char in enumerate(text) if char == "#"])
        text = text[:at] + rng.choice(forms) + text[at + 1 :]
    return text.replace("#", atom)


def damaged(rng, text):
    at = rng.randrange(len(text))
    return text[:at] + "$" + text[at + 2 :]


def path(leaf):
    return [(node.label, node.function) for node in leaf.ancestors()][:8]


def check_views(document, stride):
    leaves = [node for node in whole_tree(document).preorder() if node.kind in (LEXEME, SKIPPED)]
    text = document.text.raw()
    assert "".join(text[leaf.start : leaf.end] for leaf in leaves).split() == "".join(text.split()).split()
    for leaf in [leaf for leaf in leaves if leaf.kind == LEXEME][::stride]:
        root, found = tree_around(document, leaf.start)
        assert (found.start, found.rule, path(found)) == (leaf.start, leaf.rule, path(leaf))
        for view in (root, tree_after(document, leaf.step)):
            assert {node.kind.value for node in view.preorder()} <= {
                "phrase",
                "lexeme",
                "dangling",
                "gap",
                "skipped",
                "elided",
            }


@pytest.mark.parametrize("seed", range(3))
def test_arithmetic(seed):
    rng = random.Random(seed)
    lines = [nested(rng, ["#+#", "#*#", "(#)", "-#"], "1", 150) for _ in range(2)]
    check_views(parse(named("arithmetic"), f"{lines[0]}\n{damaged(rng, lines[1])}"), stride=13)


@pytest.mark.parametrize("seed", range(3))
def test_free_order_with_no_barrier(seed):
    grammar = inline(FREE_LISTS)
    assert not grammar.whole_sentences
    check_views(
        parse(grammar, nested(random.Random(seed), ["(#b#)", "(b##)", "(#b#)+a"], "a", 60)), stride=11
    )


@pytest.mark.parametrize("name", RANDOM)
def test_any_text_under_a_random_grammar(name):
    rng = random.Random(name)
    for _ in range(4):
        check_views(parse(named(name), " ".join(rng.choices("aaabbb$", k=6))), stride=2)
