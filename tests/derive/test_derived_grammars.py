import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import LET, corpus_folder, corpus_options, corpus_samples, read_file

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.derive import MOST_RULES
from gig_lsp.grammar.loading import bundled_path
from gig_lsp.grammar.problems import GrammarError

REPORT = """
e: e "+" t | t
t: t "*" f | f
f: "(" e ")" | "0" | "1"
"""


def rules_of(text):
    return [line.split(": ", 1)[1] for line in text.splitlines() if " => " in line]


def test_the_reports_cfg_gives_its_twelve_rules(derived):
    # Lark's rules are in lower case, and a CFG has no names for the nodes above its operators.
    theirs = {"e": "E", "t": "T", "f": "F", "Plus": "Sum", "Asterisk": "Product"}
    theirs |= {"LeftParenthesis": "LPar", "RightParenthesis": "RPar"}
    printed = re.sub(r"\w+", lambda word: theirs.get(word[0], word[0]), derived(REPORT, "e").text)
    written = rules_of(bundled_path("report-arithmetic").read_text())
    assert len(written) == 12
    assert sorted(rules_of(printed)) == sorted(written)


def test_the_example_in_the_docs(derived):
    page = read_file(Path(__file__).parents[2] / "docs" / "authoring.md")
    source, excerpt = re.findall(r"```(?:lark|gig)\n(.*?)```", page, re.DOTALL)
    assert set(excerpt.splitlines()) < set(derived(source, "e").text.splitlines())


def test_json(derived):
    grammar = derived(bundled_path("json").read_text())
    grammar.check(
        ['{"a": [1, 2.5e3, {"b": null, "c": []}], "d": {}, "e": "\\u00e9/"}', "[[[]]]", "true"],
        ["", "[1,]", '{"a" 1}', "[1 2]", "{", "01"],
    )


def test_a_long_json_document_takes_one_step_a_lexeme(derived):
    text = json.dumps([{"id": n, "tags": ["a", "b", [n]], "more": {}} for n in range(100)])
    document = derived(bundled_path("json").read_text()).parse(text)
    assert diagnostics(document) == []
    assert document.work.undone == 0


def test_let(derived):
    derived(LET).check(
        ["", "let a = 1;", '{ let a = f(b + 1) <= "x"; {} { let letter = g(); } } let c = (d) != 2 + 3;'],
        ["let a = ;", "let a = f(1", "{ let a = 1;", "let a = b 3;"],
    )


def test_messages_never_name_a_helper_node(derived):
    grammar = derived(LET)
    for text in ["{", "let a = f(", "{ let a = 1;"]:
        [diagnostic] = diagnostics(grammar.parse(text))
        assert "_" not in diagnostic.message and "more" not in diagnostic.message


@pytest.mark.parametrize(
    ("source", "accepted", "rejected"),
    [
        pytest.param(
            'start: b "x" | "a"\nb: start "y" | "b"', ["a", "bx", "ayxyx"], ["ay", "b"], id="indirect"
        ),
        pytest.param('start: o start "x" | "a"\no: | "o"', ["a", "axx", "oax"], ["oa", "x"], id="hidden"),
        pytest.param(
            'start: b "y" | "a"\nb: b "x" | start', ["ay", "axxy", "axyxy"], ["ax"], id="under a unit"
        ),
        pytest.param('start: b | "(" b ")"\nb: start | "a"', ["a", "((a))"], ["(a", ""], id="unit cycle"),
        pytest.param('start: a a "x" a\na: | "a" "b"', ["x", "abx", "ababxab"], ["abababx"], id="empty"),
        pytest.param('start: e | e "a" e\ne:', ["", "a"], ["aa"], id="only empty"),
        pytest.param('start: "a"~2..3 ("b" | "c")+ ["d"]', ["aab", "aaacbcd"], ["ab", "aad"], id="EBNF"),
        pytest.param('start: _p "x"\n_p: "(" _p ")" | "a"', ["((a))x"], ["(ax"], id="inline recursion"),
        pytest.param('start: l{"a"} l{"b"}\nl{x}: x ("," x)*', ["a,a,ab,b"], ["a,b"], id="templates"),
        pytest.param('start: "i" start ["e" start] | "x"', ["iixex", "ixeixex"], ["xex"], id="dangling else"),
        pytest.param('start: start "+" start | "1"', ["1+1+1+1"], ["1+"], id="ambiguous"),
        pytest.param(
            'start: next later\nnext: "a" "b"\nlater: later next | next', ["ababab"], ["ab"], id="names"
        ),
        pytest.param('start: e\ne: "a" -> t | e t\nt: t "x" | "b"', ["abx"], ["ax"], id="alias like a rule"),
        pytest.param('start: "a" | "b" NEVER\n%declare NEVER', ["a"], ["b", "bb"], id="declared"),
    ],
)
def test_every_kind_of_cfg(derived, source, accepted, rejected):
    derived(source).check(accepted, rejected)


