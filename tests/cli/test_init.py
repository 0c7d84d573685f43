import tomllib

import pytest

WORDS = "start: WORD+\nWORD: /[a-z]+/\n%ignore /\\s/\n"
ADDED = {"name": "my", "grammar": "my.lark", "files": ["*.my"]}
OLD = '# Mine.\n[[language]]\nname   = "data"  # aligned\ngrammar = "json"\nfiles = ["*.data"]\n'
BLOCKS = r"""
start: (_NL | line)*
line: WORD _NL [_INDENT line+ _DEDENT] | "(" WORD* ")" _NL
WORD: /[a-z]+/
_NL: /(\n[ \t]*)+/
%ignore " "
%declare _INDENT _DEDENT
"""


def init(shell, *more, grammar=WORDS, status=0):
    shell.write({"my.lark": grammar})
    return shell.run("init", "my.lark", "--files", "*.my", *more, status=status)


def languages(shell):
    return tomllib.loads(shell.read("gig.toml"))["language"]


def test_a_new_project(shell):
    assert "Added `my` to gig.toml" in init(shell).stdout
    assert languages(shell) == [ADDED]
    shell.write({"deep/a.my": "one 2"})
    assert shell.run("check", ".", status=1).stdout.startswith("deep/a.my:1:5:")


@pytest.mark.parametrize(
    "old", [OLD, OLD.rstrip(), OLD.replace("\n", "\r\n"), OLD + "[language.colors]\nSTRING = 'type'\n# End."]
)
def test_what_is_there_is_kept(shell, old):
    shell.write({"gig.toml": old})
    init(shell)
    assert shell.read("gig.toml").startswith(old)
    assert "\n\n[[language]]" in shell.read("gig.toml").replace("\r", "")
    assert languages(shell) == [*tomllib.loads(old)["language"], ADDED]


def test_the_encoding_is_kept(shell):
    shell.write({"gig.toml": OLD.encode("utf-16")})
    init(shell)
    assert tomllib.loads((shell.folder / "gig.toml").read_text("utf-16"))["language"][1] == ADDED


def test_an_inline_list_is_extended(shell):
    shell.write({"gig.toml": 'language = [{ grammar = "json", files = [] }]\n'})
    init(shell)
    assert languages(shell)[1] == ADDED


@pytest.mark.parametrize("ours", [OLD.replace("[[", "[[tool.gig-lsp."), "[tool]\ngig-lsp = {}\n"])
def test_a_pyproject_that_has_the_languages_is_not_shadowed(shell, ours):
    shell.write({"pyproject.toml": ours + "\n[tool.other]\nkey = 1\n"})
    init(shell)
    tools = tomllib.loads(shell.read("pyproject.toml"))["tool"]
    assert (tools["gig-lsp"]["language"][-1], tools["other"]) == (ADDED, {"key": 1})
    assert not (shell.folder / "gig.toml").exists()


def test_again_adds_only_new_patterns(shell):
    init(shell)
    init(shell, "--files", "*.mine")
    assert languages(shell) == [{**ADDED, "files": ["*.my", "*.mine"]}]


def test_again_tries_the_files_and_changes_no_setting(shell):
    init(shell)
    shell.write({"a.my": "LOUD"})
    assert 'these settings: 1 of 1 tried.\n    g_regex_flags = "i"\n' in init(shell).stdout
    shell.write({"a.my": "1"})
    assert "None of the files parse" in init(shell).stdout
    assert languages(shell) == [ADDED]


def test_a_language_is_not_named_after_what_every_parser_is_called(shell):
    shell.write({"mylang/parser/_grammar.lark": WORDS})
    shell.run("init", "mylang/parser/_grammar.lark", "--files", "*.my")
    assert languages(shell)[0]["name"] == "mylang"


def test_names_and_patterns_that_are_taken(shell):
    shell.write({"gig.toml": OLD.replace("data", "my")})
    assert "already" in init(shell, "--name", "my", status=2).stderr
    assert "`my` comes first" in init(shell).stderr
    assert languages(shell)[1]["name"] == "my-2"


def test_nothing_is_written_when_something_is_wrong(shell):
    assert "my.lark:1:8:" in init(shell, grammar="start: mising", status=2).stderr
    assert "`nowhere`" in init(shell, "--start", "nowhere", status=2).stderr
    assert "in quotes" in init(shell, "expanded.my", status=2).stderr
    assert "No such file" in shell.run("init", "gone.lark", "--files", "*", status=2).stderr
    assert not (shell.folder / "gig.toml").exists()
    shell.write({"gig.toml": "[[language"})
    assert "gig.toml:1:" in init(shell, status=2).stderr
    assert shell.read("gig.toml") == "[[language"


def test_a_grammar_without_a_start_rule(shell):
    assert "start at `text`" in init(shell, grammar='word: "a"\ntext: word+\n').stdout
    assert languages(shell)[0]["start"] == "text"


def test_a_rule_named_for_a_whole_file_is_the_likelier_start(shell):
    init(shell, grammar='one_line: word | other\nfile_input: word*\nword: "a"\nother: "b"\n')
    assert languages(shell)[0]["start"] == "file_input"


def test_a_grammar_that_needs_indent(shell):
    shell.write({"a.my": "a\n  b\n  (c\nd)\ne\n"})
    assert "of which 1 parse" in init(shell, grammar=BLOCKS).stdout
    assert shell.run("check", ".").stdout == ""


def test_a_grammar_that_needs_the_dynamic_lexer(shell):
    shell.write({"a.my": "ab!"})
    init(shell, grammar='start: LONG "?" | "a" "b" "!"\nLONG: /[a-z]+b/\n')
    assert languages(shell)[0]["lexer"] == "dynamic"
    shell.run("check", "a.my")
