"""Loaded grammars, each kept until one of its files changes."""

import logging
from dataclasses import dataclass
from typing import Final

from gig_lsp.grammar.loading import load
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import GrammarError, Problem
from gig_lsp.text.place import Place
from gig_lsp.workspace.decoding import reason
from gig_lsp.workspace.files import Files, Reading
from gig_lsp.workspace.language import Recipe

MOST_KEPT: Final = 64
"""Typing in a configuration tries a new recipe at each key."""

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Loaded:
    grammar: Grammar | None
    problems: tuple[Problem, ...]
    """Warnings alone if there is a grammar."""
    reading: Reading
    unreadable: bool = False
    """The grammar's own file could not be read, so its problem has no real place."""


class Grammars:
    def __init__(self, files: Files) -> None:
        self._files = files
        self._kept: dict[Recipe, Loaded] = {}

    def load(self, recipe: Recipe) -> Loaded:
        loaded = self._kept.pop(recipe, None)
        if loaded is None or loaded.reading.outdated():
            loaded = self._load(recipe)
        self._kept[recipe] = loaded
        if len(self._kept) > MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        return loaded

    def _load(self, recipe: Recipe) -> Loaded:
        reading = Reading(self._files)
        place = Place(recipe.path)
        try:
            reading.read(recipe.path)
        except OSError as error:
            return Loaded(
                None, (Problem(place, f"Cannot read the grammar: {reason(error)}."),), reading, True
            )
        grammar = None
        try:
            grammar = load(
                recipe.grammar,
                read=reading.read,
                start=recipe.start,
                lexer=recipe.lexer,
                indent=recipe.indent,
                options=recipe.options,
            )
            grammar.overrides = recipe.overrides
            problems = grammar.warnings
        except GrammarError as error:
            problems = error.problems
        except Exception as error:
            logger.exception("Internal error in loading %s", recipe.path)
            problems = [Problem(place, f"Internal error in loading the grammar: {error!r}.")]
        guesses = [self._files.guesses[path] for path in reading.texts if path in self._files.guesses]
        return Loaded(grammar, (*problems, *guesses), reading)
