"""What the user meets in mid-line: nothing in prose, the nearest word first, and a steady structure."""

import pytest
import support
from features.languages import BRACES, KEYWORDS
from features.marked import marked, tokens, underlined

from gig_lsp.features.completion import completions
from gig_lsp.features.highlights import highlights
from gig_lsp.features.hints import hints
from gig_lsp.features.hover import hover
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.prose import in_prose
from gig_lsp.features.structure import structure

PYTHON = support.python_grammar()


def offered(grammar, text):
    return [item.text for item in completions(*marked(grammar, text))]


@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (BRACES, "int owner; // the ow"),
        (BRACES, "int owner; /* the ow$0 */"),
        (BRACES, "int owner; /* the\now"),
        (BRACES, 'int owner; int b = "the ow'),
        (BRACES, "int owner; int b = 'the ow$0';"),
        (KEYWORDS, "owner = 1 -- "),
        (PYTHON, "owner = 1  # the ow"),
        (PYTHON, 'owner = 1\nx = """the\now'),
        (PYTHON, "owner = 1\nx = f'the ow"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_nothing_pops_up_in_comments_and_strings_closed_or_not(grammar, text):
    assert offered(grammar, text) == []
    assert structure(*marked(grammar, text)) is None


@pytest.mark.parametrize("before", ['int b = "//"; ', "/* it's */ ", '// "\n'])
def test_code_after_prose_is_code_again(before):
    assert offered(BRACES, f"int owner; {before}int c = ow") == ["owner"]


LITERALS = support.lark_grammar(r"""
start: (NAME "=" sum ";")*
?sum: atom | sum "/" atom
?atom: NAME | REGEX | STRING | LONG | CHAR | "(" sum ")" | "[" sum "]"
REGEX: /\/([^\/\\\n]|\\.)+\//
STRING: /"[^"\n]*"/
LONG: /\[=\[.*?\]=\]/
CHAR: /'.'/
NAME: /[a-z]+/
%ignore /\s+/
""")


@pytest.mark.parametrize("below", ["", "\nb = c / d;\n"])
@pytest.mark.parametrize(
    ("opener", "inside", "closer"),
    [("/", r'"[^"]*\/(a b', "/"), ("[=[", "a (b]=", "]"), ("'", "(", "'"), ('"', "a / (b", '"')],
)
def test_a_string_in_any_marks_is_prose_from_its_opener_to_its_closer(opener, inside, closer, below):
    for end in range(len(inside) + 1):
        assert in_prose(*marked(LITERALS, f"owner = {opener}{inside[:end]}$0{below}"))
    assert not in_prose(*marked(LITERALS, f"owner = {opener}{inside}{closer}$0{below}"))
    assert offered(LITERALS, f"owner = b;\na = {opener}{inside}{closer} / (ow$0{below}") == ["owner"]


@pytest.mark.parametrize("text", ["a = b / (c", "a = b/(c", "a = [(c", "a = ["])
def test_a_mark_that_the_grammar_takes_there_opens_no_string(text):
    assert not in_prose(*marked(LITERALS, text))


def test_an_unclosed_string_is_prose_though_a_repair_reads_its_line_as_something_else():
    text = '2022-04-02 * "Save m$0\n  Assets:Cash 1 USD\n    invoice: "a.pdf"\n'
    assert in_prose(*marked(support.corpus_grammar("beancount"), text))


@pytest.mark.parametrize("below", ["", "\n}\nx = 1\n"])
def test_a_here_document_is_prose_before_its_end_is_typed(below):
    grammar = support.corpus_grammar("hcl2")
    above, body = "a {\n  b = <<-EOT\n", '  it (is ${c}\n  "d" \\e\n'
    for end in range(len(body) + 1):
        assert in_prose(*marked(grammar, f"{above}{body[:end]}$0{below}"))
    assert not in_prose(*marked(grammar, f"{above}{body}  EOT\n  c = d < $0{below}"))


def test_a_string_that_only_a_repair_opens_is_no_prose():
    text = "a {\n  b = merge(c, {\n    ro$0)\n  }\n}\n"
    assert not in_prose(*marked(support.corpus_grammar("hcl2"), text))


def test_the_shortest_completion_of_a_word_comes_first():
    assert offered(PYTHON, "owner = 1\nowner_of_record = 2\nx = own") == ["owner", "owner_of_record"]


def test_right_after_a_whole_keyword_what_can_follow_is_offered_too():
    assert "function" in [each.strip() for each in offered(KEYWORDS, "local")]


def test_the_structure_names_the_phrases_and_what_they_still_miss():
    found = structure(*marked(PYTHON, "def f():\n    return g(1, [2"))
    assert found.path[-1] == "list"
    assert found.missing == ["⟨]⟩", "⟨)⟩"]


def test_the_structure_is_steady_within_a_word():
    assert len({str(structure(*marked(PYTHON, "x = g(a, " + "name"[:end]))) for end in range(1, 5)}) == 1


def test_on_a_new_line_the_structure_leaves_the_statement_above_behind():
    assert structure(*marked(PYTHON, "def f():\n    return a, b\n    ")).path == ["funcdef", "suite"]
    assert structure(*marked(PYTHON, "x = f(g(1),\n  $0)")).path == ["assign", "funccall"]


def test_the_server_gives_the_structure(client):
    found = client.open("a.arith", "(1 + 2").at_cursor("gig/structure")
    assert found["path"]
    assert found["missing"] == ["⟨)⟩"]


def test_a_hover_leaves_out_layout():
    shown = str(hover(*marked(PYTHON, "i$0f a:\n    b = 1\n")))
    assert "if_stmt" in shown
    assert not any(name in shown for name in ("_NEWLINE", "_INDENT", "_DEDENT", "\\\\n"))


@pytest.mark.parametrize(
    ("comment", "is_shown"),
    [("A greeting.", True), ("TODO: make this LALR", False), ('start: "old" "rule"', False)],
)
def test_a_hover_leaves_out_notes_to_the_maintainer(comment, is_shown):
    grammar = support.lark_grammar(f'// {comment}\nstart: "a" "b"')
    assert (comment in str(hover(*marked(grammar, "a$0b")))) == is_shown


def test_the_other_uses_of_a_word_are_highlighted_but_not_in_prose():
    document, at = marked(BRACES, 'int a$0b = abc + ab; // ab\nint c = "ab" + ab;')
    assert (
        underlined(document, highlights(document, at)) == 'int «ab» = abc + «ab»; // ab\nint c = "ab" + «ab»;'
    )


@pytest.mark.parametrize(
    ("name", "text", "same", "other"),
    [
        ("english", "she gave me an apple", ("she", "me"), "apple"),
        ("dutch", "omdat ik Cecilia de nijlpaarden zag voeren", ("zag", "voeren"), "de"),
    ],
)
def test_a_word_class_has_one_colour_and_none_is_the_plain_one(name, text, same, other):
    document = marked(name, text)[0]
    colors = {text[start:end]: color for start, end, color in tokens(document, Presentation(), 0, len(text))}
    assert list(colors) == text.split()
    assert colors[same[0]] == colors[same[1]] != colors[other]
    assert not {"variable", "parameter", "operator"} & set(colors.values())


def test_hints_leave_out_layout():
    document, at = marked(PYTHON, "class A:\n    def f():\n        if key == ")
    assert [each.label for each in hints(document, 0, at)] == ["⟨expression⟩", "⟨:⟩", "⟨indented block⟩"]


@pytest.mark.parametrize(("pattern", "name"), [("[ ]*=(?!=)", "`=`"), ("=+", "an eq"), ("=[a-z]*", "an eq")])
def test_a_pattern_that_is_one_mark_is_called_by_it(pattern, name):
    grammar = support.lark_grammar(f'start: "a" EQ\nEQ: /{pattern}/')
    assert support.messages(grammar, "a") == [f"Missing {name} after `a`."]
