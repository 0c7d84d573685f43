"""Scans lexemes on demand, through a window on the text, and notes how far it has looked."""

from __future__ import annotations

from typing import Any, Final

import regex

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.grammar.regex.pattern import Pattern
from gig_lsp.grammar.terminal import fold_word
from gig_lsp.graph.interpolation import END_OF_TEXT, NO_TERMINAL
from gig_lsp.parsing.lexing.scanner import Candidate, Choices, Scanner, scanners_of
from gig_lsp.parsing.lexing.watchdog import Watchdog
from gig_lsp.parsing.steps.step import Work
from gig_lsp.text.store import Text
from gig_lsp.text.wording import quoted

SEVERAL: Final = -2
"""From `Lexer.first`: ask `Lexer.every`."""

_SMALLEST_WINDOW: Final = 2048
_LARGEST_USUAL_WINDOW: Final = 1 << 16
_MARGIN: Final = 256
"""Text kept to the left of a window's start, since recovery steps back a little."""

WORD: Final[Any] = regex.compile(r"\w+(?:['’-]\w+)*").match
_NEXT_WORD: Final[Any] = regex.compile(r"[^\S\n]*(\w+(?:['’-]\w+)*)?").match
_INSIDE_A_WORD: Final[Any] = regex.compile(r"\w\w").match
_WORD_LOOKAHEAD: Final = 2
_LONGEST_CUT: Final = 256
"""Trying every beginning of a match takes quadratic time."""

Lexeme = tuple[int, int, int]
"""Terminal, start and end."""


