"""Random texts: each parses, they reach every rule, and a seed fixes them."""

import random
from itertools import islice

import pytest
from gig.grammars import RANDOM, SMALL, inline, named
from gig.test_features import AGREEMENT
from lark import Lark
from lark.indenter import PythonIndenter
from random_cfgs import loaded_grammar
from slow_cases import slow_if_costly
from support import (
    CORPUS_NAMES,
    LET,
    PYTHON_LARK,
    accepts,
    bundled,
    corpus_grammar,
    generated,
    lark_grammar,
    messages,
    parsed,
    python_grammar,
)

from gig_lsp.grammar.loading import BUNDLED
from gig_lsp.workbench.generating import GenerationError, random_texts


def check_texts(grammar, count=10):
    texts = generated(grammar, count)
    assert [text for text in texts if messages(grammar, text)] == []
    return texts


@pytest.mark.parametrize("name", slow_if_costly(BUNDLED))
def test_bundled_grammars(name):
    texts = check_texts(bundled(name))
    assert len(set(texts)) == len(texts)
    assert not (bundled(name).has_barriers and "\n" in "".join(texts))


@pytest.mark.parametrize("name", CORPUS_NAMES)
def test_corpus_grammars(name):
    check_texts(corpus_grammar(name))


@pytest.mark.parametrize("name", slow_if_costly([*SMALL, *RANDOM]))
def test_every_device_of_the_formalism(name):
    check_texts(named(name), 5)


def test_a_seed_fixes_the_texts():
    grammar = bundled("arithmetic")
    assert generated(grammar, 5, 1) == generated(grammar, 9, 1)[:5] != generated(grammar, 5, -1)


def test_every_rule_is_reached_and_agreement_is_kept():
    grammar = inline(AGREEMENT)
    texts = check_texts(grammar, 40)
    rules = {step.interpolation.rule for text in texts for step in parsed(grammar, text).steps()}
    assert {rule.name for rule in rules if rule} == {"the", "adjective", "noun", "verb"}
    assert not any("this" in text and "dogs" in text for text in texts)


def test_lark_accepts_them():
    lark = Lark(LET, parser="lalr")
    assert all(accepts(lark, text) for text in generated(lark_grammar(LET), 40))


@pytest.mark.slow
def test_lark_accepts_indented_ones():
    lark = Lark.open(str(PYTHON_LARK), start="file_input", postlex=PythonIndenter(), parser="lalr")
    texts = generated(python_grammar(), 100)
    assert any("\n        " in text for text in texts)
    assert [text for text in texts if not accepts(lark, text + "\n")] == []


@pytest.mark.parametrize("seed", range(10))
def test_earley_accepts_those_of_a_random_grammar(seed):
    source, grammar = loaded_grammar(random.Random(seed))
    earley = Lark(source, ambiguity="forest")
    assert all(accepts(earley, text) for text in generated(grammar, 2)), source


def test_a_language_whose_sentences_are_all_long():
    members = ", ".join(["B?"] * 40)
    grammar = inline(f'start S\na: next S => *S > [A > "a", {members}]\nb: next B => *B > "b"')
    assert generated(grammar, 1) == ["a" + " b" * 40]


def test_a_small_language_repeats_itself():
    assert set(generated(lark_grammar('start: "a" | "b"'), 6)) == {"a", "b"}


@pytest.mark.parametrize(
    ("grammar", "cause"),
    [
        (lambda: inline('start S\nr: next S => *S > [A > "a", S?]'), "left a node dangling"),
        (lambda: lark_grammar("start: A\n%declare A"), "`A`, for which there is no text"),
        (lambda: lark_grammar("start: A A\nA: /a+/"), "split into other lexemes"),
    ],
)
def test_a_grammar_with_no_text_says_why(grammar, cause, monkeypatch):
    monkeypatch.setattr("gig_lsp.workbench.generating.texts.MOST_TRIES", 10)
    with pytest.raises(GenerationError, match=cause):
        list(islice(random_texts(grammar(), 0), 1))
