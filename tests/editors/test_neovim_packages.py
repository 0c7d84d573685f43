"""Languages that `gig-lsp package` has made into plugins."""

import os
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

import pytest
from editors.colored import server_colors
from support import CORPUS_NAMES, corpus_folder

AWKWARD = Path(__file__).parent / "awkward"
SYNTAX_COLORS = """
local colors = {}
for row, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, false)) do
  for _, column in ipairs(vim.str_utf_pos(line)) do
    table.insert(colors, vim.fn.synIDattr(vim.fn.synID(row, column, 1), 'name'):match('_(%a+)$') or 'none')
  end
  table.insert(colors, 'none')
end
return colors
"""


def packaged(project, output, program=(sys.executable, "-m", "gig_lsp")):
    """The plugin of a project's first language."""
    name = tomllib.loads((project / "gig.toml").read_text(encoding="utf-8"))["language"][0]["name"]
    subprocess.run([*program, "package", name, "--output", output], cwd=project, check=True)
    [plugin] = output.glob("*.nvim")
    return plugin.rename(output / "plugin")


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    return packaged(AWKWARD, tmp_path_factory.mktemp("awkward"))


def differences(editor, path):
    """The characters that are not blank, and those that the syntax file colours unlike the server."""
    text, wanted = server_colors(path)
    found = editor.nvim.exec_lua(SYNTAX_COLORS)
    ink = [each for each in zip(text, wanted, found, strict=False) if not each[0].isspace()]
    return ink, [each for each in ink if each[1] != each[2]]


def tokens_at(editor, row, column):
    return [
        each["type"] for each in editor.lua("vim.lsp.semantic_tokens.get_at_pos(0, ...)", row, column) or ()
    ]


def test_the_syntax_file_has_the_servers_colours_before_any_server(start, awkward, tmp_path):
    editor = start(others=[awkward], path=tmp_path / "nothing")
    editor.lua("vim.lsp.config('gig', { cmd = { 'nothing' } })")
    editor.edit(str(AWKWARD / "a.odd"))
    ink, wrong = differences(editor, AWKWARD / "a.odd")
    assert (len(ink) > 200, wrong) == (True, [])

    filetype = editor.options("filetype")[0]
    editor.nvim.vars["markdown_fenced_languages"] = [f"odd={filetype}"]
    editor.write("a.md", "let\n```odd\nlet\n```\n")
    editor.edit("a.md")
    names = [editor.nvim.eval(f"synIDattr(synID({row}, 1, 1), 'name')") for row in (1, 3)]
    assert [name.endswith("_keyword") for name in names] == [False, True]


@pytest.mark.slow
@pytest.mark.parametrize("name", CORPUS_NAMES)
def test_the_syntax_file_of_a_real_language_is_near_the_servers_colours(start, tmp_path, name):
    editor = start(others=[packaged(corpus_folder(name), tmp_path / "out")], path=tmp_path / "nothing")
    editor.lua("vim.lsp.config('gig', { cmd = { 'nothing' } })")
    total = wrong = 0
    for path in sorted((corpus_folder(name) / "samples").iterdir())[:12]:
        if path.stat().st_size < 10_000:
            editor.edit(str(path))
            counts = [len(each) for each in differences(editor, path)]
            total, wrong = total + counts[0], wrong + counts[1]
    print(f"{name}: {1 - wrong / total:.1%} of {total} characters")
    assert wrong < total * 0.2


def test_a_package_serves_its_files_anywhere_unless_a_project_claims_them(start, awkward, folder):
    editor = start(others=[awkward])
    editor.edit("odd.txt")
    assert editor.servers() == 0
    (folder / "odd").mkdir()
    for name in ("a.odder", "Oddfile", "odd/a.txt"):
        editor.write(name, "let a = 1\n")
        editor.open(name)
        editor.until(editor.diagnostics)
        assert editor.status() == 'Odd "]]<&> é'
    editor.until(lambda: tokens_at(editor, 0, 0), ["keyword"])
    filetype = editor.options("filetype")

    editor.write("gig.toml", '[[language]]\nname = "sums"\ngrammar = "arithmetic"\nfiles = ["*.txt"]\n')
    editor.until(lambda: editor.options("filetype", "commentstring"), ["sums", "# %s"])
    (folder / "gig.toml").unlink()
    editor.until(lambda: editor.options("filetype", "commentstring"), [*filetype, "-- %s"])


def test_a_package_named_like_one_of_neovims_filetypes_leaves_that_alone(start, tmp_path):
    (tmp_path / "gig.toml").write_text('[[language]]\nname = "sql"\ngrammar = "json"\nfiles = ["*.mine"]\n')
    plugin = packaged(tmp_path, tmp_path / "out")
    (tmp_path / "gig.toml").unlink()
    editor = start(others=[plugin])
    for name, syntax in (("a.mine", "gig-sql"), ("a.sql", "sql")):
        editor.edit(name)
        assert editor.lua("{ vim.bo.filetype, vim.b.current_syntax }") == [syntax, syntax]


def test_a_package_says_that_it_needs_our_plugin(start, awkward, tmp_path):
    shutil.copytree(Path(__file__).parents[2] / "editors/nvim/lua", tmp_path / "old" / "lua")
    (tmp_path / "old/lua/gig/packages.lua").unlink()
    [notice] = start(plugin=tmp_path / "old", others=[awkward]).notices()
    assert "needs gig-lsp's own Neovim plugin" in notice


@pytest.mark.slow
def test_a_lone_file_of_a_real_language_with_no_python_and_no_server_on_path(start, tmp_path):
    if "GIG_TEST_DIST" not in os.environ:
        pytest.skip("needs what `make dist` builds: run `make test-slow`")
    [archive] = Path(os.environ["GIG_TEST_DIST"]).glob("*.nvim.tar.gz")
    installed = tmp_path / ".local/share/nvim/site/pack/gig/start"
    with tarfile.open(archive) as files:
        files.extractall(installed, filter="data")
    project = tmp_path / "project"
    project.mkdir()
    shutil.copy(corpus_folder("ros_idl") / "grammar.lark", project)
    config = (corpus_folder("ros_idl") / "gig.toml").read_text()
    (project / "gig.toml").write_text(config.replace("samples/*", "*.idl"))
    plugin = packaged(project, tmp_path / "out", [installed / "gig-lsp/server/gig-lsp"])
    shutil.rmtree(project)

    editor = start(plugin=installed / "gig-lsp", others=[plugin], path=tmp_path / "nothing")
    editor.write("a.idl", "struct Point { double x; };\nstruct Line { Point start; };\nconst long N = 1\n")
    editor.open("a.idl")
    assert [editor.status(), *editor.options("filetype")] == ["ros_idl", "ros_idl"]
    assert editor.nvim.eval("synIDattr(synID(1, 1, 1), 'name')").endswith("_keyword")
    editor.until(lambda: tokens_at(editor, 0, 0), ["keyword"])
    [message] = editor.until(editor.diagnostics)
    assert "`;`" in message
    editor.burst("Ggcc")
    assert editor.text().endswith("// const long N = 1")
    editor.until(editor.diagnostics, [])
    editor.type("2G0fP<C-]>")
    editor.until(lambda: editor.nvim.current.window.cursor, lambda at: tuple(at) == (1, 7))
