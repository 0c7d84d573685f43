import pytest
import support
from features.marked import LET, marked

from gig_lsp.features.completion import completions


def check(grammar, text):
    return {item.text for item in completions(*marked(grammar, text))}


def snippet(grammar, text, label):
    return next(item.snippet for item in completions(*marked(grammar, text)) if item.text == label)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", {"let", "{"}),
        ("le", {"let"}),
        ("l$0et a = 1;", {"let"}),
        ("let a ", {"="}),
        ("let a $0\nlet b = 1;", {"="}),
        ("let = ;;\nlet a ", {"="}),
        ("let a = 1 ", {"+", "<=", "!=", ";"}),
        ("let a = 1 <", {"<="}),
        ("let a = 1", set()),
        ("let abc = 1; let b = ", {"abc", "b", "("}),
        ("let abc = 1; let b = a$0; let ax = 1;", {"abc", "ax"}),
        ('let abc = "a$0";', set()),
    ],
)
def test_offers_just_what_can_come(text, expected):
    assert check(LET, text) == expected


def test_is_quiet_in_comments():
    assert check("arithmetic", "1 + # ") == set()
    assert check(support.python_grammar(), "abc = 1\n# a$0\n") == set()


def test_finds_a_far_name_by_its_prefix_but_not_one_in_a_string():
    text = 'let zebra = "zoo";\n' + "let a = 1;\n" * 2000 + "let b = z"
    assert check(LET, text) == {"zebra"}


def test_names_come_first_and_nearest_first():
    found = completions(*marked(LET, "let far = 1; let near = 1; let a = "))
    assert [item.text for item in found] == ["a", "near", "far", "("]


def test_words_of_the_lexicon_fit_the_sentence_and_the_case_being_typed():
    assert "apple" in check("english", "she gave me an a")
    assert "gave" not in check("english", "she gave me an ")
    assert "She" in check("english", "Sh")


def test_a_lexeme_of_several_words_replaces_them_all():
    text = "a bird in fr"
    item = next(item for item in completions(*marked("english", text)) if item.text == "in front of")
    assert text[item.start :] == "in fr"


def test_a_terminal_that_lists_its_texts_gives_keywords():
    assert check(support.lark_grammar('start: FLAG\nFLAG: "yes" | "no" | "never"'), "n") == {"no", "never"}


def test_follows_indentation():
    python = support.python_grammar()
    assert "return" in check(python, "def f():\n    $0\n")
    assert check(python, "if x:\n    pass\nel") == {"elif", "else"}


def test_snippets_have_a_stop_for_each_dangling_node():
    assert snippet(LET, "le", "let") == "let ${1:name} = ${2:expression};"
    assert snippet("arithmetic", "1 + ", "(") == "(${1:expression})"
    assert snippet("json", "[$0]", "{") == "{$1}"


def test_no_snippet_where_the_rest_may_be_there_already():
    assert snippet(LET, "le$0 a = 1;", "let") is None


def test_snippets_escape_the_grammars_text():
    assert (
        snippet(support.lark_grammar('start: ("$x" NAME "\\\\")*\nNAME: /n+/'), "", "$x")
        == r"\$x ${1:name} \\"
    )


def test_the_first_word_of_a_longer_lexeme_allows_only_its_rest():
    assert check(support.bundled("english"), "she saw the ice c") == {"ice cream", "ice creams"}
