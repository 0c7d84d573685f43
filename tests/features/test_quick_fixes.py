"""The fix that a person would make. In a text, «» marks the diagnostic's range."""

import random
import re

import pytest
from features.languages import BRACES, KEYWORDS
from support import LET, bundled, lark_grammar, parsed, python_grammar

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.quick_fixes import MOST_FIXES, quick_fixes
from gig_lsp.grammar.model import Indent

PYTHON, JSON, LETS = python_grammar(), bundled("json"), lark_grammar(LET)

SETTINGS = lark_grammar(r"""
start: block*
block: ("map" | "layer" | "style") (block | pair)* "end"
pair: NAME (NAME | INT)
NAME: /[a-z]+/
INT: /\d+/
%ignore /\s+/
""")
TEMPLATES = lark_grammar(r"""
start: (NAME "=" string | _NL)*
string: "\"" (CHARS | "${" NAME "}")* "\""
CHARS: /[^"$]+/
NAME: /[a-z]+/
_NL: /\n/
%ignore " "
""")
QUERY = lark_grammar(r"""
start: "select" NAME ("," NAME)* "from" NAME
NAME: /[a-z]+/
%ignore /\s+/
""")
OUTLINE = lark_grammar(
    r"""
start: item*
item: NAME _NL [_INDENT item+ _DEDENT]
NAME: /[a-z]+/
_NL: /(\n[\t ]*)+/
%ignore /#[^\n]*/
%ignore " "
%declare _INDENT _DEDENT
""",
    indent=Indent("_NL"),
)


def only_error(grammar, marked):
    """Its message, and the text after each of its fixes, by title."""
    text = marked.replace("«", "").replace("»", "")
    document = parsed(grammar, text)
    [found] = diagnostics(document)
    assert f"{text[: found.start]}«{text[found.start : found.end]}»{text[found.end :]}" == marked
    fixes = [fix for _, fix in quick_fixes(document, found.start, found.end)]
    return found.message, {fix.title: text[: fix.start] + fix.text + text[fix.end :] for fix in fixes}


def check(grammar, marked, message, mended):
    said, fixes = only_error(grammar, marked)
    assert message in said
    assert next(iter(fixes.values())) == mended


def short(value):
    return value[:30] if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("grammar", "marked", "message", "mended"),
    [
        (PYTHON, "area(«1» 2)\n", "Missing `,`", "area(1, 2)\n"),
        (BRACES, "void f() { a = «1» b = 2; }", "Missing `;`", "void f() { a = 1; b = 2; }"),
        (PYTHON, "if i «=» 3:\n    pass\n", "Did you mean `==`?", "if i == 3:\n    pass\n"),
        (PYTHON, "df«.»['a']\n", "Unexpected `.`", "df['a']\n"),
        (JSON, "[1, «,» 2]", "Unexpected `,`", "[1, 2]"),
        (PYTHON, "«total» width\n", "Missing `=`", "total = width\n"),
        (PYTHON, "if ok(text«)»\nf()\n", "Missing `:` and an indented", "if ok(text):\n    name\nf()\n"),
        (
            PYTHON,
            "def show(«self»:\n    f(1)\n    g()\n",
            "Missing `)`",
            "def show(self):\n    f(1)\n    g()\n",
        ),
        (PYTHON, "«function» f(a):\n    pass\n", "Unexpected `function`", "def f(a):\n    pass\n"),
        (PYTHON, "f(a«=»)\n", "Missing an expression", "f(a= name)\n"),
        (PYTHON, "if a:\n    b\n  «c»\n", "Unexpected indentation", "if a:\n    b\n    c\n"),
        (LETS, "«let» = 1;", "Missing a name", "let name = 1;"),
        (LETS, "let a «=» 1 + 2);", "Missing `(`", "let a = (1 + 2);"),
        (LETS, "let a = (1 + 2)«)»;", "Unexpected `)`", "let a = (1 + 2);"),
        (LETS, "let a = f«(»", "Missing `)` and `;`", "let a = f();"),
        (LETS, 'let s = f(«"abc»);', "not closed", 'let s = f("abc");'),
        (LETS, "«lte» b = 2;", "Did you mean `let`?", "let b = 2;"),
        (JSON, "{«'a'»: 1}", "does not allow the string", '{"a": 1}'),
        (QUERY, "«select» from t", "Missing a name", "select name from t"),
        (QUERY, "select a«,» from t", "Unexpected `,`", "select a from t"),
    ],
    ids=short,
)
def test_the_first_fix_is_what_the_message_says(grammar, marked, message, mended):
    check(grammar, marked, message, mended)


