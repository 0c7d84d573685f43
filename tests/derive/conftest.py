import pytest
from support import parsed, read_file

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.cfg.grammar import grammar_of
from gig_lsp.grammar.derive import derive
from gig_lsp.grammar.gig import read_gig
from gig_lsp.grammar.lark.to_cfg import read_cfg
from gig_lsp.graph.node import LEXEME, PHRASE
from gig_lsp.tree import Tree


def brackets(grammar, text):
    """The spans of the phrases that hold several lexemes; None if the text is rejected."""
    document = parsed(grammar, text)
    if found := diagnostics(document):
        assert all(each.code != "limit" for each in found), found
        return None
    nodes = list(Tree(document).root.preorder())
    lexemes = {(node.start, node.end) for node in nodes if node.kind == LEXEME}
    return {(n.start, n.end) for n in nodes if n.kind == PHRASE and n.start < n.end} - lexemes


class Derived:
    """A Lark grammar, and the .gig that is printed for it, loaded back."""

    def __init__(self, source, start=None, path="test.lark", lexer=None):
        self.cfg = read_cfg(source, path, read_file, start)
        self.direct = grammar_of(self.cfg, "direct", lexer, None)
        self.text = derive(self.cfg)
        self.grammar = read_gig(self.text, "derived.gig", "derived")

    def parse(self, text):
        return parsed(self.grammar, text)

    def brackets(self, text):
        return brackets(self.grammar, text)

    def direct_brackets(self, text):
        return brackets(self.direct, text)

    def check(self, accepted=(), rejected=()):
        assert self.grammar.warnings == []
        for text in accepted:
            assert self.direct_brackets(text) is not None, text
            assert self.brackets(text) == self.direct_brackets(text), text
        for text in rejected:
            assert self.direct_brackets(text) is None, text
            assert self.brackets(text) is None, text


@pytest.fixture
def derived():
    return Derived
