"""Runs the examples of the tutorial and the reference with the real command."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from gig.grammars import text_of

from gig_lsp.grammar.gig import read_gig

DOCS = Path(__file__).parents[2] / "docs"
BLOCK = re.compile(r"^```(gig|examples|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run(command, folder):
    words, text = shlex.split(command), ""
    if words[0] == "echo":
        text, words = words[1] + "\n", words[3:]
    assert words[0] == "gig-lsp"
    done = subprocess.run(
        [sys.executable, "-m", "gig_lsp", *words[1:]],
        input=text,
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
    )
    return done.stdout + done.stderr


def transcripts(page, grammar, accumulates):
    """Each console block as the page has it, and as it comes out."""
    text = ""
    for kind, body in BLOCK.findall((DOCS / page).read_text(encoding="utf-8")):
        if kind == "gig":
            text = f"{text}\n{body}" if accumulates and text else body
            grammar.write_text(text, encoding="utf-8")
            assert accumulates or read_gig(text, page, "example").warnings == []
        elif kind == "examples":
            grammar.with_suffix(".examples").write_text(body, encoding="utf-8")
        else:
            commands = re.findall(r"^\$ (.*)", body, re.MULTILINE)
            yield body, "".join(f"$ {command}\n{run(command, grammar.parent)}" for command in commands)


@pytest.mark.parametrize(
    ("page", "grammar", "accumulates"),
    [("tutorial.md", "orders.gig", True), ("gig-reference.md", "example.gig", False)],
)
def test_the_examples_print_what_the_page_shows(page, grammar, accumulates, tmp_path):
    shown, printed = zip(*transcripts(page, tmp_path / grammar, accumulates), strict=True)
    assert printed == shown


def test_the_rule_that_the_reference_quotes_is_in_the_grammar():
    (rule,) = re.findall(
        r"^    (nounless: .*)", (DOCS / "gig-reference.md").read_text(encoding="utf-8"), re.M
    )
    assert rule in text_of("english")
