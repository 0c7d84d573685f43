import pytest
import support
from features.languages import BRACES, OFFSIDE, QUERIES
from features.pages import PAGES, SECTIONS
from slow_cases import slow_after

from gig_lsp.features.indentation import Unit, reindent
from gig_lsp.grammar.model import Overrides

PYTHON = support.python_grammar()

TWO = Unit(2, True)


class Editor:
    """It copies the line's indentation on Enter, and asks about each key some keys later, as VS Code may."""

    def __init__(self, grammar, unit, after, lag):
        self.document, self.at = support.parsed(grammar, after), 0
        self.unit, self.lag = unit, lag
        self.keys = []

    def line(self, number):
        text = self.document.text
        start = text.line_start(number)
        line = text.slice(start, text.line_end(number))
        return start, line[: len(line) - len(line.lstrip())]

    def replace(self, start, end, new):
        support.edited(self.document, start, end, new)
        self.at += len(new) - (end - start)

    def press(self, key):
        """`\\b` takes a unit of indentation back."""
        number = self.document.text.line_at(self.at).number
        if key == "\b":
            self.catch_up(0)
            self.replace(self.at - len(self.unit.blanks(self.unit.width)), self.at, "")
            return
        start, blanks = self.line(number)
        self.replace(self.at, self.at, key + blanks if key == "\n" else key)
        self.keys.append(
            (number + 1, 0, key) if key == "\n" else (number, self.at - start - len(blanks), key)
        )
        self.catch_up(self.lag)

    def catch_up(self, lag):
        while len(self.keys) > lag:
            number, column, key = self.keys.pop(0)
            start, blanks = self.line(number)
            if change := reindent(self.document, start + len(blanks) + column, key, self.unit):
                self.replace(*change)


def typed(grammar, keys, unit=TWO, after="", lag=0):
    editor = Editor(grammar, unit, after, lag)
    for key in keys:
        editor.press(key)
    editor.catch_up(0)
    return editor.document.text.raw()


def unindented(text):
    return "\n".join(line.lstrip() for line in text.split("\n"))


def trimmed(text):
    return "\n".join(line.rstrip() for line in text.split("\n"))


@pytest.mark.parametrize("name", PAGES)
def test_typing_without_indentation_gives_the_indented_page(name):
    load, page = PAGES[name]
    assert support.messages(grammar := load(), page) == []
    assert trimmed(typed(grammar, unindented(page))) == page


@pytest.mark.parametrize("name", slow_after(2, PAGES))
@pytest.mark.parametrize(("after", "lag"), [("", 1), ("", 7), ("\n\n= ) =", 0), ("\n{page}", 2)])
def test_neither_a_late_request_nor_the_text_below_changes_the_page(name, after, lag):
    load, page = PAGES[name]
    after = after.format(page=page)
    assert trimmed(typed(load(), unindented(page), after=after, lag=lag)) == page + after


@pytest.mark.parametrize("below", ["b", "boxes = m", "\n    while a:\n        b\n", "\n    b += 1\n"])
def test_a_header_opens_a_block_though_the_repair_of_the_later_text_drops_it(below):
    above = "for a in b:\n    try:\n"
    document = support.parsed(PYTHON, f"{above}    {below}")
    assert reindent(document, len(above) + 4, "\n", Unit(4, True)).text == " " * 8


def test_a_string_that_only_a_repair_opens_is_indented_as_code():
    above = 'variable "region" {\n'
    document = support.parsed(support.corpus_grammar("hcl2"), above + '\n    })\n}\n\noutput "a" {\n}\n')
    assert reindent(document, len(above), "\n", TWO).text == "  "


@pytest.mark.parametrize(
    ("above", "below", "blanks"),
    [
        ("x = f(a,\n", ")", 6),
        ("x = {a: 1,\n", "}", 5),
        ("x = [a,\n     g(b +\n", ")]", 7),
        ("x = f(\n  a,\n", "  )", 0),
        ("x = f(a,\n      g(b,\n        c),\n", ")", 6),
    ],
)
def test_enter_before_an_added_closer_goes_on_under_the_first_item(above, below, blanks):
    assert reindent(support.parsed(PYTHON, above + below), len(above), "\n", TWO).text == " " * blanks


@pytest.mark.parametrize(
    ("page", "above", "closer", "blanks"),
    [
        ("ruby", "items.each { |item|\n", "}", 2),
        ("lua", "a = f(function(z)\n", ")", 2),
        ("ruby", "items.each { |item|\n  item;\n\n", "}", 0),
    ],
)
def test_enter_before_an_added_closer_opens_the_block(page, above, closer, blanks):
    document = support.parsed(PAGES[page][0](), f"{above}\t{closer}")
    assert reindent(document, len(above), "\n", TWO).text == " " * blanks


@pytest.mark.parametrize("lag", [0, 40])
def test_the_lines_of_a_string_stay_level_with_its_first(lag):
    page = 'def f():\n  """One.\n\n  Two:\n  three.\n  """'
    assert trimmed(typed(PYTHON, unindented(page), lag=lag)) == page


def test_enter_before_the_closer_of_an_outer_bracket_opens_the_inner_one():
    above = "x = f(a, {\n"
    assert reindent(support.parsed(PYTHON, above + ")"), len(above), "\n", TWO).text == "  "


def test_a_here_document_is_left_alone():
    above = "a {\n  b = <<END\nif {\n"
    document = support.parsed(support.corpus_grammar("hcl2"), above + "\nEND\n}\n")
    assert reindent(document, len(above), "\n", TWO) is None


def test_blocks_that_nothing_closes_follow_the_authors_first():
    first = "Feature: a shop\n  Scenario: buying\n    Given a cart\n"
    rest = "    When paying\n  Scenario: leaving\n    Then it is empty\nFeature: a till\n  Scenario: opening"
    keys = "Feature: a shop\n  Scenario: buying\n  Given a cart\n" + unindented(rest)
    assert typed(support.lark_grammar(SECTIONS), keys) == first + rest


def test_a_keyword_leaves_a_line_that_its_author_has_moved():
    assert typed(QUERIES, "select a\n   from t") == "select a\n   from t"


def test_a_stated_pair_indents_though_no_phrase_holds_it():
    grammar = support.lark_grammar('start: ("on" | "off" | "go")*\n%ignore /\\s+/')
    grammar.overrides = Overrides(brackets=(("on", "off"),))
    assert typed(grammar, "on\ngo\non\ngo\noff\noff\ngo") == "on\n  go\n  on\n    go\n  off\noff\ngo"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("keywords", "if a b then\n  c = 1\nelse\n  c =\nend\nd = 1"),
        ("switches", "switch (a) {\n  case 1:\n    break\n  case 2:\n    b();\n}"),
        ("pascal", "program a;\nvar\n  b: real; ?\n  c: real;\nbegin\n  b := 1\nend."),
    ],
)
def test_a_broken_line_does_not_move_the_next(name, text):
    assert typed(PAGES[name][0](), unindented(text)) == text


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
    text = "y = {\n  for k, v in m :\n  k => f(v)\n  if k\n}\nz = a ?\n  1 :\n  2\nw = 1"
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
