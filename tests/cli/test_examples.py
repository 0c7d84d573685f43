"""`gig-lsp test`."""

from pathlib import Path

import pytest

from gig_lsp.grammar.problems import ProblemError
from gig_lsp.workbench.example_files import ExampleFile

BIRDS = """start S
ignore /\\s+/
words NOUN = robins rooks
noun: next S => *S > [subj: N > NOUN, V?]
fly: next V => *V > "fly"
sing: next V => *V > "sing"
display V = "a verb"
"""
TREE = ["  S", '  ├─ subj: N › "robins"', '  └─ head: V › "fly"']

BLOCKS = """start: _item*
_item: pair | block
pair: NAME "=" value end
block: NAME "{" _item* "}"
?value: NAME -> word
      | "[" value "]" -> list
      | _never
_never: "never" "!"
end: ";" |
NAME: /[a-z]+/
%ignore /\\s+/
"""


def test_passing_examples_and_the_rule_that_none_uses(shell):
    examples = ["# Birds", "robins fly", *TREE, "", "rooks fly", "* fly robins", "*robins sing sing"]
    shell.write({"birds.gig": BIRDS, "birds.examples": "\n".join(examples), "notes.txt": "robins"})
    assert shell.run("test", ".").stdout.splitlines() == [
        "birds.gig: note: No example uses 1 of its 3 rules:",
        "  sing:6",
        "4 passed, 0 failed.",
    ]


def test_each_way_to_fail(shell):
    examples = [
        "%grammar ../birds.gig",
        "robins sing fly",
        "*robins fly",
        "robins sing",
        *TREE,
        "*robbins fly",
    ]
    shell.write({"birds.gig": BIRDS, "t/a.txt": "\n".join(examples)})
    assert shell.run("test", "t/a.txt", status=1).stdout.splitlines() == [
        "t/a.txt:2:13: error: `robins sing fly` does not parse. "
        "Unexpected `fly`. Expected the end of the text.",
        "t/a.txt:3:2: error: `robins fly` has a star, but it parses.",
        *TREE,
        "t/a.txt:4:1: error: `robins sing` gives the lines marked `+`, where those marked `-` are expected.",
        "    S",
        '    ├─ subj: N › "robins"',
        '  - └─ head: V › "fly"',
        '  + └─ head: V › "sing"',
        "t/a.txt:8:2: warning: `robbins fly` fails whatever the rules say. "
        "Unknown word `robbins`. Did you mean `robins`?",
        "birds.gig: note: No example uses 1 of its 3 rules:",
        "  fly:5",
        "1 passed, 3 failed.",
    ]


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_an_update_changes_only_what_is_expected(shell, encoding, end):
    def file(tree, error):
        return end.join(["# é  ", "robins fly ", *tree, "  # kept", "", "rooks fly", "*robins", error])

    shell.write({"birds.gig": BIRDS, "birds.examples": file(["  ?"], "\t!").encode(encoding)})
    assert shell.run("test", "--update", ".").stdout.endswith("1 passed, 0 failed, 2 updated.\n")
    updated = file(TREE, "\t! 1:1-1:7 Missing a verb after `robins`. [dangling-node]")
    assert (shell.folder / "birds.examples").read_bytes() == updated.encode(encoding)
    shell.run("test", ".")


def test_an_update_never_changes_a_judgement_or_a_file_of_unknown_encoding(shell):
    files = {
        "birds.examples": b"robins\n  ?\n*robins fly\n  ?\n",
        "old.examples": b"# caf\xe9\nrobins fly\n  ?\n",
    }
    shell.write({"birds.gig": BIRDS, **files})
    done = shell.run("test", "--update", "--grammar", "birds.gig", ".", status=2)
    assert "old.examples: error: It is not updated, since its encoding" in done.stderr
    assert done.stdout.endswith("0 passed, 2 failed, 0 updated.\n")
    assert {name: (shell.folder / name).read_bytes() for name in files} == files


def test_a_lark_grammar_with_texts_of_several_lines(shell):
    examples = "```\na {\n\n  b = c\n}\n```\n*```\na {\n```\n```\n```\n%start value\nx\n```\nx\n  y\n```\n"
    config = '[[language]]\nname = "blocks"\ngrammar = "g.lark"\nfiles = ["*.b"]\n'
    shell.write({"g.lark": BLOCKS, "gig.toml": config, "tests/blocks.examples": examples})
    assert shell.run("test", "tests", status=1).stdout.splitlines() == [
        "tests/blocks.examples:16:3: error: `x\\n  y` does not parse. "
        "Unexpected `y`. Expected the end of the text.",
        "g.lark: note: No example uses 3 of its 9 rules:",
        "  list:5 value:5 _never:8",
        "4 passed, 1 failed.",
    ]


def test_the_file_in_the_manual(shell):
    page = (Path(__file__).parents[2] / "docs" / "cli.md").read_text(encoding="utf-8")
    examples = page.split("````")[1].removeprefix("examples")
    assert shell.run("test", "-", stdin=examples).stdout.endswith("3 passed, 0 failed.\n")


def test_a_file_that_cannot_be_run_does_not_stop_the_others(shell):
    shell.write(
        {
            "a.examples": "1\n",
            "arithmetic.examples": "1 + 2\n",
            "b.examples": "%grammar aritmetic\n1\n",
            "c.examples": "# nothing\n",
            "birds.gig": BIRDS,
            "empty/x.txt": "",
        }
    )
    done = shell.run("test", "empty", ".", "birds.gig", status=2)
    assert done.stdout.endswith("1 passed, 0 failed.\n")
    assert done.stderr.splitlines() == [
        "empty: error: No file here has a name that ends in `.examples`.",
        "a.examples: error: Nothing says which grammar these examples are for. "
        "Begin it with `%grammar NAME_OR_PATH`, or give --grammar.",
        "b.examples:1:1: error: There is no language or grammar file `aritmetic`. Did you mean `arithmetic`?",
        "c.examples: error: It has no examples.",
        "birds.gig: error: This is a grammar. Give a file of its examples, such as `birds.examples`.",
    ]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a\n\n  b\n", 3, "An indented line"),
        ("a\n  robins fly\n", 2, "An indented line"),
        ("a\n  S\n  T\n", 3, "An indented line"),
        ("a\n````\nb\n```\n", 2, "needs a line of ````"),
        ("%gramar x\n", 1, "Did you mean `%grammar`?"),
        ("%start\n", 1, "needs a name"),
        ("*\n", 1, "No text follows"),
    ],
)
def test_a_malformed_file(text, line, cause):
    with pytest.raises(ProblemError) as raised:
        ExampleFile(text, "a.examples")
    assert raised.value.problem.place.line == line
    assert cause in raised.value.problem.message
