"""Any context-free grammar: the same texts as Earley's parser, in bounded work."""

import itertools
import os
import random

import pytest
from lark import Lark
from lark.exceptions import GrammarError as LarkGrammarError
from random_cfgs import loaded_grammar, random_grammar, sentence
from slow_cases import slow_after
from support import accepts, bracketed, edited, lark_grammar, messages, observed, parsed

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.problems import GrammarError
from gig_lsp.tree import Tree as SummaryTree

ROUNDS = int(os.environ.get("GIG_FUZZ", "1"))

LATE = 'e: a ")" | b ")" "!" | "x"\na: o e\nb: p e\no: "("\np: "("'
OPERATORS = 'start: e\ne: e "*" e | e "+" e | "x"\n%ignore " "'
POSTFIX = 'start: e "!" "."\ne: "-" e | e "!" | "1"'


def codes(document):
    return [each.code for each in diagnostics(document)]


def late(depth):
    return "(" * depth + "x" + ")!" * depth


@pytest.mark.parametrize("seed", slow_after(2, range(6)))
def test_random_grammars_accept_what_earley_accepts(seed):
    chance = random.Random(seed)
    texts = ["".join(letters) for size in range(6) for letters in itertools.product("ab", repeat=size)]
    compared = 0
    while compared < 4:
        source = random_grammar(chance)
        try:
            earley = Lark(source, ambiguity="forest")
        except LarkGrammarError:
            continue
        try:
            grammar = lark_grammar(source)
        except GrammarError:
            assert not any(accepts(earley, text) for text in texts), source
            continue
        compared += 1
        for text in texts:
            document = parsed(grammar, text)
            assert (diagnostics(document) == []) == accepts(earley, text), (source, text)
            leaves = [
                node
                for node in SummaryTree(document).root.preorder()
                if node.kind.value in ("lexeme", "skipped")
            ]
            assert "".join(text[leaf.start : leaf.end] for leaf in leaves) == text, (source, text)


def long_texts(chance, grammar):
    for size in (12, 30, 60):
        text = "".join(each.literal for each in sentence(chance, grammar, size))[:60]
        at = chance.randint(0, len(text))
        yield text
        yield text[:at] + chance.choice(["", "a", "b", "c"]) + text[at + chance.randint(0, 1) :]


def earley_accepts(grammar, text):
    """Earley's recogniser, since Lark's takes seconds to build the forest of a long ambiguous text."""
    productions, start = grammar.source.productions(), grammar.source.cfg.start
    letters = {each.literal: each.id for each in grammar.terminals}
    waiting, items = [], {(None, (start,), 0)}
    for at in range(len(text) + 1):
        wants, empty, pending = {}, set(), list(items)
        waiting.append(wants)
        while pending:
            lhs, rest, origin = item = pending.pop()
            if rest:
                found = [(each.lhs, each.rhs, at) for each in productions if each.lhs == rest[0]]
                found += [(lhs, rest[1:], origin)] * (rest[0] in empty)
                wants.setdefault(rest[0], []).append(item)
            else:
                empty |= {lhs} if origin == at else set()
                found = [(outer, more[1:], since) for outer, more, since in waiting[origin].get(lhs, [])]
            pending += set(found) - items
            items.update(found)
        if at < len(text):
            items = {(lhs, rest[1:], origin) for lhs, rest, origin in wants.get(letters.get(text[at]), [])}
    return (None, (), 0) in items


@pytest.mark.parametrize("seed", range(12 * ROUNDS))
def test_long_texts_of_random_grammars_agree_with_earley_and_meet_no_limit(seed):
    chance = random.Random(seed)
    for _ in range(3):
        source, grammar = loaded_grammar(chance, ('"a"', '"b"', '"c"', '"a"'))
        for text in long_texts(chance, grammar):
            found = codes(parsed(grammar, text))
            assert "limit" not in found, (source, text)
            assert (found == []) == earley_accepts(grammar, text), (source, text)


