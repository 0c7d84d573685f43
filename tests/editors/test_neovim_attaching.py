"""Which buffers the plugin attaches to, and what it says when the server is missing."""

import os
import shutil
import signal
import sysconfig
from pathlib import Path

import pytest

PLUGIN = Path(__file__).resolve().parents[2] / "editors" / "nvim"
SERVER = Path(sysconfig.get_path("scripts"), "gig-lsp")


def claim(glob, table="language"):
    return f'[[{table}]]\nname = "sums"\ngrammar = "arithmetic"\nfiles = ["{glob}"]\n'


@pytest.fixture
def clone_without_server(tmp_path):
    clone = tmp_path / "a clone"
    (clone / "gig_lsp").mkdir(parents=True)
    shutil.copytree(PLUGIN, clone / "editors" / "nvim")
    return clone


@pytest.mark.parametrize(
    ("name", "table"), [("gig.toml", "language"), ("pyproject.toml", "tool.gig-lsp.language")]
)
def test_a_claimed_file_is_attached_whatever_its_filetype_and_others_are_not(editor, name, table):
    editor.write(name, claim("sum*.py", table))
    editor.write("sum.py", "1 +\n")
    editor.edit("other.py")
    editor.open("sum.py")
    editor.until(editor.diagnostics, ["Missing a term after `+`."])
    assert editor.lua("{ vim.bo.filetype, vim.b.gig_language }") == ["python", "sums"]
    assert not editor.attached("other.py")

    editor.nvim.command("saveas renamed.py")
    editor.until(editor.diagnostics, [])
    assert not editor.attached()
    editor.nvim.command("saveas sum2.py")
    editor.until(editor.diagnostics, ["Missing a term after `+`."])
    editor.nvim.command("edit!")
    editor.type("A 2 *")
    editor.until(editor.structure, lambda text: "right: ⟨" in text)


def test_the_server_starts_only_once_there_is_a_gig_toml_and_follows_its_changes(start):
    editor = start()
    editor.write("pyproject.toml", '[project]\nname = "other"\n')
    editor.write("a.one", "1 +\n")
    editor.edit("a.two")
    editor.edit("a.one")
    assert editor.servers() == 0

    editor.write("gig.toml", claim("*.one"))
    editor.nvim.command("doautocmd FocusGained")
    editor.until(editor.diagnostics)

    editor.write("gig.toml", claim("*.two"))
    editor.until(lambda: (editor.attached("a.one"), editor.attached("a.two")), (False, True))
    assert (editor.diagnostics(), editor.servers()) == ([], 1)


def test_the_plugin_knows_the_files_of_every_bundled_language(editor):
    from gig_lsp.grammar.loading import BUNDLED

    globs = {glob: name for name, globs in BUNDLED.items() for glob in globs}
    assert {f"*.{end}": name for end, name in editor.lua("require('gig.project').filetypes").items()} == globs


def test_a_missing_server_is_reported_once_with_the_way_to_install_it(start, clone_without_server, tmp_path):
    editor = start(plugin=clone_without_server / "editors" / "nvim", path=tmp_path / "nothing")
    editor.edit("a.arith")
    editor.edit("b.arith")
    [notice] = editor.until(editor.notices)
    assert f"pipx install '{clone_without_server}'" in notice
    assert "ERROR gig-lsp was not found" in editor.health()

    (tmp_path / ".local" / "bin").mkdir(parents=True)
    (tmp_path / ".local" / "bin" / "gig-lsp").symlink_to(SERVER)
    editor.nvim.command("GigRestart")
    editor.until(lambda: editor.attached("a.arith") and editor.attached("b.arith"))


def test_a_server_that_dies_is_reported_and_can_be_restarted(start):
    editor = start()
    starter = editor.folder / "starter"
    starter.write_text(f'#!/bin/sh\necho $$ > "{starter}.pid"\nexec "{SERVER}"\n')
    starter.chmod(0o755)
    editor.lua("vim.lsp.config('gig', { cmd = { ... } })", str(starter))
    editor.open("a.arith")
    os.kill(int(Path(f"{starter}.pid").read_text()), signal.SIGKILL)
    editor.until(editor.notices, lambda notices: any(":GigRestart" in notice for notice in notices))
    editor.until(editor.status, "arithmetic (stopped)")
    editor.nvim.command("GigRestart")
    editor.until(editor.status, "arithmetic")
    editor.type("i1 +")
    editor.until(editor.structure, lambda text: "right: ⟨" in text)


def test_checkhealth_says_why_each_file_is_attached_or_not(editor):
    editor.write("gig.toml", claim("*.one"))
    editor.edit("a.two")
    editor.open("a.one")
    health = editor.health()
    assert "OK gig-lsp" in health and "a.one is attached, as sums" in health
    assert "a.two is not attached: no language in" in health


def test_the_help_has_every_command_and_its_tags_are_current(editor, tmp_path):
    commands = [name for name in editor.nvim.api.get_commands({}) if name.startswith("Gig")]
    assert len(commands) == 3
    for command in commands:
        editor.nvim.command(f"help :{command}")
    shutil.copy(PLUGIN / "doc" / "gig.txt", tmp_path)
    editor.nvim.command(f"helptags {tmp_path}")
    assert (tmp_path / "tags").read_text() == (PLUGIN / "doc" / "tags").read_text()
