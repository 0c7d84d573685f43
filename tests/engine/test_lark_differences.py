"""Each row of "What differs from Lark" in docs/lark.md, shown against Lark. Elsewhere, terminals agree."""

import random
import re
from pathlib import Path

import pytest
from lark import Lark
from lark.exceptions import LarkError
from support import bracketed, lark_grammar, messages, observed, parsed, read_file

from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.grammar.loading import load
from gig_lsp.grammar.problems import GrammarError
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.grammar.regex.pattern import Pattern
from gig_lsp.workspace.config import read_config

# A grammar, a text, whether it is accepted here (Lark's LALR parser says the opposite), and the warning.
DIFFERENCES = {
    "Conflicts": ('start: a "x" "y" | "a" "x" "z"\na: "a"', "axy", True, ""),
    "Keywords as names": ('start: "(" a "end" | "[" a N\na: "."\nN: /[a-z]+/', "[.end", True, ""),
    "Ignored strings": ('start: "a" "\\n" "b"\nWS: /\\s+/\n%ignore WS', "a\nb", True, "ignore it as `WS`"),
    "Line ends": ('start: "a" /\\r+/ "b"', "a\rb", False, "never matches: it needs a `\\r`"),
    "The last line end": ("start: /a(?=\\n)/", "a", True, ""),
    "Byte order marks": ('start: "a"', "\ufeffa", True, ""),
    "Back-references": ("start: /(a|b)\\1/", "bb", True, ""),
    "Syntax that `re` lacks": ("start: /\\p{Lu}\\w/", "A\u0301", True, ""),
}
TESTED_ALONE = {
    "Python code": "test_a_declared_terminal_that_nothing_produces_is_a_warning",
    "Other options": "test_other_options_have_no_key",
    "Library imports": "test_a_library_import_is_looked_for_beside_the_grammar",
    "Endless templates": "test_an_endless_template_is_refused",
    "Strings that ignore case": "test_no_option_narrows_a_string_that_ignores_case",
    "Slow patterns": "test_a_slow_pattern_is_a_limit",
}


def lark_accepts(source, text, **options):
    try:
        Lark(source, **{"parser": "lalr", **options}).parse(text)
    except (LarkError, re.error):
        return False
    return True


def test_every_row_has_a_test():
    page = read_file(Path(__file__).parents[2] / "docs" / "lark.md").partition("## What differs")[2]
    rows = dict(re.findall(r"^\| (.+?) \| (.+) \|$", page.partition("\n## ")[0], re.MULTILINE)[1:])
    assert rows.keys() == DIFFERENCES.keys() | TESTED_ALONE.keys()
    assert set(TESTED_ALONE.values()) <= globals().keys()
    assert all(rows[subject].endswith("⚠") == bool(case[3]) for subject, case in DIFFERENCES.items())


@pytest.mark.parametrize("subject", DIFFERENCES)
def test_difference(subject):
    source, text, is_accepted, warning = DIFFERENCES[subject]
    grammar = lark_grammar(source)
    assert (not messages(grammar, text), lark_accepts(source, text)) == (is_accepted, not is_accepted)
    assert [warning in each.message for each in grammar.warnings] == [True] * bool(warning)


def test_a_declared_terminal_that_nothing_produces_is_a_warning():
    grammar = lark_grammar('start: "a" | MADE\n%declare MADE')
    assert [each.message for each in grammar.warnings] == [
        "Terminal `MADE` is declared, but nothing produces it."
    ]
    assert messages(grammar, "a") == []


def test_other_options_have_no_key():
    text = '[[language]]\ngrammar = "my.lark"\nfiles = ["*.my"]\npriority = "invert"'
    assert ["`priority`" in each.message for each in read_config(text, "gig.toml").problems] == [True]


def test_a_library_import_is_looked_for_beside_the_grammar(tmp_path):
    (tmp_path / "part.lark").write_text('A: "a"')
    (tmp_path / "main.lark").write_text("start: A\n%import part.A")
    assert messages(load(str(tmp_path / "main.lark"), read=read_file), "a") == []


def test_an_endless_template_is_refused():
    with pytest.raises(GrammarError, match="The template `t` uses itself"):
        lark_grammar('start: t{"a"}\nt{x}: x | t{u{x}}\nu{x}: x x')


@pytest.mark.parametrize(
    ("ours", "larks"),
    [(LarkOptions("a"), {"g_regex_flags": re.A}), (LarkOptions(regex=True), {"regex": True})],
)
def test_no_option_narrows_a_string_that_ignores_case(ours, larks):
    assert messages(lark_grammar('start: "in"i', options=ours), "ın") == []
    assert not lark_accepts('start: "in"i', "ın", **larks)


