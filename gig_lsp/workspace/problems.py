"""What is wrong with grammars and configurations, as diagnostics with the codes `grammar` and `config`."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from gig_lsp.features.diagnostics import Diagnostic
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.grammar.lark.guessing import indentation, start_rules
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.neighbors import near
from gig_lsp.grammar.problems import Problem
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted, suggestion
from gig_lsp.workspace.config import Config
from gig_lsp.workspace.language import Language, Recipe
from gig_lsp.workspace.paths import identity, relative
from gig_lsp.workspace.project import Project


def of_language(project: Project, language: Language) -> list[Problem]:
    """Each in the file where it can be mended."""
    loaded = project.grammars.load(language.recipe)
    if loaded.unreadable and language.place:
        cause = loaded.problems[0].message.partition(": ")[2]
        name = relative(language.recipe.path, os.path.dirname(language.place.path))
        return [
            Problem(language.place, f"Cannot read the grammar {quoted(name, 200)}: {cause}", code="config")
        ]
    found = list(loaded.problems)
    if loaded.grammar and language.grammar_names:
        found += _unknown_names(language, loaded.grammar) + _unknown_labels(language, loaded.grammar)
    return found


def of_config(config: Config) -> list[Problem]:
    return [replace(problem, code="config") for problem in (*config.problems, config.guess) if problem]


def of_config_file(project: Project, config: Config) -> list[Problem]:
    """Its own problems, and at each `grammar` key, why that grammar cannot be used."""
    problems = of_config(config)
    for language in () if config.problems else config.languages:
        found = of_language(project, language)
        problems += [each for each in found if each.code == "config"]
        if language.place and (error := first_error(found)) and error.code == "grammar":
            problems.append(relayed(error, language.place))
    return problems


def of_grammar_file(project: Project, path: str, start: str | None = None) -> list[Problem]:
    """As the languages that use it load it. They may be in the files that it imports."""
    project.config_over(os.path.dirname(path))
    own = identity(path)
    recipes = [language.recipe for config in project.known_configs() for language in config.languages]
    using = [recipe for recipe in recipes if identity(recipe.path) == own]
    using = using or _importing(project, path, recipes)
    if start is not None:
        using = [replace(recipe, start=start) for recipe in using or _alone(project, path) or [Recipe(path)]]
    loads = map(project.grammars.load, using or _alone(project, path))
    problems = (problem for loaded in loads for problem in loaded.problems)
    return list(dict.fromkeys(problems))


def told_once(
    path: str, problems: Sequence[Problem], syntax_errors: list[Diagnostic]
) -> tuple[Sequence[Problem], list[Diagnostic]]:
    """Both the parse of a grammar file and its loader meet a syntax error. Keep the better account of it.

    The `.gig` reader knows what each statement is for, and reads on. Lark stops at its first error.
    """
    others = [each for each in problems if each.code != "grammar" or each.severity != "error"]
    if not syntax_errors or len(others) == len(problems):
        return problems, syntax_errors
    return (problems, []) if path.lower().endswith(".gig") else (others, syntax_errors)


def first_error(problems: list[Problem]) -> Problem | None:
    return next((problem for problem in problems if problem.severity == "error"), None)


def relayed(error: Problem, shown: Place) -> Problem:
    """An error, told at a place in a file that it makes unusable."""
    place = error.place
    message = f"{os.path.basename(place.path)}, line {place.line}: {error.message}"
    return Problem(shown, message, code=error.code, cause=error)


def _unknown_names(language: Language, grammar: Grammar) -> list[Problem]:
    known = {"terminal": [name for each in grammar.terminals for name in (each.name, each.spelling) if name]}
    # Only a CFG has a closed list of labels.
    if isinstance(grammar.source, CfgRuleSource):
        atoms = {atom for production in grammar.source.cfg.productions for atom in production.label}
        known["phrase"] = sorted(atoms | set(map(own_name, atoms)))
        known["rule or terminal"] = known["phrase"] + known["terminal"]
    return [
        Problem(
            place, f"No {kind} is called {quoted(name)}. {suggestion(name, known[kind])}", "warning", "config"
        )
        for kind, name, place in language.grammar_names
        if kind in known and name not in known[kind]
    ]


def _unknown_labels(language: Language, grammar: Grammar) -> list[Problem]:
    """Errors, since a name rule that never applies makes names lead to the wrong place."""
    atoms = {atom for each in grammar.source.productions() for atom in each.label}
    atoms |= {each.name for each in grammar.terminals if each.name}
    known = sorted(set(map(own_name, atoms)))
    return [
        Problem(place, f"No phrase is called {quoted(name)}. {suggestion(name, known)}", code="config")
        for kind, name, place in language.grammar_names
        if kind == "label" and name not in atoms and name not in known
    ]


def _importing(project: Project, path: str, recipes: list[Recipe]) -> list[Recipe]:
    """A `.gig` file with no `start` is a part of the languages, or else the files near it, that import it."""
    if not path.lower().endswith(".gig"):
        return []
    # Imported here because the reader is slow to import.
    from gig_lsp.grammar.gig.syntax.imports import importers, is_part

    read = project.files.read
    if not is_part(path, read):
        return []
    configured = importers(path, {recipe.path for recipe in recipes if not recipe.is_lark_file}, read)
    wholes = [] if configured else importers(path, near(path, ".gig"), read)
    return [recipe for recipe in recipes if recipe.path in configured] + [
        Recipe(each) for each in wholes if not is_part(each, read)
    ]


def _alone(project: Project, path: str) -> list[Recipe]:
    """A Lark file that no language names may be there to be imported, and so needs no `start`."""
    if path.lower().endswith(".lark"):
        with suppress(OSError):
            text = project.files.read(path)
            return [Recipe(path, start, None, indentation(text)) for start in start_rules(text)[:1]]
    return [Recipe(path)]
