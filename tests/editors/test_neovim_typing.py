"""What a user sees while typing in real Neovim."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

GRAMMAR = """\
start: stmt*
stmt: "let" NAME "=" INT ";"
%import common (INT, WS)
%import common.CNAME -> NAME
%ignore WS
"""


def test_a_diagnostic_comes_and_goes_and_the_float_follows_insert_mode(editor):
    editor.open("sum.arith")
    editor.type("i1 +")
    editor.until(editor.diagnostics, ["Missing a term after `+`."])
    editor.until(editor.hints, ["⟨term⟩"])
    editor.until(editor.structure, lambda text: "right: ⟨" in text and "Path:" in text)
    assert editor.lua("#vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { type = 'virt_text' })") > 0

    editor.type(" 27")
    editor.until(editor.diagnostics, [])
    editor.until(editor.structure, lambda text: "27" in text and "⟨" not in text)
    editor.type("<BS><BS>")
    editor.until(editor.diagnostics, ["Missing a term after `+`."])
    editor.type("<C-c>")
    editor.until(editor.structure, "")

    editor.type("0K")
    editor.until(lambda: editor.window_text("vim.w[w]['textDocument/hover']"), lambda text: "Rule" in text)


def test_the_float_is_about_what_was_typed_before_a_closer_and_can_be_turned_off(editor):
    editor.open("sum.arith")
    editor.type("i2 × (3 ×")
    editor.until(editor.structure, lambda text: '"×"  ◀' in text and "right: ⟨" in text)

    editor.type("<Cmd>GigStructure<CR> 1 +")
    editor.until(editor.hints, ["⟨term⟩"])
    assert editor.structure() == ""
    editor.type("<Cmd>GigStructure<CR>")
    editor.until(editor.structure, lambda text: "right: ⟨" in text)


def rows_shared_with_the_float(editor):
    """Which of the cursor's and the menu's rows it is on. None until it shows the latest text."""
    return editor.nvim.exec_lua("""
        vim.cmd.redraw()
        local menu = vim.fn.pum_getpos()
        for _, window in ipairs(vim.api.nvim_list_wins()) do
          if vim.w[window].gig_structure == vim.b.changedtick and menu.row then
            local top = vim.api.nvim_win_get_position(window)[1]
            local rows = { vim.fn.winline() - 1, menu.row, menu.row + menu.height - 1 }
            local bottom = top + vim.api.nvim_win_get_height(window) + 1
            return vim.tbl_filter(function(row) return top <= row and row <= bottom end, rows)
          end
        end
    """)


@pytest.mark.slow
def test_in_a_narrow_window_the_float_covers_neither_the_cursors_line_nor_the_menu(editor):
    editor.nvim.command("set columns=40")
    editor.write("long.english", "she gave me an apple\n" * 60)
    editor.open("long.english")
    for keys, word in (("ggOshe gave me an ap", "apple"), ("<Esc>Goshe gave me a ro", "robin")):
        editor.type(keys)
        editor.until(editor.menu, lambda words, word=word: word in words)
        editor.until(lambda: rows_shared_with_the_float(editor), [])


def test_options_turn_off_what_the_plugin_turns_on(start):
    editor = start()
    editor.nvim.command("let g:gig_structure = v:false | let g:gig_completion = 0")
    editor.nvim.command("lua vim.g.gig_inlay_hints, vim.g.gig_live_diagnostics = false, false")
    editor.open("a.english")
    editor.type("ishe ga")
    editor.until(editor.diagnostics)
    assert (editor.structure(), editor.menu(), editor.hints()) == ("", [], [])
    assert editor.lua("vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { type = 'virt_text' })") == []


def test_the_graph_follows_keys_and_the_cursor_and_leads_back_to_the_text(editor):
    editor.write("sum.arith", "11 + 22\n")
    editor.open("sum.arith")
    editor.type(":GigGraph<CR>A *")
    editor.until(editor.graph, lambda text: "right: ⟨" in text)
    editor.type(" 33<Esc>0")
    window = next(window for window in editor.nvim.windows if window.buffer.name == "gig://graph")
    editor.until(lambda: window.buffer[window.cursor[0] - 1], lambda line: "11" in line)
    editor.until(editor.graph, lambda text: "33" in text and "⟨" not in text)

    assert "Undone" not in editor.graph()
    editor.type("A<BS><BS>")
    editor.until(editor.graph, lambda text: "Undone: " in text and "3" in text.split("Undone: ")[1])
    editor.type("33<Esc>0")
    editor.until(editor.graph, lambda text: "33" in text and "Undone" not in text)

    editor.type("<C-w>l/22<CR><CR>")
    editor.until(lambda: (editor.text(), editor.nvim.current.window.cursor), ("11 + 22 * 33", (1, 5)))
    editor.type("<C-w>lq")
    editor.until(editor.graph, "")
    editor.type(":GigGraph<CR>")
    editor.until(editor.graph, lambda text: "33" in text)


def test_the_graph_steps_through_the_readings(editor):
    editor.write("gig.toml", '[[language]]\nname = "sum"\ngrammar = "sum.lark"\nfiles = ["*.sum"]\n')
    editor.write("sum.lark", '?start: start "+" start | "1"\n%ignore "\\n"')
    editor.write("a.sum", "1+1+1\n")
    editor.open("a.sum")
    editor.type(":GigGraph<CR>")
    editor.until(editor.graph, lambda text: "Reading 1 of 2" in text)
    first = editor.graph().split("\n")[:-1]
    editor.type("<C-w>l]r")
    editor.until(editor.graph, lambda text: "Reading 2 of 2" in text)
    assert editor.graph().split("\n")[:-1] != first
    editor.type("<C-w>hA+1<Esc>")
    editor.until(editor.graph, lambda text: "Reading 1 of 5" in text)
    editor.type("<C-w>l[r")
    editor.until(editor.graph, lambda text: "Reading 5 of 5" in text)
    editor.type("q")
    editor.until(editor.graph, "")


def test_from_a_lark_grammar_to_a_language(editor):
    editor.write("my.lark", GRAMMAR)
    server = Path(sysconfig.get_path("scripts"), "gig-lsp")
    subprocess.run([server, "init", "my.lark", "--files", "*.my"], cwd=editor.folder, check=True)
    editor.open("first.my")

    editor.type("ile")
    editor.until(editor.menu, ["let"])
    editor.type("<C-n><C-y>")
    editor.until(editor.text, lambda text: text.startswith("let ") and text.endswith(";"))
    editor.type("größe")
    editor.until(editor.text, lambda text: text.startswith("let größe ="))

    editor.type("<Esc>cclet a = 1")
    editor.until(editor.hints, ["⟨;⟩"])
    editor.until(editor.diagnostics, lambda messages: len(messages) == 1 and "`;`" in messages[0])
    editor.lua("rawset(vim.ui, 'select', function(actions, _, choose) choose(actions[1]) end) and 0")
    editor.type("<Esc>gra")
    editor.until(editor.text, "let a = 1;")
    editor.until(editor.diagnostics, [])

    editor.type(":GigGraph<CR>oprint a;<Esc>")
    editor.until(editor.graph, lambda text: "stmt" in text and "print" in text)
    editor.until(editor.diagnostics)

    editor.nvim.command("split my.lark")
    editor.until(editor.attached)
    editor.type('2GA | "print" NAME ";"<Esc>')
    editor.until(lambda: editor.diagnostics("first.my"), [])
    assert editor.nvim.current.buffer.options["modified"]


def test_the_demo_prints_hovers_and_diagnostics_without_a_terminal(tmp_path):
    demo = Path(__file__).resolve().parents[2] / "editors" / "nvim" / "demo.py"
    environment = {**os.environ, "XDG_STATE_HOME": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, demo], stdin=subprocess.DEVNULL, env=environment, encoding="utf-8"
    )
    steps = printed.split("Typed: ")
    assert "right: ⟨" in steps[2] and "Diagnostics: Missing a term after `+`." in steps[2]
    assert [number for number, step in enumerate(steps) if "Undone: " in step] == [5]
    assert "Path:" in steps[-1] and "Diagnostics: none" in steps[-1]
