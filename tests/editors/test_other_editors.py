"""The set-ups in docs/other-editors.md, each in its real editor."""

import os
import re
import shutil
import subprocess
import sysconfig
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

PAGE = Path(__file__).parents[2] / "docs" / "other-editors.md"
SHOP = Path(__file__).parent / "shop"
TEXT = "fn one() { return 1; }\nfn two() { return one() }\n"

IN_EMACS = """
(require 'flymake)
(find-file "a.my")
(run-hooks 'post-command-hook)
(flymake-start)
(while (not (flymake-diagnostics)) (accept-process-output nil 0.1) (flymake-start))
(search-forward "return o")
(xref-find-definitions (xref-backend-identifier-at-point (xref-find-backend)))
(write-region
 (format "%s\\n%d:%d" (flymake-diagnostic-text (car (flymake-diagnostics)))
         (line-number-at-pos) (1+ (current-column)))
 nil "found")
"""
IN_VIM = """
edit a.my
ALELint
while empty(ale#engine#GetLoclist(bufnr())) | sleep 100m | endwhile
call search('return \\zsone')
ALEGoToDefinition
while line('.') == 2 | sleep 100m | endwhile
call writefile([ale#engine#GetLoclist(bufnr())[0].text, line('.') . ':' . col('.')], 'found')
qall!
"""
HAS_ALE = "if exists(':ALELint') | qall | endif"
EDITORS = {
    "elisp": (
        ["emacs", "--batch", "-f", "package-initialize", "-l", "./script"],
        ["emacs", "--batch", "-f", "package-initialize", "-l", "eglot"],
        IN_EMACS,
    ),
    "vim": (
        ["vim", "-Nes", "-i", "NONE", "-u", "NORC", "-S", "script"],
        ["vim", "-Nes", "-i", "NONE", "-u", "NORC", "-c", "packadd ale", "-c", HAS_ALE, "-c", "cquit"],
        IN_VIM,
    ),
}
"""By the language of the set-up: how to run a script, how to look for the client, and the script."""


@pytest.fixture
def options(tmp_path):
    """For running an editor in a project, with a home of its own."""
    shutil.copy(SHOP / "shop.lark", tmp_path)
    (tmp_path / "gig.toml").write_text((SHOP / "gig.toml").read_text().replace("*.shop", "*.my"))
    (tmp_path / "a.my").write_text(TEXT)
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    home = {"HOME": str(tmp_path), "XDG_CONFIG_HOME": str(tmp_path / ".config")}
    return {
        "cwd": tmp_path,
        "env": os.environ | home | {"PATH": path},
        "stdin": subprocess.DEVNULL,
        "timeout": 120,
    }


def set_up(kind):
    [setup] = re.findall(f"```{kind}\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    return setup


@pytest.mark.parametrize("kind", EDITORS)
def test_a_diagnostic_and_a_definition(tmp_path, options, kind):
    command, probe, steps = EDITORS[kind]
    if not shutil.which(command[0]) or subprocess.run(probe, **options).returncode:
        pytest.skip(f"{command[0]} or its LSP client is not installed")
    (tmp_path / "script").write_text(set_up(kind) + steps)
    subprocess.run(command, **options)
    message, place = (tmp_path / "found").read_text().splitlines()
    assert ("`;`" in message, place) == (True, "1:4")


def test_a_diagnostic_and_a_definition_in_helix(tmp_path, options):
    """It takes no script, so it is typed into, in a terminal."""
    if not (shutil.which("hx") and shutil.which("tmux")):
        pytest.skip("hx or tmux is not installed")
    (tmp_path / ".config/helix").mkdir(parents=True)
    (tmp_path / ".config/helix/languages.toml").write_text(set_up("toml"))

    def tmux(*arguments):
        command = ["tmux", "-u", "-S", "terminal", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True, **options).stdout

    def await_screen(text):
        deadline = time.monotonic() + options["timeout"]
        while text not in (screen := tmux("capture-pane", "-p")):
            assert time.monotonic() < deadline, screen
            time.sleep(0.1)

    tmux("new-session", "-d", "-x", "120", "-y", "20", "hx a.my")
    try:
        await_screen("● 1")
        tmux("send-keys", "]d")
        await_screen("`;`")
        tmux("send-keys", "Fo;gd")
        await_screen(" 1:4")
    finally:
        tmux("kill-server")
