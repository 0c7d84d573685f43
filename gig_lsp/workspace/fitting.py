"""Works out how a grammar is meant to be loaded, from its text and from the files that it is to parse."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Final

from gig_lsp.features.authoring.lark_modules import library
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.lark import guessing
from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.grammar.loading import lark_text, source_of
from gig_lsp.grammar.problems import GrammarError, Problem
from gig_lsp.parsing.document import Document
from gig_lsp.text.place import place_of
from gig_lsp.workspace import globs
from gig_lsp.workspace.decoding import read_file
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import Recipe
from gig_lsp.workspace.paths import relative
from gig_lsp.workspace.project import Project

# These keep the trials to seconds in a large project.
MOST_VISITED: Final = 20_000
MOST_SAMPLES: Final = 12
LARGEST_SAMPLE: Final = 50_000
MOST_STARTS: Final = 4


@dataclass(frozen=True)
class Fit:
    recipe: Recipe
    samples: int
    failures: int
    """How many of the samples have errors under it."""
    other_starts: tuple[str, ...] = ()
    first_error: Problem | None = None


def fit(
    project: Project, given: Recipe, folder: str, patterns: tuple[str, ...], own: Recipe | None = None
) -> Fit:
    """Of the recipes that parse the most files, the project's `own`, or else the likeliest."""
    return _best(project, _candidates(project, given, folder, own), _samples(folder, patterns))


def refit(project: Project, stated: Recipe, folder: str, patterns: tuple[str, ...]) -> Fit:
    """The `stated` recipe, unless another parses more files."""
    recipes = [stated, *_candidates(project, stated, folder, stated)]
    return _best(project, list(dict.fromkeys(recipes)), _samples(folder, patterns))


def _best(project: Project, recipes: list[Recipe], samples: dict[str, str]) -> Fit:
    best, errors = recipes[0], None
    for recipe in recipes:
        if errors == []:
            break
        found = _errors(project, recipe, samples, len(samples) + 1 if errors is None else len(errors))
        if found is not None and (errors is None or len(found) < len(errors)):
            best, errors = recipe, found
    starts = dict.fromkeys(each.start for each in recipes if each.start and each.start != best.start)
    return Fit(best, len(samples), len(errors or ()), tuple(starts), errors[0] if errors else None)


def _candidates(project: Project, given: Recipe, folder: str, own: Recipe | None) -> list[Recipe]:
    if not given.is_lark_file:
        return [given]
    try:
        text = lark_text(project.files.read(given.path), *source_of(given.grammar))[0]
    except (OSError, GrammarError):
        return [given]
    guessed = [None if name == "start" else name for name in guessing.start_rules(text)[:MOST_STARTS]]
    starts = guessed if guessed and given.start is None else [given.start]
    indent = (own and own.indent) or guessing.indentation(text)
    options = own.options if own else LarkOptions()
    if not options.import_paths:
        options = replace(options, import_paths=_import_folders(text, given.path, folder))
    # Lark's dynamic lexer takes no Indenter.
    lexers = (None, "basic") if indent else (None, "dynamic", "basic")
    given = replace(given, indent=indent, options=options)
    recipes = [replace(given, start=start, lexer=lexer) for lexer in lexers for start in starts]
    if own is not None:
        recipes.insert(0, replace(given, start=given.start or own.start or starts[0], lexer=own.lexer))
    first = recipes[0]
    last_resorts = [
        replace(first, options=replace(options, g_regex_flags="i")),
        replace(first, options=replace(options, regex=True)),
    ]
    return list(
        dict.fromkeys([*recipes, *last_resorts, *[replace(first, lexer="dynamic_complete")] * (not indent)])
    )


def _import_folders(text: str, path: str, folder: str) -> tuple[str, ...]:
    """Where the project has the imports that are neither Lark's own nor beside the grammar."""
    dotted = re.findall(r"^[ \t]*%import[ \t]+(\w[\w.]*)[ \t]*(\(?)", text, re.MULTILINE)
    modules = {
        (name if lists else name.rpartition(".")[0]).replace(".", os.sep) + ".lark" for name, lists in dotted
    }
    homes = (os.path.dirname(path), library())
    missing = [
        each
        for each in sorted(modules)
        if not any(os.path.isfile(os.path.join(home, each)) for home in homes)
    ]
    paths = list(islice(files_under(folder), MOST_VISITED)) if missing else []
    found = (
        next((each.removesuffix(os.sep + module) for each in paths if each.endswith(os.sep + module)), None)
        for module in missing
    )
    return tuple(dict.fromkeys(filter(None, found)))


def _errors(project: Project, recipe: Recipe, samples: dict[str, str], enough: int) -> list[Problem] | None:
    """The first of each sample that has any. None if the grammar does not load."""
    grammar = project.grammars.load(recipe).grammar
    if grammar is None:
        return None
    errors = []
    for path, text in samples.items():
        document = Document(grammar, text)
        for first in diagnostics(document)[:1]:
            errors.append(
                Problem(place_of(path, document.text, first.start, first.end - first.start), first.message)
            )
        document.close()
        if len(errors) >= enough:
            break
    return errors


def _samples(folder: str, patterns: tuple[str, ...]) -> dict[str, str]:
    samples: dict[str, str] = {}
    for path in islice(files_under(folder), MOST_VISITED):
        if any(globs.matches(pattern, relative(path, folder)) for pattern in patterns):
            with suppress(OSError):
                if os.path.getsize(path) <= LARGEST_SAMPLE:
                    samples[path] = read_file(path).text
        if len(samples) == MOST_SAMPLES:
            break
    return samples
