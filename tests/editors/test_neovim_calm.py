"""The line being typed stays calm, and the structure stays out of the way."""

NEVER = 10**9


def hints_on_screen(editor):
    return [(row, column) for _, row, column, _ in editor.marks("nvim.lsp.inlayhint")]


def test_what_is_still_to_come_is_a_hint_after_the_caret_until_the_line_is_left_or_the_user_pauses(editor):
    editor.nvim.vars["gig_pause"] = NEVER
    editor.open_blocks("let = 0;\n")
    [old] = editor.until(editor.diagnostics)
    editor.press("o")
    for key in 'let a = (1 + "b") + ':
        editor.press(key)
        assert editor.diagnostics() == [old]
        caret = editor.nvim.current.window.cursor[1]
        assert all(column >= caret for row, column in hints_on_screen(editor) if row == 1)
    editor.until(lambda: hints_on_screen(editor), lambda hints: (1, caret) in hints)

    editor.type("<Up>")
    editor.until(editor.diagnostics, lambda messages: len(messages) == 2)
    editor.press("<Down><End>2")
    editor.until(editor.diagnostics, [old])
    editor.type("<C-c>")
    editor.until(editor.diagnostics, lambda messages: len(messages) == 2)

    editor.nvim.vars["gig_pause"] = 1
    editor.type("A +")
    editor.until(editor.diagnostics, lambda messages: "after `+`" in messages[-1])


def test_enter_leaves_a_line_but_not_the_block_that_it_opens(editor):
    editor.nvim.vars["gig_pause"] = NEVER
    editor.open_blocks()
    for keys in ("iwhen a do<CR>", "let b = 1;<CR>", "end<CR>"):
        editor.press(keys)
        assert editor.diagnostics() == []
    editor.press("let 1 = 2;<CR>")
    editor.until(editor.diagnostics)


def test_enter_makes_a_line_unless_an_item_was_chosen_and_comments_and_strings_are_quiet(editor):
    editor.nvim.command("set completeopt=menu,noinsert")
    editor.nvim.vars["gig_structure"] = "tree"
    editor.open_blocks("let owner = 1;\n")
    editor.press("olet a = ow")
    editor.until(editor.menu, ["owner"])
    editor.press("<CR>+ own")
    editor.until(editor.menu, ["owner"])
    editor.press("<Down><CR>")
    assert editor.text().split() == ["let", "owner", "=", "1;", "let", "a", "=", "ow", "+", "owner"]
    assert editor.nvim.funcs.line("$") == 3

    for opening in (' + "', " -- "):
        editor.type("<End> + 1")
        editor.until(editor.structure)
        editor.press(f"{opening}ow")
        editor.until(lambda: (editor.menu(), editor.structure()), ([], ""))


def test_a_lark_language_has_a_line_that_covers_no_text(editor):
    editor.open_blocks()
    editor.type("ilet a = 1")
    editor.until(editor.bar, lambda bar: bar.startswith("blocks") and "stmt" in bar and bar.endswith("⟨;⟩"))
    assert editor.structure() == ""

    editor.type("<Cmd>GigStructure tree<CR>")
    editor.until(editor.structure, lambda text: '"1"' in text)
    assert editor.options("winbar") == [""]
    editor.type("<Cmd>GigStructure<CR>")
    editor.until(editor.structure, "")
    editor.type("<Cmd>GigStructure<CR>")
    editor.until(editor.structure)

    editor.type("<Cmd>set winbar=mine<CR><Cmd>GigStructure line<CR>")
    editor.until(lambda: editor.marks("gig.line"), lambda marks: "⟨;⟩" in str(marks))
    assert (editor.bar(), editor.structure()) == ("mine", "")


def test_the_tree_is_steady_and_the_menu_types_nothing_by_itself(editor):
    editor.open("a.english")
    editor.press("ishe")
    float_ = "vim.iter(vim.api.nvim_list_wins()):find(function(w) return vim.w[w].gig_structure end)"
    window, rows = editor.until(lambda: editor.lua(float_)), []
    for key in " gave me an apple":
        editor.press(key)
        assert editor.lua(float_) == window
        rows.append(editor.nvim.api.win_get_config(window)["row"])
    assert rows == sorted(rows)

    editor.type("<CR>she ga")
    editor.until(editor.menu, lambda words: "gave" in words)
    editor.type("ve me<CR>he")
    editor.until(editor.text, "she gave me an apple\nshe gave me\nhe")