class Lexer:
    """Good for one version of a text. It sees the first `size` characters, a supplied line end included."""

    def __init__(self, grammar: Grammar, text: Text, size: int, work: Work) -> None:
        self._grammar = grammar
        self._terminals = grammar.terminals
        self._scanners = scanners_of(grammar)
        self._text = text
        self.size = size
        # Where the supplied line end is. With none, it is further than any match reads.
        self._supplied: int = text.length if size > text.length else size + _WORD_LOOKAHEAD
        self._unpadded: Lexer | None = None
        self._window = ""
        self._base = 0
        # The window serves offsets from `_low` up to `_high`; `_high` is past the end if it holds the end.
        self._low = 0
        self._high = 0
        self._span = _SMALLEST_WINDOW
        self._watchdog = Watchdog()
        # Matches that read far, such as that of an unclosed comment, which recovery would otherwise repeat.
        self._far: dict[tuple[int, int], tuple[int, int]] = {}
        self.start = 0
        self.end = 0
        self.horizon = 0
        """Nothing at or after this offset was read since it was last set."""
        self.work = work

    def first(self, scanner: Scanner, offset: int) -> int:
        """The terminal that comes after any ignored text, NO_TERMINAL or SEVERAL. Sets `start` and `end`."""
        if offset == 0 and self.peek(0, 1) == "\ufeff":
            offset = 1
        while offset < self.size:
            if not self._low <= offset < self._high:
                self._move(offset, 1)
            char = self._window[offset - self._base]
            choices = scanner.by_character.get(char)
            if choices is None:
                choices = scanner.choices(char)
            self.start = offset
            seen = offset + 2 if char == "\n" else offset + 1
            if seen > self.horizon:
                self.horizon = seen
            if not choices.decides or seen > self.size:
                return SEVERAL
            found = self._first_match(choices, offset)
            if self.horizon > self._supplied and self._as_written(
                scanner, offset, self._reading(found, offset)
            ):
                return SEVERAL
            if found is None:
                return NO_TERMINAL
            if not found.ignored:
                self.work.lexed += 1
                return found.id
            offset = self.end
        self.start = self.end = self.size
        self.horizon = self.size + 1
        return END_OF_TEXT

    def every(self, scanner: Scanner, offset: int) -> list[Lexeme]:
        """All the readings from `offset` on, best first. Leaves `start` after the most ignored text."""
        found: list[Lexeme] = []
        passed: set[int] = set()
        # An entry with no terminal stands for whatever comes after some ignored text.
        pending: list[Lexeme] = [(NO_TERMINAL, offset, offset)]
        while pending:
            lexeme = pending.pop()
            if lexeme[0] != NO_TERMINAL:
                found.append(lexeme)
            elif lexeme[2] not in passed:
                passed.add(lexeme[2])
                pending.extend(reversed(self.readings(scanner, lexeme[2])))
        self.start = max(passed)
        self.work.lexed += len({lexeme[1:] for lexeme in found if lexeme[0] != END_OF_TEXT})
        return found

    def readings(self, scanner: Scanner, offset: int) -> list[Lexeme]:
        """What matches right at `offset`, best first, with NO_TERMINAL for ignored text."""
        char = self.peek(offset, 1)
        if not char:
            return [(END_OF_TEXT, offset, offset)]
        choices = scanner.choices(char)
        if self._scanners.first_wins:
            found = self._reading(self._first_match(choices, offset), offset)
        else:
            found = self._all_matches(scanner, choices, offset)
        if self.horizon > self._supplied:
            found = self._as_written(scanner, offset, found) + found
        # A file means the same with or without a last line end.
        if char == "\n" and self.peek(offset, 2) == "\n" and (NO_TERMINAL, offset, self.size) not in found:
            found.append((NO_TERMINAL, offset, self.size))
        return found

    def matches(self, offset: int) -> list[Lexeme]:
        """Every terminal that matches at `offset`, whether or not it could come there, longest first."""
        char = self.peek(offset, 1)
        found = self._words(offset) if self._scanners.lexicon.readings else []
        for terminal in self._scanners.starting_with(char):
            end = self._match(Candidate(terminal, False), offset)
            if end > offset:
                found.append((terminal.id, offset, end))
        if self.horizon > self._supplied > offset:
            found += [
                each for each in self._without_line_end().matches(offset) if _is_new(each, found, self.size)
            ]
        found.sort(key=lambda lexeme: -lexeme[2])
        return self._with_reserved(found)

    def peek(self, offset: int, count: int) -> str:
        end = min(offset + count, self.size + 1)
        if offset < self._low or end > self._high:
            self._move(offset, count)
        self.horizon = max(self.horizon, end)
        return self._window[offset - self._base : end - self._base]

    def _as_written(self, scanner: Scanner, offset: int, found: list[Lexeme]) -> list[Lexeme]:
        """The readings that the supplied line end has kept from being found, such as one by `(?!\\s)`."""
        if offset >= self._supplied:
            return []
        looks_ahead = scanner.choices(self.peek(offset, 1)).looks_ahead
        if not looks_ahead and all(each[2] < self.size for each in found):
            return []
        readings = self._without_line_end().readings(scanner, offset)
        return [each for each in readings if _is_new(each, found, self.size)]

    def _without_line_end(self) -> Lexer:
        if self._unpadded is None:
            self._unpadded = Lexer(self._grammar, self._text, self._supplied, self.work)
        return self._unpadded

    def _reading(self, match: Candidate | None, offset: int) -> list[Lexeme]:
        return [] if match is None else [(NO_TERMINAL if match.ignored else match.id, offset, self.end)]

    def _first_match(self, choices: Choices, offset: int) -> Candidate | None:
        for candidate in choices.candidates:
            end = offset + 1 if candidate.size == 1 else self._match(candidate, offset)
            if end > offset:
                self.end = end
                if candidate.keywords or candidate.folded_keywords:
                    text = self._window[offset - self._base : end - self._base]
                    return candidate.keywords.get(text) or candidate.folded_keywords.get(
                        fold_case(text), candidate
                    )
                return candidate
        return None

    def _all_matches(self, scanner: Scanner, choices: Choices, offset: int) -> list[Lexeme]:
        dynamic = self._scanners.dynamic
        ranked: list[tuple[tuple[int, int, int, bool], Lexeme]] = []
        for word in self._words(offset) if choices.words else []:
            ranked.append(((-word[2], 0, -self._terminals[word[0]].priority, False), word))
        for candidate in choices.candidates:
            end = self._match(candidate, offset)
            if end == offset:
                continue
            general = candidate.pattern is not None
            if candidate.ignored:
                ranked.append(((1 if dynamic else -end, 1, 0, general), (NO_TERMINAL, offset, end)))
            if not candidate.ignored or (dynamic and scanner.wanted >> candidate.id & 1):
                rank = (
                    (0, -candidate.priority, -end, general)
                    if dynamic
                    else (-end, 0, -candidate.priority, general)
                )
                ranked.append((rank, (candidate.id, offset, end)))
                for shorter in self._shorter(candidate, offset, end) if self._scanners.complete else []:
                    ranked.append(
                        ((0, -candidate.priority, -shorter, general), (candidate.id, offset, shorter))
                    )
        ranked.sort()
        return self._with_reserved([lexeme for _, lexeme in ranked])

    def _with_reserved(self, found: list[Lexeme]) -> list[Lexeme]:
        """A reserved keyword is not the start of a longer word, and has no reading but as a keyword."""
        reserved = self._scanners.reserved
        if not reserved:
            return found
        ends = {end for terminal, _, end in found if terminal in reserved}
        whole = {end for end in ends if not _INSIDE_A_WORD(self.peek(end - 1, 2))}
        return [lexeme for lexeme in found if (lexeme[0] in reserved) == (lexeme[2] in whole)]

    def _shorter(self, candidate: Candidate, offset: int, end: int) -> list[int]:
        """Where else it ends if its match is cut short, as Lark's `dynamic_complete` lexer tries."""
        pattern, text = candidate.pattern, self.peek(offset, min(end - offset - 1, _LONGEST_CUT))
        if pattern is None:
            return []
        try:
            return [offset + each for each in pattern.ends_when_cut(text)]
        except TimeoutError:
            raise self._endless(candidate, pattern) from None

    def _match(self, candidate: Candidate, offset: int) -> int:
        pattern = candidate.pattern
        if pattern is None:
            text = self.peek(offset, candidate.size)
            matched = (fold_case(text) if candidate.folded else text) == candidate.literal
            return offset + candidate.size if matched else offset
        if self._far and (candidate.id, offset) in self._far:
            end, horizon = self._far[candidate.id, offset]
            self.horizon = max(self.horizon, horizon)
            self.peek(offset, end - offset)
            return end
        while True:
            base = self._base
            try:
                if pattern.tame:
                    end, horizon = pattern.scan(self._window, offset - base)
                else:
                    end, horizon = self._watchdog.scan(pattern, self._window, offset - base, offset)
                horizon += base
                if horizon <= self._high:
                    if horizon > self.horizon:
                        self.horizon = horizon
                    if horizon - offset > _SMALLEST_WINDOW:
                        self._far[candidate.id, offset] = (end + base, horizon)
                        self._watchdog.read_in_vain(horizon - end - base, offset)
                    return end + base
            except TimeoutError:
                raise self._endless(candidate, pattern) from None
            self._move(offset, 4 * (self._high - offset))

    def _endless(self, candidate: Candidate, pattern: Pattern) -> LimitReached:
        name = self._terminals[candidate.id].name or pattern.source
        return LimitReached(f"the pattern of {quoted(name)} backtracks without end here")

    def _words(self, offset: int) -> list[Lexeme]:
        """The lexicon's entries at `offset`, of one word or several."""
        lexicon = self._scanners.lexicon
        found: list[Lexeme] = []
        entry = ""
        end = offset
        while not entry or entry in lexicon.beginnings:
            word = _NEXT_WORD(self._window, end - self._base)
            end = word.end() + self._base
            if min(end + _WORD_LOOKAHEAD, self.size + 1) > self._high:
                self._move(offset, 4 * (self._high - offset))
                return self._words(offset)
            self.horizon = max(self.horizon, end + _WORD_LOOKAHEAD)
            if word[1] is None:
                break
            entry = f"{entry} {fold_word(word[1])}".lstrip()
            found += [(terminal, offset, end) for terminal in lexicon.readings.get(entry, [])]
        return found

    def _move(self, offset: int, least: int) -> None:
        self._watchdog.forget()
        behind = self._scanners.behind
        self._low = max(offset - _MARGIN, 0)
        self._base = max(self._low - behind, 0)
        self._high = offset + max(least, self._span)
        self._span = min(2 * self._span, _LARGEST_USUAL_WINDOW)
        self._window = self._text.slice(self._base, min(self._high, self.size))
        if self._high >= self.size:
            self._high = self.size + 1
            self._window += "\n" * (self.size - self._base - len(self._window))


def _is_new(lexeme: Lexeme, found: list[Lexeme], size: int) -> bool:
    """One that differs only by leaving out the supplied line end is the same."""
    terminal, start, end = lexeme
    return lexeme not in found and not (end == size - 1 and (terminal, start, size) in found)
