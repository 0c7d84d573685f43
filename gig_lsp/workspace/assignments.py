"""For the documents open in an editor: each one's language and grammar, and what is wrong with those."""

import os
from dataclasses import dataclass, field
from typing import Literal, TypedDict

from gig_lsp.features.editing import EditingFacts, editing_facts
from gig_lsp.features.presentation import Presentation
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import Problem
from gig_lsp.text.place import Place
from gig_lsp.workspace import problems
from gig_lsp.workspace.config import CONFIG_LANGUAGE, Config, is_config_file
from gig_lsp.workspace.language import Language, is_grammar_file
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.project import Project
from gig_lsp.workspace.uris import file_name, to_path


@dataclass(frozen=True)
class Assignment:
    language: Language | None = None
    grammar: Grammar | None = None
    grammar_files: frozenset[str] = frozenset()
    """By `identity`."""
    problems: tuple[Problem, ...] = ()
    """To show in the document itself."""
    claimed: bool = False
    """It has a language, or is a configuration."""

    @property
    def presentation(self) -> Presentation | None:
        return None if self.language is None else self.language.presentation


@dataclass
class Assignments:
    generation: int
    claims_generation: int
    by_uri: dict[str, Assignment] = field(default_factory=dict)
    """By URI."""
    elsewhere: dict[str, list[Problem]] = field(default_factory=dict)
    """Errors in files that the documents depend on and that are not open, by path."""
    awaiting_grammar: set[str] = field(default_factory=set)
    """The URIs that are not assigned, because their grammars are still loading."""
    awaiting_problems: set[str] = field(default_factory=set)
    """The URIs of the files that such a load may find fault with."""
    grammar_files: set[str] = field(default_factory=set)
    """Of all the documents, and of those loads, by `identity`."""


def assign(project: Project, language_ids: dict[str, str], root: str | None) -> Assignments:
    """`language_ids` has the editor's name for the language of each open URI."""
    project.known_configs()
    result = Assignments(project.files.generation, project.claims_generation)
    languages = {uri: language_for(project, uri, name, root) for uri, name in language_ids.items()}
    paths = {uri: to_path(uri) for uri in languages}
    found = [problem for config in project.outside_configs() for problem in problems.of_config(config)]
    for uri, language in languages.items():
        path = paths[uri]
        folder = root if path is None else os.path.dirname(path)
        if folder and (config := project.config_over(folder)):
            found += problems.of_config(config)
        if language:
            found += problems.of_language(project, language)
        if path and (config := config_for(project, path)):
            found += problems.of_config_file(project, config)
        elif path and is_grammar_file(path):
            found += problems.of_grammar_file(project, path)
    by_file: dict[str, list[Problem]] = {}
    for problem in dict.fromkeys(found):
        by_file.setdefault(identity(problem.place.path), []).append(problem)
    opened = {uri: identity(path) for uri, path in paths.items() if path}
    loading = project.grammars.stand_ins
    being_read = {
        identity(path) for recipe, old in loading.items() for path in (recipe.path, *old.reading.texts)
    }
    for uri, language in languages.items():
        path = paths[uri]
        if language and language.recipe in loading:
            result.awaiting_grammar.add(uri)
            continue
        config = config_for(project, path) if path else None
        named = config.languages if config and not config.problems else ()
        if opened.get(uri) in being_read or any(each.recipe in loading for each in named):
            result.awaiting_problems.add(uri)
        own = tuple(by_file.get(opened.get(uri, ""), ()))
        result.by_uri[uri] = _assignment(project, language, own, path or uri)
    result.grammar_files = being_read.union(*(each.grammar_files for each in result.by_uri.values()))
    for key in by_file.keys() - opened.values():
        if errors := [problem for problem in by_file[key] if problem.severity == "error"]:
            result.elsewhere[errors[0].place.path] = errors
    return result


def language_for(project: Project, uri: str, language_id: str, root: str | None) -> Language | None:
    if (path := to_path(uri)) is not None:
        return project.language_of(path)
    # What is not a file has no folder, so the configuration of the editor's own folder governs it.
    named = project.language_named(language_id, root)
    return named or project.language_of(os.path.join(root or os.path.abspath(os.sep), file_name(uri)))


class Claim(TypedDict):
    name: str
    notation: Literal["gig", "lark"] | None
    editing: EditingFacts


def claim(project: Project, uri: str, language_id: str, root: str | None) -> Claim | None:
    """Under which language a document is claimed, if it is."""
    if (path := to_path(uri)) and config_for(project, path):
        return Claim(name=CONFIG_LANGUAGE, notation=None, editing=editing_facts(None))
    language = language_for(project, uri, language_id, root)
    if language is None:
        return None
    grammar = project.usable_grammar(language)
    return Claim(
        name=language.name, notation=grammar.notation if grammar else None, editing=editing_facts(grammar)
    )


def config_for(project: Project, path: str) -> Config | None:
    """The configuration that a file is, if it is one."""
    return project.config_at(path) if is_config_file(path) else None


def _assignment(
    project: Project, language: Language | None, own: tuple[Problem, ...], path: str
) -> Assignment:
    if language is None:
        return Assignment(problems=own, claimed=config_for(project, path) is not None)
    grammar = project.usable_grammar(language)
    if grammar is None and (error := problems.first_error(problems.of_language(project, language))):
        own = (problems.relayed(error, Place(path)), *own)
    read = project.grammars.load(language.recipe).reading.texts
    return Assignment(language, grammar, frozenset(map(identity, read)), own, claimed=True)