@pytest.mark.parametrize("seed", range(8 * ROUNDS))
def test_shared_stacks_find_the_reading_that_backtracking_does_and_edits_do_not_show(seed):
    chance = random.Random(1000 + seed)
    for _ in range(3):
        source, grammar = loaded_grammar(chance, ('"a"', '"b"', '"c"', '"a"'))
        text = "".join(each.literal for each in sentence(chance, grammar, 10))
        shared, alone = parsed(grammar, text, rivals=0), parsed(grammar, text, rivals=200)
        assert bracketed(shared) == bracketed(alone), (source, text)
        for _ in range(4):
            at, new = chance.randint(0, len(text)), chance.choice(["", "a", "b", "c"])
            end = min(at + chance.randint(0, 1), len(text))
            text = text[:at] + new + text[end:]
            edited(shared, at, end, new)
            assert observed(shared) == observed(parsed(grammar, text, rivals=0)), (source, text)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ('start: s\ns: s s | "a"', "a" * 200),
        ('start: s\ns: s s s | s s | "a" |', "a" * 200),
        ('start: e\ne: e "+" e | e "*" e | e "-" e | "1"', "1+1*1-" * 33 + "1"),
        ('start: p\np: "a" p "a" | "b" p "b" |', "aab" * 33 + "baa" * 33),
        ('start: p\np: "a" p "a" | "a"', "a" * 201),
        ('start: l+ "x" | r+ "y"\nl: "a"\nr: "a"', "a" * 5000 + "y"),
        ('start: n start "x" | "y"\nn: "n" |', "nny" + "x" * 200),
        ('start: a\na: b | "x" a\nb: a | "y"', "x" * 200 + "y"),
    ],
    ids=["pairs", "empty", "operators", "palindromes", "odd", "late-choice", "hidden-left", "unit-cycle"],
)
def test_hard_grammars_accept_long_texts(source, text):
    assert messages(lark_grammar(source), text) == []


@pytest.mark.parametrize("depth", [14, 200])
def test_a_choice_that_only_the_closing_bracket_settles(depth):
    grammar = lark_grammar("start: e\n" + LATE)
    document = parsed(grammar, late(depth))
    assert codes(document) == []
    assert document.work.total < 30 * depth
    assert codes(parsed(grammar, late(depth) + "x")) == ["unexpected-lexeme"]


def test_shared_stacks_hand_back_once_the_choice_is_settled():
    grammar = lark_grammar('start: (e ";")*\n' + LATE)
    item = late(14) + ";"
    works = [
        edited(parsed(grammar, item * count), 10 * len(item), 10 * len(item), "x;") for count in (20, 60)
    ]
    assert works[0] == works[1]


def test_an_error_after_a_hundred_operators_is_an_ordinary_one():
    document = parsed(lark_grammar(OPERATORS), "x + x * " * 50 + "x x")
    assert codes(document) in (["unexpected-lexeme"], ["dangling-node"])
    assert document.work.total < 400


@pytest.mark.parametrize(
    ("source", "item"),
    [
        ('start: batch+\nbatch: s+\ns: "x" ";"', "x;"),
        ('start: batch+\nbatch: s+\ns: "x" ";" | "{" batch* "}"', "x;{x;{x;x;}x;}"),
        ('start: part*\npart: head? item*\nhead: "[" "x" "]"\nitem: "x" "=" "x"+ ";"', "x=xx;"),
        ('start: (one | many)+\none: s\nmany: s s+\ns: "x" ";"', "x;"),
        ('start: s*\ns: "i" s | "i" s "e" s | "x" ";"', "iix;ex;"),
    ],
    ids=["groups", "nested", "optional-head", "two-names", "dangling-else"],
)
def test_a_key_among_groups_that_never_settle_costs_the_same_at_any_size(source, item):
    works = []
    for count in (100, 2000):
        document, at = parsed(lark_grammar(source), item * count), len(item) * 50 + item.index("x")
        works.append([edited(document, at, at + 1, "").total, edited(document, at, at, "x").total])
        assert codes(document) == []
    assert works[0] == works[1]


def test_a_reading_that_has_ended_the_text_is_not_covered_by_one_that_goes_on():
    assert messages(lark_grammar("start: A* C\nA: /[^b]+/\nC: /\\w+/", lexer="dynamic"), "aa") == []


def test_a_search_that_runs_out_of_steps_is_a_limit():
    document = parsed(
        lark_grammar("start: e\n" + LATE), late(200), shared_steps=0, shared_steps_per_character=0
    )
    assert set(codes(document)) == {"limit"}


@pytest.mark.parametrize("depth", [200, 400])
def test_a_far_attachment_is_found(depth):
    assert messages(lark_grammar(POSTFIX), "-" * depth + "1!.") == []


def test_completing_a_deep_ambiguous_text_ends():
    assert messages(lark_grammar(POSTFIX), "-" * 400) == ["Missing `-` or `1`, `!` and `.` after `-`."]
