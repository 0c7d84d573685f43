"""Features with variables, on labels and on words, and the endings that give words their features."""

from itertools import product

import pytest
from gig.grammars import inline
from gig.parsed import accepts, parse
from gig.test_loading import check, errors, load

from gig_lsp.grammar.gig import loader
from gig_lsp.grammar.gig.compile import expansion, rule_list
from gig_lsp.grammar.gig.compile.labels import values_of
from gig_lsp.render.naming import names
from gig_lsp.tree import Tree

AGREEMENT = """
start NP
feature num = sg "singular" | pl "plural"
the: next NP[?num] => *NP[?num] > [Det > DET[?num], noun: N[?num]?]
adjective: next N => *N > [Adj > "old", subj: *&]
noun: next N[?num] => *& > NOUN[?num]
verb: ancestor NP[?num] => *S > [subj: *&, V > VERB[?num]]
words DET = the this[sg] these[pl]
words NOUN = dog[sg] dogs[pl] sheep
words VERB = barks[sg] bark[pl] barked
"""
NUMBERS = {"this": "s", "these": "p", "dog": "s", "dogs": "p", "barks": "s", "bark": "p"}
PHRASES = [
    ["the", "this", "these"],
    ["", "old", "old old"],
    ["dog", "dogs", "sheep"],
    ["barks", "bark", "barked"],
]


def labels(grammar, text):
    root = Tree(parse(grammar, text)).root
    return " ".join(name for node in root.preorder() for name in names(grammar, node.label))


@pytest.mark.parametrize("left_open", [True, False])
def test_one_rule_states_agreement(left_open, monkeypatch):
    if not left_open:
        monkeypatch.setattr(expansion, "_may_stay_open", lambda uses, written: False)
    grammar = inline(AGREEMENT)
    for words in product(*PHRASES):
        agrees = len({NUMBERS[word] for word in words if word in NUMBERS}) < 2
        assert accepts(grammar, " ".join(words)) == agrees, words


def test_a_later_word_settles_an_open_variable_with_no_backtracking():
    grammar = inline(AGREEMENT)
    assert parse(grammar, "the old old dogs bark").work.undone == 0
    assert labels(grammar, "the old dogs") == "NP[pl] Det N[pl] Adj N[pl]"
    assert labels(grammar, "the sheep") == "NP Det N"
    assert labels(grammar, "the sheep barks") == "S NP[sg] Det N V"


def test_an_edit_of_the_noun_reaches_the_phrase():
    document = parse(inline(AGREEMENT), "the old dogs")
    document.edit(11, 12, "")
    document.parse()
    assert Tree(document).root.label == ("NP", "num=sg")


def test_a_variable_on_two_members_gives_a_rule_for_each_value():
    text = """start S
feature num = sg | pl
ignore " "
does: next S => *S > [Q > "q", subj: N[num=?n]?, obj: N[num=?n]?]
noun: next N[?num] => *N > NOUN[?num]
words NOUN = dog[sg] dogs[pl]"""
    grammar, compositions = loader.read_compositions(text, "a.gig", "a", None)
    first, second = compositions[:2]
    assert first.rule is second.rule
    assert [each.bindings for each in (first, second)] == [{"n": ("sg",)}, {"n": ("pl",)}]
    assert values_of(second.addendum_nodes[-1].label) == {"num": ("pl",)}
    pairs = product(["dog", "dogs"], repeat=2)
    assert [accepts(grammar, f"q {one} {other}") for one, other in pairs] == [True, False, False, True]


def test_two_members_that_inherit_an_open_feature_must_agree():
    grammar = inline(AGREEMENT + 'both: next N => *N > [Cnj > "both", one: *&, other: &?]')
    assert accepts(grammar, "the both dogs dogs bark")
    assert not accepts(grammar, "the both dogs dog")


def test_a_value_on_the_anchors_label_replaces_the_one_that_it_had():
    grammar = inline(AGREEMENT + 'and: ancestor NP => *&[pl] > [*&, Cnj > "and", right: NP?]')
    assert labels(grammar, "this dog and this dog bark").startswith("S NP[pl] NP[sg]")


def test_trees_name_a_feature_only_where_its_value_is_shared_and_hide_helpers():
    grammar = inline("""start S
feature num = sg | du | pl
feature wh = yes | no
feature def = yes | no
feature _own = a | b
r: next S => *S[wh=yes, pl|du, a] > "r"
""")
    assert labels(grammar, "r") == "S[du|pl,wh=yes]"
    assert Tree(parse(grammar, "r")).root.label == ("S", "_own=a", "num=du|pl", "wh=yes")


