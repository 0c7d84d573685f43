import pytest
import support
from features.marked import LET, marked, tokens

from gig_lsp.features.presentation import Presentation


def check(grammar, text, span=None, **colors):
    document, _ = marked(grammar, text)
    found = tokens(document, Presentation(colors), *(span or (0, len(text))))
    return [f"{text[start:end]}:{color}" for start, end, color in found]


def test_guesses_the_usual_kinds():
    expected = ["let:keyword", "a:variable", "=:operator", "1:number", "+:operator", '"s":string']
    assert check(LET, 'let a = (1 + "s");') == expected


def test_ignored_text_is_a_comment():
    assert check("arithmetic", "\ufeff1 # one\n# two") == ["1:number", "# one:comment", "# two:comment"]


def test_unnamed_terminals_go_by_their_text():
    grammar = support.lark_grammar("start: (/[0-9]+/ | /'[^']*'/ | /[a-z]+/)+\n%ignore \" \"")
    assert check(grammar, "12 'a' b") == ["12:number", "'a':string", "b:variable"]


def test_lexemes_of_several_lines_are_split_and_line_ends_show_their_comments():
    found = check(support.python_grammar(), '"""a\n  b"""\n# c\n\nx\n')
    assert found == ['"""a:string', 'b""":string', "# c:comment", "x:variable"]


def test_gig_toml_overrides_by_name_or_by_text():
    found = check(LET, "let a = 1;", NAME="type", INT="none", let="macro")
    assert found == ["let:macro", "a:type", "=:operator"]
    assert check("arithmetic", "1 # a", COMMENT="string") == ["1:number", "# a:string"]


def test_a_range_has_whole_tokens_and_no_others():
    assert check("arithmetic", "11\n22\n33\n44", span=(4, 7)) == ["22:number", "33:number"]


def test_skipped_text_has_no_colour():
    assert check("arithmetic", "1 @") == ["1:number"]


@pytest.mark.parametrize("name", support.CORPUS_NAMES)
def test_real_grammars_get_several_colours(name):
    grammar = support.corpus_grammar(name)
    samples = sorted(support.corpus_samples(name), key=len)[:8]
    assert len({token.rpartition(":")[2] for text in samples for token in check(grammar, text)}) >= 3
