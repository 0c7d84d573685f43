import pytest
import support
from features.languages import BRACES, KEYWORDS, LISTS, OFFSIDE

from gig_lsp.features.indentation import Unit, reindent

PYTHON = support.python_grammar()

BRACED = """\
static int area(int w, int h) {
  // a comment with a {
  if (w < 1) {
    total = f(w,
              h);
  } else {
    total = [
      "}",
      2
    ];
  }
  return w +
    h;
}
int count;
"""
WITH_KEYWORDS = """\
function area(w, h)
  if w then
    endless = 1
  elseif h then
    repeat
      h = h + 1
    until h
  else
    w = "end"
  end
  w = 2
end
h = 1
"""


def typed(grammar, keys, unit=Unit(2, True), after=""):  # noqa: B008
    """As an editor that copies the line's indentation on Enter. `\\b` takes a unit of it back."""
    document, at = support.parsed(grammar, after), 0
    for key in keys:
        line = document.text.slice(0, at).rpartition("\n")[2]
        if key == "\b":
            start = at - len(unit.blanks(unit.width))
            support.edited(document, start, at, "")
            at = start
            continue
        new = key + line[: len(line) - len(line.lstrip())] if key == "\n" else key
        support.edited(document, at, at, new)
        at += len(new)
        if change := reindent(document, at, key, unit):
            support.edited(document, *change)
            at += len(change.text) - (change.end - change.start)
    return document.text.raw()


def unindented(text):
    return "\n".join(line.lstrip() for line in text.split("\n"))


@pytest.mark.parametrize(
    ("grammar", "text"),
    [(BRACES, BRACED), (KEYWORDS, WITH_KEYWORDS), (LISTS, "(\n  (a b)\n  (c\n   d)\n)\n")],
    ids=["braces", "keywords", "lists"],
)
@pytest.mark.parametrize("surroundings", ["", "\n\n= ) ="], ids=["alone", "before-broken-text"])
def test_typing_without_indentation_gives_the_indented_text(grammar, text, surroundings):
    assert typed(grammar, unindented(text), after=surroundings) == text + surroundings


def test_python_needs_a_backspace_only_to_leave_a_block():
    keys = "def f(a):\nif a:  # why\nx = {\n1: 2,\n}\nelse:\nelsewhere = 1\n\breturn x\n\by = 1\n"
    assert typed(PYTHON, keys, Unit(4, True)) == (
        "def f(a):\n    if a:  # why\n        x = {\n            1: 2,\n        }\n"
        "    else:\n        elsewhere = 1\n    return x\ny = 1\n"
    )


def test_any_indented_language():
    keys = "@pure\nproc f(a):\nwhen a:\nb = a\notherwise:\nb = b\n"
    expected = "@pure\nproc f(a):\n  when a:\n    b = a\n  otherwise:\n    b = b\n    "
    assert typed(OFFSIDE, keys) == expected


@pytest.mark.parametrize(("unit", "blanks"), [(Unit(3, True), "   "), (Unit(8, False), "\t")])
def test_the_unit_is_the_editors(unit, blanks):
    assert typed(BRACES, "int f() {\nif (a) {\nb;\n}\n}", unit) == (
        f"int f() {{\n{blanks}if (a) {{\n{blanks * 2}b;\n{blanks}}}\n}}"
    )


def test_an_earlier_mistake_does_not_move_the_block():
    assert typed(BRACES, "int f() {\na = = 1;\nif (a) {\nb\n}\n}") == (
        "int f() {\n  a = = 1;\n  if (a) {\n    b\n  }\n}"
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("lark", 'start: "a"\n%ignore WS\nb: c'),
        ("gig", 'a: next E =>\n  *E > "a"\nb: next E => *E > [\n  a?,\n]\nstart E'),
    ],
)
def test_the_next_statement_is_level_with_the_last(name, text):
    assert typed(support.bundled(name), unindented(text)) == text


def test_a_line_never_leaves_a_bracket_that_is_open():
    text = "y = {\n  for k, v in m :\n    k => f(v)\n  if k\n}\nz = a ?\n  1 :\n  2\nw = 1"
    assert typed(support.corpus_grammar("hcl2"), unindented(text)) == text


def test_a_line_that_was_there_keeps_its_depth_where_that_has_meaning():
    assert reindent(support.parsed(PYTHON, "if a:\n    b\nc\n"), 12, "", Unit(4, True)) is None
    assert reindent(support.parsed(BRACES, "int f() {\nb;\n}"), 10, "", Unit(4, True)) == (10, 10, "    ")


def test_the_inside_of_a_comment_or_a_string_is_left_alone():
    assert typed(BRACES, "int f() { /* {\n}\n") == "int f() { /* {\n}\n"
    assert typed(PYTHON, 'x = """if a:\nb\n') == 'x = """if a:\nb\n'


def test_the_server_answers_with_an_edit_of_the_cursors_line(client):
    client.configure("json")
    assert "}" in client.capabilities["documentOnTypeFormattingProvider"]["moreTriggerCharacter"]
    document = client.open("a.txt", '{"a": [\n$0')
    (edit,) = document.at_cursor(
        "textDocument/onTypeFormatting", ch="\n", options={"tabSize": 3, "insertSpaces": True}
    )
    assert edit == {"range": document.range(len(document.text)), "newText": "   "}
