"""In place of a filetype plugin: comments, words, pairs, indentation, folds and colours."""

OPTIONS = (
    *("filetype", "commentstring", "comments", "iskeyword", "matchpairs", "indentexpr", "shiftwidth"),
    *("expandtab", "completeopt", "foldmethod", "foldlevel", "signcolumn", "winbar"),
)
COLOUR_OF_EACH_WORD = """
vim.cmd.redraw()
local colours = {}
for column, word in vim.api.nvim_get_current_line():gmatch('()(%a+)') do
  local token = vim.inspect_pos(0, 0, column - 1).semantic_tokens[1]
  local group = token and vim.api.nvim_get_hl(0, { name = token.opts.hl_group, link = false })
  table.insert(colours, group and group.fg or 0)
end
return colours
"""


def test_comments_and_words_come_from_the_grammar_and_all_is_undone_on_detach(editor):
    before = editor.options(*OPTIONS)
    editor.open_blocks("let my-name = 1;\n")
    assert (editor.options("filetype"), editor.status()) == (["blocks"], "blocks")
    editor.type("wciwx<Esc>gcc")
    editor.until(editor.text, "-- let x = 1;")
    editor.type("gcc")
    editor.until(editor.text, "let x = 1;")

    editor.write("gig.toml", "")
    editor.until(editor.attached, False)
    assert editor.options(*OPTIONS) == before
    editor.check('i("', '("')


def test_bundled_languages_have_their_comments(editor):
    for name, comment in {"a.arith": "#", "a.english": "#", "a.gig": "#", "a.lark": "//"}.items():
        editor.open(name)
        assert editor.options("commentstring") == [f"{comment} %s"]


def test_the_characters_of_a_word_are_read_from_any_regular_expression(editor):
    for regex, punctuation in {
        r"[A-Za-z_\u00c0-\uffff][A-Za-z0-9_\-]*": "-_",
        r"\$?\w+(?:-\w{1,9})*'?": "$'-_",
        r"[^\W\d][\w.]*": "._",
        r"[+-/\]]+": "+,-./]",
    }.items():
        assert bytes(editor.lua("require('gig.word').punctuation(...)", regex)).decode() == punctuation


def test_a_filetype_keeps_its_own_settings_and_colours(editor):
    editor.nvim.command("set foldmethod=indent")
    editor.open_blocks("let a = 1;\n", "a.py", 'colors = { INT = "macro" }')
    assert editor.options("filetype", "commentstring", "foldmethod") == ["python", "# %s", "indent"]
    assert "python" in editor.options("indentexpr")[0]
    tokens = "vim.iter({ 0, 8 }):map(function(at) return #vim.lsp.semantic_tokens.get_at_pos(0, 0, at) end)"
    editor.until(lambda: editor.lua(f"{tokens}:totable()"), [0, 1])

    editor.nvim.command("set filetype=")
    editor.until(lambda: editor.options("filetype", "commentstring"), ["blocks", "-- %s"])
    editor.until(lambda: editor.lua(f"{tokens}:totable()"), [1, 1])


def test_brackets_and_quotes_close_and_are_typed_over_unless_a_plugin_sees_to_it(editor):
    editor.open_blocks()
    editor.check('ilet a = [("', 'let a = [("")]')
    editor.check('ilet a = [("b\\"", 1)];', 'let a = [("b\\"", 1)];')
    editor.check('ilet a = ("<BS><BS>1', "let a = 1")
    editor.check('ilet a = "(', 'let a = "("')
    editor.check('i-- a "(', '-- a "(')
    editor.check('i/* a<CR>"(', '/* a\n"(')
    editor.check("ia {<CR>-- }", "a {\n    -- }\n}")
    editor.check("ia<Left>(", "(a")
    editor.check("i(a)<Esc>i)", "(a))")
    editor.check("A(c) + [d<Esc>.", "(c) + [d](c) + [d]")
    editor.nvim.command("iabbrev <buffer> lt let")
    editor.check("ilt(<Esc>olt<CR>", "let()\nlet\n")

    editor.nvim.command("inoremap <buffer> ( (!)")
    editor.check("i[(", "[(!)")


def test_lines_are_indented_however_they_are_opened(editor):
    editor.open_blocks()
    editor.check("ia {<CR>let b = 1;", "a {\n    let b = 1;\n}")
    editor.check("ia {<CR><CR>b {<CR>}<CR>}", "a {\n\n    b {\n    }\n}")
    editor.check("ia {<CR>let b = [<CR>1];", "a {\n    let b = [\n        1];\n}")
    editor.check("ia { let b = 1;<CR>let c = 2;", "a { let b = 1;\n    let c = 2;\n}")
    editor.check("ilet b = [1,<CR>2];", "let b = [1,\n         2];")
    editor.check("i  a {}<Esc>0i<CR><CR>", "\n\n  a {}")
    nested = "when a do\n    ending {}\nend"
    editor.check("iwhen a do<CR>ending {}<CR>end", nested)
    editor.check("iwhen a do<CR>end<Esc>Oending {}", nested)
    editor.check("iwhen a do<CR>end<Esc>koending {}", nested)
    editor.check("iwhen a do<CR>ending {}<CR>end<Esc>:%left 2<CR>gg=G", nested)


def test_the_unit_is_the_files_own_or_else_the_users(editor):
    editor.nvim.command("set shiftwidth=3 expandtab")
    for name, text, unit in (
        ("a.tab", "a {\n\tb {}\n}", "\t"),
        ("a.two", "a {\n  b {}\n}", "  "),
        ("a.new", "", "   "),
    ):
        editor.open_blocks(text, name)
        editor.check("ia {<CR>b {}", f"a {{\n{unit}b {{}}\n}}")


def test_blocks_fold_and_the_other_uses_of_a_name_light_up(editor):
    editor.open_blocks("\na {\n  let b = 1;\n  let c = b;\n}\nlet d = 2;\n")
    editor.until(lambda: editor.nvim.eval("[foldlevel(3), foldclosed(3)]"), [1, -1])
    editor.type("3Gfb")
    editor.until(lambda: [mark[1:3] for mark in editor.marks("nvim.lsp.references")], [[2, 6], [3, 10]])
    editor.type("zc")
    editor.until(lambda: editor.nvim.eval("[foldclosed(3), foldclosed(6)]"), [2, -1])
    editor.type("ggOe {<CR>f {}<Esc>")
    editor.until(lambda: editor.nvim.eval("[foldlevel(2), foldclosed(2), foldclosed(6)]"), [1, -1, 5])


def test_no_word_class_has_the_colour_of_plain_text(editor):
    for name, text in {
        "a.english": "The good girl who found it can not sleep on a tree",
        "a.dutch": "Zij zegt dat wij Henk de oude olifant lieten wassen",
    }.items():
        editor.write(name, text)
        editor.open(name)
        for background in ("light", "dark"):
            editor.nvim.command(f"set background={background}")
            plain = editor.lua("vim.api.nvim_get_hl(0, { name = 'Normal' }).fg")
            editor.until(
                lambda: set(editor.nvim.exec_lua(COLOUR_OF_EACH_WORD)),
                lambda colours, plain=plain: len(colours) > 3 and not colours & {0, plain},
            )
