"""What each of a project's files declares, whether it is open or not."""

import logging
import os
from collections.abc import Collection, Generator
from functools import cache
from itertools import islice
from typing import Final, NamedTuple

from gig_lsp.features.slices import Sliced
from gig_lsp.grammar.model import Grammar
from gig_lsp.names import names_of, rules_of
from gig_lsp.names.exports import Exports, exports_of
from gig_lsp.parsing.document import Document
from gig_lsp.workspace.config import CONFIG_NAMES, is_config_file
from gig_lsp.workspace.decoding import read_file
from gig_lsp.workspace.files import Stamp, stamp_of
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import Language
from gig_lsp.workspace.outside import OutsideLanguage
from gig_lsp.workspace.paths import identity, spelling_under
from gig_lsp.workspace.project import Project

MOST_FILES: Final = 100_000
"""Looked at in one folder, claimed or not."""
_NOTHING: Final = Exports({}, frozenset())

logger = logging.getLogger(__name__)


class Folder(NamedTuple):
    """Where the files are that see each other's names."""

    path: str
    is_deep: bool = True

    def holds(self, path: str) -> bool:
        return (
            path.startswith(os.path.join(self.path, ""))
            if self.is_deep
            else os.path.dirname(path) == self.path
        )


class ClaimedFile(NamedTuple):
    path: str
    identity: str
    grammar: Grammar
    stamp: Stamp


def folder_of(language: Language, path: str | None, roots: list[str]) -> Folder | None:
    """That of its configuration, or else the editor's. A lone file has only those beside it."""
    place = None if isinstance(language, OutsideLanguage) else language.place
    for folder in (place and os.path.dirname(place.path), *roots):
        if folder and (path is None or Folder(folder).holds(path)):
            return Folder(folder)
    return None if path is None else Folder(os.path.dirname(path), is_deep=False)


def claimed_files(project: Project, folder: Folder, only: Grammar | None = None) -> list[ClaimedFile]:
    """Those whose languages have names."""
    real, found = os.path.realpath(folder.path), []
    spelt = spelling_under(real)
    grammars: dict[int, tuple[Language, Grammar | None]] = {}

    @cache
    def languages_in(place: str) -> tuple[Language, ...]:
        """The project would go on watching for a configuration in each folder that it is asked about."""
        has_own = any(os.path.exists(os.path.join(place, name)) for name in CONFIG_NAMES)
        is_top = len(place) <= len(folder.path)
        return project.languages_in(place) if has_own or is_top else languages_in(os.path.dirname(place))

    for path in islice(files_under(folder.path), MOST_FILES):
        if not folder.holds(path):
            break  # a folder's own files come first
        claiming = (each for each in languages_in(os.path.dirname(path)) if each.claims(path))
        if (language := None if is_config_file(path) else next(claiming, None)) is None:
            continue
        if id(language) not in grammars:
            grammar = project.usable_grammar(language)
            is_wanted = grammar is not None and only in (None, grammar) and rules_of(grammar).patterns
            grammars[id(language)] = language, grammar if is_wanted else None
        if (grammar := grammars[id(language)][1]) is not None:
            plain = spelt(os.path.join(real, path[len(folder.path) :].lstrip(os.sep)))
            found.append(
                ClaimedFile(path, identity(path) if os.path.islink(path) else plain, grammar, stamp_of(path))
            )
    return list({each.identity: each for each in reversed(found)}.values())[::-1]


class NameIndex:
    """It keeps no text and no tree."""

    def __init__(self, encoding: str = "utf-16") -> None:
        self.encoding = encoding
        self.generation = 0
        """Goes up when a file has changed, appeared or vanished."""
        self.parsed = 0
        self._files: dict[str, tuple[ClaimedFile, Exports]] = {}

    def update(
        self, folder: Folder, only: Grammar | None, files: list[ClaimedFile], opened: Collection[str] = ()
    ) -> Generator[float, None, None]:
        """Takes what `claimed_files` gave, but for the identities in `opened`. Yields how far it has got."""
        listed = {each.path for each in files}
        for path, (file, _) in list(self._files.items()):
            if path not in listed and folder.holds(path) and only in (None, file.grammar):
                del self._files[path]
                self.generation += 1
        stale = [
            each
            for each in files
            if each.identity not in opened and self._files.get(each.path, (None,))[0] != each
        ]
        for number, file in enumerate(stale):
            work = self._read(file)
            for _ in work:
                yield number / len(stale)
            self.generation += 1

    def exports(
        self, folder: Folder, only: Grammar | None, opened: Collection[str] = ()
    ) -> dict[str, Exports]:
        """By path."""
        return {
            path: exports
            for path, (file, exports) in sorted(self._files.items())
            if only in (None, file.grammar) and file.identity not in opened and folder.holds(path)
        }

    def _read(self, file: ClaimedFile) -> Sliced[None]:
        exports, document = _NOTHING, None
        try:
            document = Document(file.grammar, read_file(file.path).text)
            self.parsed += 1
            exports = yield from exports_in(document, self.encoding)
        except OSError as error:
            logger.info("Not indexing %s: %s", file.path, error)
        except Exception:
            logger.exception("Internal error in indexing %s", file.path)
        finally:
            if document is not None:
                document.close()
        self._files[file.path] = file, exports
        yield


def exports_in(document: Document, encoding: str) -> Sliced[Exports]:
    """Kept on the document until it changes."""
    while not document.advance():
        yield
    names = yield from names_of(document)
    if names is None:
        return _NOTHING
    if names.exports is None:
        names.exports = yield from exports_of(names, document.text, encoding)
    assert isinstance(names.exports, Exports)
    return names.exports
