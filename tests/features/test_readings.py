"""All the readings of a text, against counting its trees outright."""

import os
import random
from functools import cache
from itertools import product

import pytest
from features.marked import marked
from gig import naive
from gig.grammars import inline
from gig.random_rules import random_grammar
from gig.test_against_naive import picture
from support import bracketed, check_moves, generated, lark_grammar, observed, parsed, python_grammar

from gig_lsp.features.hover import findings
from gig_lsp.features.readings import listing, readings_near, readings_of_text
from gig_lsp.features.slices import finished
from gig_lsp.grammar.gig import read_gig
from gig_lsp.tree import Tree

SUM = 'start E\none: next E => *E > "1"\nplus: ancestor E => *E > [left: *E, Plus > "+", right: E?]\n'
SUMS = {"gig": lambda: inline(SUM), "lark": lambda: lark_grammar('?start: start "+" start | "1"')}
STATEMENTS = 'start: (e ";")*\n?e: e "+" e | "1"'


def trees(grammar, text):
    document = parsed(grammar, text)
    found = readings_of_text(document)
    assert found.are_all and found.documents[0] is document
    for each in found.documents:
        check_moves(Tree(each))
    return [bracketed(each) for each in found.documents]


def notes(grammar, text):
    return finished(findings(*marked(grammar, text)))


@pytest.mark.parametrize("notation", SUMS)
def test_a_sum_has_a_reading_for_each_way_to_bracket_it(notation):
    counts = [len(set(trees(SUMS[notation](), "+".join("1" * size)))) for size in range(1, 7)]
    assert counts == [1, 1, 2, 5, 14, 42]


def test_readings_that_part_and_meet_between_two_lexemes():
    grammar = lark_grammar('start: (call | cast) ";"\ncall: "a" "b"\ncast: "a" "b"')
    assert trees(grammar, "ab;") == ["start[call[a b] ;]", "start[cast[a b] ;]"]


def test_readings_that_split_the_text_differently():
    grammar = lark_grammar('start: (A | AA)+\nA: "a"\nAA: "aa"', lexer="dynamic")
    assert sorted(trees(grammar, "aaa")) == ["start[a a a]", "start[a aa]", "start[aa a]"]


def test_ways_to_one_tree_are_one_reading():
    assert len(trees(lark_grammar('start: _run+\n_run: "a"+'), "aaaa")) == 1
    assert len(trees(lark_grammar('start: a\n?a: b | "x"\n?b: a'), "x")) == 1


def test_values_of_features_make_no_readings_and_no_work():
    grammar = inline("""start S
feature num = sg | pl
pair: next S => *S > [A[?num] > "a", gap: G[?num] > _, rest: S?]
last: next S => *S > "b"
""")
    assert len(trees(grammar, "a" * 30 + "b")) == 1


def test_sentences_combine_and_a_broken_one_keeps_its_repair():
    assert len(set(trees(inline(SUM + 'barrier ";"'), "1+1+1; 1+ +1+1; 1;; ; 1+1+1+1"))) == 10


@pytest.mark.parametrize("seed", range(12))
def test_random_grammars_against_counting(seed):
    chance = random.Random(seed)
    names = ["start", "p", "q"]
    # A unit rule leads only to a later name, so there are no cycles.
    rules = {
        name: {
            (chance.choice([*names[at + 1 :], "a"]),),
            *(tuple(chance.choices([*names, "a", "b"], k=chance.randint(2, 3))) for _ in range(2)),
            (chance.choice("ab"),),
        }
        for at, name in enumerate(names)
    }
    written = {"a": '"a"', "b": '"b"'}
    source = "\n".join(
        f"{name}: " + " | ".join(" ".join(written.get(each, each) for each in rhs) for rhs in sorted(choices))
        for name, choices in rules.items()
    )

    @cache
    def count(symbols, text):
        if len(symbols) > 1:
            cuts = range(1, len(text))
            return sum(count(symbols[:1], text[:at]) * count(symbols[1:], text[at:]) for at in cuts)
        return (
            sum(count(rhs, text) for rhs in rules[symbols[0]]) if symbols[0] in rules else symbols[0] == text
        )

    for text in map("".join, product("ab", repeat=4)):
        if 0 < (expected := count(("start",), text)) <= 20:
            assert len(trees(lark_grammar(source), text)) == expected, (source, text)


@pytest.mark.parametrize("seed", range(6 * int(os.environ.get("GIG_FUZZ", "1"))))
def test_random_written_rules_against_the_naive_parser(seed):
    grammar = read_gig(random_grammar(seed, size=6), "random.gig", "random")
    ids = {terminal.literal: terminal.id for terminal in grammar.terminals}
    for words in product("ab", repeat=4):
        if expected := naive.readings(grammar.source.compositions, ("A",), [ids[word] for word in words]):
            found = readings_of_text(parsed(grammar, " ".join(words)))
            steps = [[step.interpolation for step in each.steps()][:-1] for each in found.documents]
            assert not found.are_all or set(map(picture, steps)) == expected, words


def test_indented_texts_have_their_own_reading_first():
    for text in generated(python_grammar(), 15):
        assert trees(python_grammar(), text)


def test_the_limits_are_told(monkeypatch):
    monkeypatch.setattr(listing, "MOST_READINGS", 10)
    assert readings_of_text(parsed(SUMS["lark"](), "1" + "+1" * 9)).count == "at least 10"
    monkeypatch.setattr(listing, "MOST_STEPS", 0)
    grammar = lark_grammar('start: _run+\n_run: "a"+')
    assert readings_of_text(parsed(grammar, "a" * 40)).count == "at least 1"


def test_the_hover_counts_those_of_the_sentence():
    grammar = inline(SUM + 'barrier ";"')
    assert notes(grammar, "1+1; $01+1+1; 1") == ["`1+1+1` has 2 readings. This is the first."]
    assert notes(grammar, "$01+1; 1+1+1") == notes(grammar, "$01+1+1+") == notes(grammar, "") == []
    assert "has at least 20 readings" in notes(grammar, "1" + "+1" * 9)[0]


def test_in_a_long_text_only_a_phrase_is_read_again():
    half = "1+1+1;" * 500
    document, offset = marked(lark_grammar(STATEMENTS), f"{half}1+1+$01+1;{half}+;")
    before, work = observed(document), document.work.total
    found = finished(readings_near(document, offset))
    assert len({bracketed(each, found.stretch.phrase_in(each)) for each in found.documents}) == 5
    check_moves(Tree(found.documents[-1]))
    assert (observed(document), document.work.total) == (before, work)
