"""Huge, deep and senseless texts: each ends in a result, without recursion."""

import itertools
import random
import time

import pytest
from support import LET, bundled, edited, lark_grammar, messages, observed, parsed

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.parsing.limits import USUAL_LIMITS
from gig_lsp.tree import Tree


def codes(document):
    return [each.code for each in diagnostics(document)]


@pytest.mark.parametrize(("name", "opener", "closer"), [("arithmetic", "(", ")"), ("json", "[", "]")])
@pytest.mark.slow
def test_a_hundred_thousand_open_brackets_are_one_mistake(name, opener, closer):
    document = parsed(bundled(name), opener * 100_000 + "1")
    assert [each.message for each in diagnostics(document)] == [
        f"Missing `{closer}` (100,000 times) after `1`."
    ]
    leaf = Tree(document).lexeme_near(50_000)
    phrase = next(node for node in leaf.ancestors() if node.end > leaf.end)
    assert (leaf.start, phrase.start, phrase.end) == (50_000, 50_000, 100_001)


@pytest.mark.slow
def test_a_sum_of_a_hundred_thousand_terms():
    document = parsed(bundled("arithmetic"), "+".join(["1"] * 100_000))
    assert codes(document) == []
    assert sum(node.kind.value == "lexeme" for node in Tree(document).root.preorder()) == 199_999


@pytest.mark.slow
def test_a_long_right_recursive_list():
    document = parsed(lark_grammar('start: _list\n_list: "a" _list | "a"'), "a" * 30_000)
    assert len(Tree(document).root.children) == 30_000


@pytest.mark.parametrize("name", ["arithmetic", "json", "english"])
def test_noise_gets_the_first_errors_and_one_limit(name):
    noise = random.Random(1).randbytes(1_000_000).decode("latin-1")
    document = parsed(bundled(name), noise, effort=40_000)
    assert codes(document).count("limit") == 1
    assert len(codes(document)) <= USUAL_LIMITS.diagnostics + 1
    assert document.work.lexed < 4 * 40_000


def test_only_so_many_errors_are_shown():
    document = parsed(bundled("arithmetic"), "1 +\n" * 500)
    assert codes(document) == ["dangling-node"] * USUAL_LIMITS.diagnostics + ["limit"]


def test_a_document_past_the_size_limit_is_not_read():
    document = parsed(bundled("json"), " " * 1000 + "1", length=1000)
    assert (codes(document), document.work.lexed) == (["limit"], 0)
    edited(document, 0, 1000, "")
    assert codes(document) == []


def test_nesting_past_the_depth_limit():
    assert codes(parsed(bundled("json"), "[" * 1005, depth=1000)) == ["limit"]


def test_a_pattern_that_backtracks_without_end():
    grammar = lark_grammar('start: (SLOW | "x")+\nSLOW: /(a|aa|a?)+b/')
    document = parsed(grammar, "x" + "a" * 60)
    [found] = diagnostics(document)
    assert (found.code, found.start) == ("limit", 1)
    assert "`SLOW` backtracks without end" in found.message
    edited(document, 2, 61, "b")
    assert observed(document) == observed(parsed(grammar, "xab"))


@pytest.mark.slow
def test_a_pattern_that_is_slow_again_and_again():
    grammar = lark_grammar('start: (SLOW | "a")+\nSLOW: /(a|aa|a?)+b/\n%ignore " "')
    assert codes(parsed(grammar, ("a" * 16 + " ") * 50_000)) == ["limit"]


def test_a_lone_surrogate_is_an_unknown_character():
    [found] = diagnostics(parsed(lark_grammar(LET), "let a = \ud800;"))
    assert found.message.startswith("Unknown character `\\ud800`.")


def test_a_clock_that_ticks_seldom_refuses_no_valid_text(monkeypatch):
    grammar = lark_grammar(r"start: /'(?:[a-z]+ ?)*'/*")
    assert not grammar.terminals[1].pattern.tame
    readings = itertools.count()
    monkeypatch.setattr(time, "thread_time", lambda: next(readings) // 101 * 0.0156)
    assert messages(grammar, "'a b'" * 5000) == []


def test_pauses_of_the_garbage_collector_refuse_no_valid_text(monkeypatch):
    grammar = lark_grammar(r"start: /'(?:[a-z]+ ?)*'/*")
    # Every match is a little slow, and some have a long pause in them.
    readings = itertools.accumulate(itertools.cycle([0.00021] * 11 + [0.8]))
    monkeypatch.setattr(time, "thread_time", lambda: next(readings))
    assert messages(grammar, "'a b'" * 50) == []


def test_a_pattern_that_reads_to_the_end_again_and_again():
    grammar = lark_grammar('start: (RUN | "a")+\nRUN: /a+b/')
    document = parsed(grammar, "a" * 200_000)
    assert (codes(document), document.work.lexed) == (["limit"], 99)
    assert codes(parsed(grammar, "a" * 3000)) == []
