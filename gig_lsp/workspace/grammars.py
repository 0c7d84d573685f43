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
        self.stand_ins: dict[Recipe, Loaded] = {}
        """What `load` gave in place of grammars that are still loading. Only the server does not wait."""

    def load(self, recipe: Recipe) -> Loaded:
        loaded = self._kept.get(recipe)
        if loaded is None or loaded.reading.outdated():
            return self._renew(recipe)
        return self._keep(recipe, loaded)

    def _renew(self, recipe: Recipe) -> Loaded:
        return self._keep(recipe, load_afresh(recipe, Reading(self._files)))

    def _keep(self, recipe: Recipe, loaded: Loaded) -> Loaded:
        self._kept.pop(recipe, None)
        self._kept[recipe] = loaded
        if len(self._kept) > MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        return loaded


def load_afresh(recipe: Recipe, reading: Reading) -> Loaded:
    place = Place(recipe.path)
    try:
        reading.read(recipe.path)
    except OSError as error:
        return Loaded(None, (Problem(place, f"Cannot read the grammar: {reason(error)}."),), reading, True)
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
    return Loaded(grammar, (*problems, *reading.guesses()), reading)
