"""`gig-lsp init`."""

import os
import sys
from dataclasses import asdict, replace
from itertools import count
from pathlib import PurePath
from typing import Final

import tomlkit

from gig_lsp.cli.init_sources import found_source, imported_source, named_source
from gig_lsp.cli.inputs import command_error
from gig_lsp.cli.outcome import COMPLETE, complain, printable, refusal
from gig_lsp.cli.reporting import problem_line, short_path
from gig_lsp.grammar.loading import source_of
from gig_lsp.grammar.problems import Problem
from gig_lsp.names import rules_of
from gig_lsp.profile import profile_of
from gig_lsp.text.wording import quoted
from gig_lsp.workspace import globs, problems
from gig_lsp.workspace.config import GIG_TOML, PYPROJECT, TOOL_TABLE, Config
from gig_lsp.workspace.decoding import reason
from gig_lsp.workspace.fitting import Fit, fit, refit
from gig_lsp.workspace.language import Language, Recipe
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.project import Project
from gig_lsp.workspace.writing import ConfigFile

_COMMON_NAMES: Final = {"ast", "grammar", "grammars", "init", "parse", "parser", "parsers", "parsing", "src"}


def run(
    grammar: str | None, reference: str | None, files: tuple[str, ...], name: str | None, start: str | None
) -> int:
    files = tuple(dict.fromkeys(files))
    _check_arguments(grammar, files, name)
    project = Project()
    governing = project.config_over(os.getcwd())
    is_here = governing is not None and os.path.dirname(governing.path) == os.getcwd()
    config = governing if governing and is_here else Config(os.path.abspath(GIG_TOML))
    if config.problems:
        raise command_error(problems.of_config(config))
    if reference is not None:
        source = imported_source(reference, name)
    else:
        source = found_source(project, files) if grammar is None else named_source(grammar)
    for line in source.said:
        print(printable(line))
    recipe = Recipe(source.grammar, start)
    try:
        file = ConfigFile(config.path)
        said = _extend(project, config, file, recipe, files, name)
        said = said or _add(project, config, file, recipe, source.own, files, name)
        file.save()
    except OSError as error:
        raise refusal(f"Cannot write it: {reason(error)}.", short_path(config.path)) from error
    print(*map(printable, said), sep="\n")
    if governing and not is_here:
        complain(
            f"{governing.path} no longer governs this folder, as the nearest configuration does.", "warning"
        )
    return COMPLETE


def _check_arguments(grammar: str | None, files: tuple[str, ...], name: str | None) -> None:
    for pattern in files:
        if fault := globs.fault(pattern):
            raise refusal(f"The pattern {quoted(pattern)} can match no file: {fault}.")
    for text in (grammar, *files, name):
        if text is not None and not (text.strip() and text.replace("\xa0", " ").isprintable()):
            raise refusal(f"{quoted(text)} cannot be written to {GIG_TOML}.")


def _extend(
    project: Project,
    config: Config,
    file: ConfigFile,
    recipe: Recipe,
    files: tuple[str, ...],
    name: str | None,
) -> list[str]:
    """Add the patterns to the language that has this grammar, if there is one."""
    for index, language in enumerate(config.languages):
        same_file = identity(language.recipe.path) == identity(recipe.path)
        same_grammar = same_file and source_of(language.recipe.grammar)[1] == source_of(recipe.grammar)[1]
        if same_grammar and name in (None, language.name) and recipe.start in (None, language.recipe.start):
            _validate(project, language)
            new = [pattern for pattern in files if pattern not in language.files]
            _warn_if_taken(config.languages[:index], new)
            file.add_files(index, new)
            news = f"now also has {', '.join(new)}" if new else f"has {', '.join(files)} already"
            return [
                f"In {short_path(config.path)}, {quoted(language.name)} {news}.",
                *_second_opinion(project, file, language, files),
                *_guess(project, config, language),
            ]
    return []


def _second_opinion(
    project: Project, file: ConfigFile, language: Language, files: tuple[str, ...]
) -> list[str]:
    """Settings that the user has are theirs to change."""
    fitted = refit(project, language.recipe, os.getcwd(), files)
    if fitted.recipe == language.recipe:
        return _outcome(project, fitted)
    parsing = fitted.samples - fitted.failures
    return [
        f"More files parse with these settings: {parsing} of {fitted.samples} tried.",
        *("    " + line for line in file.changed_lines(language, replace(language, recipe=fitted.recipe))),
    ]


