"""Writes terminals out as a text, with spellings and spaces that the lexer reads back as they were meant."""

from collections.abc import Iterator, Sequence
from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.parsing.actions import ActionTable
from gig_lsp.parsing.lexing.lexer import Lexeme, Lexer
from gig_lsp.parsing.lexing.scanner import Scanner
from gig_lsp.parsing.limits import USUAL_LIMITS
from gig_lsp.parsing.lookahead import Lookahead
from gig_lsp.parsing.steps.step import Work
from gig_lsp.profile import Role, profile_of
from gig_lsp.text.store import Text
from gig_lsp.workbench.generating.spellings import Spellings

_MOST_SPELLINGS: Final = 12
_MOST_READINGS: Final = 12
_INDENTS: Final = ("    ", "\t")


class Writer:
    """For one text."""

    def __init__(self, grammar: Grammar, spellings: Spellings) -> None:
        self._grammar = grammar
        self._spellings = spellings
        self._profile = profile_of(grammar)
        self._table = ActionTable(grammar, USUAL_LIMITS)
        # What the lexer looks for depends on the readings of the text so far.
        self._frontiers = [self._table.initial()]
        self._text = ""
        self._previous: tuple[Lexeme, list[Scanner]] | None = None
        ignored = [each for each in grammar.terminals if each.ignored]
        blanks = [blank for blank in " \t\n" if any(_matches(each, blank) for each in ignored)]
        self._space = blanks[0] if blanks else spellings.of(ignored[0]) if ignored else ""

    def text(self, terminals: Sequence[int]) -> str:
        """It may not parse, since a lexeme is written even where no spelling suits."""
        indent = self._grammar.indent
        for at, terminal in enumerate(terminals):
            start = len(self._text)
            if indent is None or terminal not in (indent.newline, indent.indent, indent.dedent):
                start = self._write(terminal, self._candidates(self._grammar.terminals[terminal]))
            elif self._has_text(terminals, at):
                rest = range(at + 1, len(terminals))
                before = terminals[: next((each for each in rest if self._has_text(terminals, each)), None)]
                level = before.count(indent.indent) - before.count(indent.dedent)
                start = self._write(terminal, (("", "\n" + unit * level) for unit in _INDENTS))
            if self._grammar.notation == "lark":
                self._follow(terminal, start)
        self._table.frontiers.clear()
        return self._text

    def _has_text(self, terminals: Sequence[int], at: int) -> bool:
        indent = self._grammar.indent
        assert indent is not None
        if terminals[at] == indent.newline and indent.newline_after_dedent and at:
            return terminals[at - 1] != indent.dedent
        return terminals[at] not in (indent.indent, indent.dedent)

    def _candidates(self, terminal: Terminal) -> Iterator[tuple[str, str]]:
        """What goes before the lexeme, and the lexeme."""
        if _matches(terminal, "\n") and self._profile.is_layout(terminal.id):
            yield "", "\n"
        for _ in range(_MOST_SPELLINGS if terminal.pattern else 1):
            spelling = self._spellings.of(terminal)
            spaces = ("", self._space) if self._clings(spelling) else (self._space, "")
            yield from ((space, spelling) for space in dict.fromkeys(spaces))

    def _clings(self, spelling: str) -> bool:
        """Whether people would write it with no space before it."""
        if self._previous is None:
            return True
        profile, (terminal, start, _) = self._profile, self._previous[0]
        last = self._text[start:]
        if (
            last[-1:].isspace()
            or spelling[:1].isspace()
            or profile.opens(last)
            or profile.clings_left(spelling)
        ):
            return True
        return profile.roles[terminal] is Role.NAME and profile.holds_arguments(spelling)

    def _write(self, terminal: int, candidates: Iterator[tuple[str, str]]) -> int:
        """Gives where the lexeme starts."""
        scanners = list(dict.fromkeys(map(self._table.scanner, self._frontiers)))
        offset = len(self._text)
        best: tuple[int, str, Lexeme] | None = None
        for space, spelling in candidates:
            text = self._text + space + spelling
            lexeme = (terminal, offset + len(space), len(text))
            lexer = Lexer(self._grammar, Text(text), len(text), Work())
            lookahead = Lookahead(self._table, lexer)
            score = int(any(lexeme in lookahead.scan(offset, scanner) for scanner in scanners))
            if self._previous is None:
                score += 1
            else:
                earlier, before = self._previous
                score += any(_leads(earlier, lookahead.scan(earlier[1], scanner)) for scanner in before)
            if best is None or score > best[0]:
                best = score, text, lexeme
            if score == 2:
                break
        assert best is not None
        self._text, self._previous = best[1], (best[2], scanners)
        return best[2][1]

    def _follow(self, terminal: int, start: int) -> None:
        indentation = self._table.indentation
        is_line_end = indentation is not None and terminal == indentation.newline
        column = (indentation.column(self._text[start:]),) if indentation and is_line_end else ()
        after = (
            each
            for frontier in self._frontiers
            for _, each in self._table.actions(frontier, terminal, *column).all
        )
        self._frontiers = list(dict.fromkeys(after))[:_MOST_READINGS] or self._frontiers


def _matches(terminal: Terminal, text: str) -> bool:
    return terminal.literal == text or (terminal.pattern is not None and terminal.pattern.fullmatch(text))


def _leads(lexeme: Lexeme, readings: list[Lexeme]) -> bool:
    """Whether it is a reading, and has not run into the next lexeme as a longer one."""
    return lexeme in readings and all(each[2] <= lexeme[2] for each in readings if each[0] == lexeme[0])
