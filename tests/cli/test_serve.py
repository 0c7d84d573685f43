"""`gig-lsp serve`: languages from outside the project, and what starting costs."""

import pytest
from lsp_client import SERVER, Client, instrumented


def language(name, grammar, *patterns):
    return f'[[language]]\nname = "{name}"\ngrammar = "{grammar}"\nfiles = {list(patterns)}\n'


@pytest.fixture
def served(shell):
    shell.write(
        {
            "one/any name.toml": language("pairs", "pairs.lark", "*.pair", "/src/*.txt", "*.latin"),
            "one/pairs.lark": 'start: "(" ")"\n%ignore "\\n"\n',
            "two/gig.toml": language("sums", "arithmetic", "*.pair", "*.sum"),
            "work/project/gig.toml": language("own", "json", "*.pair"),
        }
    )
    options = ("--config", "../one/any name.toml", "--config", str(shell.folder / "two" / "gig.toml"))
    with Client(shell.folder / "work", command=(*SERVER, *options)) as client:
        yield client


def test_they_come_after_a_projects_own_languages_and_before_the_bundled(served):
    def name_of(path):
        found = served.request("gig/language", {"textDocument": {"uri": served.uri(path)}})
        return found and found["name"]

    names = {
        "a.pair": "pairs",
        ".hidden/a.sum": "sums",
        "deep/src/a.txt": "pairs",
        "src/deep/a.txt": None,
        "a.latin": "pairs",
        "a.arith": "arithmetic",
        "project/a.pair": "own",
        "project/a.sum": "sums",
    }
    assert {path: name_of(path) for path in names} == names


def test_their_documents_follow_the_grammar(served):
    document = served.open("a.pair", "(")
    assert [each["code"] for each in document.diagnostics()] == ["dangling-node"]
    served.write("../one/pairs.lark", 'start: "("\n')
    assert document.diagnostics(until=lambda found: not found) == []


def test_a_file_that_cannot_be_used_is_named(shell):
    shell.write({"pyproject.toml": "[project]\n", "bad.toml": "[[language]]\ngrammar = 1\n"})
    assert "none.toml: error: Cannot read it" in shell.run("serve", "--config=none.toml", status=2).stderr
    assert "no `tool.gig-lsp` table" in shell.run("serve", "--config=pyproject.toml", status=2).stderr
    assert "bad.toml:2:" in shell.run("serve", "--config=bad.toml").stderr


def test_few_of_the_protocols_classes_are_built_before_the_first_diagnostic(tmp_path):
    count = """
import attr._make, sys
build = attr._make._ClassBuilder.build_class
attr._make._ClassBuilder.build_class = lambda self: print("built", file=sys.stderr) or build(self)
"""
    with Client(tmp_path, command=instrumented(count)) as client:
        assert client.open("a.arith", "1 +").diagnostics()
        assert 10 < client.log.count("built") < 70


def test_a_capability_of_the_wrong_type_counts_as_absent(tmp_path):
    capabilities = {"textDocument": {"hover": {"contentFormat": 3}, "foldingRange": 3}, "window": []}
    with Client(tmp_path, capabilities=capabilities) as client:
        document = client.open("a.arith", "1 + $02")
        assert document.at_cursor("textDocument/hover")["contents"]["kind"] == "plaintext"
        assert document.request("textDocument/foldingRange") == []
