"""From a command's arguments to a document and its grammar."""

import os
import sys
from dataclasses import replace
from typing import Final

from gig_lsp.cli.outcome import CommandError, refusal
from gig_lsp.cli.reporting import problem_line
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import Problem
from gig_lsp.workspace import problems
from gig_lsp.workspace.decoding import Decoded, read_file, read_stream, reason
from gig_lsp.workspace.language import Language
from gig_lsp.workspace.project import Project

STDIN: Final = "-"


def shown(path: str) -> str:
    return "<stdin>" if path == STDIN else path


def read_document(path: str) -> Decoded:
    try:
        return read_stream(sys.stdin.buffer, shown(path)) if path == STDIN else read_file(path)
    except OSError as error:
        raise refusal(f"Cannot read it: {reason(error)}.", shown(path)) from error


def unclaimed(path: str) -> CommandError:
    if path == STDIN:
        return refusal("Say which language standard input is in, with --grammar.")
    if not os.path.exists(path) or os.path.isdir(path):
        read_document(path)  # which fails, and says why
    advice = "Name one with --grammar, or run `gig-lsp init GRAMMAR --files GLOB`."
    return refusal(f"No language claims this file. {advice}", path)


class ProblemsError(CommandError):
    """One whose causes have places in files."""

    def __init__(self, found: list[Problem]) -> None:
        super().__init__(*map(problem_line, found))
        self.problems = found


def command_error(found: list[Problem]) -> CommandError:
    return ProblemsError(found)


class Chooser:
    """Applies `--grammar` and `--start`, and otherwise the configuration. Its methods raise Failure."""

    def __init__(self, grammar: str | None, start: str | None) -> None:
        self.project = Project()
        self.given = grammar
        self._start = start

    def language(self, path: str) -> Language | None:
        folder = os.getcwd() if path == STDIN else os.path.dirname(os.path.abspath(path))
        if self.given is not None:
            language: Language | None = self._called(self.given, folder)
        else:
            self.require_sound_config(folder)
            language = None if path == STDIN else self.project.language_of(os.path.abspath(path))
        if language is None or self._start is None:
            return language
        return replace(language, recipe=replace(language.recipe, start=self._start))

    def grammar(self, language: Language) -> Grammar:
        grammar = self.project.grammars.load(language.recipe).grammar
        if grammar is None:
            raise command_error(problems.of_language(self.project, language))
        return grammar

    def _called(self, given: str, folder: str) -> Language:
        try:
            return self.project.language_called(given, folder)
        except LookupError as error:
            self.require_sound_config(folder)  # whose errors may be why the name is unknown
            raise refusal(str(error)) from error

    def require_sound_config(self, folder: str) -> None:
        config = self.project.config_over(folder)
        if config is not None and config.problems:
            raise command_error(problems.of_config(config))
