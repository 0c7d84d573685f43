import re

import pytest
import support
from features.languages import BRACES, KEYWORDS, LISTS

from gig_lsp.features.editing import editing_facts
from gig_lsp.profile import Role, profile_of

ROUND, SQUARE, CURLY = ["(", ")"], ["[", "]"], ["{", "}"]


def spellings(grammar, terminals):
    return {grammar.terminals[each].spellings[0] for each in terminals}


@pytest.mark.parametrize(
    ("grammar", "line", "block", "brackets", "quotes"),
    [
        (BRACES, "//", ["/*", "*/"], [ROUND, SQUARE, CURLY], ['"', "'"]),
        (KEYWORDS, "--", None, [ROUND], ['"']),
        (LISTS, ";", None, [ROUND], []),
        (support.python_grammar(), "#", None, [ROUND, SQUARE, CURLY], ['"', "'"]),
        (support.bundled("json"), None, None, [SQUARE, CURLY], ['"']),
        (support.bundled("arithmetic"), "#", None, [ROUND], []),
    ],
    ids=["braces", "keywords", "lists", "python", "json", "arithmetic"],
)
def test_editing_facts(grammar, line, block, brackets, quotes):
    facts = editing_facts(grammar)
    assert (facts["line_comment"], facts["block_comment"]) == (line, block)
    assert (facts["brackets"], facts["quotes"]) == (brackets, quotes)


@pytest.mark.parametrize(
    ("grammar", "words"),
    [(LISTS, ["my-name", "null?", "a", "b"]), (BRACES, ["my", "name", "null", "a", "b"])],
    ids=["lists", "braces"],
)
def test_a_word_is_what_the_grammar_takes_for_a_name(grammar, words):
    assert re.findall(editing_facts(grammar)["word"], "(my-name null? a+b)") == words


def test_roles_come_from_patterns_and_not_from_names():
    grammar = support.lark_grammar(r"""
start: (T1 | T2 | T3 | T4 | T5)*
T1: /[a-z]+/
T2: /\d+(\.\d+)?/
T3: /`[^`]*`/
T4: "GO"
T5: "=>"
T6: /%[^\n]*/
T7: /\s+/
%ignore T6
%ignore T7
""")
    roles = {each.name: role for each, role in zip(grammar.terminals, profile_of(grammar).roles, strict=True)}
    expected = [Role.NAME, Role.NUMBER, Role.STRING, Role.KEYWORD, Role.MARK, Role.COMMENT, Role.LAYOUT]
    assert [roles[f"T{number}"] for number in range(1, 8)] == expected


def test_keywords_that_enclose_a_block_pair_up():
    profile = profile_of(KEYWORDS)
    assert spellings(KEYWORDS, profile.closers) == {")", "end", "until"}
    assert spellings(KEYWORDS, profile.clauses) == {"then", "else", "elseif"}


def test_marks_that_are_also_operators_are_no_brackets():
    grammar = support.lark_grammar('start: e\ne: "a" | e "<" e | e ">" e | "a" "<" e ">" | "(" e ")"')
    assert editing_facts(grammar)["brackets"] == [ROUND]


def test_hcl_has_its_comments_quotes_and_hyphens():
    facts = editing_facts(support.corpus_grammar("hcl2"))
    assert (facts["line_comment"], facts["block_comment"], facts["quotes"]) == ("#", ["/*", "*/"], ['"'])
    assert re.fullmatch(facts["word"], "my-name")


def test_gig_toml_overrules_every_guess(client):
    stated = 'line_comment = "", block_comment = ["<<", ">>"], brackets = [], quotes = ["~"], word = "[a-z]+"'
    client.write("my.lark", support.LET + "%ignore /#[^\\n]*/\n")
    client.configure("my.lark")
    document = client.open("a.txt", "")
    assert document.request("gig/language")["editing"]["line_comment"] == "#"
    told = len(client.sent("gig/languagesChanged"))
    client.configure("my.lark", extra=f"editing = {{ {stated} }}")
    client.wait(lambda: len(client.sent("gig/languagesChanged")) > told)
    assert document.request("gig/language")["editing"] == {
        "line_comment": None,
        "block_comment": ["<<", ">>"],
        "brackets": [],
        "quotes": ["~"],
        "word": "[a-z]+",
    }


def test_a_stated_role_decides_where_completion_is_quiet(client):
    client.write("my.lark", "start: (NAME | NOTE)*\nNAME: /[a-z]+/\nNOTE: /[A-Z]+/\n%ignore /\\s+/\n")
    client.configure("my.lark", extra='roles = { NOTE = "comment" }')
    document = client.open("a.txt", "ab NO$0TE")
    assert document.at_cursor("gig/structure") is None
    document.cursor = 1
    assert document.at_cursor("gig/structure")
