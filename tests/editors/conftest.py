"""A real Neovim with the plugin, in a new folder."""

import os
import re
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

# A slow machine must not make the plugin give up on an answer.
BE_PATIENT = f"require('gig.waiting').patience = {PATIENCE_SECONDS * 1000:.0f}"
AWAIT_ANSWERS = """
local client = require('gig.attach').client()
local function is_quiet() return next(client.requests) == nil end
return vim.wait(..., is_quiet, 1) and not require('gig.indent').is_pending()
"""
MARKS = """
local namespace = vim.api.nvim_get_namespaces()[...]
vim.cmd.redraw()
return namespace and vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }) or {}
"""
DEFINE_RESET = """
local options = {}
for name in pairs(vim.api.nvim_get_all_options_info()) do
  options[name] = vim.go[name]
end
function reset()
  vim.snippet.stop()
  vim.cmd('silent %bwipeout! | messages clear')
  for name, value in pairs(options) do
    if vim.go[name] ~= value then vim.o[name] = value end
  end
  for _, name in ipairs(vim.fn.getcompletion('g:gig_', 'var')) do
    vim.g[name:sub(3)] = nil
  end
end
"""

BLOCKS = r"""
start: stmt*
stmt: "let" NAME "=" expr ";" | "when" expr "do" stmt* "end" | NAME "{" stmt* "}"
?expr: atom | expr "+" atom
?atom: NAME | INT | STRING | "(" expr ")" | "[" [expr ("," expr)*] "]"
NAME: /[a-z][a-z0-9_-]*/
COMMENT: /--[^\n]*/
%import common (INT, WS, C_COMMENT)
%import common.ESCAPED_STRING -> STRING
%ignore WS
%ignore COMMENT
%ignore C_COMMENT
"""


class Editor:
    def __init__(self, folder, plugin, others):
        self.folder = folder
        command = [str(SCRIPTS / "nvim"), "--clean", "-n", "--embed", "--headless"]
        setup = ["--cmd", f"lua vim.opt.runtimepath:prepend([[{plugin}]]); {RECORD_NOTICES}; {BE_PATIENT}"]
        setup += [
            word for other in others for word in ("--cmd", f"lua vim.opt.runtimepath:prepend([=[{other}]=])")
        ]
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

    def press(self, keys):
        """Type as a person does, who sees all that each key brings up before pressing the next."""
        for key in re.findall(r"<[\w-]+>|.", keys):
            self.type(key)
            self.until(lambda: self.nvim.exec_lua(AWAIT_ANSWERS, PATIENCE_SECONDS * 1000))

    def answer(self, key):
        """Wait for a question, and answer it."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.nvim.api.get_mode()["mode"] != "r?":
            assert time.monotonic() < deadline, "Waited for a question"
            time.sleep(0.02)
        self.type(key)

    def open_blocks(self, text="", name="a.blk", settings=""):
        """Open a text in a small Lark language with comments, strings, brackets and `end`."""
        self.write("blocks.lark", BLOCKS)
        self.write("gig.toml", f'[[language]]\ngrammar = "blocks.lark"\nfiles = ["a.*", "b.*"]\n{settings}')
        self.write(name, text)
        self.open(name)

    def burst(self, keys):
        """Send the keys all at once, and wait until the last has had its effect."""
        self.nvim.vars["done"] = 0
        self.type(f"{keys}<Esc><Cmd>let g:done = 1<CR>")
        self.until(lambda: self.nvim.vars["done"])

    def check(self, keys, text):
        """See that in an empty buffer the keys give the text."""
        self.burst(f'<Esc>gg"_dG{keys}')
        assert self.text() == text

    def options(self, *names):
        return [self.nvim.eval(f"&{name}") for name in names]

    def marks(self, namespace):
        return self.nvim.exec_lua(MARKS, namespace)

    def status(self):
        return self.lua("require('gig').status()")

    def bar(self):
        return self.lua("vim.api.nvim_eval_statusline(vim.wo.winbar, { use_winbar = true }).str").strip()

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

    def errors(self):
        self.type("<Esc><Esc>")
        self.until(self.nvim.funcs.mode, "n")
        messages = self.nvim.command_output("messages")
        return messages if "Error" in messages or "stack traceback" in messages else ""

    def quit(self):
        with suppress(EOFError):
            self.nvim.quit()
        self.nvim.close()


def launch(home, folder, plugin=PLUGIN, path=SCRIPTS, others=()):
    """An editor that sees none of the user's own files."""
    with pytest.MonkeyPatch.context() as environment:
        environment.setenv("HOME", str(home))
        environment.setenv("PATH", str(path))
        for kind in ("CONFIG", "DATA", "STATE", "CACHE"):
            environment.delenv(f"XDG_{kind}_HOME", raising=False)
        return Editor(folder, plugin, others)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "my projé").mkdir()
    return tmp_path / "my projé"


@pytest.fixture
def start(tmp_path, folder):
    """Starts editors of the test's own, with no server running yet."""
    editors = []

    def started(**where):
        editors.append(launch(tmp_path, folder, **where))
        return editors[-1]

    yield started
    errors = [editor.errors() for editor in editors]
    for editor in editors:
        editor.quit()
    assert not any(errors)


@pytest.fixture(scope="session")
def shared_editor(tmp_path_factory):
    """Starting the server costs more than most tests do."""
    home = tmp_path_factory.mktemp("home")
    editor = launch(home, home)
    editor.nvim.exec_lua(DEFINE_RESET)
    yield editor
    editor.quit()


@pytest.fixture
def editor(shared_editor, folder):
    shared_editor.folder = folder
    shared_editor.nvim.chdir(str(folder))
    yield shared_editor
    errors = shared_editor.errors()
    shared_editor.lua("reset()")
    assert not errors
