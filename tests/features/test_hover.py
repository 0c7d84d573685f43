import pytest
import support
from features.marked import LET, marked

from gig_lsp.features.hover import MOST_LINES, hover


def check(grammar, text, markdown=False):
    return hover(*marked(grammar, text), markdown=markdown).text


def phrase(grammar, text):
    document, offset = marked(grammar, text)
    found = hover(document, offset)
    return document.text.slice(found.start, found.end)


def test_shows_the_tree_the_path_the_rule_and_its_comment():
    grammar = support.lark_grammar('start: pair+\n// Two *of* a kind.\npair: "(" A A ")"\nA: "a"\n')
    assert check(grammar, "(aa)$0(aa)", markdown=True).split("\n") == [
        "```text",
        "pair",
        '├─ "("  ◀',
        '├─ A "a"',
        '├─ A "a"',
        '└─ ")"',
        "```",
        "",
        "Path: `start › pair`  ",
        'Rule: `pair: "(" A A ")"`',
        "",
        r"Two \*of\* a kind.",
    ]


@pytest.mark.parametrize("text", ["1 $0+", "1 +", "1 +   ", "1 +$0\n2", "1 + $0\n2", "3\n1 + $0 # note\n"])
def test_answers_for_the_lexeme_typed_last(text):
    assert check("arithmetic", text).split("\n")[:4] == [
        "E",
        '├─ left: E › T › F › "1"',
        '├─ head: Sum › "+"  ◀',
        "└─ right: ⟨T⟩",
    ]


def test_reaches_back_over_a_line_end_where_lines_mean_nothing():
    assert '"="  ◀' in check(LET, "let a =\n    ")


@pytest.mark.parametrize("text", ["", "   ", "1\n$0\n2", "# note"])
def test_has_nothing_to_say_where_nothing_is_typed(text):
    assert hover(*marked("arithmetic", text)) is None


def test_the_range_is_the_smallest_phrase_within_the_sentence():
    assert phrase("arithmetic", "1 + 2 $0* 3") == "2 * 3"
    assert phrase("arithmetic", "$01 + 2 * 3") == "1 + 2 * 3"
    assert phrase("arithmetic", "1\n$02\n3") == "2"


def test_a_half_typed_word_is_shown_in_its_phrase():
    lines = check("english", "she gave me an ap").split("\n")
    assert [line[3:] for line in lines[2:4]] == ['skipped "ap"  ◀', "noun: ⟨N⟩"]
    assert "This begins apple." in lines
    assert "No rule takes this text here." in check("english", "she gave me an xy")
    assert phrase("english", "she gave me an ap") == "an ap"


def test_tells_of_a_bracket_that_is_still_open():
    assert "Missing further out: `)`" in check("arithmetic", "(1 + 2")


def test_shows_gaps_and_what_they_corefer_with():
    assert 'subj: NP ∅ #1 = "who"' in check("english", "who do you want to $0win")
    assert "the subj gap of win" in check("english", "$0who do you want to win")
    dutch = check("dutch", "dat ik Henk haar de nijlpaarden zag $0helpen voeren")
    assert "helpen corefers with the V gap whose obj is haar" in dutch


def test_a_chain_of_unit_rules_reads_from_the_outside_in_and_is_kept_short():
    grammar = support.lark_grammar('start: z\nz: y\ny: x\nx: b\nb: c\nc: a\na: "1"')
    assert check(grammar, "1").split("\n")[0] == 'start ›› c › a › "1"  ◀'


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        ("arithmetic", "1+" * 2000),
        ("arithmetic", "1+" * 1000 + "$0" + "1+" * 1000),
        ("arithmetic", "$0" + "(" * 2000),
        ("json", "[" + "[1, 2], " * 999 + "3$0," + "4, " * 999 + "5]"),
        ("json", '["' + "long " * 9999 + '$0"]'),
        ("dutch", "dat ik " + "Henk " * 12 + "haar $0zag " + "helpen " * 11 + "voeren"),
    ],
    ids=range(6),
)
def test_stays_small_and_keeps_the_cursor_in_sight(grammar, text):
    lines = check(grammar, text, markdown=True).split("\n")
    assert len(lines) <= MOST_LINES
    assert max(map(len, lines)) < 160
    assert sum(line.endswith("◀") for line in lines) == 1


def test_users_text_cannot_leave_its_code_block():
    grammar = support.lark_grammar("// <script>x</script> [a](b) `c<d`\nstart: /.+/s")
    lines = check(grammar, "```\n<b>\x1b[2J", markdown=True).split("\n")
    assert lines[:3] == ["````text", r'start › "```\n<b>\x1b[2J"  ◀', "````"]
    assert lines[-1] == r"\<script\>x\</script\> \[a\](b) `c<d`"
