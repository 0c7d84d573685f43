"""The `lark` and `gig` grammars, against the readers that really load such files."""

import random
import re
from pathlib import Path

import lark
import pytest
from lark.load_grammar import _parse_grammar
from support import CORPUS_NAMES, bundled, corpus_folder, parsed

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.gig.syntax.ast import RuleSyntax
from gig_lsp.grammar.gig.syntax.parser import read_syntax
from gig_lsp.tree import Tree

ROOT = Path(__file__).parents[2]
LARK_FILES = [*ROOT.glob("grammars/*.lark"), *Path(lark.__file__).parent.glob("grammars/*.lark")]
GIG_FILES = [*ROOT.glob("grammars/*.gig"), *ROOT.glob("examples/**/*.gig")]


def parse(dialect, text):
    return parsed(bundled(dialect), text)


def lark_accepts(text):
    try:
        _parse_grammar(text, "test")
    except lark.LarkError:
        return False
    return True


def gig_accepts(text):
    return not read_syntax(text, "test.gig")[1]


def phrases(document, label):
    return [node for node in Tree(document).root.preorder() if label in node.label]


@pytest.mark.parametrize("path", LARK_FILES, ids=lambda path: path.name)
def test_lark_files(path):
    assert diagnostics(parse("lark", path.read_text(encoding="utf-8"))) == []


def test_corpus_lark_files():
    paths = [path for name in CORPUS_NAMES for path in corpus_folder(name).glob("*.lark")]
    assert paths
    assert [path for path in paths if diagnostics(parse("lark", path.read_text(encoding="utf-8")))] == []


@pytest.mark.parametrize(
    "text",
    [
        "",
        "// only a comment",
        "a:",
        "  a: b\n\tc: d\n",
        "a:\n  | b\n\n  // why\n\n  # or\n  | c -> d\n  |\n",
        "a: b \\  \n c\n",
        "a: b \\\n",
        "a: (b\n | c) [d\n | ] ()",
        "!?a.-2: b~2 c ~ 1 .. +3\n?!_b: c? d* e+",
        'a{x, y}.1: x{y, "s", /r/i, "a".."z", b{C}}',
        '_A.3: "\\"" "\\\\"i "" /\\// /\\\\/ "#" "//" /#/',
        "A: / a # one\n  b /xi",
        "%import .a.b.C -> D\n%import A.b (c, D)\n%importa.B",
        "%declare A b\n%ignore A | /x/\n%override ?a: b\n%extend A.2: B",
        "a: bC Dd",
        "a: b\r\n | c\r\nd: e\r\n",
        "a: b\n\f\nc: d\xa0// note",
    ],
)
def test_corners_of_larks_syntax(text):
    assert lark_accepts(text)
    assert diagnostics(parse("lark", text)) == []


@pytest.mark.parametrize("path", GIG_FILES, ids=lambda path: path.name)
def test_gig_files(path):
    text = path.read_text(encoding="utf-8")
    document = parse("gig", text)
    assert diagnostics(document) == []
    rules = read_syntax(text, "test.gig")[0].rules
    assert [node.start for node in phrases(document, "rule_definition")] == [
        rule.name.start for rule in rules
    ]
    plain = [rule for rule in rules if isinstance(rule, RuleSyntax)]
    nodes = [node for rule in plain for part in rule.pattern + rule.addenda for node in part.preorder()]
    lexemes = [node.lexeme[0].terminal.start for node in nodes if node.lexeme]
    within = [
        node
        for each in phrases(document, "pattern") + phrases(document, "addendum")
        if "rule_definition" in each.parent.label
        for node in each.preorder()
    ]
    assert sorted(node.start for node in within if "lexeme" in node.label) == sorted(lexemes)


def test_gig_examples_in_the_docs():
    pages = [page.read_text(encoding="utf-8") for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]]
    examples = [found for page in pages for found in re.findall(r"```gig\n(.*?)```", page, re.DOTALL)]
    assert examples
    for example in examples:
        assert (diagnostics(parse("gig", example)) == []) == gig_accepts(example), example


LARK_SEED = """?a.2: b "x"i [C | /y/] -> d
    | t{b, "a".."z"}* (e | F~1..3)+
t{p, q}: p q?
%import .m.N -> O
%import m (P, q)
%override B: "b"
%declare X Y
%ignore " "
"""
GIG_SEED = """start {S, T} | _
token N = /[0-9]+/i priority -2
words W = robin "ice cream" l'eau
ignore " " N
display S = "a sentence"
start: next S => *{&, X} > [head: V@x > W | "v", obj: NP@x?, NP > _]
token: ancestor V, [obj: NP@y > "a", later {next}] => *V > (a: *V, b: B > N; a < b),
    *&
"""
NOTATION_SEED = """import "a.gig"
feature num = sg "one" | pl
endings e = "" [sg], "y" > "ies" | "s" [num=pl]
words W[sg|pl] + e = man(men[pl]) dog[sg]
reserved "if" W
template t(A, B...): next S[?num] > ["a"] => *S[num=?n]@x > [V > A[?num], B, c: ")" | "]", ";"?]
r: t(W[sg] | "w", obj: NP[pl]?, [A, B], ?num, next {A, B}, A > later B)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dialect", "seed", "accepts"),
    [("lark", LARK_SEED, lark_accepts), ("gig", GIG_SEED, gig_accepts), ("gig", NOTATION_SEED, gig_accepts)],
    ids=["lark", "gig", "notation"],
)
def test_damaged_files_are_judged_as_the_real_reader_judges_them(dialect, seed, accepts):
    chance = random.Random(1)
    pieces = re.findall(r'"[^"]*"|/[^/]*/|%?\w+|[-=]>|\.\.+|[\s\S]', seed)
    verdicts = []
    for _ in range(300):
        damaged = list(pieces)
        at = chance.randrange(len(pieces))
        damaged[at : at + chance.randint(0, 1)] = chance.sample(pieces, chance.randint(0, 1))
        text = "".join(damaged)
        verdicts.append(accepts(text))
        assert (diagnostics(parse(dialect, text)) == []) == verdicts[-1], text
    assert 50 < sum(verdicts) < 250


@pytest.mark.parametrize(
    ("dialect", "broken"),
    [
        *[("lark", line) for line in ["x: (a | b", "x a b", 'x: "a b', "x: /a b", "x: a ]", "x: a ->", "x"]],
        *[("lark", line) for line in ["%imprt a.B", "%import a.", "%import a (B,", "x: a ; b", "x: 'a'"]],
        *[("gig", line) for line in ["x: next A", "x: next A =>", "x: next A => *A > [B?", 'token X = "a']],
        *[("gig", line) for line in ['x next A => *A > "a"', 'x: next A -> *A > "a"', "display", "x:"]],
    ],
)
def test_a_broken_line_gets_one_diagnostic_and_leaves_the_others_alone(dialect, broken):
    good = {"lark": 'a: b "c" /d/', "gig": 'a: next A => *A > [B > "b", C?]'}[dialect]
    text = f"{good}\n{broken}\n\n{good}\n{good}\n"
    document = parse(dialect, text)
    assert [text.count("\n", 0, each.start) for each in diagnostics(document)] == [1]
    assert [text[node.start : node.end] for node in phrases(document, "rule_definition")].count(good) == 3
