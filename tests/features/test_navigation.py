import pytest
import support
from features.marked import LET, marked, underlined

from gig_lsp.features.highlights import highlights
from gig_lsp.features.hints import hints
from gig_lsp.features.references import references
from gig_lsp.features.selection import MOST_RANGES, selection_ranges
from gig_lsp.features.type_definition import type_definition

BLOCKS = support.lark_grammar('start: kind start* "END"\n!kind: "MAP" | "LAYER"\n%ignore " "')


def check(feature, grammar, text):
    document, offset = marked(grammar, text)
    return underlined(document, feature(document, offset))


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        ("arithmetic", "$0(1+(2))", "«(»1+(2)«)»"),
        ("arithmetic", "(1+(2))", "«(»1+(2)«)»"),
        ("arithmetic", "$0(1", "(1"),
        ("arithmetic", "(1 $0+ 2)", "(1 + 2)"),
        (BLOCKS, "$0MAP LAYER END END", "«MAP» LAYER END «END»"),
        (BLOCKS, "MAP LAYER E$0ND END", "MAP «LAYER» «END» END"),
        ("dutch", "dat ik Henk haar $0zag voeren", "dat ik Henk« »haar «zag» voeren"),
    ],
)
def test_highlights(grammar, text, expected):
    assert check(highlights, grammar, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x = a $0if True else None\n", "x = a «if» True «else» None\n"),
        ("if a:\n  pass\n$0elif b:\n  y\nelse:\n  z\n", "«if» a:\n  pass\n«elif» b:\n  y\n«else»:\n  z\n"),
        ("a $0< b > c\n", "a < b > c\n"),
    ],
)
def test_keywords_of_one_construct(text, expected):
    assert check(highlights, support.python_grammar(), text) == expected


def test_a_partner_may_be_far_away():
    items = "[1], " * 500 + "1"
    assert check(highlights, "json", f"$0[{items}]") == f"«[»{items}«]»"
    assert check(highlights, "json", f"[{items}$0]") == f"«[»{items}«]»"


def test_references_follow_the_chain():
    text = "dat ik $0Henk haar zag voeren"
    assert check(references, "dutch", text) == "dat ik «Henk» haar zag «»voeren"
    assert check(references, "dutch", "dat $0ik Henk haar zag voeren") == text.replace("$0", "")


def test_selection_grows_by_phrases():
    document, offset = marked("arithmetic", "0\n(1 + $02 * 3)")
    found = [document.text.slice(*span) for span in selection_ranges(document, offset)]
    assert found == ["2", "2 * 3", "1 + 2 * 3", "(1 + 2 * 3)", "0\n(1 + 2 * 3)"]


def test_selection_always_holds_the_cursor_and_is_bounded():
    assert selection_ranges(*marked("json", "1   ")) == [(4, 4)]
    assert len(selection_ranges(*marked("json", "[" * 300 + "$01" + "]" * 300))) <= MOST_RANGES


def test_type_definition_is_the_lexemes_rule():
    def line(grammar, text):
        place = type_definition(*marked(grammar, text))
        source = support.LET if grammar is LET else support.read_file(place.path)
        return source.split("\n")[place.line - 1]

    assert line(LET, "let a = 1 $0+ 2;").startswith("?expr:")
    assert line("arithmetic", "1 $0* 2").startswith("product:")
    assert type_definition(*marked("arithmetic", "1 $0@")) is None


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        ("arithmetic", "1 +", [(3, "⟨term⟩")]),
        ("arithmetic", "(1 +\n2", [(4, "⟨term⟩"), (4, "⟨)⟩")]),
        ("arithmetic", "1 + 2", []),
        (LET, "let a = f(", [(10, "⟨)⟩"), (10, "⟨;⟩")]),
    ],
)
def test_hints_show_dangling_nodes_in_place(grammar, text, expected):
    document, end = marked(grammar, text)
    assert [(hint.offset, hint.label) for hint in hints(document, 0, end)] == expected


def test_hints_keep_to_their_range_and_are_few_at_one_place():
    document, _ = marked("arithmetic", "1 +\n2 +\n3 +\n")
    assert [hint.offset for hint in hints(document, 4, 7)] == [7]
    document, end = marked("arithmetic", "(" * 50)
    assert [hint.label for hint in hints(document, 0, end)][5:] == ["⟨)⟩", "…"]