@pytest.mark.parametrize(
    ("marked", "title", "mended"),
    [
        ("try:\n  a\n«catch» E:\n  b\n", "Change `catch` to `except`", "try:\n  a\nexcept E:\n  b\n"),
        ("try:\n  a\n«catch» E:\n  b\n", "Change `catch E` to `finally`", "try:\n  a\nfinally:\n  b\n"),
        ('f("a", "b"«]», c)\n', "Remove `]`", 'f("a", "b", c)\n'),
        ('f("a", "b"«]», c)\n', "Insert `[`", 'f(["a", "b"], c)\n'),
        ("def f()«:»\nreturn 1\n", "Indent the next line", "def f():\n    return 1\n"),
    ],
    ids=short,
)
def test_other_likely_fixes_are_offered(marked, title, mended):
    assert only_error(PYTHON, marked)[1][title] == mended


@pytest.mark.parametrize(
    ("grammar", "marked", "message", "mended"),
    [
        (LETS, "let a = «“»hi there”;", "a left double quotation mark (U+201C)", 'let a = "hi there";'),
        (LETS, "let«\xa0»a = 1;", "a no-break space (U+00A0)", "let a = 1;"),
        (
            BRACES,
            "int a;\n«/* so, int b»\nint c;",
            "comment is not closed",
            "int a;\n/* so, int b */\nint c;",
        ),
        (OUTLINE, "fruit\n  «# a note»\n  apple\n", "a line with only a comment", "fruit\n  apple\n"),
    ],
    ids=short,
)
def test_text_that_looks_right_is_called_by_its_name(grammar, marked, message, mended):
    check(grammar, marked, message, mended)


def test_each_pasted_string_is_an_error_of_its_own():
    assert [each.start for each in diagnostics(parsed(JSON, "{“a”: “b”, “c”: 1}"))] == [1, 6, 11]


@pytest.mark.parametrize(
    ("grammar", "head", "ours", "theirs", "tail"),
    [
        (PYTHON, "def f():\n    a\n", "    if a:\n        b\n", "    c\n", "    d\n"),
        (JSON, "[1,\n", "2,\n", "3,\n", "4]"),
        (BRACES, "", "int a = 1;\n", "int a = 2;\n", ""),
    ],
    ids=["python", "json", "braces"],
)
def test_a_merge_conflict_is_one_error(grammar, head, ours, theirs, tail):
    message, fixes = only_error(grammar, f"{head}«<<<<<<< HEAD»\n{ours}=======\n{theirs}>>>>>>> b\n{tail}")
    assert "merge conflict" in message
    assert list(fixes.values()) == [head + ours + tail, head + theirs + tail]


@pytest.mark.parametrize(
    ("grammar", "before", "closer", "after", "item"),
    [
        (
            BRACES,
            "void f() {\n  if (a) {\n    b = 1«;»\n",
            "  }\n",
            "  c = 2;\n}\n",
            "struct s {\n  int x;\n}\n",
        ),
        (
            KEYWORDS,
            "function f()\n  if a then\n    b = «1»\n",
            "  end\n",
            "end\n",
            "function g()\n  a = 1\nend\n",
        ),
        (SETTINGS, "map\n  layer\n    size «1»\n", "  end\n", "end\n", "map\n  size 2\nend\n"),
    ],
    ids=["braces", "keywords", "settings"],
)
def test_a_lost_closer_is_reported_where_the_indentation_ends_its_block(grammar, before, closer, after, item):
    rest = after + item * 60 * (grammar is not BRACES)
    check(
        grammar,
        item * 60 + before + rest,
        f"Missing `{closer.strip()}`",
        item * 60 + re.sub("[«»]", "", before) + closer + rest,
    )


