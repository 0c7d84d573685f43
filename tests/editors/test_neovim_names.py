"""Go to definition, references and rename by Neovim's usual keys, where the name rules are guessed."""

import shutil
from pathlib import Path

import pytest

SHOP = Path(__file__).parent / "shop"
RULES = """
[language.names]
report = ["unknown-name"]
rules = '(function "fn" . (_) @ignore ["(" ","] . (NAME) @parameter) @scope'
"""


@pytest.fixture
def editor(start, folder):
    shutil.copytree(SHOP, folder, dirs_exist_ok=True)
    editor = start()
    editor.open("orders.shop")
    editor.burst("0fxb")
    return editor


def place(editor):
    return editor.nvim.eval("[expand('%:t'), line('.'), col('.')]")


def rename(editor, name):
    editor.type("grn")
    editor.until(editor.nvim.funcs.getcmdprompt, "New Name: ")
    editor.type(f"<C-u>{name}<CR>")


def test_definition_and_references_cross_files(editor):
    editor.type("<C-]>")
    editor.until(lambda: place(editor), ["prices.shop", 1, 4])
    editor.until(editor.attached)
    editor.type("grr")
    found = editor.until(editor.nvim.funcs.getqflist)
    assert sorted(each["col"] for each in found) == [4, 25, 36]
    editor.type("<C-w>p<C-t>")
    editor.until(lambda: place(editor), ["orders.shop", 1, 25])


def test_a_guessed_rename_across_files_waits_for_a_yes(editor):
    editor.nvim.ui_attach(120, 40)  # with no screen, Neovim takes the default answer
    before = editor.text()
    for answer, text in (("n", before), ("y", before.replace("taxed", "gross"))):
        rename(editor, "gross")
        editor.answer(answer)
        editor.until(editor.text, text)
    editor.nvim.command("wall")
    assert (editor.folder / "prices.shop").read_text().startswith("fn gross(")


def test_a_refusal_says_why_and_a_sure_rename_is_not_asked_about(editor):
    rename(editor, "return")
    [notice] = editor.until(editor.notices)
    assert "`return`" in notice

    editor.write("gig.toml", (SHOP / "gig.toml").read_text() + RULES)
    editor.until(editor.diagnostics, lambda found: len(found) == 2)  # by these rules, no function is declared
    editor.burst("0f(l")
    rename(editor, "first")
    editor.until(editor.text, "fn total(first, b) { return taxed(first) + taxed(b); }")
