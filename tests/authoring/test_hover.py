import pytest

from gig_lsp.features import authoring


def hover(at_cursor, dialect, text, markdown=False, **others):
    found = authoring.hover(*at_cursor(dialect, text, **others), markdown=markdown)
    return found and found.text


@pytest.mark.parametrize(
    ("dialect", "text", "expected"),
    [
        ("lark", 'a: $0b\n\n// A bee.\n// ---\nb: "b"\n | a', 'Rule b\n\nb: "b"\n | a\n\nA bee.'),
        ("lark", "a: ($0B\n%import .other.C -> B", 'Terminal B, from other.lark\n\nC: "c"\n\nA sea.'),
        ("lark", "a: $0b", "Rule b is not defined."),
        ("lark", "%import .$0gone.X", "Grammar gone cannot be read."),
        ("lark", "%ign$0ore X", "%ignore TERMINAL\n\nText that may stand between lexemes."),
        ("lark", 'a: "$0b"', None),
        ("gig", "# Digits.\ntoken N = /1/\nignore $0N", "Terminal N\n\ntoken N = /1/\n\nDigits."),
        (
            "gig",
            'start $0T\ndisplay T = "a term"\nr: next T => *T > "t"',
            'Label T, called "a term" in messages\n\nr: next T => *T > "t"',
        ),
        ("gig", "start $0T", "Label T is built by no rule."),
        (
            "gig",
            'r: next T => *T > [A > "a", B$0?]',
            "LABEL?, LABEL[?num]\n\nA dangling node, which a later lexeme must fill. "
            "Among features, a variable.",
        ),
        ("gig", "words W = $0next", None),
    ],
)
def test_hover(at_cursor, dialect, text, expected):
    assert hover(at_cursor, dialect, text, other='// A sea.\nC: "c"') == expected


def test_a_keyword_is_explained_only_where_it_is_one(at_cursor):
    assert "immediate successor" in hover(at_cursor, "gig", 'next: $0next T => *T > "t"')
    assert hover(at_cursor, "gig", '$0next: next T => *T > "t"').startswith("Rule next")


def test_a_long_definition_is_cut(at_cursor):
    text = hover(at_cursor, "lark", '$0a: "a"' + '\n | "b"' * 99)
    assert len(text.splitlines()) < 20
    assert text.endswith("… 89 more lines")


def test_the_authors_text_stays_text(at_cursor):
    text = hover(at_cursor, "lark", '// <script>\x1b[1m\n$0a: "```"', markdown=True)
    assert '````text\na: "```"\n````' in text
    assert "<script>" not in text and "\x1b" not in text
