"""A real Neovim with the plugin, in a new folder."""

import os
import sysconfig
import time
from contextlib import suppress
from pathlib import Path

import pynvim
import pytest

PLUGIN = Path(__file__).resolve().parents[2] / "editors" / "nvim"
SCRIPTS = Path(sysconfig.get_path("scripts"))
PATIENCE_SECONDS = float(os.environ.get("GIG_TEST_PATIENCE_MS", 120_000)) / 1000

RECORD_NOTICES = "notices = {}; vim.notify = function(message) table.insert(notices, message) end"


class Editor:
    def __init__(self, folder, plugin):
        self.folder = folder
        command = [str(SCRIPTS / "nvim"), "--clean", "-n", "--embed", "--headless"]
        setup = ["--cmd", f"lua vim.opt.runtimepath:prepend([[{plugin}]]); {RECORD_NOTICES}"]
        self.nvim = pynvim.attach("child", argv=command + setup)
        self.nvim.command("set columns=120 lines=40 nomore")
        self.nvim.chdir(str(folder))

    def lua(self, expression, *arguments):
        return self.nvim.exec_lua(f"return {expression}", *arguments)

    def until(self, read, expected=bool):
        """Wait until `read()` equals, or satisfies, `expected`."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            # At a prompt, Neovim answers nothing else.
            found = "a prompt" if (blocked := self.nvim.api.get_mode()["blocking"]) else read()
            if not blocked and (expected(found) if callable(expected) else found == expected):
                return found
            assert time.monotonic() < deadline, f"Waited for {expected!r}, and found {found!r}"
            time.sleep(0.02)

    def write(self, name, text=""):
        (self.folder / name).write_text(text, encoding="utf-8")

    def edit(self, name):
        self.nvim.command(f"edit {self.nvim.funcs.fnameescape(name)}")

    def open(self, name):
        self.edit(name)
        self.until(self.attached)

    def type(self, keys):
        self.nvim.input(keys)

    def attached(self, name=None):
        buffer = self.nvim.funcs.bufnr(name) if name else 0
        return self.lua("#vim.lsp.get_clients({ name = 'gig', bufnr = ... }) > 0", buffer)

    def servers(self):
        return self.lua("#vim.lsp.get_clients({ name = 'gig', _uninitialized = true })")

    def text(self):
        return "\n".join(self.nvim.current.buffer[:])

    def diagnostics(self, name=None):
        buffer = self.nvim.funcs.bufnr(name) if name else 0
        return [found["message"] for found in self.lua("vim.diagnostic.get(...)", buffer)]

    def hints(self):
        return [found["inlay_hint"]["label"] for found in self.lua("vim.lsp.inlay_hint.get({ bufnr = 0 })")]

    def menu(self):
        return [item["abbr"] for item in self.nvim.funcs.complete_info(["items"])["items"]]

    def window_text(self, condition):
        """The text of the window `w` for which the Lua condition holds, or an empty string."""
        return self.lua(
            f"vim.iter(vim.api.nvim_list_wins()):filter(function(w) return {condition} end):map(function(w)"
            "  return table.concat(vim.api.nvim_buf_get_lines(vim.fn.winbufnr(w), 0, -1, false), '\\n')"
            " end):join('')"
        )

    def structure(self):
        return self.window_text("vim.w[w].gig_structure ~= nil")

    def graph(self):
        return self.window_text("vim.bo[vim.fn.winbufnr(w)].filetype == 'giggraph'")

    def notices(self):
        return self.lua("notices")

    def health(self):
        self.nvim.command("checkhealth gig")
        return self.until(self.text, lambda text: "Server" in text)


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts editors that see none of the user's own files."""
    folder = tmp_path / "my projé"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(tmp_path))
    for kind in ("CONFIG", "DATA", "STATE", "CACHE"):
        monkeypatch.delenv(f"XDG_{kind}_HOME", raising=False)
    editors = []

    def started(plugin=PLUGIN, path=SCRIPTS):
        monkeypatch.setenv("PATH", str(path))
        editors.append(Editor(folder, plugin))
        return editors[-1]

    yield started
    errors = []
    for editor in editors:
        editor.type("<Esc><Esc>")
        messages = editor.nvim.command_output("messages")
        errors += [messages] if "Error" in messages or "stack traceback" in messages else []
        with suppress(EOFError):
            editor.nvim.quit()
        editor.nvim.close()
    assert not errors


@pytest.fixture
def editor(start):
    return start()
