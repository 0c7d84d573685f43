"""Under random grammars, the engine finds the readings that a naive parser of whole graphs finds."""

import os
from itertools import product

import pytest
from gig import naive
from gig.parsed import messages, parse
from gig.random_rules import random_grammar
from slow_cases import slow_after

from gig_lsp.grammar.gig import read_gig
from gig_lsp.graph.frontier import Frontiers
from gig_lsp.graph.interpolation import END_OF_TEXT, READ
from gig_lsp.graph.node import DOCUMENT, LEXEME, Node

LENGTH = 4


def picture(steps):
    slots = [Node(DOCUMENT)]
    for at, step in enumerate(steps):
        step.addendum.attach(slots, Node(LEXEME, position=at))
    chains = {}

    def vertex(node):
        chain = chains.setdefault(frozenset(node.chain()), object())
        if node.children and node.children[0].kind is LEXEME:
            return naive.Vertex(node.label, node.function, chain, node.kind, word=node.children[0].position)
        return naive.Vertex(node.label, node.function, chain, node.kind, list(map(vertex, node.children)))

    return naive.picture(vertex(slots[1]))


def derivations(source, terminals):
    """In the order of preference."""
    frontiers = Frontiers()
    paths = [([], frontiers.push(None, source.initial))]
    for terminal in terminals:
        paths = [
            ([*steps, step], frontiers.apply(frontier, step))
            for steps, frontier in paths
            for step in source.interpolations(frontier, terminal)[0]
        ]
    return [steps for steps, frontier in paths if source.interpolations(frontier, END_OF_TEXT)[0]]


@pytest.mark.parametrize("seed", slow_after(5, range(20 * int(os.environ.get("GIG_FUZZ", "1")))))
def test_all_short_texts(seed):
    grammar = read_gig(random_grammar(seed, size=6), "random.gig", "random")
    ids = {terminal.literal: terminal.id for terminal in grammar.terminals}
    for words in (each for length in range(1, LENGTH + 1) for each in product("ab", repeat=length)):
        terminals = [ids[word] for word in words]
        found = list(map(picture, derivations(grammar.source, terminals)))
        assert set(found) == naive.readings(grammar.source.compositions, ("A",), terminals), words
        document = parse(grammar, " ".join(words))
        assert bool(found) != bool(messages(document)), words
        steps = [each.interpolation for each in document.steps() if each.interpolation.kind is READ]
        assert not found or picture(steps) == found[0], words
