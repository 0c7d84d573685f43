"""What loading says about a faulty grammar. `$0` marks where the problem is reported."""

import random

import pytest
from gig.grammars import BUNDLED, named, text_of
from slow_cases import slow_if_costly

from gig_lsp.grammar.gig import read_gig
from gig_lsp.grammar.problems import GrammarError


def check(problems, marked, cause):
    before = marked.split("$0")[0].split("\n")
    assert [(p.place.path, p.place.line, p.place.column) for p in problems] == [
        ("test.gig", len(before), len(before[-1]) + 1)
    ]
    assert cause in problems[0].message


def load(marked, start=None):
    return read_gig(marked.replace("$0", ""), "test.gig", "test", start)


def errors(marked, start=None):
    with pytest.raises(GrammarError) as caught:
        load(marked, start)
    assert caught.value.files[0] == "test.gig"
    return caught.value.problems


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("$0", "Add `start LABEL`"),
        ("start S\nstart $0T", "already a `start`"),
        ("$0strat S", "Did you mean `start`?"),
        ('$0next S => *S > "a"', "starts with its name and a colon"),
        ('start S\n  $0r: next S => *S > "a"', "An indented line continues"),
        ('r: next S $0-> *S > "a"', "Write `=>`"),
        ('r: $0above S => *S > "a"', "`above` is not a position"),
        ("r: next S $0=>", "Expected a label after `=>`"),
        ('r: next S => *S > $0"a', 'no closing `"`'),
        ("r: next S => *S > $0'a'", "double quotes"),
        ('r: next S => *S > [A > "a", B$0?', "Expected `,` or `]`"),
        ('r: next S => $0"a"', 'write `Label > "a"`'),
        ('r: next S => *S > [A? $0> "a"]', "nothing below it"),
        ('r: next S => *S > $0"\\q"', "is not an escape"),
        ("r: next S => *S > " + "A > " * 100 + '$0A > "a"', "100 nodes deep"),
        ("token A = $0/a", "no closing `/`"),
        ("token A = /a/ priority $0high", "whole number"),
        ("start S\ntoken A = $0/(a/", "cannot be used"),
        ("start S\ntoken A = $0/a*/", "empty"),
        ("start S\ntoken A = $0/a/g", "`g` is not a regex flag"),
        ('start S\ntoken A = $0""', "cannot be empty"),
        ('start S\ntoken A = "a"\nwords $0A = b', "already declared, on line 2"),
        ('start S\nwords A = b $0"+"', "is not a word"),
        ('start S\nignore "\\n"\nbarrier $0"\\n"', "both ignored and a barrier"),
        ("start S\ntoken SPACE = / /\nignore $0SPAEC", "Did you mean `SPACE`?"),
    ],
)
def test_statements(marked, cause):
    check(errors(marked), marked, cause)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("next S => $0*S > [A?, B?]", "exactly one lexeme, and this has none"),
        ('next S => *S > [A > "a", $0*B > "b"]', "and this is a second"),
        ('next S => *S > [A > "a", obj: B?, $0obj: C?]', "Functions must be distinct"),
        ('next S => $0*S > [subj: A > "a", obj: B?]', "has no head"),
        ('next S => [V > "a", obj: $0*S]', "must be the head"),
        ('[V, obj: $0next S] => [*S > "a", mod: B?]', "head status must match"),
        ('next V => [*V > "a", obj: S > [B?, obj: $0*V]]', "must be a head too"),
        ('$0next S => *S > [*S, A > "a"]', "Write `ancestor`, not `next`"),
        ('$0ancestor S => *S > [A > "a", *S]', "Write `next`, not `ancestor`"),
        ('$0ancestor S => *S > "a"', "Write `next`, or add a second `*`"),
        ('$0later S => *S > "a"', "Write `next`"),
        ('$0next S > B => *S > "a"', "is a dangling node"),
        ('next S => *S > [$0B?, A > "a"]', "the dangling node `B` comes before the lexeme"),
        ('ancestor S => *S > [*S, $0B?, A > "a"]', "the dangling node `B` comes before the lexeme"),
        ('next S => *S > (obj: $0B?, A > "a"; obj < head)', "comes before the lexeme"),
        ('$0S => *S > "a"', "pattern has no anchor"),
        ('next S => $0S > "a"', "addendum has no anchor"),
        ('next S => $0S > *A > "a"', "`S` needs a `*`"),
        ('next S => *S > [A > "a", *B, $0*C]', "this is a third"),
        ('next S, later B => $0*S > "a"', "each context anchor needs one addendum"),
        ('$0*S => *S > "a"', "write `next` or `ancestor`"),
        ('next S => $0next S > "a"', "write `*`"),
        ('next $0& => *S > "a"', "cannot be in it"),
        ('$0B, next S => *S > "a"', "corefers with no part"),
        ('next S => *S > [A > "a", $0B@x?]', "links nothing"),
        ('next S => *S > [A > "a", $0B]', "Write `B?`"),
        ("next S => *S > $0B", "no terminal is called `B`"),
        ('next S => *S > $0" "', "is ignored"),
        ('next S => *S > (A > "a", $0B?)', "needs a function"),
        ('next S => [*S > "a", $0B?]', "needs a function"),
        (
            'next S => *S > (A > "a", obj: B?; head < $0subj)',
            "no member of this phrase has the function `subj`",
        ),
        ('next S => *S > (A > "a", obj: B?; $0obj < head)', "against the preferred order"),
    ],
)
def test_principles(rule, cause):
    marked = f'start S\nignore " "\nfaulty: {rule}'
    problems = errors(marked)
    check(problems, marked, cause)
    assert problems[0].message.startswith("In rule `faulty`, ")


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ('dead: $0next T => *T > "b"', "Rule `dead` can never apply: no dangling node is ever labelled `T`."),
        ('dead: ancestor S > [$0B] => *S > [*S, C > "b"]', "no node is ever labelled `B`"),
        ('dead: $0next {S, Big} => *& > "b"', "labelled `{Big, S}`"),
        ('dead: $0next T => *T > [B > "b", T?]', "can never apply"),
        ('dead: $0next S => [*S > "b", obj: S?]', "a dangling node `S` is never the head of a phrase."),
        ('dead: S > [$0next S] => *S > "b"', "no dangling node `S` ever has a parent."),
        ('b: next S => *S > [B > "b", S?]\nc: [obj: $0next S] => *S > "c"', "ever has the function `obj`."),
        ('open: next S => *S > [B > "b", $0Close?]', "Nothing can fill a dangling `Close`"),
        ('display $0T = "a term"', "No label or terminal is called `T`."),
        ("token $0B = /b/", "No rule has `B` as its lexeme."),
    ],
)
def test_warnings(more, cause):
    marked = f'start S\na: next S => *S > "a"\n{more}'
    warnings = load(marked).warnings
    check(warnings, marked, cause)
    assert warnings[0].severity == "warning"


def test_each_faulty_statement_is_reported():
    assert [p.place.line for p in errors('start S\nr: next\ns: next S => *S > "a"\ntoken = 1')] == [2, 4]


def test_a_start_that_no_rule_fills_is_refused():
    (problem,) = errors('start Sum\na: next Sum => *Sum > "a"', start="sum")
    assert "Did you mean `Sum`?" in problem.message


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_grammars_have_no_warnings(name):
    assert named(name).warnings == []


@pytest.mark.parametrize("name", slow_if_costly(["arithmetic", "dutch", "latin"]))
def test_a_damaged_grammar_loads_or_is_refused_with_a_place(name):
    rng, text = random.Random(name), text_of(name)
    refused = 0
    for _ in range(60):
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice(["", *'*&@?_>[](){},;:|"/\\\n\0']) + text[at + rng.randrange(4) :]
        try:
            load(damaged)
        except GrammarError as error:
            refused += 1
            assert all(1 <= problem.place.line <= damaged.count("\n") + 1 for problem in error.problems)
    assert refused
