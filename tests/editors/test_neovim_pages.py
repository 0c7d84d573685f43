"""A page of a real language, typed key by key with default settings, comes out as it was meant."""

import json
from pathlib import Path

import pytest
from support import PYTHON_LARK, corpus_folder

VIEWS = Path(__file__).with_name("views")

PYTHON = '''\
import os

# It's a (small) shelf
class Shelf:
    """Holds things."""

    def __init__(self, owner):
        self.owner = owner
        self.own = {}

    def add(self, key, n=1):
        if key in self.own:
            self.own[key] += n
        elif n < 0:
            pass
        else:
            self.own[key] = n
        return self

def load(path):
    rows = [
        ("a", 1),
        ('b"', 2),
    ]
    try:
        f = open(path)
    except OSError:
        return None
    finally:
        pass
    for a, b in rows:
        while b:
            b -= 1
        print(f"{a}: (", b)
    return rows

if not load(os.sep):
    pass
x = 1
done = x
'''

HCL = """\
# The shop's (only) site
terraform {
  version = ">= 1.2"
}

variable "my-zone" {
  type = string
  default = null
}

locals {
  name = "a-${var.id}"
  ports = [80, 443]
  tags = {
    own = true
    owner = "ops"
  }
}

resource "vm" "web" {
  count = var.on ? 2 : 0
  size = max(1, 2)
  // one 3.5" disk (each
  disk {
    gb = 20
    kinds = [
      "ssd",
      "hdd",
    ]
  }

  net {
    open = false
  }
}

output "ids" {
  value = [for v in vm : v.id]
  note = "say \\"hi\\""
}
"""


def python_keys(text):
    """Only a dedent is typed, as one <BS> a level; closers, `else` and the like find their own place."""
    keys, depth = "i", 0
    for line in text.splitlines():
        words = line.lstrip()
        if words:
            wanted = (len(line) - len(words)) // 4
            if not words.startswith(("]", "else", "elif", "except", "finally")):
                keys += "<BS>" * (depth - wanted)
            depth = wanted
        keys += words.replace("<", "<lt>") + "<CR>"
    return keys


def unindented_keys(text):
    return "i" + "".join(line.lstrip().replace("<", "<lt>") + "<CR>" for line in text.splitlines())


def claim(editor, grammar, settings):
    editor.write(
        "gig.toml", f'[[language]]\ngrammar = {json.dumps(str(grammar))}\nfiles = ["*.page"]\n{settings}'
    )


def open_python(editor):
    indent = '{ open = ["LPAR", "LSQB", "LBRACE"], close = ["RPAR", "RSQB", "RBRACE"] }'
    claim(editor, PYTHON_LARK, f'start = "file_input"\nindent = {indent}\n')
    editor.open("a.page")
    return python_keys(PYTHON), PYTHON


def open_hcl(editor):
    """The first block is there already, and gives the unit."""
    claim(editor, corpus_folder("hcl2") / "grammar.lark", 'name = "hcl2"\n')
    given = "old {\n  a = 1\n}\n\n"
    editor.write("a.page", given + "\n")
    editor.open("a.page")
    return "G" + unindented_keys(HCL), given + HCL


def open_views(editor):
    claim(editor, VIEWS / "views.lark", "")
    editor.open("a.page")
    page = (VIEWS / "page.views").read_text()
    return unindented_keys(page), page


@pytest.mark.slow
@pytest.mark.parametrize("open_page", [open_python, open_hcl, open_views])
def test_a_page_typed_key_by_key(editor, open_page):
    keys, text = open_page(editor)
    editor.press(keys + "<Esc>")
    editor.until(editor.nvim.funcs.mode, "n")
    assert editor.text() == text
    editor.until(editor.diagnostics, [])


@pytest.mark.slow
@pytest.mark.parametrize("open_page", [open_python, open_hcl, open_views])
def test_a_page_typed_faster_than_the_server_answers(editor, open_page):
    keys, text = open_page(editor)
    editor.burst(keys)
    assert editor.text() == text


def test_indenting_a_whole_file_keeps_the_meaning_of_an_indented_language(editor):
    open_python(editor)
    lines = ["def f(a):", "    if a:", "        b()", "    else:", "        c()", "    return 1", "x = 1"]
    editor.check(f":call setline(1, {lines})<CR>gg=GGoif x:<CR>y", "\n".join([*lines, "if x:", "    y"]))


@pytest.mark.parametrize(
    ("keys", "lines"),
    [
        ("en<C-n><CR>", "    end\n    "),
        ("els<C-n><C-y>", "    else"),
        ("el<C-n><C-n><C-y>b", "    elseif b then"),
    ],
)
def test_a_keyword_chosen_from_the_menu_moves_its_line(editor, keys, lines):
    open_views(editor)
    above = "view a() {\n    if a then\n        b = 1;\n"
    editor.burst(unindented_keys(above).removesuffix("<CR>"))
    editor.press("o" + keys)
    editor.until(editor.text, f"{above}{lines}\n}}")


@pytest.mark.slow
def test_brackets_that_close_after_other_text(editor):
    open_python(editor)
    text = (
        "x = f(a,\n      g(b,\n        c), # not this )\n      d)\nz = {1: 2,\n     3: [\n         g(4)]}\n"
    )
    editor.check(unindented_keys(text), text)
