"""Semantic tokens, in LSP's encoding: five numbers each, whose position counts from the token before."""

from __future__ import annotations

import re
from array import array
from collections.abc import Collection, Generator
from typing import Final

from gig_lsp.features.name_colors import name_colors
from gig_lsp.features.presentation import TOKEN_TYPES, Presentation
from gig_lsp.features.token_runs import TokenRun, joined
from gig_lsp.graph.interpolation import BARRIER, READ
from gig_lsp.names import Names, names_of
from gig_lsp.names.changes import changed_spans
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lexing.ignored import ignored_spans
from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.colors import BY_SPELLING, BY_TEXT, NO_COLOR, settled
from gig_lsp.text.store import width_in
from gig_lsp.tree import Tree
from gig_lsp.tree.memos import forget, runs_of_steps, summed

Token = tuple[int, int, str, int]
"""Start, end, colour and modifiers. It lies within one line."""
MODIFIERS: Final = ("declaration",)

_INK: Final = re.compile(r"[^\s\ufeff](?:[^\n]*\S)?")
_TELLING_LENGTH: Final = 80


class Highlighter:
    def __init__(
        self,
        document: Document,
        presentation: Presentation,
        encoding: str = "utf-32",
        known_types: Collection[str] = TOKEN_TYPES,
        only_chosen: bool = False,
    ) -> None:
        """With `only_chosen`, the editor has colours of its own, and guesses would only paint over them."""
        grammar = document.grammar
        profile = profile_of(grammar)
        self._tree = Tree(document)
        self._encoding = encoding
        self._numbers = {name: number for number, name in enumerate(TOKEN_TYPES) if name in known_types}
        self._ignored = NO_COLOR if only_chosen else "comment"
        self._colors = [NO_COLOR] * len(grammar.terminals) if only_chosen else list(profile.colors)
        self._splits_ignored = False
        self._by_name = [role is not Role.STRING and not only_chosen for role in profile.roles]
        self._names: Names | None = None
        for terminal in grammar.terminals if presentation.colors else ():
            for key in (terminal.spelling, terminal.name):
                if key and key in presentation.colors:
                    self._colors[terminal.id] = presentation.colors[key]
                    self._by_name[terminal.id] = False
                    self._splits_ignored = self._splits_ignored or terminal.ignored
        self._is_one_word = [role in (Role.NAME, Role.NUMBER, Role.KEYWORD) for role in profile.roles]
        self._key = f"tokens {encoding} {self._ignored} {self._colors} {self._by_name} {list(self._numbers)}"

    def whole(self) -> Generator[None, None, TokenRun]:
        yield from self._find_names()
        memos = self._tree.document.memos
        colored = memos.get(self._key)
        if self._names is not None:
            if isinstance(colored, Names):
                forget(self._tree, self._key, changed_spans(colored, self._names))
            memos[self._key] = self._names
        run: TokenRun = yield from summed(self._tree, self._key, self._run_of, joined)
        return run

    def _find_names(self) -> Generator[None, None, None]:
        if any(self._by_name):
            self._names = yield from names_of(self._tree.document)

    def within(self, start: int, end: int) -> Generator[None, None, list[int]]:
        """The tokens that touch a range."""
        yield from self._find_names()
        tokens: list[Token] = []
        for piece, offset in runs_of_steps(self._tree, start, end):
            tokens += [each for each in self.tokens(piece, offset) if each[1] > start and each[0] < end]
            yield None
        if not tokens:
            return []
        text, base = self._tree.text, tokens[0][0]
        data = list(self._encoded(text.slice(base, tokens[-1][1]), base, tokens).data)
        data[0], data[1] = text.position(base, self._encoding)
        return data

    def tokens(self, piece: Piece, offset: int) -> list[Token]:
        text = self._tree.text.slice(offset, offset + piece.width)
        found: list[Token] = []
        named = {} if self._names is None else name_colors(self._names, offset, offset + piece.width)
        at = 0
        for step in piece.steps:
            start, end = at + step.lead, at + step.width
            if start > at and (start > at + 1 or text[at:start] != " "):
                self._add_ignored(found, offset + at, text[at:start])
            at = end
            interpolation = step.interpolation
            if interpolation.kind is not READ and interpolation.kind is not BARRIER:
                continue
            name = named.get(offset + start) if self._by_name[interpolation.terminal] else None
            if name is not None and name[0] in self._numbers and "\n" not in text[start:end]:
                found.append((offset + start, offset + end, name[0], int(name[1])))
                continue
            color = self._colors[interpolation.terminal]
            if color == NO_COLOR:
                continue
            lexeme = text[start:end]
            if color == BY_TEXT or color == BY_SPELLING:  # noqa: SIM109
                color = settled(color, lexeme[:_TELLING_LENGTH])
            if color not in self._numbers or lexeme.isspace():
                continue
            if self._is_one_word[interpolation.terminal] and lexeme.isalnum():
                found.append((offset + start, offset + end, color, 0))
            else:
                found += _lines(offset + start, lexeme, color)
        return found

    def _add_ignored(self, found: list[Token], offset: int, ignored: str) -> None:
        if ignored.isspace():
            return
        parts = [(self._ignored, 0, len(ignored))]
        if self._splits_ignored:
            parts = [
                (self._colors[each.id], a, b) for each, a, b in ignored_spans(self._tree.grammar, ignored)
            ]
        for color, start, end in parts:
            if color in self._numbers:
                found += _lines(offset + start, ignored[start:end], color)

    def _run_of(self, piece: Piece, offset: int) -> TokenRun:
        return self._encoded(
            self._tree.text.slice(offset, offset + piece.width), offset, self.tokens(piece, offset)
        )

    def _encoded(self, text: str, base: int, tokens: list[Token]) -> TokenRun:
        encoding = "utf-32" if text.isascii() else self._encoding
        data: list[int] = []
        previous = line = column = 0
        for start, end, color, modifiers in tokens:
            start, end = start - base, end - base
            newline = text.rfind("\n", previous, start)
            down = 0 if newline < 0 else text.count("\n", previous, start)
            since = previous if newline < 0 else newline + 1
            right, width = start - since, end - start
            if encoding != "utf-32":
                right, width = width_in(text[since:start], encoding), width_in(text[start:end], encoding)
            data += [down, right, width, self._numbers[color], modifiers]
            previous, line, column = start, line + down, right if down else column + right
        extent = (text.count("\n"), width_in(text[text.rfind("\n") + 1 :], encoding))
        return TokenRun(array("I", data), [], len(tokens), extent, (line, column))


def _lines(offset: int, text: str, color: str) -> list[Token]:
    return [(offset + ink.start(), offset + ink.end(), color, 0) for ink in _INK.finditer(text)]
