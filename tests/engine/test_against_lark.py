"""Lark is the oracle for derived grammars: the same texts, and the same trees."""

import random
import re
import sysconfig
from pathlib import Path

import pytest
from lark import Lark, Tree
from lark.indenter import PythonIndenter
from slow_cases import slow_if_costly
from support import (
    CORPUS_NAMES,
    PYTHON_LARK,
    accepts,
    corpus_folder,
    corpus_grammar,
    corpus_options,
    corpus_samples,
    is_read_by_earley,
    messages,
    parsed,
    python_grammar,
    read_file,
)

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.tree import Tree as SummaryTree

STANDARD_MODULES = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))[:60]
TREE_OPTIONS = {"parser": "lalr", "keep_all_tokens": True}


def lark_spans(tree):
    spans = {}
    for node in tree.iter_subtrees():
        parts = [
            spans.get(id(c)) if isinstance(c, Tree) else c and (c.start_pos, c.end_pos) for c in node.children
        ]
        parts = [part for part in parts if part]
        if parts:
            spans[id(node)] = (parts[0][0], parts[-1][1])
            yield (str(node.data), *spans[id(node)])


def assert_has_larks_nodes(document, tree):
    phrases = [node for node in SummaryTree(document).root.preorder() if node.kind.value == "phrase"]
    ours = {(atom, node.start, node.end) for node in phrases for atom in node.label}
    assert set(lark_spans(tree)) - ours == set()


@pytest.mark.parametrize("name", CORPUS_NAMES)
def test_corpus_samples_parse_in_few_steps(name):
    for sample in corpus_samples(name):
        document = parsed(corpus_grammar(name), sample)
        assert diagnostics(document) == []
        assert document.work.applied + document.work.undone <= 1.5 * document.root.lexemes


# Under Earley, Lark may settle an ambiguity otherwise.
@pytest.mark.parametrize(
    "name", slow_if_costly([name for name in CORPUS_NAMES if not is_read_by_earley(name)])
)
def test_corpus_trees_have_larks_nodes(name):
    options = corpus_options(name)
    lark = Lark.open(str(corpus_folder(name) / "grammar.lark"), start=options["start"], **TREE_OPTIONS)
    for sample in corpus_samples(name):
        assert_has_larks_nodes(parsed(corpus_grammar(name), sample), lark.parse(sample))


@pytest.mark.parametrize("name", CORPUS_NAMES)
@pytest.mark.slow
def test_damage_that_earley_rejects_gets_a_diagnostic(name):
    path = corpus_folder(name) / "grammar.lark"
    # Lark's dynamic lexer needs a pattern for every terminal.
    source = re.sub(r"%declare (\w+)", r'\1: "§§"', read_file(path))
    earley = Lark(source, source_path=str(path), start=corpus_options(name)["start"], ambiguity="forest")
    chance = random.Random(4)
    rejected = 0
    for sample in sorted(corpus_samples(name), key=len)[:2] * 4:
        lexeme = chance.choice(
            [step for step in parsed(corpus_grammar(name), sample).steps() if step.start < step.end]
        )
        text = sample[: lexeme.start] + chance.choice(["", ") ", "= "]) + sample[lexeme.end :]
        # A last line end makes no difference here, though it does to Lark.
        if not any(accepts(earley, each) for each in {text, text + "\n", text.removesuffix("\n")}):
            rejected += 1
            assert messages(corpus_grammar(name), text), text
    assert rejected


@pytest.mark.slow
def test_the_standard_library_parses():
    for path in STANDARD_MODULES:
        document = parsed(python_grammar(), read_file(path))
        assert diagnostics(document) == [], path.name
        assert document.work.applied + document.work.undone <= 1.5 * document.root.lexemes


@pytest.mark.slow
def test_python_trees_have_larks_nodes():
    lark = Lark.open(str(PYTHON_LARK), start="file_input", postlex=PythonIndenter(), **TREE_OPTIONS)
    for path in STANDARD_MODULES[:12]:
        assert_has_larks_nodes(parsed(python_grammar(), read_file(path)), lark.parse(read_file(path)))
