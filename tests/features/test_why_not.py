"""Which rules came nearest at an error, and what stopped each."""

import random

import pytest
from features.marked import LET, marked
from gig.grammars import BUNDLED, RANDOM, SMALL, inline, named
from slow_cases import slow_if_costly
from support import generated, parsed, python_grammar

from gig_lsp.features.errors import errors
from gig_lsp.features.hover import MOST_LINES, findings, hover
from gig_lsp.features.slices import finished
from gig_lsp.features.why_not import dead_ends, explanation

CLAUSES = """
start NP[nom]
barrier "."
feature num = sg "singular" | pl "plural"
feature case = nom "nominative" | acc "accusative"
feature form = fin "finite" | inf "an infinitive"
the: next NP[?num] => *&[?num] > [Det > DET[?num], noun: N[?num]?]
pronoun: next NP[?num, ?case] => *& > PRONOUN[?num, ?case]
adjective: next N => *N > [Adj > "old", subj: *&]
noun: next N[?num] => *& > NOUN[?num]
verb: ancestor NP[?num, nom] => *S > [subj: *&, V > VERB[?num, fin], obj: NP[acc]?]
clause: next NP[acc] => *S > [Cnj > "that", subj: NP[?num, nom]?, head: V[?num]?]
inner: next V[?num] => *V > VERB[?num, fin]
words DET = the this[sg] these[pl]
words NOUN = dog[sg] dogs[pl] cat[sg]
words PRONOUN = she[sg, nom] her[sg, acc]
words VERB = chases[sg, fin] chase[pl, fin] chasing[inf]
"""


def explained(grammar, text):
    return [finished(explanation(error)) for error in errors(parsed(grammar, text))]


def nearest(grammar, text):
    first = explained(grammar, text)[0].nearest[0]
    return f"{first.rules[0].name}, {first.part}: {first.reason}"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("the dogs chases the cat", "`chases` is singular, but its subject `the dogs` is plural."),
        ("this dogs chase her", "`dogs` is plural, but after `this` it must be singular."),
        ("these old old dog chases her", "`dog` is singular, but after `these` it must be plural."),
        ("she chases she", "`she` is nominative, but after `chases` it must be accusative."),
        ("she chases that the dogs chases", "`chases` is singular, but its subject `the dogs` is plural."),
        ("her chases her", "`her` is accusative, but the dangling `NP[nom]` is nominative."),
        ("she chasing her", "`chasing` is an infinitive, but the rule takes only what is finite."),
        ("the chases her", "`the` (`NP[nom]`) is not complete: `N` must come first."),
        ("she chases her. she chase her", "`chase` is plural, but its subject `she` is singular."),
    ],
)
def test_agreement(text, reason):
    assert explained(inline(CLAUSES), text)[0].nearest[0].reason == reason


def test_a_word_that_governs_a_form_is_not_said_to_have_it():
    grammar = inline("""start S
feature form = inf "an infinitive" | past "past"
feature takes = inf | past
aux: next S => *S > [Aux > AUX[takes=?f], rest: V[form=?f]?]
verb: next V[?form] => *V > VERB[?form]
other: next V => *V > VERB[form=inf]
words AUX = will[takes=inf]
words VERB = go[form=inf] went[form=past]
""")
    [near] = explained(grammar, "will went")[0].nearest
    assert near.reason == "`went` is past, but after `will` it must be an infinitive."


