"""A pattern matches as Python's `re` does, and its horizon is true: text past it never changes the match."""

import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from gig_lsp.grammar.regex.pattern import Pattern, PatternError
from gig_lsp.grammar.regex.shape import RegexShape
from gig_lsp.grammar.regex.tree import RegexTree

ATOMS = st.sampled_from(["a", "b", "c", "[ab]", "[^a]", ".", r"\w", r"\b", "$", "(?<=a)", "(?i:B)", r"\n"])
FORMS = ["(?:{})*", "(?:{})+", "(?:{})?", "(?:{})*?", "(?:{}){{2,3}}", "(?={})", "(?!{})", "(?>{})"]
SOURCES = st.recursive(
    ATOMS,
    lambda inner: st.one_of(
        st.builds(str.format, st.sampled_from(FORMS), inner),
        st.builds("{}{}".format, inner, inner),
        st.builds("(?:{}|{})".format, inner, inner),
    ),
    max_leaves=7,
)
TEXTS = st.text("abcB \n", max_size=7)


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(
    st.sampled_from(["[ab]{}", "{}c", r"([ab]+){}\1"]),
    SOURCES,
    TEXTS,
    st.lists(TEXTS, min_size=3, max_size=3),
)
def test_horizon(frame, inner, text, tails):
    source, text = frame.format(inner), "a" + text
    try:
        pattern = Pattern(source)
    except PatternError:
        assume(False)

    def true_end(subject):
        found = re.match(source, subject)
        return found.end() if found else 0

    end, horizon = pattern.scan(text, 0)
    assert end == true_end(text)
    assert pattern.can_start(text[0]) or end == 0
    if horizon <= len(text):
        assert {true_end(text[:horizon] + tail) for tail in ["", *tails]} == {end}


@pytest.mark.parametrize(
    ("source", "text", "end", "at_most"),
    [(r"\d+(\.\d+)?", "12.x and so on", 2, 4), (r"/\*(.|\n)*?\*/", "/* a */ b */" * 30, 7, 8)],
)
def test_the_horizon_is_near(source, text, end, at_most):
    found, horizon = Pattern(source).scan(text, 0)
    assert found == end
    assert horizon <= at_most


def test_short_lists_of_texts():
    assert set(Pattern("and|or|[<>]=?").texts) == {"and", "or", "<", "<=", ">", ">="}
    assert Pattern("a+").texts == ()


@pytest.mark.parametrize(
    "source", ["(a|aa)+b", r"(a|aa)+\b$x?", "(a+)+b", "(?:(a|aa)+b)+", "(?=(a|aa)+b)a", "a*a*a*a*a*b"]
)
def test_a_pattern_that_can_backtrack_badly_is_not_trusted(source):
    assert not RegexShape(RegexTree(source)).tame


@pytest.mark.parametrize("source", [r"/\*(.|\n)*?\*/", r"(\n *|#[^\n]*)+", r'".*?(?<!\\)(\\\\)*?"'])
def test_common_patterns_need_no_clock(source):
    assert RegexShape(RegexTree(source)).tame


@pytest.mark.parametrize(
    "source", [r"[a-z]\w*(?:\s+\w+)*", r"[^\W\d]+\b(?: [\w]+)*", r"(?:\S+ )*[^\W]+\B.", r"(?:[\Wa-z]|\d)+"]
)
@pytest.mark.parametrize("ending", ["m²", "e\u0301t", "a\x1cb", "a‿b"])
def test_a_long_match_means_what_a_short_one_does(source, ending):
    for text in (f"area in {ending}", f"area {'in ' * 60}{ending}"):
        found = re.match(source, text)
        assert Pattern(source).scan(text, 0)[0] == (found.end() if found else 0)