def _add(
    project: Project,
    config: Config,
    file: ConfigFile,
    recipe: Recipe,
    own: Recipe | None,
    files: tuple[str, ...],
    name: str | None,
) -> list[str]:
    taken = {language.name for language in config.languages}
    if name in taken:
        raise refusal(f"It has a language named {quoted(name or '')} already.", short_path(config.path))
    stem = _telling_name(recipe.path)
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    fitted = fit(project, recipe, os.getcwd(), files, own)
    language = Language(name or next(each for each in names if each not in taken), fitted.recipe, files)
    _validate(project, language)
    _warn_if_taken(config.languages, list(files))
    file.add_language(language)
    added = f"Added {quoted(language.name)} to {short_path(config.path)}, for {', '.join(files)}."
    return [added, *_explanations(project, fitted, recipe, own), *_guess(project, config, language)]


def _telling_name(path: str) -> str:
    """`mylang` for `mylang/parser/grammar.lark`."""
    parts = [PurePath(path).stem, *(folder.name for folder in PurePath(path).parents)]
    return next((part for part in parts if part and part.strip("_").lower() not in _COMMON_NAMES), parts[0])


def _guess(project: Project, config: Config, language: Language) -> list[str]:
    """Shown and not written, since a written rule is trusted."""
    grammar = project.usable_grammar(language)
    if grammar is None or not rules_of(grammar).is_guessed or not (rules := profile_of(grammar).name_rules):
        return []
    text = tomlkit.string(f"\n{rules}\n", literal="'''" not in rules, multiline=True).as_string()
    table = (*TOOL_TABLE * (os.path.basename(config.path) == PYPROJECT), "language", "names")
    advice = "Names are found by this guess. To correct it, put it under the language, and edit it:"
    return ["", advice, "", f"[{'.'.join(table)}]", *f"rules = {text}".split("\n")]


def _validate(project: Project, language: Language) -> None:
    found = problems.of_language(project, language)
    if problems.first_error(found):
        raise command_error(found)
    for warning in found:
        print(printable(problem_line(warning)), file=sys.stderr)


def _warn_if_taken(earlier: tuple[Language, ...], patterns: list[str]) -> None:
    for language in earlier:
        for pattern in patterns:
            if pattern in language.files:
                complain(f"{quoted(language.name)} comes first, so it keeps {pattern}.", "warning")


def _explanations(project: Project, fitted: Fit, given: Recipe, own: Recipe | None) -> list[str]:
    """Of what was guessed."""
    recipe, lines = fitted.recipe, []
    stated = own or given
    if recipe.start not in (given.start, stated.start):
        others = f" Other candidates: {', '.join(map(quoted, fitted.other_starts))}." * bool(
            fitted.other_starts
        )
        lines.append(
            f"The grammar has no rule `start`, so documents start at {quoted(recipe.start or '')}.{others}"
        )
    if recipe.indent != stated.indent:
        lines.append(
            "The grammar declares terminals for indentation. Compare `indent` with its Indenter class."
        )
    if recipe.lexer != stated.lexer:
        lexers = f"the {recipe.lexer or 'contextual'} lexer than with the {stated.lexer or 'contextual'} one"
        lines.append(f"More files parse with {lexers}, so it is set.")
    for key, value in asdict(recipe.options).items():
        if value != getattr(stated.options, key):
            lines.append(f"The grammar or its files seem to need `{key}`, so it is set.")
    if not fitted.samples and recipe.is_lark_file and not recipe.indent and own is None:
        lines.append(
            'No file was there to try. For a grammar made for Lark\'s Earley parser, add lexer = "dynamic".'
        )
    return lines + _outcome(project, fitted)


def _outcome(project: Project, fitted: Fit) -> list[str]:
    if fitted.first_error and fitted.failures == fitted.samples:
        return [
            f"None of the files parse. Files tried: {fitted.samples}. The first error:",
            problem_line(fitted.first_error).rpartition(" [")[0],
            _likely_cause(project, fitted.recipe, fitted.first_error),
        ]
    if not fitted.samples:
        return []
    advice = " `gig-lsp check .` shows the errors." * bool(fitted.failures)
    return [f"Files tried: {fitted.samples}, of which {fitted.samples - fitted.failures} parse.{advice}"]


def _likely_cause(project: Project, recipe: Recipe, error: Problem) -> str:
    grammar = project.grammars.load(recipe).grammar
    unproduced = (
        [each for each in grammar.terminals[1:] if not (each.pattern or each.spellings)] if grammar else []
    )
    if unproduced and not recipe.indent:
        return f"The likely cause is {quoted(unproduced[0].name)}, which only a post-lexer produces."
    if (error.place.line, error.place.column) == (1, 1):
        return "It is at the very start, so the pattern may be wrong, or --start may need another rule."
    return "If the project's parser takes this file, it may prepare the text first, or have its own lexer."
