"""Helpers that the engine's tests share."""

import json
import os
from functools import cache
from itertools import islice
from pathlib import Path

import lark
import pytest
from lark.exceptions import LarkError

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.loading import load
from gig_lsp.grammar.model import Indent
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.limits import Limits
from gig_lsp.tree import SyntaxNode, Tree
from gig_lsp.workbench.generating import random_texts

CORPUS_NAMES = ["beancount", "cel", "decfile", "hcl2", "mapfile", "optimade", "pep508", "ros_idl", "sql"]

LET = """
start: stmt*
stmt: "let" NAME "=" expr ";" | "{" stmt* "}"
?expr: atom | expr ("+" | "<=" | "!=") atom
?atom: NAME | INT | STRING | "(" expr ")" | NAME "(" [expr] ")"
%import common (INT, WS)
%import common.CNAME -> NAME
%import common.ESCAPED_STRING -> STRING
%ignore WS
"""

PYTHON_LARK = Path(lark.__file__).parent / "grammars" / "python.lark"
PYTHON_INDENT = Indent(open=("LPAR", "LSQB", "LBRACE"), close=("RPAR", "RSQB", "RBRACE"))


def read_file(path):
    return Path(path).read_text(encoding="utf-8")


@cache
def bundled(name):
    return load(name, read=read_file)


@cache
def lark_grammar(text, **options):
    return load("test.lark", read=lambda path: text, **options)


@cache
def python_grammar():
    return load(str(PYTHON_LARK), read=read_file, start="file_input", indent=PYTHON_INDENT)


def corpus_folder(name):
    if not os.environ.get("GIG_CORPUS"):
        pytest.skip("GIG_CORPUS does not name a folder of grammars")
    return Path(os.environ["GIG_CORPUS"]) / name


def corpus_options(name):
    return json.loads(read_file(corpus_folder(name) / "meta.json"))


def is_read_by_earley(name):
    return bool(os.environ.get("GIG_CORPUS")) and corpus_options(name)["parser"] != "lalr"


@cache
def corpus_grammar(name):
    options = corpus_options(name)
    path = corpus_folder(name) / "grammar.lark"
    return load(str(path), read=read_file, start=options["start"], lexer=options["lexer"])


def corpus_samples(name):
    return [read_file(path) for path in sorted((corpus_folder(name) / "samples").iterdir())]


def accepts(lark, text):
    try:
        lark.parse(text)
    except LarkError:
        return False
    return True


def parsed(grammar, text, **limits):
    document = Document(grammar, text, Limits(**limits))
    document.parse()
    return document


def generated(grammar, count, seed=0):
    return list(islice(random_texts(grammar, seed), count))


def edited(document, start, end, text):
    document.edit(start, end, text)
    document.parse()
    return document.work


def messages(grammar, text):
    return [diagnostic.message for diagnostic in diagnostics(parsed(grammar, text))]


def observed(document):
    """All that must be the same after edits as after a fresh parse."""
    nodes = [
        (node.kind, node.label, node.function, node.start, node.end, len(node.children), len(node.chain()))
        for node in Tree(document).root.preorder()
    ]
    return nodes, diagnostics(document)


def bracketed(document, node=None):
    """A small tree on one line."""
    node = node or Tree(document).root
    text = document.text.slice(node.start, node.end)
    label = ",".join(node.label)
    if node.kind.value == "phrase":
        return f"{label}[{' '.join(bracketed(document, child) for child in node.children)}]"
    return {"lexeme": text, "dangling": f"{label}?", "gap": f"{label}∅", "skipped": f"~{text}~"}.get(
        node.kind.value, "…"
    )


def check_moves(tree):
    """Every way to reach a node agrees with the walk down from the root."""

    def facts(node):
        return node and (node, node.kind, node.label, node.function, node.start, node.end)

    assert tree.root.parent is None
    for phrase in tree.root.preorder():
        children = phrase.children
        edges = [phrase.start, *(edge for child in children for edge in (child.start, child.end)), phrase.end]
        assert edges == sorted(edges)
        forward, backward = [phrase.first_child], [phrase.last_child]
        while forward[-1]:
            forward.append(forward[-1].next_sibling)
        while backward[-1]:
            backward.append(backward[-1].previous_sibling)
        assert (
            list(map(facts, forward[:-1])) == list(map(facts, children)) == list(map(facts, backward[-2::-1]))
        )
        for child in children:
            if child.kind.value in ("lexeme", "skipped", "dangling"):
                found = tree.node_of(child.index)
                assert (facts(found), found.rule, facts(found.parent)) == (
                    facts(child),
                    child.rule,
                    facts(phrase),
                )
                if child.start < child.end:
                    assert tree.lexeme_near(child.start) == child
            elif child.kind.value == "phrase":
                assert SyntaxNode(tree, child.home, child.part).parent == phrase
