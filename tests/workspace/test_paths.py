"""Paths on two drives, and on a file system that ignores case. Both are simulated."""

import ntpath
import os
from pathlib import Path

import pytest

from gig_lsp.text.place import Place
from gig_lsp.workspace import problems
from gig_lsp.workspace.language import Language, Recipe
from gig_lsp.workspace.name_index import Folder, claimed_files
from gig_lsp.workspace.paths import identity, relative
from gig_lsp.workspace.project import Project

LETS = 'start: ("let" NAME)+\nNAME: /[A-Z]+/\n%ignore " "'


def test_a_path_on_another_drive_stays_whole(monkeypatch):
    monkeypatch.setattr(os.path, "relpath", ntpath.relpath)
    assert relative("C:/work/src/a.my", "c:/work") == "src\\a.my"
    assert relative("D:/a.my", "C:/work") == "D:/a.my"
    language = Language("my", Recipe("/lost.lark"), ("src/*.my",), place=Place("C:/work/gig.toml"))
    assert not language.claims("D:/src/a.my")
    [problem] = problems.of_language(Project(), language)
    assert "Cannot read the grammar `/lost.lark`" in problem.message


def test_nothing_else_calls_relpath():
    sources = (Path(__file__).parents[2] / "gig_lsp").rglob("*.py")
    assert [each.name for each in sources if "relpath(" in each.read_text(encoding="utf-8")] == ["paths.py"]


@pytest.fixture
def ignoring_case(tmp_path, monkeypatch):
    """A folder whose names are all in lower case, and are found in any."""
    folder = tmp_path.resolve() / "volume"
    folder.mkdir()

    def folded(function):
        def call(path, **options):
            is_inside = isinstance(path, str) and path.lower().startswith(str(folder).lower())
            return function(str(folder) + path[len(str(folder)) :].lower() if is_inside else path, **options)

        return call

    monkeypatch.setattr(os, "lstat", folded(os.lstat))
    return folder


def test_one_file_has_one_identity_before_and_after_it_is_saved(ignoring_case):
    spellings = [str(ignoring_case / name) for name in ("src/é.lark", "Src/É.LARK", "SRC/e\u0301.lark")]
    before = set(map(identity, spellings))
    (ignoring_case / "src").mkdir()
    (ignoring_case / "src" / "é.lark").touch()
    assert len(before | set(map(identity, spellings))) == 1


def test_an_unsaved_grammar_counts_under_another_spelling(ignoring_case):
    (ignoring_case / "gig.toml").write_text('[[language]]\ngrammar = "My.lark"\nfiles = ["*.my"]')
    (ignoring_case / "A.my").touch()
    project = Project()
    project.files.sync({identity(str(ignoring_case / "my.lark")): LETS})
    [file] = claimed_files(project, Folder(str(ignoring_case)))
    assert file.identity == identity(str(ignoring_case / "a.my"))


def test_two_files_stay_two_where_case_counts(tmp_path):
    (tmp_path / "a").touch()
    if (tmp_path / "A").exists():
        pytest.skip("This file system ignores case")
    (tmp_path / "A").touch()
    assert identity(str(tmp_path / "a")) != identity(str(tmp_path / "A"))