@pytest.mark.parametrize(
    ("grammar", "above", "line", "below"),
    [
        (PYTHON, "def f():\n", "    x = g(a, [b + 1, {c: 2}], d)", "\n    return x\n"),
        (BRACES, "void f() {\n", "  x = g(a, [b + 1], c);", "\n  return x;\n}\n"),
        (KEYWORDS, "function f()\n", "  x = a + 1", "\nend\n"),
        (JSON, "[\n", '  {"a": [1, 2], "b": 3},', "\n  4\n]"),
        (TEMPLATES, "", 'a = "one ${b} two"', '\nb = "x"\nc = "y"\n'),
        (QUERY, "", "select a, b from t", "\n"),
        (SETTINGS, "map\n", "  size big", "\n" + "  kind plain\n" * 40 + "  layer\n    size 1\n  end\nend\n"),
    ],
    ids=["python", "braces", "keywords", "json", "templates", "query", "settings"],
)
def test_a_half_typed_line_is_blamed_once_at_its_own_end(grammar, above, line, below):
    blamed = []
    for cut in [each.end() for each in re.finditer(r'\w+|"\w"|\$\{|\S', line)][:-1]:
        found = diagnostics(parsed(grammar, f"{above}{line[:cut]}\n{line}{below}"))
        blamed += [(line[:cut], [each.end - len(above) for each in found])] if found else []
    assert blamed
    assert blamed == [(typed, [len(typed)]) for typed, _ in blamed]


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (PYTHON, 'def f(a, b):\n    if a == 1:\n        return [a, "b"]\n    return g(b.c, d=2)\n'),
        (BRACES, "int a = 1;\nvoid f(int b) {\n  if (a) {\n    g(a, [b]);\n  }\n  return a + b;\n}\n"),
        (JSON, '{\n  "a": [1, 2, {"b": null}],\n  "c": "d"\n}\n'),
        (bundled("arithmetic"), "(1 + 2) * 3\n4 / (5 - 6)\n"),
    ],
    ids=["python", "braces", "json", "arithmetic"],
)
def test_every_fix_removes_its_error_and_makes_no_other(grammar, text):
    chance, lexemes, offered = random.Random(13), list(re.finditer(r'"\w"|\w+|\S', text)), 0
    for _ in range(15):
        lost = chance.choice(lexemes)
        broken = (
            text[: lost.start()] + chance.choice(["", f" {chance.choice(lexemes)[0]} "]) + text[lost.end() :]
        )
        document = parsed(grammar, broken)
        found = diagnostics(document)
        for each in found[:1]:
            fixes = [fix for owner, fix in quick_fixes(document, each.start, each.end) if owner == each]
            assert len({fix.title for fix in fixes}) == len(fixes) <= MOST_FIXES
            for fix in fixes:
                offered += 1
                assert fix.title == " ".join(fix.title.split())
                mended = broken[: fix.start] + fix.text + broken[fix.end :]
                assert len(diagnostics(parsed(grammar, mended))) < len(found), (broken, fix)
        assert document.text.raw() == broken
    assert offered >= 15


def test_an_edit_at_the_start_of_a_line_reconsiders_the_repair_at_its_end():
    """What is missing at a line's end depends on how far the line is indented."""
    text = "void f() {\n" + " " * 4 + "g(1, 2, 3, 4, 5, 6, 7\n    h(8));\n}"
    document = parsed(BRACES, text)
    for start, end, new in [(11, 15, ""), (11, 11, " " * 8)]:
        document.edit(start, end, new)
        assert diagnostics(document) == diagnostics(parsed(BRACES, document.text.raw()))
        assert document.work.undone >= 5


def test_only_the_first_fix_may_take_a_long_parse(monkeypatch):
    document = parsed(PYTHON, "area(1 2)\n")
    every = quick_fixes(document, 7, 7)
    monkeypatch.setattr("gig_lsp.features.quick_fixes._MOST_APPLIED", 0)
    assert len(every) > 1
    assert quick_fixes(document, 7, 7) == every[:1]
