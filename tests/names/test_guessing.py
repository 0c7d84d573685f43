import os
import random
import re

import pytest
import support
from features import languages
from features.marked import LET
from names.marks import check
from names.styles import STYLES

from gig_lsp.names.notation import read_patterns
from gig_lsp.profile import profile_of


def with_named_keywords(rules):
    words = set(re.findall(r'"([A-Za-z]\w+)"(i?)', rules))
    named = re.sub(r'"([A-Za-z]\w+)"i?', lambda word: f"KW_{word[1].upper()}", rules)
    return named + "".join(f'KW_{word.upper()}: "{word}"{flag}\n' for word, flag in sorted(words))


SHARED_PHRASE = r"""
start: item*
item: typed ";" | type NAME "(" [typed ("," typed)*] ")" "{" item* "}" | "class" NAME "{" item* "}" | NAME ";"
typed: type NAME
type: "int" | NAME
NAME: /[A-Za-z]+/
%ignore " "
"""

HABITS = {
    "as-written": str,
    "names-in-a-rule": lambda rules: (
        re.sub(r"(?<!CNAME -> )\bNAME\b", "identifier", rules) + "identifier: NAME\n"
    ),
    "named-keywords": with_named_keywords,
    "no-aliases": lambda rules: re.sub(r" -> [a-z]\w*", "", rules),
    "nothing-collapses": lambda rules: re.sub(r"(?m)^\?", "", rules),
}


@pytest.mark.parametrize(
    "habit", [pytest.param(each, marks=[pytest.mark.slow] * (each != "as-written")) for each in HABITS]
)
@pytest.mark.parametrize("name", STYLES)
def test_languages_as_people_write_them(name, habit):
    check(STYLES[name].load(HABITS[habit]), STYLES[name].text)


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (LET, "let ^1a = 1; { let ^2a = ~1a; let b = ~2a; } let c = ~1a + ~0b;"),
        (
            languages.BRACES,
            "struct ^1Box { int ^2side; } int ^3n = 1;"
            "~1Box* ^4make(int ^5n) { ~5n = ~4make(~5n); } int m = ~3n;",
        ),
        (
            support.lark_grammar(SHARED_PHRASE),
            "class ^1A { } ~1A ^2g; ~1A f(~1A ^3g) { ~1A ^4b; ~3g; ~4b; } A h() { ~2g; }",
        ),
        (languages.KEYWORDS, "^1a = 1 function ^2f(^3b) ^4c = ~3b + ~1a ~4c = ~2f end d = ~0b"),
        (languages.LISTS, "(define (^1f ^2x) (define (^3g ^4x) ~4x) (~3g ~2x)) (~1f ~0g)"),
        (languages.OFFSIDE, "@pure\nproc ^1f(^2a):\n  ^3b = ~2a\n  when ~3b:\n    c = ~1f\n"),
        (
            languages.C_STYLE,
            "struct ^1P { int ^2x; }; enum E { ^3A }; int *^4v[2], ^5n = ~3A;"
            "int ^6f(struct ~1P *^7p) { int ^8n = ~7p->~2x; ~4v[~8n] = ~6f(~8n); } int m = ~5n;",
        ),
        (
            languages.SCRIPT,
            "class ^1T { fn ^2m() {} } fn ^3f(^4a: ~1T) -> ~1T {"
            "for ^5i in ~4a { show |^6a| ~6a + ~5i.~2m; } }",
        ),
        (languages.BARE_LISTS, "(defun ^1f (^2a) (let ((^3b ~2a)) (~1f ~3b))) ~0b"),
        (languages.SPECIAL_FORMS, "(defun ^1f (^2a) (let ((^3b ~2a)) (lambda (^4a) (~1f ~3b ~4a)))) ~0b"),
        (
            languages.QUERIES,
            "create table ^1t (^2id int); select ~3u.~2id from ~1T as ^3u;select ~0u from ~1t;",
        ),
        (
            support.python_grammar(),
            "import ^1os\ndef ^2f(^3a, *^4b):\n    return [~5c + ~3a for ^5c in ~4b], ~2f(~0a=~1os), ~0c\n",
        ),
    ],
    ids=[
        "let",
        "braces",
        "shared",
        "keywords",
        "lists",
        "offside",
        "c",
        "script",
        "bare",
        "forms",
        "queries",
        "python",
    ],
)
def test_shape_alone_tells(grammar, text):
    check(grammar, text)


def test_broken_text():
    check(LET, "let ^1a = ; let ^2b = (~1a + ; let c = ~2b", broken=True)
    check(support.python_grammar(), "def ^1f(^2a):\n    ^3b = (~2a +\n    return ~3b\n~1f(", broken=True)


@pytest.mark.parametrize("name", ["json", "arithmetic", "english"])
def test_a_language_without_names_has_no_rules(name):
    assert profile_of(support.bundled(name)).name_rules == ""


@pytest.mark.parametrize("name", support.CORPUS_NAMES)
def test_the_guess_is_valid_notation(name):
    rules = profile_of(support.corpus_grammar(name)).name_rules
    assert len(read_patterns(rules)) == len(rules.splitlines())


WORDS = "let def fn class struct enum for in import from as lambda end select while global catch set dim"
MARKS = "( ) ( ) { } [ ] < > | , , ; : . -> => = = := == * @"
LEXEMES = f"{WORDS} {MARKS}".split()


@pytest.mark.parametrize("seed", range(int(os.environ.get("GIG_FUZZ", "1")) * 15))
def test_any_grammar_gets_a_guess_that_can_be_read(seed):
    chance = random.Random(seed)
    rules = ["start", "type", "_inline", "params", "block", "expr"]

    def item():
        atom = chance.choice(
            [f'"{chance.choice(LEXEMES)}"'] * 3 + ["NAME", "NAME", "INT", chance.choice(rules[1:])]
        )
        return chance.choice([atom] * 6 + [f"{atom}?", f"{atom}*", f'{atom} ("," {atom})*'])

    def definition(name):
        ways = {" ".join(item() for _ in range(chance.randint(1, 6))) for _ in range(3)}
        return f"{chance.choice(['', '?']) * (name[0] != '_')}{name}: {' | '.join(sorted(ways))} | NAME\n"

    text = "".join(map(definition, rules)) + "NAME: /[a-z]+/\nINT: /[0-9]+/\n"
    guess = profile_of(support.lark_grammar(text)).name_rules
    assert len(read_patterns(guess)) == len(guess.splitlines())
