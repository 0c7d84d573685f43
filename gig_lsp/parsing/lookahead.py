"""Looks one step ahead: the interpolations that the next lexeme allows. Nothing here changes the graph."""

from __future__ import annotations

from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.interpolation import BARRIER, END, NO_TERMINAL, Interpolation, LexerState
from gig_lsp.parsing.actions import Action, Actions, ActionTable
from gig_lsp.parsing.lexing.indentation import SAME_COLUMN, Indentation
from gig_lsp.parsing.lexing.lexer import SEVERAL, Lexeme, Lexer
from gig_lsp.parsing.lexing.scanner import Scanner, scanners_of
from gig_lsp.parsing.steps.step import Fault

Configuration = tuple[int, Frontier]
"""An offset and a frontier: all that the rest of a parse depends on."""


class Option:
    """A step that could be taken. Through `previous`, it is also the path that leads to it."""

    __slots__ = ("applied", "end", "fault", "frontier", "interpolation", "length", "previous", "start")

    def __init__(
        self,
        previous: Option | None,
        interpolation: Interpolation | None,
        frontier: Frontier,
        start: int,
        end: int,
    ) -> None:
        self.previous = previous
        # None at the root of the paths, which stands for the trail as it was.
        self.interpolation = interpolation
        self.frontier = frontier
        self.start = start
        self.end = end
        self.length: int = 0 if previous is None else previous.length + 1
        self.applied = False
        self.fault: Fault | None = None

    def then(self, action: Action) -> Option:
        """The path with one more step, which reads no text."""
        return Option(self, action[0], action[1], self.end, self.end)

    def steps(self) -> list[Option]:
        """The path, oldest step first."""
        steps: list[Option] = []
        option = self
        while option.previous is not None:
            steps.append(option)
            option = option.previous
        return steps[::-1]

    def hides_others(self) -> bool:
        return self.interpolation is not None and self.interpolation.hides_others

    def ends_text(self) -> bool:
        return self.interpolation is not None and self.interpolation.kind == END

    def closes(self) -> bool:
        """Whether it ends a sentence or the text. No search goes back past that."""
        return self.interpolation is not None and self.interpolation.kind in (BARRIER, END)


class Lookahead:
    def __init__(self, table: ActionTable, lexer: Lexer) -> None:
        self.table = table
        self.lexer = lexer
        self.floor = 0
        """No cell at or below this depth was read since it was last set."""
        self._terminals = table.grammar.terminals
        self._scanners = scanners_of(table.grammar)
        self._longest = table.grammar.lexer == "longest"

    def lexemes(self, offset: int, frontier: Frontier) -> list[Lexeme]:
        """The readings of the next lexeme. With none, `lexer.start` is where the unknown text begins."""
        scanner = self.table.scanner(frontier)
        self.floor = min(self.floor, frontier.depth - frontier.reach)
        indentation = self.table.indentation
        if indentation is None:
            return self.scan(offset, scanner)
        state, owed = frontier.lexer_state, indentation.owed(frontier.lexer_state)
        supplied: list[Lexeme] = []
        if indentation.is_just_dedented(state) and self._after(frontier, indentation.newline, offset, offset):
            supplied.append((indentation.newline, offset, offset))
        if owed != NO_TERMINAL:
            return [*supplied, (owed, offset, offset)]
        if indentation.is_in_enclosed_block(state):
            supplied += [
                each for each in self._block_end(indentation, offset, frontier) if each not in supplied
            ]
        lexemes = self.scan(offset, scanner)
        if indentation.is_in_brackets(state) and any(each[0] == indentation.newline for each in lexemes):
            opening = [each for each in lexemes if self._opens_block(indentation, frontier, each)]
            return opening + self.scan(offset, self._scanners.scanner(scanner.wanted, indentation.newline))
        return supplied + lexemes if supplied else lexemes

    def _opens_block(self, indentation: Indentation, frontier: Frontier, lexeme: Lexeme) -> bool:
        return lexeme[0] == indentation.newline and any(
            indentation.owed(after.lexer_state) == indentation.indent
            and self._after(after, indentation.indent, lexeme[2], lexeme[2])
            for after in self._after(frontier, *lexeme)
        )

    def _block_end(self, indentation: Indentation, offset: int, frontier: Frontier) -> list[Lexeme]:
        """Before a closing bracket or a comma: the dedent, or else the line end that leads to it."""
        enders = self._scanners.scanner(sum([1 << each for each in indentation.block_enders]))
        if not any(each[0] in indentation.block_enders for each in self.scan(offset, enders)):
            return []
        if self._after(frontier, indentation.dedent, offset, offset):
            return [(indentation.dedent, offset, offset)]
        for after in self._after(frontier, indentation.newline, offset, offset):
            if self._after(after, indentation.dedent, offset, offset):
                return [(indentation.newline, offset, offset)]
        return []

    def _after(self, frontier: Frontier, terminal: int, start: int, end: int) -> list[Frontier]:
        actions = self.actions(frontier, terminal, start, end)
        self.floor = min(self.floor, frontier.depth - actions.reach)
        return [action[1] for action in actions.all]

    def scan(self, offset: int, scanner: Scanner) -> list[Lexeme]:
        lexer = self.lexer
        terminal = lexer.first(scanner, offset)
        if terminal == SEVERAL:
            return lexer.every(scanner, lexer.start)
        return [] if terminal == NO_TERMINAL else [(terminal, lexer.start, lexer.end)]

    def options(self, path: Option) -> list[Option]:
        """The steps that can follow a path, best first."""
        options: list[Option] = []
        for terminal, start, end in self.lexemes(path.end, path.frontier):
            if options and self._longest and not self._terminals[terminal].words:
                continue
            actions = self.actions(path.frontier, terminal, start, end)
            self.floor = min(self.floor, path.frontier.depth - actions.reach)
            for interpolation, after in actions.all:
                options.append(Option(path, interpolation, after, start, end))
            if options and self._longest and not self._terminals[terminal].words:
                break
        if self._longest and len(options) > 1:
            options.sort(key=_preference)
        return options

    def actions(self, frontier: Frontier, terminal: int, start: int, end: int) -> Actions:
        return self.table.actions(frontier, terminal, self._column(terminal, start, end))

    def lexer_state_after(self, frontier: Frontier, terminal: int, start: int, end: int) -> LexerState:
        indentation = self.table.indentation
        if indentation is None:
            return ()
        return indentation.after(frontier.lexer_state, terminal, self._column(terminal, start, end))

    def covers(self, wide: Frontier, narrow: Frontier) -> bool:
        """Whether the first is known to accept every ending that the second does."""
        source = self.table.cfg_source
        if source is None or wide.lexer_state != narrow.lexer_state:
            return wide is narrow
        is_covered, floor = source.inclusion.covers(wide, narrow)
        self.floor = min(self.floor, floor)
        return is_covered

    def _column(self, terminal: int, start: int, end: int) -> int:
        indentation = self.table.indentation
        if indentation is None or terminal != indentation.newline:
            return SAME_COLUMN
        return indentation.column(self.lexer.peek(start, end - start))


def _preference(option: Option) -> tuple[int, int]:
    assert option.interpolation is not None
    return -option.end, option.interpolation.rank
