"""History does not show: after any edits, the graph and every answer are those of a fresh parse.

GIG_FUZZ multiplies the number of seeds. A failure names its seed, and prints the edit that caused it.
"""

import json
import os
import re
from pathlib import Path

import pytest
from editing import check_edits
from names.styles import STYLES
from slow_cases import slow_after, slow_if_costly
from support import (
    CORPUS_NAMES,
    LET,
    bundled,
    corpus_grammar,
    corpus_samples,
    generated,
    lark_grammar,
    messages,
    observed,
    parsed,
    python_grammar,
    read_file,
)

from benchmarks.names import written_grammar
from gig_lsp.grammar.loading import BUNDLED, bundled_path
from gig_lsp.grammar.model import Indent
from gig_lsp.parsing.document import Document

ALL_SEEDS = range(2 * int(os.environ.get("GIG_FUZZ", "1")))
SLOW_SEEDS = slow_after(0, ALL_SEEDS)
SEEDS = slow_after(1, ALL_SEEDS)
EXAMPLES = Path(__file__).parents[2] / "examples"
PYTHON = '''
import os

class Shape(Base):
    """A docstring
    of two lines."""

    def area(self, scale=1.5):  # a comment
        if self.sides > 2 and not self.open:
            for side in self.sides:
                total += side * (scale -
                                 1)
        else:
            return {"none": [1, 2], 'more': f(x)}
        return total

print(Shape().area())
'''

LOOKING_AROUND = r"""
start: item*
item: WORD | NUMBER | "." | "<" | TAG | HERE | FIRST | "/" | "*" | "(" item* ")"
WORD: /[a-z]+(?![0-9])/
NUMBER: /[0-9]+(\.[0-9]+)?/
TAG.2: /(?<=ab )[a-z]+\b/
HERE: /<<([a-z]+)\n(.|\n)*?\n\1$/m
FIRST: /^#/m
%ignore /\/\*(.|\n)*?\*\//
%ignore /\s+/
"""

UNDECIDED = """
start: (line ";")*
line: left+ "x" | right+ "y" | "if" line | "if" line "else" line | sum
left: "a"
right: "a"
sum: sum "+" sum | "1"
%ignore /\\s+/
"""


def records(count):
    return json.dumps(
        [{"id": n, "tags": ["a", "b c"], "at": {"x": -1.5, "ok": True}} for n in range(count)], indent=1
    )


def bundled_text(name):
    if name in ("gig", "lark"):
        return read_file(bundled_path("arithmetic" if name == "gig" else "json"))
    if name == "json":
        return records(12)
    if not BUNDLED[name]:
        return "+".join(["(1+1)*0", "1*(0+(1*1))"] * 12)
    return "".join(read_file(path) for path in sorted(EXAMPLES.glob(BUNDLED[name][0])))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", slow_if_costly(BUNDLED))
def test_bundled_grammars(name, seed):
    check_edits(bundled(name), bundled_text(name), seed)


@pytest.mark.parametrize("seed", SLOW_SEEDS)
@pytest.mark.parametrize("name", CORPUS_NAMES)
def test_corpus_grammars(name, seed):
    # One grammar's string pattern is exponential in the number of escapes, and there a clock decides.
    samples = [each for each in corpus_samples(name) if len(each) < 4000 and each.count("\\") < 8]
    check_edits(corpus_grammar(name), samples[seed % len(samples)], seed)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", slow_if_costly([*BUNDLED, "python"]))
def test_generated_texts(name, seed):
    """They reach rules that no sample has."""
    grammar = python_grammar() if name == "python" else bundled(name)
    text = "\n".join(generated(grammar, 4 if grammar.has_barriers or grammar.indent else 1, seed))
    check_edits(grammar, text, seed, rounds=8)


@pytest.mark.parametrize("seed", SLOW_SEEDS)
@pytest.mark.parametrize("name", CORPUS_NAMES)
def test_generated_texts_of_corpus_grammars(name, seed):
    check_edits(corpus_grammar(name), max(generated(corpus_grammar(name), 5, seed), key=len), seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_significant_indentation(seed):
    check_edits(python_grammar(), PYTHON, seed)


@pytest.mark.parametrize("seed", SLOW_SEEDS)
def test_written_name_rules(seed):
    check_edits(
        written_grammar(), PYTHON + "a = 1\nf(a)\n" * 30 + read_file(EXAMPLES / "python/shapes.py") * 2, seed
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", slow_if_costly(["mini-c", "lox", "pascal", "scheme"]))
def test_guessed_name_rules(name, seed):
    check_edits(STYLES[name].load(), "\n".join([STYLES[name].plain] * (1 if name == "pascal" else 5)), seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("lexer", ["contextual", "basic", "dynamic"])
@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        (LET, 'let a = (1 + f(b));\n{ let s = "x y"; { let t = a <= 2; } }\n' * 6),
        (LOOKING_AROUND, "ab cd 12.5 (x /* c\n */ 3. y) <<eof\nab\n(\neof\n# a / b * c\n" * 4),
        (UNDECIDED, "a a a a a y; if if a x else 1 + 1 + 1;\na a x;\n" * 5),
    ],
    ids=["let", "looking-around", "undecided"],
)
def test_each_lexer(grammar, text, lexer, seed):
    check_edits(lark_grammar(grammar, lexer=lexer), text, seed)


def test_many_changes_between_updates():
    text = records(60)
    document = parsed(bundled("json"), text)
    for found in reversed(list(re.finditer(r"\d+", text))):
        document.edit(found.start(), found.end(), "777")
    assert observed(document) == observed(parsed(bundled("json"), re.sub(r"\d+", "777", text)))


def test_an_edit_before_the_first_parse():
    document = Document(bundled("json"), "[1]")
    document.edit(2, 2, ", 2")
    assert observed(document) == observed(parsed(bundled("json"), "[1, 2]"))


JOBS = r"""
start: job*
job: "job" NAME ":" _NL _INDENT (NAME "=" "[" NAME* "]" _NL | job)+ _DEDENT _NL
NAME: /[a-z]+/
_NL: (/\n */ | COMMENT)+
COMMENT: /#.*/
%ignore " "
%ignore COMMENT
%declare _INDENT _DEDENT
"""


@pytest.mark.parametrize("seed", SEEDS)
def test_a_line_end_after_each_dedent(seed):
    grammar = lark_grammar(JOBS, indent=Indent("_NL", open=("LSQB",), close=("RSQB",)))
    text = "job wash:\n  needs = [soap]\n  job rinse:\n    needs = [\n]\njob dry:\n  needs = []\n"
    assert messages(grammar, text) == []
    assert messages(grammar, "job wash:\n  needs = [\n  # soap\n") == ["Missing `]` after `[`."]
    check_edits(grammar, text * 2, seed)
