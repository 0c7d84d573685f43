"""The set-ups in docs/other-editors.md, each in its real editor."""

import os
import re
import shutil
import subprocess
import sysconfig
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
EDITORS = {
    "elisp": (
        ["emacs", "--batch", "-f", "package-initialize", "-l", "./script"],
        ["emacs", "--batch", "-f", "package-initialize", "-l", "eglot"],
        IN_EMACS,
    ),
    "vim": (
        ["vim", "-Nes", "-i", "NONE", "-u", "NORC", "-S", "script"],
        ["vim", "-Nes", "-i", "NONE", "-u", "NORC", "-c", "packadd ale", "-c", "qall"],
        IN_VIM,
    ),
}
"""By the language of the set-up: how to run a script, how to look for the client, and the script."""


@pytest.mark.parametrize("kind", EDITORS)
def test_a_diagnostic_and_a_definition(tmp_path, kind):
    command, probe, steps = EDITORS[kind]
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    options = {
        "cwd": tmp_path,
        "env": os.environ | {"HOME": str(tmp_path), "PATH": path},
        "stdin": subprocess.DEVNULL,
        "timeout": 120,
    }
    if not shutil.which(command[0]) or subprocess.run(probe, **options).returncode:
        pytest.skip(f"{command[0]} or its LSP client is not installed")
    shutil.copy(SHOP / "shop.lark", tmp_path)
    (tmp_path / "gig.toml").write_text((SHOP / "gig.toml").read_text().replace("*.shop", "*.my"))
    (tmp_path / "a.my").write_text(TEXT)
    [setup] = re.findall(f"```{kind}\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "script").write_text(setup + steps)
    subprocess.run(command, **options)
    message, place = (tmp_path / "found").read_text().splitlines()
    assert ("`;`" in message, place) == (True, "1:4")
