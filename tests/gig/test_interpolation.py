"""Random derivations, checked against the report's definitions applied to the whole graph.

The rule source sees only frontier cells, with finished phrases cut down. Here each step is also worked out on
the real graph, applied, and undone.
"""

import os
import random
from itertools import product

import pytest
from gig.grammars import BUNDLED, RANDOM, SMALL, text_of
from slow_cases import slow_if_costly

from gig_lsp.grammar.gig.loader import read_compositions
from gig_lsp.grammar.gig.runtime.interpolate import Application, fits
from gig_lsp.grammar.gig.runtime.matching import indexed, matches
from gig_lsp.grammar.gig.runtime.word_order import WordOrder
from gig_lsp.graph.frontier import Frontiers
from gig_lsp.graph.node import DANGLING, DOCUMENT, GAP, HEAD, LEXEME, PHRASE, Node

FUZZ = int(os.environ.get("GIG_FUZZ", "1"))


def picture(root):
    nodes = list(root.preorder())
    number = {node: at for at, node in enumerate(nodes)}
    return [
        (
            number.get(n.parent),
            n.kind,
            n.label,
            n.function,
            n.order,
            n.position,
            sorted(number[m] for m in n.chain()),
        )
        for n in nodes
    ]


def check_invariants(sentence):
    nodes = list(sentence.preorder())
    assert len(set(nodes)) == len(nodes), "one incoming edge"
    for node in nodes:
        assert all(member.parent is node for member in node.children), "one incoming edge"
        assert bool(node.children) == (node.kind == PHRASE)
        functions = [member.function for member in node.children if member.function]
        assert len(set(functions)) == len(functions), "distinct functions"
        if node.children and [member.kind for member in node.children] != [LEXEME]:
            assert functions.count(HEAD) == 1, "one parent-of edge"
    assert in_text_order(sentence), "no dangling node before a lexeme"


def in_text_order(root):
    leaves = [node for node in root.preorder() if node.kind in (LEXEME, DANGLING)]
    count = sum(node.kind == LEXEME for node in leaves)
    return [node.position for node in leaves[:count]] == list(range(count))


def dangling(root):
    return [node for node in root.preorder() if node.kind == DANGLING]


def lexeme(terminal, at):
    leaf = Node(LEXEME, position=at)
    leaf.terminal = terminal
    return leaf


class Derivation:
    def __init__(self, name):
        self.grammar, self.compositions = read_compositions(text_of(name), name, name, None)
        self.source = self.grammar.source
        # A random grammar is so ambiguous that a few short walks meet hundreds of steps.
        self.count, self.length = (4, 7) if name.startswith("random") else (12, 12)

    def replay(self, steps):
        slots = [Node(DOCUMENT)]
        for at, step in enumerate(steps):
            step.addendum.attach(slots, lexeme(step.terminal, at))
        return slots

    def walks(self, seed):
        """Each prefix of some random derivations, with its frontier and all the steps that could follow."""
        rng = random.Random(seed)
        frontiers = Frontiers()
        for _ in range(self.count):
            frontier, steps = frontiers.push(None, self.source.initial), []
            for _ in range(self.length):
                terminals = [t.id for t in self.grammar.terminals[1:] if not t.barrier]
                options = {t: self.source.interpolations(frontier, t)[0] for t in terminals}
                if steps:
                    yield steps, frontier, options
                every = [step for found in options.values() for step in found]
                if not every:
                    break
                steps = [*steps, rng.choice(every)]
                after = frontiers.apply(frontier, steps[-1])
                assert frontiers.undo(after, steps[-1]) is frontier
                frontier = after

    def by_definition(self, slots, terminal, at):
        """Applies each rule at each anchor that it may take, and undoes it after the caller has looked."""
        root = slots[0]
        for composition in self.compositions:
            if terminal not in composition.preterminal.terminals:
                continue
            for anchors in product(*(positions(slots, addendum) for addendum in composition.addenda)):
                pinned = {
                    a.context: [node] for a, (node, _) in zip(composition.addenda, anchors, strict=True)
                }
                match = next(matches(composition, pinned), None)
                pairs = list(zip(composition.addenda, anchors, strict=True))
                if match is None or len({node for node, _ in anchors}) < len(anchors):
                    continue
                if not all(fits(addendum, node) for addendum, (node, _) in pairs):
                    continue
                application = Application(composition, lexeme(terminal, at))
                for addendum, (node, current) in pairs:
                    application.substitute(addendum, node, current)
                application.corefer(indexed(match))
                permutations = WordOrder(root).permutations(application.preterminal)
                lineage = [application.preterminal, *application.preterminal.ancestors()]
                for height, places in permutations or ():
                    application.permute(lineage[height], places)
                if permutations is not None and in_text_order(root):
                    yield application, [node for node, _ in anchors]
                application.undo()


