"""A grammar file as statements of lexemes.

The lexemes are the engine's, skipped ones included, so a mistake takes no name out of its statement.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Final, NamedTuple

from gig_lsp.features.slices import finished
from gig_lsp.grammar.lark import scanning
from gig_lsp.grammar.loading import bundled_path
from gig_lsp.grammar.model import Grammar, ReadFile
from gig_lsp.graph.node import LEXEME
from gig_lsp.names import Names, names_of
from gig_lsp.parsing.document import Document
from gig_lsp.text.place import Place, place_of
from gig_lsp.tree import Tree

GIG: Final = "gig"
LARK: Final = "lark"

_REMEMBERED_FILES: Final = 64


class Lexeme(NamedTuple):
    text: str
    start: int
    terminal: str
    """Its name in the bundled grammar; empty for punctuation and for skipped text."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)


Statement = list[Lexeme]


@dataclass(eq=False)
class GrammarFile:
    dialect: str
    path: str
    """Empty for a document that has never been saved."""
    document: Document
    read: ReadFile

    @cached_property
    def text(self) -> str:
        return self.document.text.slice(0, self.document.text.length)

    @cached_property
    def statements(self) -> list[Statement]:
        found: list[Statement] = [[]]
        for leaf in Tree(self.document).leaves():
            text = self.text[leaf.start : leaf.end]
            if leaf.kind is LEXEME and not text.isspace():
                name = self.document.grammar.terminals[leaf.terminal].name
                lexemes = [Lexeme(text, leaf.start, name)] if text else []
            else:
                pieces = scanning.pieces(text)
                lexemes = [Lexeme(piece[0], leaf.start + piece.start(), "") for piece in pieces]
            for lexeme in lexemes:
                if found[-1] and self._begins_statement(lexeme.start, lexeme.text, found[-1][-1]):
                    found.append([])
                found[-1].append(lexeme)
        return found if found[0] else []

    @cached_property
    def names(self) -> Names:
        names = finished(names_of(self.document))
        assert names is not None
        return names

    def statement_at(self, offset: int) -> Statement:
        index = bisect_right(self.statements, offset, key=lambda statement: statement[0].start)
        return self.statements[index - 1] if index else []

    def _begins_statement(self, offset: int, text: str, previous: Lexeme) -> bool:
        """By the layout alone, since recovery may have skipped a line end or supplied one."""
        between = self.text[previous.end : offset]
        if self.dialect == GIG:
            return between.endswith("\n") and text not in ("]", ")")
        return text != "|" and "\n" in between and "\n" in re.sub(r"(?m)^\s*\\ *\n", "", between)

    def statement_before(self, offset: int) -> Statement:
        """What a lexeme that starts at the offset would have before it in its statement."""
        index = bisect_left(self.statements, offset, key=lambda statement: statement[0].start)
        before = [each for each in self.statements[index - 1] if each.end <= offset] if index else []
        return [] if not before or self._begins_statement(offset, "", before[-1]) else before

    def lexemes_at(self, offset: int) -> list[Lexeme]:
        """The one that starts at or holds the offset, then the one that ends there."""
        return [
            lexeme for lexeme in reversed(self.statement_at(offset)) if lexeme.start <= offset <= lexeme.end
        ]

    def source(self, statement: Statement) -> str:
        return self.text[statement[0].start : statement[-1].end]

    def comment_above(self, statement: Statement) -> str:
        text = self.document.text
        above = reversed(range(text.line_at(statement[0].start).number))
        return scanning.comment_above(
            self.text[text.line_start(line) : text.line_end(line)] for line in above
        )

    def place(self, lexeme: Lexeme) -> Place:
        return place_of(self.path, self.document.text, lexeme.start, len(lexeme.text))

    def other(self, path: str) -> GrammarFile | None:
        """Another file of the same dialect, as the editor has it; None if it cannot be read."""
        try:
            return GrammarFile(self.dialect, path, _parsed(self.document.grammar, self.read(path)), self.read)
        except OSError:
            return None


def grammar_file(document: Document, path: str | None, read: ReadFile) -> GrammarFile | None:
    """None unless the document's grammar is the bundled `gig` or `lark`. The document must be parsed."""
    for dialect in (GIG, LARK):
        if document.grammar.path == _bundled(dialect):
            return GrammarFile(dialect, path or "", document, read)
    return None


@lru_cache
def _bundled(name: str) -> str:
    return str(bundled_path(name))


@lru_cache(_REMEMBERED_FILES)
def _parsed(grammar: Grammar, text: str) -> Document:
    document = Document(grammar, text)
    document.parse()
    return document
