"""Where a stray piece of text may end. Text that does not fit has no sure extent, so there can be several."""

from __future__ import annotations

import re
from typing import Final

from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.interpolation import END_OF_TEXT, NO_TERMINAL
from gig_lsp.parsing.lexing.lexer import WORD, Lexeme
from gig_lsp.parsing.lexing.scanner import Scanners, scanners_of
from gig_lsp.parsing.limits import WINDOW
from gig_lsp.parsing.lookahead import Lookahead, Option
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.profile import profile_of
from gig_lsp.profile.marks import CONFLICT_MARKS, QUOTES, plain_form

_STRING: Final = re.compile(r"""(["'`])(?:\\.|[^\\])*?\1""").match
_RUN_ON: Final = re.compile(r"\S\s|\s\S|\w[,;)\]}]|[,;)\]}]\w").search
LONGEST_CONFLICT: Final = 20_000
_CONFLICT: Final = re.compile(
    r"{}(?: .*)?\n(?:.*\n)*?{}(?=\n)|{}(?: .*)?(?=\n)".format(*CONFLICT_MARKS)
).match
_TRAILING_MARKS: Final = 4
"""An unclosed string may have swallowed this much of the punctuation after it."""


class Skip:
    __slots__ = ("end", "kind", "start", "terminal", "text")

    def __init__(self, kind: FaultKind, start: int, text: str, terminal: int = NO_TERMINAL) -> None:
        self.kind = kind
        self.start = start
        self.end = start + len(text)
        self.text = text
        self.terminal = terminal


def at_boundary(lookahead: Lookahead, lexemes: list[Lexeme]) -> bool:
    """Whether these readings are of the end of a sentence or of the text, which is never skipped."""
    terminals = lookahead.table.grammar.terminals
    return any(lexeme[0] == END_OF_TEXT or terminals[lexeme[0]].barrier for lexeme in lexemes)


def skips_after(lookahead: Lookahead, path: Option) -> list[Skip]:
    """The likeliest first."""
    lexer = lookahead.lexer
    lexemes = lookahead.lexemes(path.end, path.frontier)
    if at_boundary(lookahead, lexemes):
        return []
    if (indentation := lookahead.table.indentation) is not None:
        # What is supplied only where the grammar takes it is never in the way.
        owed = indentation.owed(path.frontier.lexer_state)
        lexemes = [each for each in lexemes if each[1] < each[2] or each[0] == owed]
    if lexemes and lexemes[0][1] == lexemes[0][2]:
        return [Skip(FaultKind.UNEXPECTED, path.end, "", lexemes[0][0])]
    start = lexemes[0][1] if lexemes else lexer.start
    line = lexer.peek(start, WINDOW).split("\n", 1)[0] or "\n"
    matches = lexer.matches(start)
    if not matches and plain_form(line[0]) is not None:
        return [Skip(FaultKind.UNKNOWN, start, text) for text in _pasted(line)]
    for comment in profile_of(lookahead.table.grammar).enclosures:
        opens = comment.is_comment and comment.closer and line.startswith(comment.opener)
        if opens and all(match[2] - start <= len(comment.opener) for match in matches):
            rest = lexer.peek(start, lexer.size - start + 1) if comment.spans_lines else line
            if comment.closer not in rest[len(comment.opener) :]:
                texts = dict.fromkeys([line.rstrip(), rest.split("\n\n", 1)[0].rstrip(), rest.rstrip()])
                return [Skip(FaultKind.UNCLOSED_COMMENT, start, text) for text in texts]
    known = [lexer.peek(start, lexeme[2] - start) for lexeme in lexemes[:1]]
    known += [
        text for text in [lexer.peek(start, match[2] - start) for match in matches] if _is_one_thing(text)
    ]
    string = None if line.startswith(line[0] * 3) else _STRING(line)
    scanners = scanners_of(lookahead.table.grammar)
    if line[0] in QUOTES and not string and set(known) <= {line[0]} and scanners.starting_with(line[0]):
        return [Skip(FaultKind.UNCLOSED, start, text) for text in _cuts(line.rstrip(), 0)]
    word = WORD(line)
    if word is not None and not (known and len(known[0]) >= len(word[0])):
        whole = _plain_word(word[0], len(known[0])) if known and word[0] not in known else word[0]
        found = [Skip(FaultKind.UNEXPECTED if whole in known else FaultKind.UNKNOWN, start, whole)]
    elif known:
        found = [Skip(FaultKind.UNEXPECTED, start, known[0])]
    else:
        # A string may be closed and still hold what the grammar forbids, such as a bad escape.
        found = [Skip(FaultKind.UNKNOWN, start, string[0])] if string else []
        # A misspelt keyword may begin with a mark, as `%import` does.
        marked = WORD(line, 1)
        if marked is not None and _begins_a_keyword(line[0], lookahead.table.grammar.terminals):
            found.append(Skip(FaultKind.UNKNOWN, start, line[: marked.end()]))
        found.append(Skip(FaultKind.UNKNOWN, start, _noise(line, scanners)))
        found += [
            Skip(FaultKind.UNKNOWN, start, each)
            for each in _mistyped_mark(line, lookahead.table.grammar.terminals)
        ]
    text = found[0].text
    is_string = text[0] in QUOTES and len(text) > 1 and found[0].kind == FaultKind.UNEXPECTED
    if is_string and (line.count(text[0]) - line.count("\\" + text[0])) % 2:
        # Its closing quote may be the opening quote of the next string.
        found += [
            Skip(FaultKind.UNCLOSED, start, cut) for cut in _cuts(text.split("\n", 1)[0], 1) if cut != text
        ]
    elif word is not None and line[len(text) : len(text) + 1] in tuple(QUOTES):
        found.append(Skip(FaultKind.UNKNOWN, start, line[: len(text) + 1]))
    found += [Skip(FaultKind.UNEXPECTED, start, other) for other in dict.fromkeys(known) if other != text][:1]
    return found


