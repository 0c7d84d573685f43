"""For `init`: which grammar is meant, and how the project's own code loads it."""

import os
from dataclasses import replace
from typing import NamedTuple

from gig_lsp.cli.outcome import refusal
from gig_lsp.cli.reporting import short_path
from gig_lsp.grammar.loading import BUNDLED, source_of
from gig_lsp.text.wording import any_of, quoted, suggestion
from gig_lsp.workspace import packages
from gig_lsp.workspace.decoding import reason
from gig_lsp.workspace.finding import grammars_under
from gig_lsp.workspace.importing import ImportFailed, imported
from gig_lsp.workspace.language import Recipe
from gig_lsp.workspace.lark_calls import LarkCall, calls_under
from gig_lsp.workspace.paths import identity
from gig_lsp.workspace.project import Project


class Source(NamedTuple):
    grammar: str
    """As a recipe has it."""
    own: Recipe | None = None
    said: tuple[str, ...] = ()


def named_source(given: str) -> Source:
    if given in BUNDLED:
        return Source(given)
    grammar = packages.resolved(given, os.getcwd())
    path = source_of(grammar)[0]
    if not os.path.splitext(path)[1] and not os.path.exists(path):
        raise refusal(
            f"{quoted(given, 200)} is neither a file nor a bundled grammar. {suggestion(given, BUNDLED)}"
        )
    calls = [] if path.lower().endswith(".gig") else calls_under(os.getcwd())
    same_file = [
        each for each in calls if each.recipe.grammar and identity(each.recipe.path) == identity(path)
    ]
    exact = [each for each in same_file if each.recipe.grammar == grammar]
    unexplained = [each for each in calls if not each.recipe.grammar] if len(calls) == 1 else []
    return _with_call(grammar, next(iter(exact or same_file or unexplained), None))


def found_source(project: Project, patterns: tuple[str, ...]) -> Source:
    grammars = grammars_under(project, os.getcwd(), patterns)
    if not grammars:
        raise refusal("No grammar was found here: no .lark or .gig file, and no call of `Lark`. Name one.")
    if len(grammars) > 1:
        choices = any_of([quoted(short_path(each), 200) for each in grammars])
        raise refusal(f"There are several grammars here. Name one: {choices}.")
    source = named_source(grammars[0])
    return source._replace(said=(f"Found the grammar {short_path(grammars[0])}.", *source.said))


def imported_source(reference: str, name: str | None) -> Source:
    try:
        text, own = imported(reference, os.getcwd())
    except ImportFailed as error:
        raise refusal(str(error), reference) from error
    path = os.path.abspath(f"{name or reference.partition(':')[0].split('.')[0]}.lark")
    try:
        with open(path, "x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise refusal(
            "It is there already. Remove it, or choose another name with --name.", short_path(path)
        ) from None
    except OSError as error:
        raise refusal(f"Cannot write it: {reason(error)}.", short_path(path)) from error
    if own is not None:
        folders = tuple(
            each for each in own.options.import_paths if each != os.getcwd() and "%import" in text
        )
        own = replace(own, options=replace(own.options, import_paths=folders))
    return Source(path, own, (f"Wrote the grammar of {reference} to {short_path(path)}.",))


def _with_call(grammar: str, call: LarkCall | None) -> Source:
    if call is None:
        return Source(grammar)
    where = f"{short_path(call.place.path)}, line {call.place.line}"
    return Source(grammar, call.recipe, (f"Read Lark's options from {where}.",))
