"""One mistake, one clear diagnostic. In expected results, «» marks the diagnostic's range."""

import pytest
from support import LET, bracketed, bundled, lark_grammar, messages, parsed, python_grammar

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.model import Indent


def check(grammar, marked, *expected):
    text = marked.replace("«", "").replace("»", "")
    document = parsed(grammar, text)
    found = diagnostics(document)
    assert [each.message for each in found] == list(expected)
    for each in reversed(found):
        text = f"{text[: each.start]}«{text[each.start : each.end]}»{text[each.end :]}"
    assert text == marked
    return document


def test_an_unclosed_bracket_leaves_later_statements_whole():
    document = check(
        lark_grammar(LET), "let a = (1 + (2«)»;\nlet b = 1;\nlet c = 2;", "Missing `)` after `)`."
    )
    assert bracketed(document).endswith(")?] ;] stmt[let b = 1 ;] stmt[let c = 2 ;]]")
    assert [(each.start, each.message) for each in diagnostics(document)[0].related] == [
        (8, "This `(` needs `)`.")
    ]


def test_two_mistakes_close_together_get_two_diagnostics():
    marked = "let a «=» ;\nlet b = 1;\nlet «c» 2;"
    check(lark_grammar(LET), marked, "Missing an expression after `=`.", "Missing `=` after `c`.")


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ('{ { let «a» "x"; } let b = "y"; }', "Missing `=` after `a`."),
        ("let a = 1;\n{\n  «lte» b = 2;\n}", "Unexpected `lte`. Did you mean `let`?"),
        ("{\n  «lett» b = 2;\n}", "Unexpected `lett`. Did you mean `let`?"),
        ("let a = f«(»", "Missing `)` and `;` after `(`."),
        ("let a = b «3»;", "Unexpected `3`. Expected `;`, `(`, `+`, `<=` or `!=`."),
        ('let s = «"abc»;\nlet t = 1;', 'This string is not closed: it needs another `"`.'),
        ("let a = 1;«}»\nlet b = 2;", "Unexpected `}`. Expected `let`, `{` or the end of the text."),
        ("let a = «$»;", "Unknown character `$`. Expected an expression."),
        ("let a = «1» let b = 2;", "Missing `;` after `1`."),
        ("let a = ((((«1»", "Missing `)` (4 times) and `;` after `1`."),
    ],
)
def test_one_mistake_gets_one_diagnostic(marked, message):
    check(lark_grammar(LET), marked, message)


def test_a_second_mistake_does_not_bend_the_first_repair():
    marked = "{\nlet a «=» ;\nlet b = 1«;»"
    check(lark_grammar(LET), marked, "Missing an expression after `=`.", "Missing `}` after `;`.")


def test_a_misspelt_keyword_that_begins_with_a_mark():
    check(bundled("lark"), "«%imprt» common.WS", "Unknown text `%imprt`. Did you mean `%import`?")


def test_an_unfinished_call_is_still_a_call():
    assert bracketed(parsed(lark_grammar(LET), "let a = f(")) == "start[stmt[let a = atom[f ( )?] ;?]]"


@pytest.mark.parametrize("typed", range(3, len("let a = f(1 + 2);")))
def test_a_line_being_typed_leaves_the_next_alone(typed):
    document = parsed(lark_grammar(LET), "let a = f(1 + 2);"[:typed] + "\nlet b = 2;")
    assert bracketed(document).endswith("] stmt[let b = 2 ;]]")
    assert [each.end <= typed for each in diagnostics(document)] == [True]


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("«»", "Missing a value."),
        ("[«1» 2]", "Missing `,` after `1`."),
        ('[1«,» "a": 2}, 3]', "Missing `{` after `,`."),
        ('{"a": [«1», "b": 2}', "Missing `]` after `1`."),
        ("[«tru», 1]", "Unknown word `tru`. Did you mean `true`?"),
        ('[«"x\\q"», 1]', 'The grammar does not allow the string `"x\\q"`.'),
        ("[1, «\x1b», 2]", "Unknown character `\\x1b`. Expected a value."),
    ],
)
def test_json(marked, message):
    check(bundled("json"), marked, message)


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("def f():\n    «retrun» x\ny = 1", "Unexpected `retrun`. Did you mean `return`?"),
        ("x = 1\n  «y» = 2\nz = 3\n", "Unexpected indentation."),
        ("if x:\n    a\n  «b»\nc\n", "Unexpected indentation."),
        ("foo(a, «b»\nbar = 1\n", "Missing `)` after `b`."),
        ("def f(x«)»\n    pass\n", "Missing `:` after `)`."),
        ("if x«:»\ny = 1\n", "Missing an indented block after `:`."),
    ],
)
def test_significant_indentation(marked, message):
    check(python_grammar(), marked, message)


def test_skipped_text_stands_beside_the_node_that_replaces_it():
    assert bracketed(parsed(lark_grammar(LET), "lte b = 2;")) == "start[stmt[~lte~ let? b = 2 ;]]"


def test_an_unclosed_string_whose_pattern_has_overlapping_characters():
    grammar = lark_grammar(r"start: /'([^']|\s)+'/")
    assert messages(grammar, "'" + "a " * 60) == ["This string is not closed: it needs another `'`."]


def test_messages_never_use_larks_made_up_names():
    grammar = lark_grammar('start: (/[0-9]+/ "=>" "(" ("a" | "b")+ ")")+')
    assert messages(grammar, "") == ["Missing text that matches `/[0-9]+/`, `=>`, `(`, `a` and `)`."]


def test_a_line_end_that_counts_again_once_a_bracket_is_closed():
    grammar = lark_grammar(
        r"""
start: ("job" ":" _NL _INDENT ("[" "]" _NL)+ _DEDENT "done")*
_NL: (/\n */ | COMMENT)+
COMMENT: /#.*/
%ignore " "
%ignore COMMENT
%declare _INDENT _DEDENT
""",
        indent=Indent("_NL", open=("LSQB",), close=("RSQB",)),
    )
    assert messages(grammar, "job:\n  [\n  # soap\n")[0].startswith("Missing `]`")


OPEN_BLOCKS = r"""
start: block*
block: kind body "end"
kind: "map" | "layer"
body: item*
item: block | "notes" NAME* "end" | (NAME | kind) NAME
NAME: /[a-z]+/
%ignore /\s+/
"""


@pytest.mark.parametrize(
    ("marked", "ends"),
    [("map\n  size big\n  «notes»\n", 2), ("map\n  layer\n    data road\n    «notes»\n", 3)],
)
def test_a_block_just_begun_at_the_end_of_the_text_lacks_only_closers(marked, ends):
    check(lark_grammar(OPEN_BLOCKS), marked, f"Missing `end` ({ends} times) after `notes`.")
