"""The text above a line: its lexemes, its lines and their margins, which are in columns."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice, takewhile
from typing import Final, NamedTuple

from gig_lsp.features.indentation.phrases import begins_with_keyword, end_of_block, largest_from, start_of
from gig_lsp.features.indentation.unit import Unit
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END_OF_TEXT
from gig_lsp.graph.node import DANGLING, LEXEME, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.prediction import frontiers_at
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import Leaf, SyntaxNode, Tree

MOST_LEXEMES: Final = 3000
"""How far back an opener is searched for. Further off, the tree is asked."""
LONGEST_MARGIN: Final = 400
_PLAIN: Final = END_OF_TEXT
"""In place of a terminal, for skipped text that spells none."""


class Lexeme(NamedTuple):
    terminal: int
    start: int
    end: int
    step: int
    is_skipped: bool


class LogicalLine(NamedTuple):
    """A line, joined to the lines that its closers' openers are on."""

    first: Lexeme
    opener: Lexeme | None
    """The innermost bracket that it leaves open. Nothing before that is then part of it."""


class Above:
    """Brackets are counted, so that those in skipped text count too. For all else the tree is asked."""

    def __init__(self, document: Document, line_start: int, unit: Unit) -> None:
        self._whole = document
        self.text = document.text
        self.profile = profile_of(document.grammar)
        self.end = line_start
        self.unit = unit

    @cached_property
    def document(self) -> Document:
        return self._whole.head(self.end)

    @cached_property
    def tree(self) -> Tree:
        return Tree(self.document)

    @cached_property
    def last(self) -> Lexeme | None:
        """Stray text at the end of a line is looked past, unless it is a bracket."""
        last = self.before(self.end)
        line_start = 0 if last is None else self.line_start(last.start)
        on_line = takewhile(lambda each: each.start >= line_start, self.backward(self.end))
        return next((each for each in on_line if not each.is_skipped or self.nesting(each)), last)

    @cached_property
    def frontier(self) -> Frontier | None:
        """After the last lexeme."""
        return None if self.last is None else next(iter(frontiers_at(self.document, self.last.end)), None)

    def node(self, lexeme: Lexeme) -> SyntaxNode:
        return self.tree.node_of(lexeme.step)

    def followed_by(self, spelling: str) -> SyntaxNode | None:
        """The largest node that would begin with a lexeme on the line, if at most a separator is missing."""
        trial = self.document.copy()
        trial.edit(trial.text.raw_length, trial.text.raw_length, spelling)
        tree = Tree(trial)
        leaf = tree.lexeme_near(self.end)
        if leaf is None or leaf.kind is not LEXEME or leaf.end < tree.length or start_of(leaf) < self.end:
            return None
        between = tree.errors(0 if self.last is None else self.last.end, self.end)
        missing = {
            each.terminal for each in between if each.kind is DANGLING and each.step.index < leaf.index
        }
        return largest_from(leaf) if missing <= self.profile.separators else None

    def backward(self, offset: int) -> Iterator[Lexeme]:
        """The lexemes that show. Skipped ones count too, since the text is unfinished."""
        for leaf in islice(self.tree.leaves_before(offset), MOST_LEXEMES):
            if leaf.start < offset and (lexeme := self._lexeme(leaf)):
                yield lexeme

    def before(self, offset: int) -> Lexeme | None:
        return next(self.backward(offset), None)

    def logical_line(self, last: Lexeme) -> LogicalLine:
        depth, first = 0, last
        line_start = self.line_start(last.start)
        lexemes = self.backward(last.end)
        for _ in range(MOST_LEXEMES):
            lexeme = next(lexemes, None)
            if lexeme is None or (lexeme.end <= line_start and depth == 0):
                break
            if depth == 0 and (start := self._block_start(lexeme)) is not None:
                lexemes = self.backward(start + 1)
                first, line_start = next(lexemes), self.line_start(start)
                continue
            first, line_start = lexeme, self.line_start(lexeme.start)
            depth -= self.nesting(lexeme)
            if depth < 0:
                return LogicalLine(first, lexeme)
        # The search may end within a long pair, whose closer is indented as its opener is.
        return LogicalLine(first if depth == 0 else last, None)

    def line_margin(self, offset: int) -> int:
        """That of the logical line with the lexeme at an offset, whatever brackets are open before it."""
        lexeme = self.before(offset + 1)
        while lexeme is not None and not self.leads(lexeme.start):
            before = self.before(lexeme.start)
            line = None if before is None else self.logical_line(before)
            if line is None or line.opener is None:
                return self.margin(offset if line is None else line.first.start)
            lexeme, offset = line.opener, line.opener.start
        return self.margin(offset)

    def header_margin(self, opener: Lexeme) -> int:
        """A header may take several lines, and its block is indented from the first."""
        is_body = not (opener.is_skipped or self.leads(opener.start))
        if is_body and not self.profile.holds_arguments(self.spelling(opener)):
            owner = largest_from(self.node(opener)).parent
            is_header = owner is not None and begins_with_keyword(owner) and end_of_block(owner) is None
            if owner and is_header and self.open_bracket(opener.start, start_of(owner)) is None:
                return self.line_margin(start_of(owner))
        return self.line_margin(opener.start)

    def open_bracket(self, offset: int, since: int = 0) -> Lexeme | None:
        """The innermost that opens between two offsets and is not closed there."""
        depth = 0
        for lexeme in takewhile(lambda each: each.start >= since, self.backward(offset)):
            depth -= self.nesting(lexeme)
            if depth < 0:
                return lexeme
        return None

    def ends_line(self, lexeme: Lexeme) -> bool:
        return self.before(self.text.line_at(lexeme.start).end) == lexeme

    def nesting(self, lexeme: Lexeme) -> int:
        return self.profile.blocks.nesting.get(lexeme.terminal, 0)

    def role(self, lexeme: Lexeme) -> Role | None:
        return None if lexeme.terminal == _PLAIN else self.profile.roles[lexeme.terminal]

    def spelling(self, lexeme: Lexeme) -> str:
        return self.text.slice(lexeme.start, min(lexeme.end, lexeme.start + 40)).strip()

    def is_comment(self, text: str) -> bool:
        return any(text.startswith(each.opener) for each in self.profile.enclosures if each.is_comment)

    def line_start(self, offset: int) -> int:
        return self.text.line_at(offset).start

    def blanks(self, offset: int) -> str:
        line = self.text.line_at(offset)
        head = self.text.slice(line.start, min(line.end, line.start + LONGEST_MARGIN)).lstrip("\ufeff")
        return head[: len(head) - len(head.lstrip(" \t"))]

    def last_blanks(self) -> str:
        """Of the last line that is not empty."""
        before = self.text.slice(max(self.end - LONGEST_MARGIN, 0), self.end)
        return self.blanks(max(self.end - len(before) + len(before.rstrip("\n")) - 1, 0))

    def margin(self, offset: int) -> int:
        return self.unit.columns(self.blanks(offset))

    def column(self, offset: int) -> int:
        """Or just the margin, far along a line."""
        start = self.line_start(offset)
        if offset - start > LONGEST_MARGIN:
            return self.margin(offset) + self.unit.width
        return self.unit.columns(self.text.slice(start, offset).lstrip("\ufeff"))

    def leads(self, offset: int) -> bool:
        """Whether nothing is before it on its line."""
        start = self.line_start(offset)
        return offset - start <= LONGEST_MARGIN and not self.text.slice(start, offset).strip(" \t\ufeff")

    def _block_start(self, lexeme: Lexeme) -> int | None:
        """Of the phrase that a keyword such as `end` closes."""
        if lexeme.is_skipped or lexeme.terminal not in self.profile.blocks.ends:
            return None
        block = largest_from(self.node(lexeme)).parent
        return None if block is None or start_of(block) >= lexeme.start else start_of(block)

    def _lexeme(self, leaf: Leaf) -> Lexeme | None:
        is_skipped = leaf.kind is SKIPPED
        if leaf.start == leaf.end or not (is_skipped or leaf.kind is LEXEME):
            return None
        terminal = leaf.terminal
        if not is_skipped and self.profile.roles[terminal] in (Role.LAYOUT, Role.COMMENT):
            return None
        if is_skipped:
            text = self.text.slice(leaf.start, min(leaf.end, leaf.start + LONGEST_MARGIN)).strip()
            if not text or self.is_comment(text):
                return None
            terminal = next(iter(self.profile.spelt(text)), _PLAIN)
        # A lexeme such as a here-document takes its line end along.
        end = leaf.end - (self.text.slice(leaf.end - 1, leaf.end) == "\n")
        return Lexeme(terminal, leaf.start, end, leaf.step.index, is_skipped)
