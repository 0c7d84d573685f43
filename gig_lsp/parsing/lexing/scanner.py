"""For a set of terminals, which of them are worth trying at each first character."""

from __future__ import annotations

from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.grammar.regex.pattern import Pattern
from gig_lsp.grammar.terminal import Terminal, fold_word

_MOST_CHARACTERS: Final = 4096
"""A scanner forgets its characters past this many, which only text in a large script or noise reaches."""


class Candidate:
    """A terminal that is matched by a literal or a pattern."""

    __slots__ = (
        "folded",
        "folded_keywords",
        "id",
        "ignored",
        "keywords",
        "literal",
        "pattern",
        "priority",
        "size",
    )

    def __init__(self, terminal: Terminal, ignored: bool) -> None:
        self.id = terminal.id
        self.ignored = ignored
        self.priority = terminal.priority
        self.pattern: Pattern | None = terminal.pattern
        self.folded = terminal.ignore_case
        literal = terminal.literal or ""
        self.size = len(literal)
        self.literal = fold_case(literal) if self.folded else literal
        # Literals that this pattern matches too. As in Lark, they win when they are its whole match.
        self.keywords: dict[str, Candidate] = {}
        self.folded_keywords: dict[str, Candidate] = {}


class Choices:
    __slots__ = ("candidates", "decides", "looks_ahead", "words")

    def __init__(self, candidates: list[Candidate], words: bool, decides: bool) -> None:
        self.candidates = candidates
        self.words = words
        # Whether the first candidate that matches is the only reading.
        self.decides = decides
        self.looks_ahead = any(each.pattern is not None and each.pattern.looks_ahead for each in candidates)


class WordIndex:
    """The terminals that each word, or run of words, belongs to."""

    def __init__(self, terminals: list[Terminal]) -> None:
        self.readings: dict[str, list[int]] = {}
        self.beginnings: set[str] = set()
        for terminal in terminals:
            for choices in terminal.words:
                words = fold_word(choices).split()
                readings = self.readings.setdefault(" ".join(words), [])
                if terminal.id not in readings:
                    readings.append(terminal.id)
                self.beginnings.update([" ".join(words[:count]) for count in range(1, len(words))])


class Scanner:
    def __init__(self, scanners: Scanners, wanted: int, muted: int) -> None:
        self.wanted = wanted
        self.by_character: dict[str, Choices] = {}
        self._scanners = scanners
        self._muted = muted

    def choices(self, char: str) -> Choices:
        found = self.by_character.get(char)
        if found is None:
            if len(self.by_character) > _MOST_CHARACTERS:
                self.by_character.clear()
            found = self.by_character[char] = self._choices(char)
        return found

    def _choices(self, char: str) -> Choices:
        scanners = self._scanners
        terminals = [t for t in scanners.starting_with(char) if t.ignored or self.wanted >> t.id & 1]
        candidates = [Candidate(t, t.ignored or t.id == self._muted) for t in terminals]
        if scanners.first_wins:
            return Choices(_with_keywords(terminals, candidates, scanners.basic), False, True)
        words = bool(scanners.lexicon.readings) and (char.isalnum() or char == "_")
        twofold = scanners.dynamic and any(t.ignored and self.wanted >> t.id & 1 for t in terminals)
        twofold = twofold or (scanners.complete and any(t.pattern and not t.ignored for t in terminals))
        twofold = twofold or any(t.reserved for t in terminals)
        return Choices(candidates, words, len(candidates) <= 1 and not words and not twofold)


def _with_keywords(terminals: list[Terminal], candidates: list[Candidate], basic: bool) -> list[Candidate]:
    embedded: list[Candidate] = []
    for own, host in zip(terminals, candidates, strict=True):
        pattern = host.pattern
        if pattern is None:
            continue
        for index, keyword in enumerate(candidates):
            literal = terminals[index].literal
            if literal and keyword.priority == host.priority and pattern.end(literal) == len(literal):
                table = host.folded_keywords if keyword.folded else host.keywords
                # Lark drops all that an ignored pattern matches. A contextual lexer knows that it is wanted.
                if not (basic and own.ignored) and fold_case(literal) not in host.folded_keywords:
                    table.setdefault(keyword.literal, keyword)
                if host.folded or not keyword.folded:
                    embedded.append(keyword)
    return [candidate for candidate in candidates if candidate not in embedded]


class Scanners:
    """All the scanners of one grammar."""

    def __init__(self, grammar: Grammar) -> None:
        self._terminals = grammar.terminals
        self._scanners: dict[tuple[int, int], Scanner] = {}
        self._starting: dict[str, list[Terminal]] = {}
        self.basic = grammar.lexer == "basic"
        self.first_wins = grammar.lexer == "contextual" or self.basic
        self.complete = grammar.lexer == "dynamic_complete"
        self.dynamic = grammar.lexer == "dynamic" or self.complete
        self.reserved = {terminal.id for terminal in grammar.terminals if terminal.reserved}
        self.lexicon = WordIndex(grammar.terminals)
        self.behind: int = max([1] + [t.pattern.behind for t in grammar.terminals if t.pattern])
        """How far to the left of a lexeme any terminal reads."""
        self.everything = self.scanner((1 << len(grammar.terminals)) - 1)

    def scanner(self, wanted: int, muted: int = -1) -> Scanner:
        """`muted` is a terminal to pass over as if it were ignored."""
        found = self._scanners.get((wanted, muted))
        if found is None:
            found = self._scanners[wanted, muted] = Scanner(self, wanted, muted)
        return found

    def starting_with(self, char: str) -> list[Terminal]:
        found = self._starting.get(char)
        if found is None:
            if len(self._starting) > _MOST_CHARACTERS:
                self._starting.clear()
            found = self._starting[char] = [t for t in self._terminals if _can_start(t, char)]
        return found


def _can_start(terminal: Terminal, char: str) -> bool:
    if terminal.pattern is not None:
        return terminal.pattern.can_start(char)
    first = (terminal.literal or "")[:1]
    return fold_case(first) == fold_case(char) if terminal.ignore_case else first == char


def scanners_of(grammar: Grammar) -> Scanners:
    return grammar.table(Scanners)
