"""Which configuration governs a file, which language the file has, and which grammar that has now."""

import os
from collections.abc import Sequence
from dataclasses import replace
from unicodedata import normalize

from gig_lsp.grammar.loading import source_of
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import Problem
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted, suggestion
from gig_lsp.workspace import packages
from gig_lsp.workspace.config import CONFIG_NAMES, GIG_TOML, Config, read_config
from gig_lsp.workspace.decoding import reason
from gig_lsp.workspace.files import Files, Reading
from gig_lsp.workspace.grammars import Grammars
from gig_lsp.workspace.language import BUNDLED_LANGUAGES, Language, Recipe, is_grammar_file
from gig_lsp.workspace.outside import from_outside
from gig_lsp.workspace.paths import identity


class Project:
    """Answers come from caches, which follow the files as of the latest `files.sync`."""

    def __init__(self, outside: Sequence[str] = ()) -> None:
        """`outside` are the absolute paths of configurations whose languages are known in every folder."""
        self._outside = outside
        self._from_outside: tuple[list[Config], list[Language]] = [], []
        self.files = Files()
        self.grammars = Grammars(self.files)
        self.claims_generation = 0
        """Goes up when a file that was asked about may have come to have another language."""
        self._configs: dict[str, tuple[Config | None, Reading]] = {}
        self._good_grammars: dict[tuple[str | None, str, tuple[str, ...]], Grammar] = {}

    def config_at(self, path: str) -> Config | None:
        """While a configuration has errors, its languages are those that it last had without any."""
        old, reading = self._configs.get(path, (None, None))
        if reading is not None and not reading.outdated():
            return old
        reading = Reading(self.files)
        try:
            config = read_config(reading.read(path), path)
        except OSError as error:
            config = None
            if os.path.basename(path) == GIG_TOML and os.path.isfile(path):
                config = Config(path, problems=(Problem(Place(path), f"Cannot read it: {reason(error)}."),))
        config = config and replace(config, guess=self.files.guesses.get(path))
        if config and config.problems and old and old.languages:
            config = replace(config, languages=old.languages)
        if path in self._configs and _claims(config) != _claims(old):
            self.claims_generation += 1
        self._configs[path] = config, reading
        return config

    def config_over(self, folder: str) -> Config | None:
        """The nearest at or above a folder."""
        while True:
            for name in CONFIG_NAMES:
                if config := self.config_at(os.path.join(folder, name)):
                    return config
            folder, below = os.path.dirname(folder), folder
            if folder == below:
                return None

    def known_configs(self) -> list[Config]:
        """Every one that has been looked for and is there."""
        return [config for path in list(self._configs) if (config := self.config_at(path))]

    def outside_configs(self) -> list[Config]:
        return [config for path in self._outside if (config := self.config_at(path))]

    def languages_in(self, folder: str | None) -> tuple[Language, ...]:
        """In the order in which they claim files."""
        config = None if folder is None else self.config_over(folder)
        if (outside := self.outside_configs()) != self._from_outside[0]:
            self._from_outside = (
                outside,
                [from_outside(each) for other in outside for each in other.languages],
            )
        return (*(config.languages if config else ()), *self._from_outside[1], *BUNDLED_LANGUAGES)

    def language_of(self, path: str) -> Language | None:
        if os.path.basename(path) in CONFIG_NAMES and self.config_at(path):
            return None
        return next((each for each in self.languages_in(os.path.dirname(path)) if each.claims(path)), None)

    def language_named(self, name: str, folder: str | None) -> Language | None:
        # An accent may be typed as part of its letter, and saved apart from it.
        wanted = normalize("NFC", name)
        return next(
            (each for each in self.languages_in(folder) if normalize("NFC", each.name) == wanted), None
        )

    def language_called(self, given: str, folder: str) -> Language:
        """For a name or a grammar's path. A configuration that uses that grammar says how to load it.

        Raises LookupError, with a message for the user, if it is neither.
        """
        if named := self.language_named(given, folder) or self.language_named(given, os.getcwd()):
            return named
        grammar = packages.resolved(given, os.getcwd())
        path, variable = source_of(grammar)
        if not is_grammar_file(given) and not os.path.isfile(path):
            advice = suggestion(given, (language.name for language in self.languages_in(folder)))
            raise LookupError(f"There is no language or grammar file {quoted(given, 200)}. {advice}")
        nearby = (*self.languages_in(folder), *self.languages_in(os.path.dirname(path)))
        using = (
            each
            for each in nearby
            if each.place
            and identity(each.recipe.path) == identity(path)
            and variable in ("", source_of(each.recipe.grammar)[1])
        )
        return next(using, None) or Language(os.path.splitext(os.path.basename(path))[0], Recipe(grammar))

    def usable_grammar(self, language: Language) -> Grammar | None:
        """The language's grammar or, while that is broken or gone, the last good one."""
        key = (language.place.path if language.place else None, language.name, language.files)
        if grammar := self.grammars.load(language.recipe).grammar:
            self._good_grammars[key] = grammar
        return self._good_grammars.get(key)


def _claims(config: Config | None) -> list[tuple[str, tuple[str, ...]]] | None:
    return None if config is None else [(language.name, language.files) for language in config.languages]
