"""All that is known of a language for its packages, whichever editor they are for."""

import os
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final

import bracex
import tomlkit

from gig_lsp.features.editing import EditingFacts, editing_facts
from gig_lsp.grammar.loading import BUNDLED, lark_text, source_of
from gig_lsp.grammar.model import Grammar
from gig_lsp.packaging import identity
from gig_lsp.packaging.coloring import ColorRule, color_rules
from gig_lsp.packaging.gig_imports import side_by_side
from gig_lsp.text.visible import visible
from gig_lsp.text.wording import quoted
from gig_lsp.workspace.config import GIG_TOML, PYPROJECT, TOOL_TABLE
from gig_lsp.workspace.language import Language
from gig_lsp.workspace.outside import at_any_depth
from gig_lsp.workspace.project import Project

CONFIG: Final = f"language/{GIG_TOML}"
LICENSE: Final = "LICENSE.txt"

_LICENSE_NAME: Final = re.compile(r"(licen[cs]e|copying)([.-][\w.-]+)?", re.IGNORECASE)
# What vsce and Open VSX accept.
_PUBLISHER: Final = re.compile(r"[a-z0-9][a-z0-9-]*", re.IGNORECASE | re.ASCII)
_VERSION: Final = re.compile(r"(0|[1-9]\d{0,8})(\.(0|[1-9]\d{0,8})){2}", re.ASCII)


class PackageError(Exception):
    """The message is for the user."""


@dataclass(frozen=True)
class Contents:
    name: str
    publisher: str
    version: str
    description: str
    globs: tuple[str, ...]
    """With no braces. Each starts with `**/`."""
    editing: EditingFacts
    colors: list[ColorRule]
    files: dict[str, str]
    """The texts that both packages hold: the configuration, the grammar with its imports, and the licence."""

    @property
    def shown_globs(self) -> list[str]:
        return [glob if glob.count("/") > 1 else glob.removeprefix("**/") for glob in self.globs]

    def readme(self, needs: str) -> str:
        patterns = ", ".join(map(_markdown, self.shown_globs))
        return (
            f"# {_markdown(self.name)}\n\n{_markdown(self.description)}\n\n"
            f"Files named {patterns} get diagnostics, colours, completion, an outline, go to definition"
            f" and rename, wherever they are. A project's own `gig.toml` comes first.\n\n{needs}\n"
        )


def contents_of(project: Project, language: Language, grammar: Grammar) -> Contents:
    """The language's configuration must have no problems. Raises PackageError."""
    if not language.files:
        raise PackageError(
            f"{quoted(language.name)} has no `files`, so no file would have it. Add some in {GIG_TOML}."
        )
    stated = language.package
    publisher, version = stated.publisher or "local", stated.version or "0.1.0"
    if not _PUBLISHER.fullmatch(publisher):
        raise PackageError(
            f"The `publisher` {quoted(publisher)} may have only ASCII letters, digits and `-`."
        )
    if not _VERSION.fullmatch(version):
        raise PackageError(f"The `version` {quoted(version)} must be three numbers, such as `1.0.0`.")
    globs = [
        at_any_depth(each) for pattern in language.files for each in bracex.expand(pattern.replace("\\", "/"))
    ]
    return Contents(
        language.name,
        publisher,
        version,
        visible(" ".join((stated.description or f"Language support for {language.name}").split())),
        tuple(dict.fromkeys(globs)),
        editing_facts(grammar),
        color_rules(grammar, language.presentation),
        _language_files(project, language) | _license(project, language),
    )


def _language_files(project: Project, language: Language) -> dict[str, str]:
    table = _table(project, language) | {"name": language.name}
    files = {} if language.recipe.grammar in BUNDLED else _grammar_files(project, language, table)
    config = tomlkit.dumps({"language": [table]})
    with suppress(tomllib.TOMLDecodeError):
        if tomllib.loads(config) == {"language": [table]}:
            return {CONFIG: config, **files}
    raise PackageError(
        f"The settings of {quoted(language.name)} have a character that cannot be written again."
    )


def _grammar_files(project: Project, language: Language, table: dict[str, Any]) -> dict[str, str]:
    """With its imports, to whose new places `table` is pointed. Of a Python file, only the grammar goes."""
    recipe = language.recipe
    texts = project.grammars.load(recipe).reading.texts
    own = identity.slug(Path(recipe.path).stem) + ("-grammar.lark" if recipe.is_lark_file else "-grammar.gig")
    table["grammar"] = own
    if own.endswith(".gig"):
        return {f"language/{name}": text for name, text in side_by_side(texts, recipe.path, own).items()}
    files: dict[str, str] = {}
    folders = {path: f"imports-{number}" for number, path in enumerate(recipe.options.import_paths, 1)}
    if folders:
        table["import_paths"] = list(folders.values())
    for path, text in texts.items():
        if text is None:
            continue
        if path == recipe.path:
            text = lark_text(text, *source_of(recipe.grammar))[0]
            names = [own]
        else:
            # Lark looks for an import in those folders, and beside or below the file that has it.
            bases = [*folders.items(), (os.path.dirname(recipe.path), "")]
            names = [
                Path(name, Path(path).relative_to(base)).as_posix()
                for base, name in bases
                if Path(path).is_relative_to(base)
            ]
        files |= {f"language/{name}": text for name in names}
    return files


def _table(project: Project, language: Language) -> dict[str, Any]:
    """The language's own table, whole, so that no setting is left behind."""
    if language.place is None:
        comment, outline = language.recipe.overrides.line_comment, language.presentation.outline
        settings = {"editing": comment and {"line_comment": comment}, "outline": outline and list(outline)}
        given = {key: value for key, value in settings.items() if value}
        return {"grammar": language.recipe.grammar, "files": list(language.files), **given}
    path = language.place.path
    config = project.config_at(path)
    assert config is not None
    root = tomllib.loads(project.files.read(path))
    for key in TOOL_TABLE if os.path.basename(path) == PYPROJECT else ():
        root = root[key]
    return dict(root["language"][config.languages.index(language)])


def _license(project: Project, language: Language) -> dict[str, str]:
    """The project's: the nearest at or above its configuration, within its repository."""
    if language.place is None:
        return {}
    folders = list(Path(language.place.path).parents)
    top = next((at for at, folder in enumerate(folders) if (folder / ".git").exists()), 0)
    for folder in folders[: top + 1]:
        found = [
            path for path in sorted(folder.iterdir()) if _LICENSE_NAME.fullmatch(path.name) and path.is_file()
        ]
        if found:
            return {LICENSE: "\n\n".join(project.files.read(str(path)) for path in found)}
    return {}


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&#|~!]", r"\\\g<0>", visible(text))
