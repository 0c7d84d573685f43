import doctest
from pathlib import Path

import pytest

import gig_lsp


@pytest.mark.parametrize("name", ["python-api.md", "architecture.md"])
def test_the_documented_examples(name):
    page = Path(__file__).parents[2] / "docs" / name
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


def test_the_surface():
    def public(thing):
        return {name for name in dir(thing) if not name.startswith("_")}

    grammar = gig_lsp.load_grammar("json")
    assert public(gig_lsp) == {"Diagnostic", "Document", "Grammar", "GrammarError", "load_grammar"}
    assert public(grammar) == set()
    assert public(gig_lsp.Document(grammar)) == {"text", "edit", "diagnostics", "graph"}


def test_offsets_index_the_text_with_its_own_line_ends():
    document = gig_lsp.Document(gig_lsp.load_grammar("arithmetic"), "1\r\n2\r\n3")
    document.edit(4, 4, " *")
    assert document.text == "1\r\n2 *\r\n3"
    assert [document.text[each.start : each.end] for each in document.diagnostics()] == ["*"]


def test_a_path_and_a_start_rule(tmp_path):
    (tmp_path / "my.lark").write_text('start: pair pair\npair: "a" "b"\n')
    assert gig_lsp.Document(gig_lsp.load_grammar(tmp_path / "my.lark", start="pair"), "ab").graph()[
        "complete"
    ]


def test_a_bad_grammar(tmp_path):
    (tmp_path / "my.lark").write_text("start: mising\n")
    with pytest.raises(gig_lsp.GrammarError, match=r"my\.lark:1:8: error: `mising`"):
        gig_lsp.load_grammar(tmp_path / "my.lark")
    with pytest.raises(gig_lsp.GrammarError, match="`arithmetic`"):
        gig_lsp.load_grammar("arithmetc")


def test_a_wrong_call_changes_nothing():
    document = gig_lsp.Document(gig_lsp.load_grammar("json"), "[]")
    for start, end in ((-1, 0), (2, 1), (0, 3)):
        with pytest.raises(ValueError, match="not within"):
            document.edit(start, end, "")
    with pytest.raises(TypeError, match="bytes"):
        document.edit(0, 0, b"1")
    with pytest.raises(TypeError, match="load_grammar"):
        gig_lsp.Document("json", "[]")
    assert (document.text, document.diagnostics()) == ("[]", [])