def test_a_display_with_features_is_used_only_where_they_are_sure():
    source = inline(AGREEMENT + 'display N = "a noun"\ndisplay N[pl] = "a plural noun"').source
    found = [source.describe(label).display for label in [("N",), ("N", "num=sg"), ("N", "num=pl")]]
    assert found == ["a noun", "a noun", "a plural noun"]
    assert source.features.display("num", ["pl"]) == "plural"


def test_endings():
    grammar = inline("""start N
feature num = sg | pl
feature kind = thing | person
endings noun = "" [sg], /(?<![aeiou])y/ > "ies" | "x" > "xes" | "s" [pl]
words NOUN[thing] + noun = dog box "post office" sheep(sheep[pl]) news[sg] baby[person] boy[person]
words NOUN[person] + noun = man(men[pl]) person(people[pl] persons[pl])
noun: next N => *N > NOUN
""")
    assert {each.features: " ".join(each.words) for each in grammar.terminals if each.words} == {
        ("kind=thing", "num=sg"): "dog box post office sheep news",
        ("kind=thing", "num=pl"): "dogs boxes post offices sheep",
        ("kind=person", "num=sg"): "baby boy man person",
        ("kind=person", "num=pl"): "babies boys men people persons",
    }


def test_the_new_keywords_are_still_names():
    grammar = inline("""start feature
feature: next feature => *feature > [endings > endings, import: template?]
endings: next template => *reserved > "b"
import: next template => *import > "c"
template: next template => *template > "d"
reserved: next template => *template > "e"
words endings = feature template import reserved
""")
    assert accepts(grammar, "import b")


HEADER = "start S\nfeature num = sg | pl\nfeature case = nom | acc\nwords W = a[sg] b[pl]\n"


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("feature $0num = a", "already declared, on line 2"),
        ("feature f = a | $0a", "already has this value"),
        ("feature f = a $0b", "Expected `|`"),
        ("r: next S[$0nmu=sg] => *S > W", "Did you mean `num`?"),
        ("r: next S[num=$0nom] => *S > W", "`nom` is not a value of `num`"),
        ("r: next S[$0sgg] => *S > W", "Did you mean `sg`?"),
        ("r: next S[$0num] => *S > W", "write `?num`"),
        ("feature f = nom | x\nr: next S[$0nom] => *S > W", "Say which: `case=nom`"),
        ("r: next S[sg, $0pl] => *S > W", "given twice"),
        ("r: next S[num=?$0n] => *S > W", "links nothing"),
        ("r: next S[num=?n] => *S[case=?$0n] > W", "share no value"),
        ("r: next S[?case] => *S > W[?$0case]", "no word of `W` has the feature `case`"),
        ("r: next S => *S > W[sg] | $0W[pl]", "given twice"),
        ('r: next S => *S [$0A > "a", B?]', "For a phrase, write `> [`"),
        ("words X = x[?$0num]", "only in a rule"),
        ('display S[$0du] = "d"', "No feature has the value `du`"),
        ("words X + $0e = x", "No endings are called `e`"),
        ("words X = x($0y[pl])", "this class has none"),
        ('endings e = "" [sg]\nwords X + e = x($0y[pl])', "replaces no form"),
        ('endings e = "y" > "ies"\nwords X + e = $0dog', 'needs `"y"` at the end of `dog`'),
        ('endings e = "!"\nwords X + e = $0dog', "`dog!`, which is not a word"),
        ('endings e = $0/(/ > "s"', "cannot be used"),
        ('endings e = "s"\nendings $0e = "s"', "already declared"),
    ],
)
def test_mistakes(more, cause):
    check(errors(HEADER + more), HEADER + more, cause)


def test_a_rule_that_no_word_fits_is_warned_of():
    marked = HEADER + "words X = x[sg]\na: next S => *S > W\nr: next S => $0*S > X[pl]"
    check(load(marked).warnings, marked, "no word has the features")


def test_expansion_is_bounded(monkeypatch):
    features = "".join(f"feature f{at} = a | b | c\n" for at in range(30))

    def rule(count):
        variables = ", ".join(f"?f{at}" for at in range(count))
        return f'r: next S => *S > [A > "a", B[{variables}]?, C[{variables}]?]\n'

    marked = f"start S\n{features}$0{rule(30)}"
    check(errors(marked), marked, "more than 2,000 combinations")
    monkeypatch.setattr(rule_list, "MAX_RULES", 20)
    marked = f"start S\n{features}{rule(2) * 2}$0{rule(2) * 2}"
    check(errors(marked), marked, "more than 20 plain rules")
