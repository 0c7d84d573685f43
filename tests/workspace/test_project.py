import os
import unicodedata

import pytest

from gig_lsp.grammar.lark import guessing
from gig_lsp.workspace import globs
from gig_lsp.workspace.project import Project
from gig_lsp.workspace.uris import file_name, to_path, to_uri


def entry(name, pattern, grammar="json", table="language"):
    return f'[[{table}]]\nname = "{name}"\ngrammar = "{grammar}"\nfiles = ["{pattern}"]\n'


@pytest.mark.parametrize(
    ("pattern", "matched", "unmatched"),
    [
        ("*.my", ["a.my", "x/y/a.my", ".hidden/.a.my"], ["a.myx", "a.my/b"]),
        ("Rulefile", ["Rulefile", "x/Rulefile"], ["MyRulefile"]),
        ("src/*.my", ["src/a.my"], ["src/x/a.my", "x/src/a.my"]),
        ("src\\*.my", ["src/a.my"], ["a.my"]),
        ("src/**/*.my", ["src/a.my", "src/x/y/a.my"], ["a.my"]),
        ("src/", ["src/a", "src/x/a"], ["x/src/a"]),
        ("/top.my", ["top.my"], ["x/top.my"]),
        ("./top.my", ["top.my"], ["x/top.my"]),
        ("*.{my,mine}", ["a.my", "a.mine"], ["a.m"]),
        ("v[0-9]?.my", ["v1a.my"], ["va1.my"]),
        ("café/*", [unicodedata.normalize("NFD", "café/a")], ["cafe/a"]),
    ],
)
def test_patterns(pattern, matched, unmatched):
    assert [path for path in matched + unmatched if globs.matches(pattern, path)] == matched


def test_the_nearest_configuration_governs_ahead_of_the_bundled_defaults(tmp_path):
    for name, text in {
        "gig.toml": entry("first", "*.arith") + entry("second", "*.{arith,x}"),
        "pyproject.toml": entry("shadowed", "*", table="tool.gig-lsp.language"),
        "own/pyproject.toml": entry("own", "*.y", table="tool.gig-lsp.language"),
        "plain/pyproject.toml": "[project]",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    expected = {
        "a.arith": "first",
        "plain/deep/a.x": "second",
        "a.y": None,
        "own/a.y": "own",
        "own/a.x": None,
        "own/a.arith": "arithmetic",
    }
    project = Project()
    found = {name: project.language_of(str(tmp_path / name)) for name in expected}
    assert {name: language and language.name for name, language in found.items()} == expected


def test_a_grammar_is_loaded_again_only_when_its_text_changes(tmp_path):
    (tmp_path / "gig.toml").write_text(entry("my", "*.my", "my.lark"))
    (tmp_path / "my.lark").write_text("start: WORD\n%import .words.WORD\n")
    words = tmp_path / "words.lark"
    words.write_text('WORD: "a"\n')
    project = Project()

    def grammar(buffers):
        project.files.sync(buffers)
        return project.usable_grammar(project.language_of(str(tmp_path / "a.my")))

    first = grammar({})
    words.write_bytes(b'WORD: "a"\r\n')
    assert grammar({}) is first
    assert grammar({os.path.realpath(words): 'WORD: "a"\n'}) is first
    assert grammar({os.path.realpath(words): 'WORD: "b"\n'}) is not first


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_read_as_a_grammar(tmp_path):
    os.mkfifo(tmp_path / "my.lark")
    with pytest.raises(OSError, match="regular"):
        Project().files.read(str(tmp_path / "my.lark"))


@pytest.mark.skipif(os.name == "nt", reason="the paths are those of POSIX")
@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///my%20files/caf%C3%A9%23.my", "/my files/café#.my"),
        ("file:///my files/café.my", "/my files/café.my"),
        ("file:/a/b.my", "/a/b.my"),
        ("file://localhost/a.my", "/a.my"),
        ("file://server/share/a.my", "//server/share/a.my"),
        ("file:///c%3A/Users/a.my", "/c:/Users/a.my"),
        ("file:///C:%5CUsers%5Ca.my", "/C:/Users/a.my"),
        ("C:\\Users\\a.my", "/C:/Users/a.my"),
        ("untitled:Untitled-1", None),
        ("file://[oops", None),
    ],
)
def test_uris(uri, path):
    assert to_path(uri) == path


def test_a_path_survives_its_uri(tmp_path):
    path = str(tmp_path / "100% é #1?.my")
    assert to_path(to_uri(path)) == path
    assert file_name(to_uri(path)) == "100% é #1?.my"


@pytest.mark.parametrize(
    ("grammar", "starts"),
    [
        ('a: "x"\n?start: a', ["start"]),
        ('%import .other.start\na: "x"', ["start"]),
        ('atom: "module" // module\nother: "o"\n?module.2: item+\nitem: atom | module', ["module", "other"]),
        ('A: "a"', []),
    ],
)
def test_guessing_the_start(grammar, starts):
    assert guessing.start_rules(grammar) == starts
