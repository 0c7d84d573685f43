"""The picture of the rule at the cursor."""

from xml.etree import ElementTree

import pytest
from gig.grammars import BUNDLED, RANDOM, SMALL, text_of
from slow_cases import slow_if_costly

from gig_lsp.features.authoring import rule_picture, rules_at
from gig_lsp.render.svg import svg_source

TEMPLATE = """template infix(Label, mark): ancestor Label => *Label > [left: *&, Op > mark, right: Label?]
template infix(Label, mark): next Label => *Label > [Op > mark, right: Label?]
"""


@pytest.fixture
def pictures(at_cursor):
    def drawn(text, dialect="gig"):
        file, offset = at_cursor(dialect, text)
        return [rule_picture(file, rule, offset, "light") for rule in rules_at(file, offset)]

    return drawn


def rows(picture):
    return [text for text, _ in picture.lines]


def test_the_pattern_and_the_addendum_with_the_reports_marks(pictures):
    text = """start S
want: [subj: NP@x, next V[?num]] =>
    # Its subject is that of the infinitive too.
    [*V > WANT[?num], obj: S > (subj: NP@x > _, $0to: "to", V?; to < head)]
other: next"""
    [found] = pictures(text)
    assert rows(found) == [
        "·",
        "├─ subj: NP @x",
        "└─ ← V[?num]",
        "⇒",
        "·",
        "├─ head: * V › WANT[?num]",
        "└─ obj: S  (any order; to < head)",
        "   ├─ subj: NP ∅ @x",
        '   ├─ to: "to"',
        "   └─ head: ⟨V⟩",
    ]
    start, end = found.lines[-1][1]
    assert text.replace("$0", "")[start - 6 : end + 1] == '"to", V?'
    assert found.caption.startswith("want: [subj")


def test_graphviz_puts_the_parts_in_a_row(pictures):
    [found] = pictures('$0r: [f: X, ancestor A], later B => *C > [*D, E > "e"], *F > [G?, H?]')
    svg = ElementTree.fromstring(svg_source(found.dot))
    lefts = {each.text: float(each.get("x")) for each in svg.findall(".//{*}text")}
    row = ["f: X", "⇓ A", "⇐ B", "⇒", "* D", "E", "⟨G⟩", "⟨H⟩"]
    assert sorted(row, key=lefts.get) == row


def test_a_template_as_written_and_each_rule_of_a_use(pictures):
    assert [rows(each)[0] for each in pictures(TEMPLATE + 'su$0m: infix(E, "+")')] == ["⇓ E", "← E"]
    assert [rows(each)[0] for each in pictures("$0" + TEMPLATE)] == ["⇓ Label"]


@pytest.mark.parametrize(
    "text",
    [
        "$0",
        "start $0S",
        "r: next S => $0",
        'r: next S => *S > "a"\n$0',
        '# $0\nr: next S => *S > "a"',
        "$0r: no(A)",
    ],
)
def test_nothing_but_a_whole_rule_is_drawn(pictures, text):
    assert pictures(text) == []


@pytest.mark.parametrize("name", slow_if_costly([*BUNDLED, *SMALL, *RANDOM]))
def test_every_rule_can_be_drawn(at_cursor, name):
    text = text_of(name)
    file, _ = at_cursor("gig", "$0" + text)
    offsets = [file.document.text.line_start(line) for line in range(0, text.count("\n"), 3)]
    drawn = [rule_picture(file, rule, at, "dark") for at in offsets for rule in rules_at(file, at)]
    assert all(0 <= start < end <= len(text) for each in drawn for start, end in each.ranges.values())
    assert "⇒" in svg_source(max((each.dot for each in drawn), key=len))
