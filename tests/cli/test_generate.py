"""`gig-lsp generate`."""

import json

import pytest


@pytest.mark.slow
def test_a_sentence_a_line_and_the_same_in_every_process(shell):
    arguments = ("generate", "latin", "--count", "7", "--seed", "3")
    printed = shell.run(*arguments, env={"PYTHONHASHSEED": "1"}).stdout
    assert len(printed.splitlines()) == 7
    assert shell.run(*arguments, env={"PYTHONHASHSEED": "2"}).stdout == printed
    shell.run("check", "--grammar", "latin", "-", stdin=printed)


def test_texts_of_several_lines(shell):
    shell.write({"a.lark": 'start: "a" "\\n" other\nother: "b"'})
    assert shell.run("generate", "a.lark", "--count", "2").stdout == "a\nb\n\na\nb\n"
    listed = shell.run("generate", "a.lark", "--count", "1", "--start", "other", "--format", "json")
    assert json.loads(listed.stdout) == ["b"]


def test_a_grammar_with_no_text(shell):
    shell.write({"a.gig": 'start S\nr: next S => *S > [A > "a", B?]'})
    assert "a.gig: error: No text was found" in shell.run("generate", "a.gig", status=2).stderr
