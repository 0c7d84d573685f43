"""`unknown-name` and `duplicate-name`, for a document among the other files of its language."""

from collections.abc import Iterable

from gig_lsp.features.diagnostics import Diagnostic
from gig_lsp.features.name_problems import name_problems
from gig_lsp.features.slices import finished
from gig_lsp.grammar.model import Grammar
from gig_lsp.names import rules_of
from gig_lsp.names.checks import UNKNOWN
from gig_lsp.names.exports import Exports, Reach
from gig_lsp.parsing.document import Document
from gig_lsp.workspace.language import Language
from gig_lsp.workspace.name_index import Folder, NameIndex, claimed_files, folder_of
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.project import Project


def reports_names(grammar: Grammar | None) -> bool:
    return (
        grammar is not None and grammar.overrides.names is not None and bool(grammar.overrides.names.report)
    )


def depends_on_other_files(grammar: Grammar) -> bool:
    """Whether they decide which names are unknown. A file with imports says itself what it takes."""
    rules = rules_of(grammar)
    return UNKNOWN in rules.reports and rules.has_exports and not rules.has_imports


class Exported:
    """The keys that other files make visible."""

    def __init__(self, others: Iterable[Exports]) -> None:
        self._others = list(others)

    def __contains__(self, key: object) -> bool:
        return any(each.reaching(str(key), Reach.GLOBAL) for each in self._others)


class NameChecks:
    """For files that do not change meanwhile, as on the command line."""

    def __init__(self, project: Project, root: str) -> None:
        self._project = project
        self._root = root
        self._index = NameIndex()
        self._indexed: set[tuple[Folder, Grammar]] = set()

    def of(self, document: Document, language: Language, path: str | None) -> list[Diagnostic]:
        grammar = document.grammar
        if not reports_names(grammar):
            return []
        folder, others = folder_of(language, path, [self._root]), {}
        if folder is not None and depends_on_other_files(grammar):
            if (folder, grammar) not in self._indexed:
                self._indexed.add((folder, grammar))
                for _ in self._index.update(folder, grammar, claimed_files(self._project, folder, grammar)):
                    pass
            others = self._index.exports(folder, grammar, [identity(path)] if path else [])
        return finished(name_problems(document, Exported(others.values())))
