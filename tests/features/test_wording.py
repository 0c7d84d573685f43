"""Messages, hints and snippets use a person's words, and never the grammar's private names."""

import pytest
from features.languages import KEYWORDS
from support import LET, lark_grammar, messages, parsed, python_grammar

from gig_lsp.features.hints import hints
from gig_lsp.grammar.loading import load
from gig_lsp.text.wording import noun_for


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x =\n", "Missing an expression after `=`."),
        ("x = 1 +\n", "Missing an expression after `+`."),
        ("class A\n", "Missing `:` and an indented block after `A`."),
        ("import\n", "Missing a name after `import`."),
        ("[1, , 2]\n", "Unexpected `,`. Expected `]` or an expression."),
        ('x = {"a\n', 'This string is not closed: it needs another `"`. Missing here: `}`.'),
    ],
)
def test_a_phrase_is_called_by_its_general_kind(text, message):
    assert messages(python_grammar(), text) == [message]


def test_closers_and_separators_come_first_and_the_operators_count_as_one():
    [message] = messages(python_grammar(), "f(a, b ?)\n")
    assert "Expected `)`, `,`, an operator, " in message


def test_a_rule_whose_name_says_nothing_is_called_by_its_shape():
    assert messages(KEYWORDS, "x =") == ["Missing an expression after `=`."]
    assert messages(lark_grammar('start: "go" r1\nr1: "up" | "down"'), "go") == [
        "Missing `up` or `down` after `go`."
    ]


def test_a_helper_of_a_gig_is_called_by_what_it_begins_with():
    text = 'start S\na: next S => *S > [A > "a", rest: _rest?]\nb: next _rest => *_rest > B > "b"\n'
    assert messages(load("test.gig", read=lambda path: text), "a") == ["Missing `b` after `a`."]


@pytest.mark.parametrize(
    ("name", "noun"),
    [
        ("IMAG_NUMBER", "an imaginary number"),
        ("arguments", "arguments"),
        ("_func_decl", "a function declaration"),
        ("typeSpec", "a type specification"),
        ("class", "a class"),
    ],
)
def test_abbreviations_are_spelt_out(name, noun):
    assert noun_for(name) == noun


def test_hints_use_the_words_of_the_message():
    document = parsed(lark_grammar(LET), "let a =")
    assert [(each.label, each.tooltip) for each in hints(document, 0, 7)] == [
        ("⟨expression⟩", "Missing an expression."),
        ("⟨;⟩", "Missing `;`."),
    ]


def test_the_configuration_can_name_rules_and_terminals(client):
    client.write("let.lark", LET)
    client.configure("let.lark", extra='display = { expr = "a formula", NAME = "a label" }')
    document = client.open("a.txt", "let")
    assert [each["message"] for each in document.diagnostics()] == [
        "Missing a label, `=`, a formula and `;` after `let`."
    ]
    shown = document.request("textDocument/inlayHint", range=document.range())
    assert [each["label"] for each in shown] == ["⟨label⟩", "⟨=⟩", "⟨formula⟩", "⟨;⟩"]