def conflict_after(lookahead: Lookahead, path: Option) -> Skip | None:
    """The marks of a merge conflict that come next. With the first go its first side and the second mark."""
    ahead = lookahead.lexer.peek(path.end, WINDOW)
    marked = ahead.lstrip()
    if not marked.startswith((CONFLICT_MARKS[0], CONFLICT_MARKS[2])):
        return None
    start = path.end + len(ahead) - len(marked)
    most = LONGEST_CONFLICT if marked.startswith(CONFLICT_MARKS[0]) else WINDOW
    found = _CONFLICT(lookahead.lexer.peek(start, most) + "\n")
    return None if found is None else Skip(FaultKind.CONFLICT, start, found[0])


def _pasted(line: str) -> list[str]:
    """A look-alike of some ASCII character. One of a quote brings its string along."""
    quote = plain_form(line[0]) or ""
    ends = [at for at, char in enumerate(line) if at and quote in (char, plain_form(char))]
    if quote in tuple(QUOTES) and ends:
        return [line[: ends[0] + 1], line[0]]
    return [line[: len(line) - len(line.lstrip(line[0]))]]


def _is_one_thing(text: str) -> bool:
    """Out of its context, a terminal such as a string's content or an address can match half a page."""
    return text[0] in QUOTES or text.isspace() or not _RUN_ON(text)


def _plain_word(word: str, known: int) -> str:
    """A word up to a hyphen or apostrophe, if some terminal ends there."""
    return word[:known] if not (word[known].isalnum() or word[known] == "_") else word


def _begins_a_keyword(mark: str, terminals: list[Terminal]) -> bool:
    return any(text[0] == mark and text[1:2].isalpha() for each in terminals for text in each.spellings)


def _mistyped_mark(line: str, terminals: list[Terminal]) -> list[str]:
    """The beginning of a line, if that is a mark but for its first character, as `->` is `=>`."""
    marks = [
        text for each in terminals for text in each.spellings if len(text) > 1 and not text[-1].isalnum()
    ]
    return [line[: len(mark)] for mark in marks if line.startswith(mark[1:], 1)][:1]


def _noise(line: str, scanners: Scanners) -> str:
    """One character, with all after it that repeat it or begin nothing."""
    end = 1
    while end < len(line) and (
        line[end] == line[0] or not (line[end].isalnum() or scanners.starting_with(line[end]))
    ):
        end += 1
    return line[:end]


def _cuts(text: str, dropped: int) -> list[str]:
    """Where a string that lacks its closing quote may have been meant to end."""
    cuts: list[str] = []
    end = len(text) - dropped
    for _ in range(_TRAILING_MARKS):
        cuts.append(text[:end].rstrip() or text[0])
        end = len(cuts[-1]) - 1
        if end < 1 or text[end].isalnum():
            break
    word = WORD(text, 1)
    cuts += [text[: word.end()], text[0]] if word is not None else [text[0]]
    return list(dict.fromkeys(cuts))