def positions(slots, addendum):
    if addendum.context.anchor == "later":
        return [(node, None) for node in dangling(slots[0])]
    if addendum.context.anchor == "next":
        return [(node, None) for node in dangling(slots[0]) if may_come_next(node)]
    found = []
    for node in reversed(slots[1:]):
        if dangling(node):
            break
        found.append((node, None))
        if addendum.is_optional_complement:
            before = node.parent.children[: node.parent.children.index(node)]
            found += [(member, node) for member in before if member.function == HEAD]
    return found


def may_come_next(node):
    for member in [node, *node.ancestors()][:-1]:
        phrase = member.parent
        for other in phrase.children:
            if other is not member and dangling(other):
                begun = any(below.kind == LEXEME for below in other.preorder())
                if phrase.order is None:
                    first = phrase.children.index(other) < phrase.children.index(member)
                else:
                    first = (other.function, member.function) in phrase.order
                if begun or first:
                    return False
    return True


def some(options, seed):
    """`english` has hundreds of terminals, most of them forms of verbs that share their rules."""
    rng = random.Random(f"{seed} {sum(map(len, options.values()))}")
    return rng.sample(list(options), min(len(options), 40 * FUZZ))


@pytest.fixture(params=slow_if_costly([*BUNDLED, *SMALL, *RANDOM]))
def derivation(request):
    return Derivation(request.param)


def test_the_source_offers_what_the_definitions_allow_in_their_order(derivation):
    compared = 0
    for steps, frontier, options in derivation.walks(seed=1):
        slots = derivation.replay(steps)
        for terminal in some(options, len(steps)):
            found = options[terminal]
            allowed = [picture(slots[0]) for _ in derivation.by_definition(slots, terminal, len(steps))]
            assert [picture(derivation.replay([*steps, step])[0]) for step in found] == allowed
            compared += len(found)
        assert derivation.source.acceptable(frontier) == sum(1 << each for each in options if options[each])
    assert compared > derivation.count


def test_the_invariants_hold_and_undo_restores_the_graph(derivation):
    for steps, frontier, options in derivation.walks(seed=2):
        slots = derivation.replay(steps)
        assert len(slots) == frontier.depth
        before, nodes = picture(slots[0]), list(slots[0].preorder())
        for terminal in some(options, len(steps)):
            for _ in derivation.by_definition(slots, terminal, len(steps)):
                check_invariants(slots[1])
                assert picture(slots[0]) != before
            assert picture(slots[0]) == before
            assert list(slots[0].preorder()) == nodes


def test_insertions_complete_any_graph(derivation):
    for steps, frontier, _ in derivation.walks(seed=3):
        frontiers, slots = Frontiers(), derivation.replay(steps)
        waiting = dangling(slots[0])
        while insertions := derivation.source.insertions(frontier):
            insertions[0].addendum.attach(slots, Node(DANGLING))
            waiting.remove(slots[-1])
            assert insertions[0].missing.label == slots[-1].label
            frontier = frontiers.apply(frontier, insertions[0])
        assert not waiting
        assert derivation.source.interpolations(frontier, 0)[0]


@pytest.mark.parametrize("name", slow_if_costly(["latin", "partial-order"]))
def test_the_successors_follow_the_two_procedures_of_the_appendix(name):
    derivation = Derivation(name)
    checked = 0
    for steps, frontier, options in derivation.walks(seed=4):
        slots = derivation.replay(steps)
        successors, context = set(WordOrder(slots[0]).successors()), set(slots[0].preorder())
        immediate = [node.label for node in dangling(slots[0]) if may_come_next(node)]
        assert [step.missing.label for step in derivation.source.insertions(frontier)] == immediate
        for terminal in options:
            for _, anchors in derivation.by_definition(slots, terminal, len(steps)):
                own = {
                    n
                    for n in slots[0].preorder()
                    if n.kind == DANGLING and (n in anchors or n not in context)
                }
                # Procedure 1: the addendum's successors, and the earlier ones less the anchor.
                after = set(WordOrder(slots[0]).successors())
                assert after == own | (successors - set(anchors))
                checked += 1
            # Procedure 2: less the addendum's successors, plus the anchor.
            assert set(WordOrder(slots[0]).successors()) == successors
    assert checked > derivation.count


def test_the_walks_meet_gaps_and_long_chains():
    derivation = Derivation("dutch")
    nodes = [n for steps, _, _ in derivation.walks(seed=2) for n in derivation.replay(steps)[0].preorder()]
    assert any(node.kind == GAP and node.function == "subj" and len(node.chain()) > 1 for node in nodes)
