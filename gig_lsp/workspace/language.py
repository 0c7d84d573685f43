"""A language: a grammar, how to load it, and the files that it claims."""

import os
from dataclasses import dataclass, field
from typing import Final, Literal, NamedTuple

from gig_lsp.features.presentation import Presentation
from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.grammar.loading import BUNDLED, source_of
from gig_lsp.grammar.model import Indent, Overrides
from gig_lsp.text.place import Place
from gig_lsp.workspace import globs
from gig_lsp.workspace.paths import relative

GRAMMAR_SUFFIXES: Final = (".gig", ".lark")


@dataclass(frozen=True)
class Recipe:
    """All that loading a grammar takes, apart from its files."""

    grammar: str
    """A bundled name, or an absolute path and perhaps a name in that Python file."""
    start: str | None = None
    lexer: str | None = None
    indent: Indent | None = None
    overrides: Overrides = field(default_factory=Overrides)
    options: LarkOptions = field(default_factory=LarkOptions)

    @property
    def path(self) -> str:
        return source_of(self.grammar)[0]

    @property
    def is_lark_file(self) -> bool:
        return self.grammar not in BUNDLED and not self.grammar.lower().endswith(".gig")


class GrammarName(NamedTuple):
    """A name in a configuration that only the grammar can tell to be right."""

    kind: Literal["terminal", "phrase", "label", "rule or terminal"]
    name: str
    place: Place


class Package(NamedTuple):
    """What `gig-lsp package` says of a language. None leaves the default."""

    publisher: str | None = None
    version: str | None = None
    description: str | None = None


@dataclass(frozen=True)
class Language:
    name: str
    recipe: Recipe
    files: tuple[str, ...] = ()
    presentation: Presentation = field(default_factory=Presentation)
    place: Place | None = None
    """Its `grammar` key, if it comes from a configuration."""
    grammar_names: tuple[GrammarName, ...] = ()
    package: Package = field(default_factory=Package)

    def claims(self, path: str) -> bool:
        name = relative(path, os.path.dirname(self.place.path)) if self.place else os.path.basename(path)
        return any(globs.matches(pattern, name) for pattern in self.files)


_DEFINITIONS: Final = Presentation(
    outline=("rule_definition", "terminal_definition", "token_definition", "words_definition")
)
_HABITS: Final = {"lark": Overrides(line_comment="//")}
BUNDLED_LANGUAGES: Final = tuple(
    Language(
        name,
        Recipe(name, overrides=_HABITS.get(name, Overrides())),
        files,
        _DEFINITIONS if f".{name}" in GRAMMAR_SUFFIXES else Presentation(),
    )
    for name, files in BUNDLED.items()
)


def is_grammar_file(path: str) -> bool:
    return path.lower().endswith(GRAMMAR_SUFFIXES)
