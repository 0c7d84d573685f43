"""Reads a `.gig` file together with those that it imports, each in the place of its first `import`."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from gig_lsp.grammar.gig.syntax.ast import NAME, FileSyntax, Token
from gig_lsp.grammar.gig.syntax.parser import read_statement
from gig_lsp.grammar.gig.syntax.tokenizer import statements
from gig_lsp.grammar.loading import BUNDLED, bundled_path
from gig_lsp.grammar.model import ReadFile
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.text.wording import did_you_mean, quoted

_IMPORT = re.compile(r"^\W*import\b", re.MULTILINE)


def read_files(text: str, path: str, read: ReadFile) -> tuple[FileSyntax, list[Problem], tuple[str, ...]]:
    """Also the path of each file that was asked for, this one first."""
    file = FileSyntax()
    problems: list[Problem] = []
    paths = {os.path.realpath(path): path}
    pending = statements(text, path)[::-1]
    while pending:
        known = len(file.imports)
        try:
            read_statement(pending.pop(), file)
            for source in file.imports[known:]:
                other = imported_path(source)
                if os.path.realpath(other) not in paths:
                    paths[os.path.realpath(other)] = other
                    pending += statements(_text(source, other, read), other)[::-1]
        except ProblemError as error:
            problems.append(error.problem)
    # A file that is a grammar by itself can still be a part of another.
    own = [start for start in file.starts if start.atoms[0].place.path == path]
    return replace(file, starts=own or file.starts[:1]), problems, tuple(paths.values())


def importers(path: str, candidates: Iterable[str], read: ReadFile) -> list[str]:
    """Those of the other files that import this one, directly or not."""
    own, found = os.path.realpath(path), []
    for other in candidates:
        with suppress(OSError):
            text = read(other)
            imported = read_files(text, other, read)[2][1:] if _IMPORT.search(text) else ()
            if own in map(os.path.realpath, imported):
                found.append(other)
    return found


def is_part(path: str, read: ReadFile) -> bool:
    """Whether it has no `start`, of its own or imported, and so is no grammar by itself."""
    try:
        return not read_files(read(path), path, read)[0].starts
    except OSError:
        return False


def bundled_gigs() -> list[str]:
    return [name for name in BUNDLED if bundled_path(name).suffix == ".gig"]


def imported_path(source: Token) -> str:
    """The file that the name or the string after `import` means. Raises ProblemError."""
    if source.kind == NAME:
        if source.text not in bundled_gigs():
            advice = did_you_mean(source.text, bundled_gigs()) or f'For a file, write `"{source.text}.gig"`.'
            raise ProblemError(source.place, f"No bundled `.gig` is called {quoted(source.text)}. {advice}")
        return str(bundled_path(source.text))
    if not source.value.lower().endswith(".gig") or not source.value.isprintable():
        raise ProblemError(source.place, 'Only a `.gig` file can be imported, such as `"words.gig"`.')
    return os.path.normpath(os.path.join(os.path.dirname(source.place.path), source.value))


def _text(source: Token, path: str, read: ReadFile) -> str:
    try:
        return read(path)
    except OSError as error:
        message = f"Cannot import {quoted(source.value or source.text, 200)}: {error.strerror or error}."
        raise ProblemError(source.place, message) from None
