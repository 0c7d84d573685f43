"""Diagnostics: the words for each place where recovery skipped text or left nodes dangling."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gig_lsp.features.errors import Error, errors
from gig_lsp.graph.interpolation import READ
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.parsing.steps.walking import Cursor
from gig_lsp.profile.display import INDENTED_BLOCK
from gig_lsp.profile.marks import QUOTES, plain_form
from gig_lsp.text.wording import all_of, any_of, quoted, with_article

_MOST_RELATED = 5


@dataclass(frozen=True)
class Related:
    message: str
    start: int
    end: int


@dataclass(frozen=True)
class Fix:
    title: str
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Diagnostic:
    code: str
    message: str
    start: int
    end: int
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    """Those that are known with it. A syntax error has none: `quick_fixes` searches when it is asked."""


def diagnostics(document: Document) -> list[Diagnostic]:
    """In text order; empty only if the graph is complete."""
    return sorted((diagnostic for _, diagnostic in explained(document)), key=lambda each: each.start)


def explained(document: Document) -> Iterator[tuple[Error, Diagnostic]]:
    most = document.limits.diagnostics
    for count, error in enumerate(errors(document)):
        if count == most:
            message = f"Only the first {most} errors are shown. There are more from here on."
            yield error, Diagnostic("limit", message, *error.span())
            return
        diagnostic = _diagnostic(error)
        yield error, diagnostic
        # With no barrier to start afresh from, later errors may come only of having given up here.
        if diagnostic.code == "limit" and not document.grammar.has_barriers:
            return


def closing_mark(error: Error) -> str:
    """What an unclosed string or comment lacks."""
    text = error.stray
    if error.fault.kind == FaultKind.UNCLOSED:
        return text[0] * 3 if text.startswith(text[0] * 3) else text[0]
    enclosures = error.profile.enclosures
    return next(each.closer for each in enclosures if each.closer and text.startswith(each.opener))


def _diagnostic(error: Error) -> Diagnostic:
    kind, (start, end) = error.fault.kind, error.span()
    if kind == FaultKind.ABANDONED:
        return Diagnostic("limit", f"Parsing stops here: {error.fault.detail}.", start, end)
    if kind == FaultKind.UNDECIDED:
        message = "The text up to here has too many readings to try them all, and none so far fits."
        return Diagnostic("limit", message, start, end)
    if kind == FaultKind.CONFLICT:
        return Diagnostic("unexpected-lexeme", "This is a merge conflict that is not resolved.", start, end)
    if kind == FaultKind.UNFINISHED:
        last, expected = quoted(error.shown(start, end)), any_of(error.fault.expected)
        return Diagnostic(
            "unexpected-lexeme", f"The line breaks off after {last}. Expected {expected}.", start, end
        )
    if error.run_on and (missing := error.run_on.needed.missing):
        message = f"Missing {missing.display} after {quoted(error.shown(start, end))}."
        return Diagnostic("dangling-node", message, start, end)
    if (start, end) == error.comment:
        code = "unexpected-lexeme" if error.skipped else "dangling-node"
        return Diagnostic(code, "The grammar does not allow a line with only a comment here.", start, end)
    if error.skipped:
        code = "unexpected-lexeme" if kind == FaultKind.UNEXPECTED else "unknown-lexeme"
        return Diagnostic(code, " ".join(_stray(error)), start, end, _related(error))
    alternatives = error.fault.expected
    names = any_of(alternatives) if len(alternatives) > 1 else _all_missing(error)
    side = "after" if end <= error.first.start else "before"
    where = f" {side} {quoted(error.shown(start, end))}" if start < end else ""
    return Diagnostic("dangling-node", f"Missing {names}{where}.", start, end, _related(error))


def _stray(error: Error) -> Iterator[str]:
    fault, text = error.fault, error.stray
    if fault.kind == FaultKind.UNCLOSED:
        yield f"This string is not closed: it needs another {quoted(closing_mark(error))}."
    elif fault.kind == FaultKind.UNCLOSED_COMMENT:
        yield f"This comment is not closed: it needs {quoted(closing_mark(error))}."
    elif error.is_pasted:
        yield _look_alike(text[0])
    elif fault.kind == FaultKind.UNKNOWN and len(text) > 1 and text[0] == text[-1] and text[0] in QUOTES:
        yield f"The grammar does not allow the string {quoted(text)}."
    else:
        if fault.kind == FaultKind.UNKNOWN:
            noun = (
                "character" if len(text) == 1 and not text.isalpha() else "word" if text.isalnum() else "text"
            )
            yield f"Unknown {noun} {quoted(text)}."
        else:
            blank = "indentation" if error.is_indentation else "line end" if "\n" in text else "space"
            yield f"Unexpected {quoted(text.rstrip()) if text.strip() else blank}."
        if fault.detail:
            yield f"Did you mean {quoted(fault.detail)}?"
        elif fault.expected and not error.is_indentation:
            yield f"Expected {any_of(_expected(error))}."
    if len(error.dangling) > 1:
        # The first node of a faulty string is the string itself.
        is_string = fault.kind == FaultKind.UNCLOSED and error.dangling[0][1].literal is None
        yield f"Missing here: {_all_missing(error, is_string)}."


def _look_alike(char: str) -> str:
    """It is called by its name, since it looks just like the right one, or like nothing."""
    name = with_article(unicodedata.name(char, "character").lower())
    plain = plain_form(char) or ""
    meant = f" Did you mean {'a plain space' if plain == ' ' else quoted(plain)}?" if plain else ""
    return f"This is {name} (U+{ord(char):04X}), which the grammar does not allow here.{meant}"


def _expected(error: Error) -> Sequence[str]:
    """The stray may fit where it stands and be wrong only for what follows, so it is not listed."""
    itself = quoted(error.stray) if error.stray.strip() else "a line end"
    names = [name for name in error.fault.expected if name != itself]
    # The lexeme that takes its place must be among the few that are shown.
    taken = [missing.display for _, missing in error.dangling[:1] if missing.literal]
    return list(dict.fromkeys(taken + names)) or ["the end of the text"]


def _all_missing(error: Error, first: int = 0) -> str:
    if error.lacks_block:
        return INDENTED_BLOCK
    names = [missing.display for _, missing in error.dangling[first:]]
    # Nobody types a dedent, and the line has its end.
    is_layout = error.profile.is_layout
    typed = [
        missing.display
        for placed, missing in error.dangling[first:]
        if not is_layout(placed.interpolation.terminal)
    ]
    return all_of(typed or names)


def _related(error: Error) -> tuple[Related, ...]:
    """The lexemes that announced the missing literals, such as the `(` of a `)`."""
    related: list[Related] = []
    for placed, missing in [each for each in error.dangling if each[1].literal][:_MOST_RELATED]:
        first = error.block_end.opener if error.block_end and not related else _announcer(error, placed)
        if first is not None and first.interpolation.kind == READ:
            terminal = error.document.grammar.terminals[first.interpolation.terminal]
            if terminal.spellings and (text := error.shown(first.start, first.end).strip()):
                related.append(
                    Related(f"This {quoted(text)} needs {missing.display}.", first.start, first.end)
                )
    return tuple(related)


def _announcer(error: Error, placed: Cursor) -> Cursor | None:
    """The first lexeme of a dangling node's phrase or, for a closing bracket, its opening one."""
    interpolation, following = placed.interpolation, placed.later()
    if opener := error.opener(placed):
        return opener
    if following is None or interpolation.announcer < 2:
        return None
    return following.beginning(placed.depth + interpolation.growth - interpolation.announcer + 1)[0]