def test_a_slow_pattern_is_a_limit():
    assert "backtracks without end" in messages(lark_grammar("start: /(a|aa)+b/"), "a" * 80)[0]


@pytest.mark.parametrize(
    ("source", "lexer"),
    [
        ('start: ("a" ("\\r" | "\\n" | "\\r\\n"))+', None),
        ('start: "a" /[\\r\\n]+/ /\\r?\\n/\n%ignore "\\r"', None),
        ('start: "a" "\\n" "b"\n%ignore /\\s+/', "dynamic"),
    ],
)
def test_no_warning_where_nothing_is_lost(source, lexer):
    assert lark_grammar(source, lexer=lexer).warnings == []


def test_case_is_folded_as_re_does():
    cased = "".join(c for c in map(chr, range(0x2200)) if c.lower() != c or c.upper() != c)
    for char in "iIİıſsσςΣµkKßẞǅΐéǰ":
        assert re.findall(char, cased, re.I) == [each for each in cased if fold_case(each) == fold_case(char)]


@pytest.mark.parametrize("lexer", ["contextual", "basic", "dynamic"])
@pytest.mark.parametrize("text", ["için", "İÇİN", "IÇIN", "ıçın"])
@pytest.mark.parametrize("rest", ["", ' | NAME "!"\nNAME: /\\w+/'])
def test_a_string_ignores_case_as_re_does(rest, text, lexer):
    assert messages(lark_grammar('start: "için"i "." "i"i' + rest, lexer=lexer), text + ".İ") == []


@pytest.mark.parametrize(
    "source",
    [
        r"(?i)[a-z]+(?: [a-z]+)*",
        r"(?i)(?:\w+ )*[^i]+",
        r"(?i:(?:in )+i)",
        r"(?a)(?:\w+ )*\w+",
        r"(?a:(?:\w+ )*\w)",
        r"(?ai)(?:\w+ )*[éi]",
    ],
)
@pytest.mark.parametrize("ending", ["ı", "İ", "É"])
def test_a_long_match_has_the_flags_of_a_short_one(source, ending):
    text = "in " * 60 + ending
    found = re.match(source, text)
    assert Pattern(source).scan(text, 0)[0] == (found.end() if found else 0)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"start: /[a-z]+(?!\s)/", "start[ab]"),
        (r'start: (/[a-z]+(?!\s)/ | "b")+', "start[ab]"),
        (r'start: "ab" | /ab\n/ "c"', "start[ab]"),
        (r"start: /a(?!\Z)/ /b(?!.)/s", "start[a b]"),
    ],
)
def test_the_supplied_line_end_hides_no_reading(source, expected):
    grammar = lark_grammar(source)
    document = parsed(grammar, "ab\n")
    for edit, text in [((2, 3, ""), "ab"), ((2, 2, "\n"), "ab\n"), ((2, 3, ""), "ab")]:
        document.edit(*edit)
        assert observed(document) == observed(parsed(grammar, text))
    assert bracketed(document) == expected


TERMINALS = [
    *['"a"', '"b"', '"ab"', '"ab"i', '"i"i', '"Ai"i', r'"\n"', '"a".."b"', "/a b/x", "/a.*?b/s", "/^a/m"],
    *["/a+/", "/[a-z]+/i", r"/\w+/", r"/[a-z]+(?!\s)/", r"/a(?=\n)/", "/a$/", r"/b\Z/", r"/a(?!\Z)/"],
    *[r"/a\b/", "/[^b]+/", r"/a\n?/", r"/a\n/", "/(?<!a)b/", "/a|ab/", r"/\s+/", "/(?:a|aa)+i/i"],
]


@pytest.mark.parametrize(
    ("parser", "lexer"),
    [("lalr", "basic"), ("lalr", "contextual"), ("earley", "dynamic"), ("earley", "dynamic_complete")],
)
def test_random_terminals_accept_what_lark_does(parser, lexer):
    chance = random.Random(lexer)
    for _ in range(30):
        lines = [f"{name}: {each}" for name, each in zip("ABC", chance.sample(TERMINALS, 3), strict=True)]
        rule = chance.choice(["A+ B? C?", "(A | B)* C", "A B? | C+"])
        source = "\n".join([f"start: {rule}", *lines, chance.choice(["", '%ignore " "', r"%ignore /\s+/"])])
        lark, grammar = Lark(source, parser=parser, lexer=lexer), lark_grammar(source, lexer=lexer)
        for _ in range(0 if grammar.warnings else 40):
            text = "".join(chance.choices("aaabb \nAıİ", k=chance.randint(1, 4)))
            try:
                lark.parse(text)
            except (LarkError, RuntimeError):
                continue
            assert messages(grammar, text) == [], (source, text)
