"""Works out how a grammar is meant to be loaded, from its text and from the files that it is to parse."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Final

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.lark import guessing
from gig_lsp.parsing.document import Document
from gig_lsp.workspace import globs
from gig_lsp.workspace.decoding import read_file
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import Recipe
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


def fit(project: Project, given: Recipe, folder: str, patterns: tuple[str, ...]) -> Fit:
    """Of the recipes that parse the most files, the one that is likeliest from the grammar's text alone."""
    samples = _samples(folder, patterns)
    recipes = _candidates(project, given)
    best, fewest = recipes[0], len(samples) + 1
    for recipe in recipes:
        if fewest == 0:
            break
        if (failures := _failures(project, recipe, samples, fewest)) < fewest:
            best, fewest = recipe, failures
    starts = dict.fromkeys(each.start for each in recipes if each.start and each.start != best.start)
    return Fit(best, len(samples), fewest, tuple(starts))


def _candidates(project: Project, given: Recipe) -> list[Recipe]:
    if not given.grammar.lower().endswith(".lark"):
        return [given]
    try:
        text = project.files.read(given.path)
    except OSError:
        return [given]
    guessed = [None if name == "start" else name for name in guessing.start_rules(text)[:MOST_STARTS]]
    starts = guessed if guessed and given.start is None else [given.start]
    indent = guessing.indentation(text)
    # Lark's dynamic lexer takes no Indenter.
    lexers = (None, "basic") if indent else (None, "dynamic", "basic")
    return [replace(given, start=start, lexer=lexer, indent=indent) for lexer in lexers for start in starts]


def _failures(project: Project, recipe: Recipe, samples: list[str], enough: int) -> int:
    grammar = project.grammars.load(recipe).grammar
    if grammar is None:
        return enough
    failures = 0
    for text in samples:
        document = Document(grammar, text)
        document.parse()
        failures += bool(diagnostics(document))
        document.close()
        if failures >= enough:
            break
    return failures


def _samples(folder: str, patterns: tuple[str, ...]) -> list[str]:
    samples: list[str] = []
    for path in islice(files_under(folder), MOST_VISITED):
        if any(globs.matches(pattern, os.path.relpath(path, folder)) for pattern in patterns):
            with suppress(OSError):
                if os.path.getsize(path) <= LARGEST_SAMPLE:
                    samples.append(read_file(path).text)
        if len(samples) == MOST_SAMPLES:
            break
    return samples