@pytest.mark.parametrize(
    ("terminal", "accepted", "rejected"),
    [
        (r'"\"\\\t#é\x00"', '"\\\t#é\x00', '"'),
        ('"select"i', "SeLect", "selec"),
        (r"/a\/[\/]\\/", "a//\\", "a//"),
        (r"/a\nb[\t]\x01/", "a\nb\t\x01", "ab\t\x01"),
        ("/ a+  # one ( [\n [ #] \\  b  # two\n /x", "aa# b", "aa#b"),
        ('(/ a # b\n/x " # " /c/i)', "a # C", "a#C"),
        ('"/"+ "a".."c"', "//b", "/d"),
        (r"/\p{Lu}(?<=É)/", "É", "E"),
    ],
)
def test_terminals_keep_their_meaning(derived, terminal, accepted, rejected):
    derived(f'start: T "!"\nT: {terminal}').check([accepted + "!"], [rejected + "!"])


def test_a_priority_settles_a_tie(derived):
    grammar = derived('start: a "!" | B b\na: A "."\nb: "." "!"\nA: /[a-z]+/\nB.2: /[a-c]+/')
    grammar.check(["abc.!", "xyz.!"])


def test_the_rule_with_the_higher_priority_wins(derived):
    for priorities in [(1, 2), (2, 1)]:
        source = 'start: a | b\na.{}: p "z"\nb.{}: "x" q\np: "x" "y"\nq: "y" "z"'.format(*priorities)
        assert derived(source).brackets("xyz") == {(0, 3), (1, 3) if priorities == (1, 2) else (0, 2)}


def test_indentation_that_the_start_never_reaches_does_no_harm(derived):
    derived('start: "a"\nblock: _INDENT block? _DEDENT\n%declare _INDENT _DEDENT').check(["a"], ["aa"])


def levels(count, production):
    return (
        "\n".join(production.format(this=f"r{n}", next=f"r{n + 1}") for n in range(count))
        + f'\nr{count}: "a"'
    )


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (levels(40, '{this}: {next} | x{this}\nx{this}: {next} "x"'), f"more than {MOST_RULES:,} rules"),
        (levels(120, "{this}: {next}"), "more than 100 nodes deep"),
        ('r0: "if" _INDENT "a" _DEDENT\n%declare _INDENT _DEDENT', "`_INDENT` stands for indentation"),
        (
            'r0: r1 "x" | "a"\n'
            + "\n".join(f"r{n}: " + " | ".join(f'r{m} "x"' for m in range(14)) for n in range(1, 14)),
            "too tangled",
        ),
    ],
    ids=["many", "deep", "indentation", "tangled"],
)
def test_refusals_name_the_cause(derived, source, cause):
    with pytest.raises(GrammarError, match=cause):
        derived(source, "r0")


def test_the_command_prints_a_grammar_that_check_takes(tmp_path):
    def run(*arguments):
        command = [sys.executable, "-m", "gig_lsp", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    (tmp_path / "let.lark").write_text(LET)
    (tmp_path / "a.let").write_text("{ let a = f(1); }")
    (tmp_path / "let.gig").write_text(run("derive", "let.lark"))
    run("check", "let.gig")
    assert json.loads(run("parse", "a.let", "--grammar", "let.gig", "--format", "json"))["complete"]


def from_corpus(derived, name):
    options = corpus_options(name)
    path = corpus_folder(name) / "grammar.lark"
    grammar = derived(read_file(path), options["start"], str(path), options["lexer"])
    assert grammar.grammar.warnings == []
    return grammar, sorted(corpus_samples(name), key=len)[:6]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["beancount", "cel", "decfile", "hcl2", "optimade", "pep508", "sql"])
def test_corpus_brackets(derived, name):
    grammar, samples = from_corpus(derived, name)
    for text in samples:
        # White space that is both a terminal and ignored may be either at the edge of a phrase.
        printed, direct = (
            {(end - len(text[start:end].lstrip()), len(text[:end].rstrip())) for start, end in brackets}
            for brackets in (grammar.brackets(text), grammar.direct_brackets(text))
        )
        assert printed == direct, text


def test_an_ambiguous_corpus_grammar_accepts_its_samples(derived):
    grammar, samples = from_corpus(derived, "mapfile")
    assert [text for text in samples if grammar.brackets(text) is None] == []


def test_the_dynamic_lexer_is_not_carried_over(derived):
    grammar, _ = from_corpus(derived, "ros_idl")
    grammar.check(["module m { struct s { short a; string b; }; };"], ["module m { struct s { short; }; };"])
    # `23` is two digits here, but the longest match is the integer that begins `23d`.
    assert grammar.direct_brackets("const short A = 23;") and not grammar.brackets("const short A = 23;")
