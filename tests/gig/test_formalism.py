"""Each device of the formalism, in the smallest grammar that shows it."""

from itertools import permutations

import pytest
from gig.grammars import inline, named
from gig.parsed import accepts, messages, notation, parse

from gig_lsp.graph.node import LEXEME
from gig_lsp.tree import Tree


def check(grammar, text, expected):
    document = parse(inline(grammar), text)
    assert messages(document) == []
    assert notation(document) == expected


def test_a_label_matches_its_subsets_and_the_ampersand_keeps_it():
    check('start {A, B}\nr: next A => *{&, C} > "x"', "x", '{A, B, C} > "x"')


def test_an_interpolation_may_change_the_type_of_its_anchor():
    grammar = 'start NP\nn: next NP => *NP > "n"\nv: ancestor NP => *S > [subj: *&, V > "v"]'
    check(grammar, "n v", 'S > [subj: NP > "n", V > "v"]')
    assert not accepts(inline(grammar), "n v v")


def test_rule_order_comes_before_nearness():
    start = 'start A\nx: next A => *A > B > "x"\n'
    outer, inner = 'o: ancestor A => *A > [*A, O > "y"]\n', 'i: ancestor B => *B > [*B, I > "y"]\n'
    check(start + outer + inner, "x y", 'A > [A > B > "x", O > "y"]')
    check(start + inner + outer, "x y", 'A > B > [B > "x", I > "y"]')


def test_the_nearest_complete_ancestor_wins():
    grammar = 'start A\nx: next A => *A > [L > "(", A?, R?]\na: next A => *A > "a"\nr: next R => *R > ")"\n'
    grammar += 'y: ancestor A => *A > [*A, Y > "y"]'
    check(grammar, "( a y )", 'A > [L > "(", A > [A > "a", Y > "y"], R > ")"]')
    assert not accepts(inline(grammar), "( y a )")


def test_a_pattern_can_look_at_members_their_order_and_their_lexemes():
    grammar = """start S
p: next S => *S > [P > "p" | "q", mod: M > _, N?]
a: S > [P > "p", next N] => *N > "a"
b: S > [next N, M] => *N > "b"
c: S > (next N, mod: M > _) => *N > "c"
"""
    texts = ["p a", "q a", "p b", "q c"]
    assert [text for text in texts if accepts(inline(grammar), text)] == ["p a", "q c"]


def test_an_edge_that_the_addendum_duplicates_shifts_to_the_destination():
    grammar = """start S
who: next S => *S > [wh: NP@x > "who", V?, obj: NP@x > _, time: T > _]
think: next V => [*V > "think", obj: S > [*V]]
see: next V => *V > "see"
"""
    check(
        grammar,
        "who think see",
        'S > [wh: NP@1 > "who", V > "think", obj: S > [V > "see", obj: NP@1 > _], time: T > _]',
    )


def test_an_optional_complement_is_added_once():
    grammar = """start S
v: next S => *S > [V > "v", obj: N?]
n: next N => *N > "n"
by: ancestor V => [*&, agent: P > "by"]
"""
    check(grammar, "v n by", 'S > [V > "v", obj: N > "n", agent: P > "by"]')
    check(grammar, "v by n", 'S > [V > "v", agent: P > "by", obj: N > "n"]')
    assert not accepts(inline(grammar), "v by n by")


def test_complements_need_an_anchor_that_is_a_head():
    grammar = 'start S\nv: next S => *S > [V > "v", obj: N?]\nn: next N => [*N > "n", mod: M > _]'
    assert not accepts(inline(grammar), "v n")


@pytest.mark.parametrize(
    ("text", "accepted"),
    [
        ("d v", True),
        ("d k k v", True),
        ("e v", False),
        ("e k w", True),
        ("d l v", False),
        ("d l j k v", True),
    ],
)
def test_a_pattern_follows_a_chain_into_a_finished_phrase(text, accepted):
    assert accepts(named("far-chain"), text) == accepted


