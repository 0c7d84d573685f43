import re
from pathlib import Path

import pytest

from gig_lsp.grammar.model import Indent
from gig_lsp.workspace.config import read_config
from gig_lsp.workspace.language import Recipe

ENTRY = '[[language]]\nname = "my"\ngrammar = "my.lark"\nfiles = ["*.my"]\n'


def check(marked, message, name="gig.toml"):
    """There is one problem, where `$0` is."""
    before = marked[: marked.index("$0")].split("\n")
    (problem,) = read_config(marked.replace("$0", ""), f"/p/{name}").problems
    assert (problem.place.line, problem.place.column) == (len(before), len(before[-1]) + 1)
    assert message in problem.message


def test_the_documented_example():
    page = (Path(__file__).parents[2] / "docs/configuration.md").read_text(encoding="utf-8")
    config = read_config(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1], "/p/gig.toml")
    (language,) = config.languages
    indent = Indent("_NEWLINE", "_INDENT", "_DEDENT", ("LPAR",), ("RPAR",), 4)
    assert language.recipe == Recipe("/p/syntax/vyper.lark", "module", None, indent)
    assert language.presentation.colors == {"NAME": "variable"}
    assert language.presentation.outline == ("function_def",)


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ('[[language]]\n$0gramar = "json"\nfiles = []', "Did you mean `grammar`?"),
        (ENTRY + ENTRY + '# strat = "x"\n  $0strat = "x"', "Did you mean `start`?"),
        (ENTRY + 'indent = { open = ["a", "b"], $0tabs = 4 }', "Did you mean `tab`?"),
        (ENTRY + ENTRY + '[language.indent]\n$0newlines = "_NL"', "Did you mean `newline`?"),
        (ENTRY + 'indent.$0dedents = "D"', "Did you mean `dedent`?"),
        (ENTRY + 'start = """\nlexr = [\n"""\n$0"lexr" = 1', "Did you mean `lexer`?"),
        ('language = [\n {grammar = "json", files = []},\n {grammar = "json", $0file = []},\n]', "`files`?"),
        ('[[$0languages]]\ngrammar = "json"', "Did you mean `language`?"),
        ('[$0language]\ngrammar = "json"', "`[[language]]`"),
        ('$0grammar = "json"', "belongs under a `[[language]]`"),
        (ENTRY + '[[$0language]]\ngrammar = "json"', "has no `files`"),
        ('[[language]]\ngrammar = "json"\n$0files = "*.j"', 'files = ["*.j"]'),
        ('[[language]]\ngrammar = "json"\nfiles = [\n  "a",\n  $0"../b",\n]', "only its own folder"),
        ('[[language]]\n$0grammar = "jsno"\nfiles = []', "Did you mean `json`?"),
        (ENTRY + '$0lexer = "Dynamic"', "Did you mean `dynamic`?"),
        (ENTRY + "$0start = 3", "text in quotes"),
        (ENTRY + "$0indent = true", "must be a table"),
        (ENTRY + 'editing = { $0line_coment = "#" }', "Did you mean `line_comment`?"),
        (ENTRY + 'editing = { $0block_comment = "/*" }', "must be a pair"),
        (ENTRY + 'editing = { $0brackets = ["(", ")"] }', "a list of pairs"),
        (ENTRY + 'editing = { $0quotes = [" "] }', "cannot be blank"),
        (ENTRY + 'editing = { $0word = "[a-" }', "not a valid regular expression"),
        (ENTRY + 'roles = { $0NOTE = "coment" }', "Did you mean `comment`?"),
        (ENTRY + "indent = { $0tab = 0 }", "1 or more"),
        (ENTRY + 'colors = { "=" = "operator", $0NAME = "varaible" }', "Did you mean `variable`?"),
        (ENTRY + "$0outline = [1]", "list of strings"),
        (ENTRY + "start = $0module\n", "Not valid TOML"),
        (ENTRY + 'start =$0\xa0"a"', "a no-break space"),
        (ENTRY + "start = $0“a”", "a left double quotation mark"),
        ('[[language]]\ngrammar = "syntax\\m$0y.lark"', "Write a path with `/`"),
        ("$0a = " + "[" * 5000, "Not valid TOML"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_mistake_gets_its_place_and_cause(marked, message):
    check(marked, message)


def test_a_mistake_spoils_only_its_own_entry():
    config = read_config(ENTRY + "lexer = 1\n" + ENTRY.replace('"my"', '"other"'), "/p/gig.toml")
    assert [language.name for language in config.languages] == ["other"]


def test_pyproject():
    entry = ENTRY.replace("[[", "[[tool.gig-lsp.")
    assert read_config("[project]\nname = 'x'\n" + entry, "/p/pyproject.toml").languages[0].name == "my"
    check(entry + "$0strat = 'x'", "Did you mean `start`?", "pyproject.toml")
    check(entry + "start = $0x\n", "Not valid TOML", "pyproject.toml")


@pytest.mark.parametrize("text", ["[project]", "[project]\ndependencies = ['gig-lsp']", "broken 'gig-lsp' ="])
def test_a_pyproject_without_the_table_is_not_a_configuration(text):
    assert read_config(text, "/p/pyproject.toml") is None
