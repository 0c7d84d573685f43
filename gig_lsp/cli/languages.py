"""`gig-lsp languages`."""

import json
import os
import sys
from typing import TypedDict

from gig_lsp.cli.outcome import CANNOT, COMPLETE, printable
from gig_lsp.cli.reporting import problem_line, short_path
from gig_lsp.features.editing import EditingFacts, editing_facts
from gig_lsp.grammar.loading import BUNDLED
from gig_lsp.workspace import problems
from gig_lsp.workspace.assignments import config_for
from gig_lsp.workspace.config import CONFIG_LANGUAGE
from gig_lsp.workspace.language import Language
from gig_lsp.workspace.project import Project


def run(form: str, file: str | None) -> int:
    project = Project()
    path = None if file is None else os.path.abspath(file)
    folder = os.getcwd() if path is None else os.path.dirname(path)
    if path is None:
        entries = [_entry(project, language, form) for language in project.languages_in(folder)]
    elif config_for(project, path):
        entries = [
            _Listing(
                name=CONFIG_LANGUAGE,
                files=[os.path.basename(path)],
                grammar=None,
                config=None,
                editing=editing_facts(None),
            )
        ]
    else:
        entries = [_entry(project, language, form) for language in [project.language_of(path)] if language]
    if form == "json":
        print(json.dumps(entries, indent=2))
    else:
        _print_table(entries)
    config = project.config_over(folder)
    found = problems.of_config(config) if config else []
    for problem in found:
        print(printable(problem_line(problem)), file=sys.stderr)
    # An editor that asks about one file should attach all the same, so that the server can show the problem.
    return CANNOT if problems.first_error(found) and path is None else COMPLETE


class _Listing(TypedDict):
    name: str
    files: list[str]
    grammar: str | None
    config: str | None
    editing: EditingFacts


def _entry(project: Project, language: Language, form: str) -> _Listing:
    # The table shows no editing facts, and so need not wait for the grammars.
    grammar = project.usable_grammar(language) if form == "json" else None
    config = None if language.place is None else language.place.path
    return _Listing(
        name=language.name,
        files=list(language.files),
        grammar=language.recipe.grammar,
        config=config,
        editing=editing_facts(grammar),
    )


def _print_table(entries: list[_Listing]) -> None:
    rows = [("LANGUAGE", "FILES", "GRAMMAR")] if entries else []
    for entry in entries:
        grammar = entry["grammar"] or "-"
        source = f"{grammar} (bundled)" if grammar in BUNDLED else short_path(grammar)
        rows.append((printable(entry["name"]), printable(" ".join(entry["files"]) or "-"), printable(source)))
    names, patterns = (max((len(row[column]) for row in rows), default=0) for column in (0, 1))
    for name, files, source in rows:
        print(f"{name:{names}}  {files:{patterns}}  {source}")