def test_a_partial_order_allows_just_its_linearisations():
    orders = {
        "".join(order)
        for order in permutations("acxy")
        if accepts(named("partial-order"), f"o{''.join(order)}")
    }
    assert orders == {shape.replace("b", b) for shape in ("abc", "acb", "bac") for b in ("xy", "yx")}


def test_the_preferred_order_settles_which_successor_is_filled():
    grammar = 'start S\nv: next S => *S > (subj: N?, obj: N?, V > "v")\nn: next N => *N > "a" | "b"'
    check(grammar, "v b a", 'S > [V > "v", subj: N > "b", obj: N > "a"]')


def test_a_lexeme_of_several_words_gives_way_if_the_parse_fails():
    grammar = """start S
words N = ice cream "ice cream"
words V = cream melts
n: next S => *S > [subj: N > N, V?]
v: next V => *V > V
"""
    check(grammar, "Ice  cream melts", 'S > [subj: N > "Ice  cream", V > "melts"]')
    check(grammar, "ice cream", 'S > [subj: N > "ice", V > "cream"]')
    assert not accepts(inline(grammar), "icecream")


def test_ties_between_terminals_go_to_priority_and_then_to_literals():
    grammar = """start S
token HEX = /[a-f]+/i priority 1
token NAME = /[a-z]+/
name: next S => *Name > NAME
hex: next S => *Hex > HEX
key: next S => *Key > "if"i | "add"
"""
    labels = [Tree(parse(inline(grammar), text)).root.label[0] for text in ("if", "IF", "iffy", "add", "AD")]
    assert labels == ["Key", "Key", "Name", "Hex", "Hex"]


def test_helper_nodes_leave_a_flat_phrase():
    grammar = """start L
open: next L => *L > [Open > "(", rest: _more?]
item: next _more => *_more > [item: X > "x", _more?]
close: next _more => *_more > Close > ")"
"""
    check(grammar, "( x x )", 'L > [Open > "(", item: X > "x", X > "x", rest: Close > ")"]')


def test_an_empty_text_needs_an_optional_start():
    assert accepts(inline('start S | _\nx: next S => *S > "x"'), "")
    assert messages(parse(inline('start S\ndisplay S = "a sign"\nx: next S => *S > "x" | "y"'), "")) == [
        "Missing a sign."
    ]


def test_the_start_label_can_be_overridden():
    grammar = 'start S\ns: next S => *S > [A > "a", B?]\nb: next B => *B > "b"'
    assert accepts(inline(grammar, start="B"), "b")
    assert not accepts(inline(grammar, start="B"), "a b")


def test_a_lexeme_knows_its_rule_and_the_comment_above_it():
    grammar = 'start S\n# Not this.\n\n# The only\n# rule.\nonly: next S =>  # nor this\n    *S > "x"'
    (leaf,) = [node for node in Tree(parse(inline(grammar), "x")).root.preorder() if node.kind == LEXEME]
    rule = leaf.rule
    assert (rule.name, rule.text, rule.doc, rule.place.line) == (
        "only",
        'next S => *S > "x"',
        "The only\nrule.",
        6,
    )


def test_undo_takes_a_shifted_member_back():
    grammar = inline("""start S
a: next S => *S > (s: A > "a", V?, obj: V?)
x: next V => [*V > [m: X > "x", *V], obj: V?]
v: next V => *V > "v"
""")
    assert [accepts(grammar, "ax" + "v" * count) for count in (2, 3, 4)] == [False, True, False]


@pytest.mark.parametrize("pattern", ["S > [next S]", "Document > [next S]", "[next S]"])
@pytest.mark.parametrize("more", ["", 'barrier ";"'])
def test_the_root_has_no_parent(pattern, more):
    assert not accepts(inline(f'start S\n{more}\ninner: {pattern} => *S > "a"'), "a")
