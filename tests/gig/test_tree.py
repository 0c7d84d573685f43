"""The lazy tree under written rules, against the graph that applying them to whole nodes gives."""

import os
import random

import pytest
from gig.grammars import BUNDLED, RANDOM, inline, named
from gig.parsed import parse
from slow_cases import slow_if_costly
from support import check_moves, generated

from gig_lsp.grammar.gig.runtime.helper_nodes import splice_helpers
from gig_lsp.graph.interpolation import BARRIER, DANGLE, READ
from gig_lsp.graph.node import DANGLING, DOCUMENT, LEXEME, SKIPPED, Node
from gig_lsp.tree import Tree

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


def by_interpolation(document):
    """The sentences, with each rule applied to the whole graph."""
    slots = [Node(DOCUMENT)]
    for placed in document.steps():
        step = placed.interpolation
        if step.kind in (READ, DANGLE):
            step.addendum.attach(slots, Node(LEXEME if step.kind is READ else DANGLING))
        elif step.kind is BARRIER:
            del slots[1:]
    splice_helpers(slots[0])
    return slots[0].children


def shape(sentences):
    nodes = [node for sentence in sentences for node in sentence.preorder() if node.kind is not SKIPPED]
    return [
        (n.kind, n.label, n.function, sum(each.kind is not SKIPPED for each in n.children), len(n.chain()))
        for n in nodes
    ]


def check_tree(document, stride):
    tree = Tree(document)
    check_moves(tree)
    leaves = [node for node in tree.root.preorder() if node.kind in (LEXEME, SKIPPED)]
    text = document.text.raw()
    assert "".join("".join(text[leaf.start : leaf.end] for leaf in leaves).split()) == "".join(text.split())
    if any(leaf.kind is LEXEME for leaf in leaves):
        assert shape(tree.root.children if document.grammar.has_barriers else [tree.root]) == shape(
            by_interpolation(document)
        )
    for leaf in leaves[::stride]:
        then = Tree(document, leaf.index + 1)
        shown = [node.index for node in then.root.preorder() if node.kind in (LEXEME, SKIPPED)]
        assert shown == [each.index for each in leaves if each.index <= leaf.index]


@pytest.mark.parametrize("seed", range(3))
def test_arithmetic(seed):
    rng = random.Random(seed)
    lines = [nested(rng, ["#+#", "#*#", "(#)", "-#"], "1", 150) for _ in range(2)]
    check_tree(parse(named("arithmetic"), f"{lines[0]}\n{damaged(rng, lines[1])}"), stride=97)


@pytest.mark.parametrize("seed", range(3))
def test_free_order_with_no_barrier(seed):
    grammar = inline(FREE_LISTS)
    assert not grammar.whole_sentences
    check_tree(parse(grammar, nested(random.Random(seed), ["(#b#)", "(b##)", "(#b#)+a"], "a", 60)), stride=41)


@pytest.mark.parametrize("name", RANDOM)
def test_any_text_under_a_random_grammar(name):
    rng = random.Random(name)
    for _ in range(int(os.environ.get("GIG_FUZZ", "1")) * 4):
        check_tree(parse(named(name), " ".join(rng.choices("aaabbb$", k=6))), stride=2)


@pytest.mark.parametrize("name", slow_if_costly([*BUNDLED, *RANDOM]))
def test_generated_texts(name):
    for text in generated(named(name), int(os.environ.get("GIG_FUZZ", "1")) * 3):
        check_tree(parse(named(name), text), stride=3)
