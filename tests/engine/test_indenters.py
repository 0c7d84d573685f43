"""What Indenters do beyond Lark's own: line ends after dedents, and blocks inside brackets."""

import random

import pytest
from slow_cases import slow_after
from support import edited, lark_grammar, messages, observed, parsed, python_grammar

from gig_lsp.features.indentation import Unit, reindent
from gig_lsp.grammar.model import Indent
from gig_lsp.tree import Tree

LAMBDAS = r"""
start: (_NL | _statement)*
_statement: _simple _NL | when
_simple: expression | let | give
let: "let" NAME ("," NAME)* "=" expression
give: "give" expression
when: "if" expression ":" _suite ["else" ":" _suite]
_suite: _NL _INDENT _statement+ _DEDENT
?expression: atom | expression "+" atom | function
?atom: NAME | call | "[" [expression ("," expression)*] "]" -> list
call: atom "(" [expression ("," expression)*] ")"
function: "fn" ":" (_suite | atom)
NAME: /[a-z]+/
_NL: (/\n[\t ]*/ | COMMENT)+
COMMENT: /#[^\n]*/
%ignore " "
%ignore COMMENT
%declare _INDENT _DEDENT
"""
INDENT = Indent("_NL", "_INDENT", "_DEDENT", ("LPAR", "LSQB"), ("RPAR", "RSQB"), 8)

PAGE = """\
let later = fn:
  wash()
[later]
each(items, fn:
    let a, b = pair([one,
  two])
    # both
    if a:
      inner(fn:
        give a, b)
    else:
      give b
  , last)
done(fn:
  if a:
    b)
"""


@pytest.fixture(scope="module", params=["contextual", "basic", "dynamic"])
def grammar(request):
    return lark_grammar(LAMBDAS, indent=INDENT, lexer=request.param)


@pytest.mark.parametrize(
    "text",
    [
        "f(fn:\n  a\n  b\n, c)",
        "f(fn:\n  a\n  b, c)",
        "f(fn:\n  a\n  b\n  , c)",
        "f(fn:\n    a\n    b\n  , c\n      )",
        "f(fn: # why\n  a\n\n  b,\nc\n)",
    ],
)
def test_a_block_in_brackets_ends_at_a_shallower_line_or_a_comma(grammar, text):
    assert messages(grammar, text) == []
    call = next(each for each in Tree(parsed(grammar, text)).root.preorder() if "call" in each.label)
    function = next(each for each in call.preorder() if "function" in each.label)
    assert text[function.start : function.end].split()[-1] == "b"


def test_a_page_of_nested_blocks_and_brackets(grammar):
    assert messages(grammar, PAGE) == []


def test_a_line_end_that_opens_no_block_is_still_passed_over(grammar):
    assert messages(grammar, "if a:\n  f(fn:\n  a)\n  f(fn:\n    a\n    (\nb) +\n c)") == []


def test_the_line_after_a_block_is_a_statement_of_its_own(grammar):
    text = "let f = fn:\n  a\nif f:\n  b\nelse:\n  c\n"
    assert messages(grammar, text) == []


def test_a_mistake_in_such_a_block_is_one_error():
    grammar = lark_grammar(LAMBDAS, indent=INDENT)
    assert messages(grammar, "f(fn:\n  a +)\nb\n") == ["Missing an atom after `+`."]
    assert len(messages(grammar, "f(fn:\n  a\nb\nc\n")) == 1


def test_enter_indents_a_block_in_brackets():
    text = "each(items, fn:\n"
    document = parsed(lark_grammar(LAMBDAS, indent=INDENT), text)
    assert reindent(document, len(text), "\n", Unit(2, True)).text == "  "


def test_a_grammar_for_larks_own_indenter_gets_no_line_end_after_a_dedent():
    assert not python_grammar().indent.newline_after_dedent


@pytest.mark.parametrize("seed", slow_after(1, range(3)))
def test_edits_equal_a_fresh_parse(seed):
    chance, grammar, text = random.Random(seed), lark_grammar(LAMBDAS, indent=INDENT), PAGE
    document = parsed(grammar, text)
    for _ in range(25):
        at, new = (
            chance.randrange(len(text)),
            chance.choice(["", "", " ", "\n", "\n  ", ",", ")", "(", "fn:"]),
        )
        end = at + chance.randint(0, 1)
        text = text[:at] + new + text[end:]
        edited(document, at, end, new)
        assert observed(document) == observed(parsed(grammar, text)), text