def test_the_rule_and_its_part_are_as_written():
    [found] = explained(inline(CLAUSES), "the dogs chases the cat")
    assert (found.summary, found.offset) == ("No rule takes `chases` after `the dogs`.", 9)
    [near] = found.nearest
    assert (near.names, near.part) == ("Rule `verb`", "ancestor NP[?num, nom]")
    assert CLAUSES.split("\n")[near.place.line - 1][near.place.column - 1 :].startswith(near.part)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ('next X => *X > "x"', "next X: No `X` is dangling: next comes `H`."),
        ('next {H, X} => *H > "x"', "next {H, X}: The dangling `H` lacks `X`."),
        ('next K => *K > "x"', "next K: The dangling `K` is not next: `H` must come first."),
        ('ancestor X => *X > [*&, Y > "x"]', "ancestor X: There is no `X` above `p`."),
        ('[obj: O, next H] => *H > "x"', "obj: O: `p` (`S`) has no `obj`."),
        ('[X, next H] => *H > "x"', "X: `p` (`S`) has no member `X`."),
        ('[g: X, next H] => *H > "x"', "g: X: The `G` lacks `X`."),
        ('[g: G?, next H] => *H > "x"', "g: G?: The `G` is not dangling."),
        ('[P > _, next H] => *H > "x"', "P > _: `p` (`P`) is not a gap."),
        ('[P > "x", next H] => *H > "x"', 'P > "x": `p` (`P`) is not `x`.'),
        ('[next H, P] => *H > "x"', "[next H, P]: `p` (`S`) has those members in another order."),
        ('X > [next H] => *H > "x"', "X: `p` (`S`) lacks `X`."),
        ('[k: next H] => *H > "x"', "k: next H: The dangling `H` is not the `k` of its phrase."),
        ('X > [S > [next H]] => *H > "x"', "X: There is no phrase above `p` (`S`)."),
        ('[P@z, next H@z] => *H > "x"', "next H@z: The dangling `H` does not corefer with `p` (`P`)."),
        ('X > [Y@z], next H@z => *H > "x"', "X: No such phrase corefers with the rest of the pattern."),
        ('next H, later X => *H > "x", *X > _', "later X: No `X` is dangling"),
        (
            'next H => [*H > "x", more: M?]',
            "next H: The dangling `H` is no head, so it takes no complements.",
        ),
        ('ancestor P => [*P, g: M > "x"]', 'g: M > "x": `p` (`S`) already has its `g`.'),
    ],
)
def test_each_part_of_a_pattern(rule, expected):
    grammar = inline(f'start S\nopen: next S => *S > [P > "p", g: G@y > _, h: H@y?, k: K?]\nr: {rule}')
    assert nearest(grammar, "p x").startswith(f"r, {expected}")


def test_a_free_order_that_is_broken():
    grammar = inline('start S\ns: next S => *S > [A > "a", b: B > [V?]]\nr: next V => (f: F?, *V > "p")')
    assert nearest(grammar, "a p").endswith("`p` would break the order of its phrase.")


def test_a_sentence_that_ends_too_early():
    assert nearest(inline(CLAUSES), "she chases") == (
        "verb, obj: NP[acc]?: `NP[acc]` is still dangling. "
        "It could be filled by `the`, `pronoun` or `clause`."
    )


def test_templates_and_later_lexemes():
    grammar = inline("""start E
template bracket(open, close): next E => *E > [open, inner: E?, close]
round: bracket("(", ")")
square: bracket("[", "]")
one: next E => *E > "1"
""")
    assert nearest(grammar, "(1]").endswith('No `"]"` is dangling: next comes `")"`.')
    assert nearest(grammar, "(1").startswith('round, ")"?: `")"` is still dangling.')


def test_rules_that_fail_alike_are_told_once():
    grammar = inline('start S\none: next X => *X > "x"\ntwo: next X => *Y > "x"')
    assert [each.names for each in explained(grammar, "x")[0].nearest] == ["Rules `one` and `two`"]


def test_each_error_of_a_long_sentence_has_its_own():
    text = "(1 + + 2) " + "+ 1 " * 100 + "* (3 4) " + "+ 1 " * 9 + "+ $"
    assert [each.summary[:24] for each in explained(named("arithmetic"), text)] == [
        "No rule takes `+` after ",
        "No rule takes `4` after ",
        "No terminal matches at `",
    ]


def test_a_lark_rule_says_what_it_needs():
    assert nearest(LET, "let a 1;").endswith(": It needs `=` next.")
    assert [each.names for each in explained(LET, "let a = (1;")[0].nearest] == ["Rule `atom`", "Rule `expr`"]


def test_the_search_has_a_limit(monkeypatch):
    monkeypatch.setattr(dead_ends, "MOST_STEPS", 1)
    assert explained(inline(CLAUSES), "the old dogs chases her") == [None]


def test_only_the_hover_on_the_error_explains():
    grammar = inline(CLAUSES)
    document, offset = marked(grammar, "she chases her. the dogs $0chases the cat")
    text = hover(document, offset, found=finished(findings(document, offset))).text
    assert "`chases` is singular, but its subject `the dogs` is plural." in text
    assert text.count("\n") < MOST_LINES
    assert finished(findings(document, 0)) == finished(findings(*marked(LET, "let a $01;"))) == []


@pytest.mark.parametrize("name", slow_if_costly([*BUNDLED, *SMALL, *RANDOM, "python"]))
def test_any_damaged_text(name):
    grammar, chance = python_grammar() if name == "python" else named(name), random.Random(name)
    texts = [text.split(" ")[:8] for text in generated(grammar, 3)]
    for words in texts * 2:
        damaged = [chance.choice(chance.choice(texts)) if chance.random() < 0.3 else each for each in words]
        for found in filter(None, explained(grammar, " ".join(damaged))):
            assert all(each.part and each.reason.endswith(".") for each in found.nearest)
