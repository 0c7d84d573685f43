"""All of Lark's syntax loads, bad grammars get a cause and a place, and the three lexers behave as Lark's."""

import pytest
from support import bracketed, lark_grammar, messages, parsed, read_file

from gig_lsp.grammar.loading import load
from gig_lsp.grammar.model import Indent
from gig_lsp.grammar.problems import GrammarError


def tree(source, text, **options):
    return bracketed(parsed(lark_grammar(source, **options), text))


@pytest.mark.parametrize(
    ("source", "text", "expected"),
    [
        ('start: list{A, ","}\nlist{x, s}: x (s x)*\nA: "a"', "a,a", "list,start[a , a]"),
        ('start: a~2..3\na: "a" -> first', "aa", "start[a,first[a] a,first[a]]"),
        ('start: _p e\n_p: "(" ")"\n?e: "x" | e "+" "x"', "()x+x", "start[( ) e[x + x]]"),
        ('start: a\na: "x"\n%extend a: "y"\n%override start: a a', "yx", "start[a[y] a[x]]"),
        ('start: "select"i /x+/i', "SeLeCtXx", "start[SeLeCt Xx]"),
        (r"start: /\p{Lu}[\p{Ll}\d]+/+", "Éa1Ωβ", "start[Éa1 Ωβ]"),
        (r"start: /(['|]).*?\1/+", "'a|'|b'|", "start['a|' |b'|]"),
        ('start: (/a(?=b)/ | /(?<=a)b/ | "c")+', "abc", "start[a b c]"),
        (r"start: /\((?:x|(?R))*\)/+", "(x(x))()", "start[(x(x)) ()]"),
        ('start: low | high\nlow: "x"\nhigh.2: "x"', "x", "high,start[x]"),
        (r"start: /a/ /b\Z/", "ab", "start[a b]"),
        ('start: none "x"\nnone:', "x", "start[none∅ x]"),
        ('start: s\ns: "i" s | "i" s "e" s | "x"', "iixex", "s,start[i s[i s[x] e s[x]]]"),
    ],
)
def test_syntax(source, text, expected):
    assert tree(source, text) == expected


KEYWORDS = 'start: "let" NAME\nNAME: /[a-z]+/\n%ignore " "'
SPLIT = 'start: A "c" | B "d"\nA: "ab"\nB: "a" | "abc"'


@pytest.mark.parametrize(
    ("source", "text", "accepting"),
    [(KEYWORDS, "let let", {"contextual", "dynamic"}), (SPLIT, "abc", {"dynamic"})],
)
def test_lexers(source, text, accepting):
    lexers = ["contextual", "basic", "dynamic"]
    assert {lexer for lexer in lexers if not messages(lark_grammar(source, lexer=lexer), text)} == accepting


@pytest.mark.parametrize("ending", ['"\\n"', '"\\r\\n"', "/\\r\\n/", '"\\r" "\\n"', "/\\r?\\n/"])
@pytest.mark.parametrize("text", ["a\na\n", "a\r\na\r\n", "a\ra\r", "a\na", "\ufeffa\r\na"])
def test_line_ends_and_byte_order_marks_make_no_difference(ending, text):
    assert messages(lark_grammar(f'start: ("a" {ending})+'), text) == []


def test_a_last_line_end_is_allowed_where_the_grammar_has_none():
    assert tree('start: "a"', "a\n") == "start[a]"


@pytest.mark.parametrize(
    ("source", "place", "cause"),
    [
        ('start: "a"\nb: (\n', (2, 5), "Expecting a value"),
        ('start: "a" § "b"', (1, 12), "Unexpected `§`"),
        ('start: "a" itme\nitem: "b"', (1, 12), "`itme` is used but not defined. Did you mean `item`?"),
        ('start: a\na: "x"\na: "y"', (3, 1), "defined more than once"),
        ("start: A\nA: /a*/", (2, 1), "matches the empty string"),
        ("start: A\nA: /(a/", (2, 1), "not a valid regular expression"),
        ('program: "a"', (1, 1), "There is no rule `start`"),
        ('start: "a" start', (1, 1), "can never be complete"),
        ('start: "a"\n%import common.NUMBR\n%ignore NUMBR', (2, 16), "NUMBR"),
        ("start: " + " ".join(f'"k{n}"?' for n in range(30)), (1, 1), "combinations of optional parts"),
        ("", (1, 1), "no rules"),
    ],
)
def test_a_bad_grammar_gets_its_cause_and_place(source, place, cause):
    with pytest.raises(GrammarError) as refusal:
        lark_grammar(source)
    [problem] = refusal.value.problems
    assert cause in problem.message
    assert (problem.place.line, problem.place.column) == place


def test_indent_must_name_the_grammars_terminals():
    with pytest.raises(GrammarError, match="`_NEWLINE`, which no rule uses"):
        lark_grammar('start: "a"', indent=Indent())


def test_imports_are_followed_and_blamed(tmp_path):
    main, part = tmp_path / "main.lark", tmp_path / "part.lark"
    main.write_text("start: pair\n%import .part.pair\n")
    with pytest.raises(GrammarError, match=r"main.lark:2:10: error: Cannot import `part.lark`") as refusal:
        load(str(main), read=read_file)
    assert str(part) in refusal.value.files
    part.write_text('pair: "a" )\n')
    with pytest.raises(GrammarError, match=r"part.lark:1:11: error: Unexpected `\)`"):
        load(str(main), read=read_file)
    part.write_text('pair: "a" item\nitem: "b"\n')
    assert messages(load(str(main), read=read_file), "a") == ["Missing an item after `a`."]
    part.write_text("pair: start\n%import .main.start\n")
    with pytest.raises(GrammarError, match="imports form a cycle"):
        load(str(main), read=read_file)


def test_larks_own_cr_and_lf_match_a_line_end():
    grammar = lark_grammar('start: "a" CR LF "b"\n%import common (CR, LF)')
    assert messages(grammar, "a\r\nb") == []
