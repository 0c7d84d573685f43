"""The indentation of the line being typed: after Enter, and when it begins with a closer or a clause.

It is judged by the text before the line, since what follows is often not yet written. The answer is always
the indentation of some earlier line, or a unit more, so it keeps to the author's own layout.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, islice, pairwise, takewhile
from typing import Final, NamedTuple

from gig_lsp.features.cursor import is_only_child
from gig_lsp.features.ink import ink_of
from gig_lsp.features.partners import partners
from gig_lsp.features.prose import in_prose
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import END_OF_TEXT, NO_TERMINAL
from gig_lsp.graph.node import LEXEME, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.prediction import frontiers_at
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.marks import SEPARATORS
from gig_lsp.tree import Leaf, SyntaxNode, Tree

_MOST_LEXEMES: Final = 3000
"""How far back an opener is searched for. Further off, the tree is asked."""
_MOST_ANCESTORS: Final = 60
_MOST_CONTINUED: Final = 12
_MOST_PRECEDENT: Final = 300
_LONGEST_MARGIN: Final = 400
_PLAIN: Final = END_OF_TEXT
"""In place of a terminal, for text that opens and closes nothing."""


class Unit(NamedTuple):
    width: int
    spaces: bool

    def columns(self, blanks: str) -> int:
        return len(blanks.expandtabs(self.width))

    def blanks(self, columns: int) -> str:
        return " " * columns if self.spaces else "\t" * (columns // self.width) + " " * (columns % self.width)


class Reindent(NamedTuple):
    start: int
    end: int
    text: str


class _Lexeme(NamedTuple):
    terminal: int
    start: int
    end: int


def reindent(document: Document, offset: int, typed: str, unit: Unit) -> Reindent | None:
    """`typed` is the character before the offset, or a line end for a line that Enter has just begun.

    It is empty for a line that was there already, whose depth may be part of its meaning.
    """
    text = document.text
    line = text.line_at(offset)
    head = text.slice(line.start, min(line.end, line.start + _LONGEST_MARGIN))
    blanks = head[: len(head) - len(head.lstrip(" \t"))]
    indenter = _Indenter(document, line.start, unit)
    if not typed and document.grammar.indent is not None:
        return None
    try:
        if typed in ("\n", ""):
            wanted = indenter.after_enter(head.strip())
        else:
            wanted = indenter.after_key(head[len(blanks) : offset - line.start], unit.columns(blanks))
    except LimitReached:
        return None
    if wanted is None or (new := unit.blanks(wanted)) == blanks or in_prose(document, line.start):
        return None
    return Reindent(line.start, line.start + len(blanks), new)


class _Indenter:
    """Its answers are in columns."""

    def __init__(self, document: Document, line_start: int, unit: Unit) -> None:
        self._document = document
        self._tree = Tree(document)
        self._text = document.text
        self._profile = profile_of(document.grammar)
        self._line_start = line_start
        self._unit = unit
        self._is_indented = document.grammar.indent is not None

    def after_enter(self, rest: str) -> int | None:
        """`rest` is what the new line has on it already."""
        first = next(self._leading(rest), None)
        aligned = None if first is None else self._aligned(first)
        return self._going_on() if aligned is None else aligned

    def after_key(self, typed: str, current: int) -> int | None:
        """`typed` is the line up to the cursor."""
        profile = self._profile
        if not typed or len(typed.split()) > 1:
            return None
        is_whole = not _is_word(typed[-1]) and _is_word(typed[:-1])
        word = typed[:-1] if is_whole else typed
        for terminal in profile.spelt(word):
            if (
                self._is_indented
                and profile.roles[terminal] is Role.KEYWORD
                and terminal not in profile.closers
            ):
                # Only once the word is whole, since there would be no telling where to put `elsewhere` back.
                return self._dedented(terminal, current) if is_whole else None
            if (aligned := self._aligned(terminal)) is not None:
                return aligned
        dedenting = profile.closers if self._is_indented else profile.closers | profile.clauses
        spellings = [text.lower() for each in dedenting for text in profile.grammar.terminals[each].spellings]
        outgrown = _is_word(typed) and not any(each.startswith(typed.lower()) for each in spellings)
        was_keyword = any(each.startswith(typed[:-1].lower()) for each in spellings) and any(
            not dedenting.isdisjoint(profile.spelt(typed[:end])) for end in range(1, len(typed))
        )
        return self._going_on() if outgrown and was_keyword else None

    def _leading(self, rest: str) -> Iterator[int]:
        """The terminal of the line's first lexeme, if it has one."""
        for leaf in self._tree.leaves(self._line_start, self._line_start + _LONGEST_MARGIN) if rest else ():
            if leaf.start >= self._line_start and (lexeme := self._lexeme(leaf)) is not None:
                if lexeme.start < self._text.line_at(self._line_start).end:
                    yield lexeme.terminal
                return

    def _aligned(self, terminal: int) -> int | None:
        """For a line that begins with a closer or a clause: the indentation of what that belongs to."""
        profile = self._profile
        is_clause = terminal in profile.clauses and not self._is_indented
        if terminal not in profile.closers and not is_clause:
            return None
        depth = 0
        for lexeme in self._before(self._line_start):
            depth += (lexeme.terminal in profile.closers) - (lexeme.terminal in profile.openers)
            if depth < 0:
                if is_clause and profile.roles[lexeme.terminal] is not Role.KEYWORD:
                    return None  # the first `case` within braces goes where the author likes
                return self._margin(self._statement_start(lexeme))
            if depth == 0 and is_clause and lexeme.terminal in profile.clauses and self._leads(lexeme):
                return self._margin(lexeme.start)
        at = self._line_start + len(self._blanks(self._line_start))
        pair = partners(self._document, at)
        return self._margin(pair[0][0]) if pair and pair[0][0] < at else None

    def _going_on(self) -> int:
        """For a line that begins with nothing in particular."""
        last = next(self._before(self._line_start), None)
        if (remark := self._remark_after(last)) is not None:
            return remark
        if last is None:
            return 0
        line_start, opener = self._logical_line(last)
        if opener is not None and self._heads_a_block(last):
            return self._margin(last.start) + self._unit.width
        if opener is not None:
            # Items that begin beside a round or square bracket line up there.
            following = self._text.slice(opener.end, opener.end + 1)
            if opener != last and self._profile.holds_arguments(self._spelling(opener)) and following != "\n":
                before = self._text.slice(self._text.line_at(opener.start).start, opener.end)
                return self._unit.columns(before) + following.isspace()
            return self._margin(self._statement_start(opener)) + self._unit.width
        if self._is_indented:
            return self._in_indented_text(last, line_start)
        if self._heads_a_clause(line_start, last):
            return self._margin(line_start) + self._unit.width
        start = self._item_start(last, line_start)
        if self._is_unfinished(last):
            return self._margin(line_start) + self._unit.width * (
                start >= self._text.line_at(line_start).start
            )
        if start == line_start:
            start = self._continued_from(line_start)
        return self._margin(start) + (self._hanging(line_start, last) if start == line_start else 0)

    def _continued_from(self, line_start: int) -> int:
        """The first of the lines that each end unfinished and lead up to this one."""
        for _ in range(_MOST_CONTINUED):
            last = next(self._before(line_start), None)
            if last is None or last.terminal in self._profile.openers or not self._is_unfinished(last):
                break
            start, opener = self._logical_line(last)
            if opener is not None or self._heads_a_clause(start, last):
                break
            line_start = start
        return line_start

    def _open_before(self, offset: int, since: int = 0) -> bool:
        """Whether some pair that opens between two offsets is not closed there."""
        depth = 0
        for lexeme in takewhile(lambda each: each.start >= since, self._before(offset)):
            depth += (lexeme.terminal in self._profile.closers) - (lexeme.terminal in self._profile.openers)
            if depth < 0:
                return True
        return False

    def _hanging(self, line_start: int, last: _Lexeme) -> int:
        """How much deeper the author went on after the last line that began as this one does.

        Some languages, such as ledgers, have blocks that their grammars say nothing of.
        """
        if last.terminal in self._profile.closers or last.terminal in self._profile.separators:
            return 0
        lexemes = islice(self._before(last.end), _MOST_PRECEDENT)
        lines = [
            list(line)[::-1]
            for _, line in groupby(lexemes, lambda each: self._text.line_at(each.start).number)
        ]
        own = [each.terminal for each in lines[0][:2]]
        for below, line in pairwise(lines):
            if [each.terminal for each in line[:2]] == own and self._margin(line[0].start) == self._margin(
                line_start
            ):
                is_plain = self._profile.openers.isdisjoint(each.terminal for each in line)
                return max(self._margin(below[0].start) - self._margin(line_start), 0) if is_plain else 0
        return 0

    def _in_indented_text(self, last: _Lexeme, line_start: int) -> int:
        indentation = self._document.actions.indentation
        assert indentation is not None
        frontier = self._frontier(last)
        if frontier is not None and indentation.is_in_brackets(frontier.lexer_state):
            return self._margin(line_start)
        # The statement begins after the last line end that counted.
        start = last.start
        for leaf in islice(self._tree.leaves_before(last.end), _MOST_LEXEMES):
            if leaf.terminal == indentation.newline and leaf.end <= last.start:
                break
            if leaf.start < leaf.end <= last.end:
                start = leaf.start
        margin = self._margin(start)
        return margin + self._unit.width if self._heads_a_block(last) else margin

    def _heads_a_block(self, last: _Lexeme) -> bool:
        table = self._document.actions
        frontier = None if table.indentation is None else self._frontier(last)
        if frontier is None or table.indentation is None:
            return False
        is_mark = self._profile.roles[last.terminal] is Role.MARK
        return any(
            table.actions(after, table.indentation.indent).all and (is_mark or not table.acceptable(after))
            for after in self._after_line_end(frontier, None)
        )

    def _dedented(self, keyword: int, current: int) -> int | None:
        """The nearest enclosing level at which a keyword such as `else` can come."""
        last = next(self._before(self._line_start), None)
        frontier = None if last is None else self._frontier(last)
        indentation = self._document.actions.indentation
        if frontier is None or indentation is None or indentation.is_in_brackets(frontier.lexer_state):
            return None
        own = indentation.column("\n" + self._blanks(self._line_start))
        for level in [own, *(each for each in indentation.levels(frontier.lexer_state) if each < own)]:
            afters = self._after_line_end(frontier, level)
            if any(keyword in self._document.actions.acceptable(after) for after in afters):
                return None if level == own else level * current // own
        return None

    def _after_line_end(self, frontier: Frontier, column: int | None) -> list[Frontier]:
        """With the next line at a column, or else at the current level."""
        table = self._document.actions
        indentation = table.indentation
        assert indentation is not None
        column = indentation.levels(frontier.lexer_state)[0] if column is None else column
        reached = [action[1] for action in table.actions(frontier, indentation.newline, column).all[:1]]
        for each in reached:
            supplied = [indentation.newline] if indentation.is_just_dedented(each.lexer_state) else []
            for terminal in {*supplied, indentation.owed(each.lexer_state)} - {NO_TERMINAL}:
                reached += [
                    after for _, after in table.actions(each, terminal).all[:1] if after not in reached
                ]
        return [each for each in reached if indentation.owed(each.lexer_state) == NO_TERMINAL]

    def _remark_after(self, last: _Lexeme | None) -> int | None:
        """A line of comment, or a blank line that is indented, shows where its author means to go on."""
        at = self._line_start - 1
        for turn in range(_MOST_ANCESTORS):
            line = self._text.line_at(at)
            if at < 0 or (last is not None and line.start < last.end):
                break
            blanks = self._blanks(at)
            if line.start + len(blanks) < line.end:
                rest = self._text.slice(line.start + len(blanks), line.end)
                return self._unit.columns(blanks) if self._is_comment(rest) else None
            if blanks and not turn and self._is_indented:
                return self._unit.columns(blanks)
            at = line.start - 1
        return None

    def _logical_line(self, last: _Lexeme) -> tuple[int, _Lexeme | None]:
        """The first lexeme of a line, joined to the lines that its closers' openers are on.

        Also the innermost opener that those lines leave open.
        """
        profile = self._profile
        depth, start, line_start = 0, last.start, self._text.line_at(last.start).start
        for lexeme in self._before(last.end):
            if lexeme.end <= line_start and depth == 0:
                return start, None
            start, line_start = lexeme.start, self._text.line_at(lexeme.start).start
            depth += (lexeme.terminal in profile.closers) - (lexeme.terminal in profile.openers)
            if depth < 0:
                return start, lexeme
        # The search ended within a long pair, whose closer is indented as its opener is.
        return (start if depth == 0 else last.start), None

    def _statement_start(self, opener: _Lexeme) -> int:
        """A header may take several lines, and its block is indented from the first."""
        if self._leads(opener):
            return opener.start
        before = next(self._before(opener.start), None)
        while before is not None:
            start, outer = self._logical_line(before)
            if outer is None or self._leads(outer):
                return start
            before = next(self._before(outer.start), None)
        return opener.start

    def _item_start(self, last: _Lexeme, line_start: int) -> int:
        """Where the phrase begins that the line is, or is the end of."""
        node = self._tree.lexeme_near(last.start)
        if node is None:
            return line_start
        if (
            last.terminal in self._profile.separators
            and node.previous_sibling
            and self._spelling(last) != ";"
        ):
            return min(node.previous_sibling.start, line_start)
        for above in islice(node.ancestors(), _MOST_ANCESTORS):
            ink = ink_of(above)
            if node.start <= line_start or ink is None or above.is_root:
                break
            if ink.start <= line_start:
                is_open = self._open_before(last.end, ink.start)
                is_list = ink.start < line_start and self._begins_a_sibling(above, line_start)
                return line_start if is_open or is_list else ink.start
            node = above
        return line_start

    def _begins_a_sibling(self, phrase: SyntaxNode, offset: int) -> bool:
        """Whether a line begins with another of the kind that the phrase begins with."""
        node = self._tree.lexeme_near(offset)
        for above in islice(node.ancestors() if node else (), _MOST_ANCESTORS):
            if node is not None and above == phrase:
                previous = node.previous_sibling
                if previous is None or node.kind is LEXEME:
                    return False
                return previous.label == node.label or previous.terminal in self._profile.separators
            node = above
        return False

    def _heads_a_clause(self, line_start: int, last: _Lexeme) -> bool:
        first = next(self._before(line_start + 1), None)
        ends_heading = last.terminal in self._profile.clauses or self._spelling(last) not in SEPARATORS
        is_clause = first is not None and first.terminal in self._profile.clauses
        return is_clause and ends_heading and self._open_before(line_start)

    def _is_unfinished(self, last: _Lexeme) -> bool:
        """Whether a line ends in an operator or a keyword that needs something after it."""
        profile = self._profile
        if (
            profile.roles[last.terminal] not in (Role.MARK, Role.KEYWORD)
            or self._document.grammar.has_barriers
        ):
            return False
        if last.terminal in profile.separators or last.terminal in profile.closers:
            return False
        frontier = self._frontier(last)
        insertions = self._document.actions.insertions(frontier) if frontier else []
        needed = insertions[0][0].terminal if insertions else None
        if needed is None or needed == NO_TERMINAL:
            return needed is not None
        ends = profile.closers | profile.separators | profile.openers
        return needed not in ends and profile.roles[needed] is not Role.LAYOUT

    def _frontier(self, last: _Lexeme) -> Frontier | None:
        return next(iter(frontiers_at(self._document, last.end)), None)

    def _before(self, offset: int) -> Iterator[_Lexeme]:
        """The lexemes that show, backwards. Skipped ones count too, since the text is unfinished."""
        for leaf in islice(self._tree.leaves_before(offset), _MOST_LEXEMES):
            if leaf.start < offset and (lexeme := self._lexeme(leaf)):
                yield lexeme

    def _lexeme(self, leaf: Leaf) -> _Lexeme | None:
        roles = self._profile.roles
        terminal = leaf.terminal
        if leaf.kind is SKIPPED:
            text = self._text.slice(leaf.start, min(leaf.end, leaf.start + _LONGEST_MARGIN)).strip()
            if not text or self._is_comment(text):
                return None
            terminal = next(iter(self._profile.spelt(text)), _PLAIN)
        elif leaf.kind is not LEXEME or roles[terminal] in (Role.LAYOUT, Role.COMMENT):
            return None
        elif roles[terminal] is Role.KEYWORD and self._is_only_a_word(leaf):
            terminal = _PLAIN
        if leaf.start == leaf.end:
            return None
        # A lexeme such as a here-document takes its line end along.
        return _Lexeme(terminal, leaf.start, leaf.end - (self._text.slice(leaf.end - 1, leaf.end) == "\n"))

    def _is_only_a_word(self, leaf: Leaf) -> bool:
        """Whether a keyword that may open a block stands here as a name, in a phrase of one line."""
        profile = self._profile
        if leaf.terminal not in profile.openers and leaf.terminal not in profile.clauses:
            return False
        node = self._tree.node_of(leaf.step.index)
        while is_only_child(node) and node.parent is not None:
            node = node.parent
        phrase, is_wrapped = node.parent, node.kind is not LEXEME
        last = None if phrase is None else phrase.last_child
        if last is None or not is_wrapped or last.terminal in profile.closers:
            return False
        return last.start < last.end <= self._text.line_at(leaf.start).end

    def _is_comment(self, text: str) -> bool:
        return any(text.startswith(each.opener) for each in self._profile.enclosures if each.is_comment)

    def _spelling(self, lexeme: _Lexeme) -> str:
        return self._text.slice(lexeme.start, min(lexeme.end, lexeme.start + 40)).strip()

    def _blanks(self, offset: int) -> str:
        line = self._text.line_at(offset)
        head = self._text.slice(line.start, min(line.end, line.start + _LONGEST_MARGIN)).lstrip("\ufeff")
        return head[: len(head) - len(head.lstrip(" \t"))]

    def _margin(self, offset: int) -> int:
        return self._unit.columns(self._blanks(offset))

    def _leads(self, lexeme: _Lexeme) -> bool:
        return self._text.line_at(lexeme.start).start + len(self._blanks(lexeme.start)) >= lexeme.start


def _is_word(text: str) -> bool:
    return text.replace("_", "a").isalnum()
