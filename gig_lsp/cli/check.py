"""`gig-lsp check`."""

import gc
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gig_lsp.cli.formats import REPORTERS
from gig_lsp.cli.inputs import STDIN, Chooser, ProblemsError, read_document, shown, unclaimed
from gig_lsp.cli.outcome import CANNOT, COMPLETE, HAS_ERRORS, CommandError, complain, printable, refusal
from gig_lsp.cli.progress import Bar
from gig_lsp.cli.reporting import Reporter, problem_line
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.problems import Problem
from gig_lsp.parsing.document import Document
from gig_lsp.workspace import problems
from gig_lsp.workspace.assignments import config_for
from gig_lsp.workspace.config import Config
from gig_lsp.workspace.decoding import reason, saved_text
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import Language, Recipe, is_grammar_file
from gig_lsp.workspace.name_checks import NameChecks


def run(paths: Sequence[str], grammar: str | None, start: str | None, form: str) -> int:
    return _Check(Chooser(grammar, start), start, form).run(paths)


class _Check:
    """Goes on past a file that cannot be checked, and says each thing once."""

    def __init__(self, chooser: Chooser, start: str | None, form: str) -> None:
        self._chooser = chooser
        self._project = chooser.project
        self._names = NameChecks(self._project, os.getcwd())
        self._start = start
        self._reporter = REPORTERS[form](sys.stdout)
        self._is_for_people = form == "text"
        self._status = COMPLETE
        self._errors = 0
        self._said: set[str] = set()

    def run(self, paths: Sequence[str]) -> int:
        targets = {
            os.path.abspath(path): (path, kind) for given in paths for path, kind in self._targets(given)
        }
        sizes = [os.path.getsize(path) if os.path.isfile(path) else 1 for path, _ in targets.values()]
        with Bar(sum(sizes)) as bar:
            for (path, kind), size in zip(targets.values(), sizes, strict=True):
                try:
                    if isinstance(kind, Config):
                        bar.hide()
                        self._config(kind)
                    else:
                        self._document(path, kind, bar, size)
                except CommandError as error:
                    bar.hide()
                    self._fail(error)
                except BrokenPipeError:
                    raise
                except Exception as error:
                    bar.hide()
                    self._fail(
                        refusal(f"Internal error: {error!r}. The other files are still checked.", shown(path))
                    )
                gc.collect(0)
        self._reporter.finish()
        if self._status != CANNOT and not targets:
            complain("No language claims a file there. `gig-lsp languages` lists their patterns.", "warning")
        elif self._status != CANNOT and sys.stderr.isatty():
            print(f"{_count(self._errors, 'error')} in {_count(len(targets), 'file')}.", file=sys.stderr)
        return self._status

    def _targets(self, given: str) -> Iterator[tuple[str, Language | Config]]:
        is_folder = given != STDIN and os.path.isdir(given)
        for path in self._walk(given) if is_folder else [given]:
            try:
                if kind := self._kind(path):
                    yield path, kind
                elif not is_folder:
                    raise unclaimed(path)
            except CommandError as error:
                self._fail(error)

    def _walk(self, folder: str) -> Iterator[str]:
        def unreadable(error: OSError) -> None:
            self._fail(refusal(f"Cannot read it: {reason(error)}.", error.filename))

        paths = [path.removeprefix(os.curdir + os.sep) for path in files_under(folder, unreadable)]
        if self._chooser.given is None:
            return iter(paths)
        # Of a folder, `--grammar` takes its language's own files, or if it has none there, all but ours.
        ours = {path for path in paths if config_for(self._project, os.path.abspath(path))}
        own = [path for path in paths if path not in ours and self._claimed_by_given(path)]
        hidden = {path for path in paths if is_grammar_file(path) or os.path.basename(path).startswith(".")}
        return iter(own or [path for path in paths if path not in ours and path not in hidden])

    def _claimed_by_given(self, path: str) -> bool:
        language = self._chooser.language(path)
        return language is not None and language.claims(os.path.abspath(path))

    def _kind(self, path: str) -> Language | Config | None:
        config = None if self._chooser.given else config_for(self._project, os.path.abspath(path))
        return config or self._chooser.language(path)

    def _config(self, config: Config) -> None:
        found = problems.of_config(config)
        for language in config.languages:
            found += problems.of_language(self._project, language)
        self._status = max(self._status, _status_of(found))
        self._report(found)

    def _document(self, path: str, language: Language, bar: Bar, size: int) -> None:
        is_grammar = language.recipe.grammar in ("gig", "lark") and is_grammar_file(path)
        loads = is_grammar and self._chooser.given is None
        # Then `--start` can only mean a rule of this file.
        grammar = self._chooser.grammar(
            replace(language, recipe=Recipe(language.recipe.grammar)) if loads else language
        )
        if any(problem_line(warning) not in self._said for warning in grammar.warnings):
            bar.hide()
            self._report_aside(grammar.warnings)
        decoded = read_document(path)
        document = Document(grammar, decoded.text)
        bar.parse(document, shown(path), size)
        # Only `gig.toml` can turn on `unknown-name` and `duplicate-name`.
        misnamed = self._names.of(document, language, None if path == STDIN else os.path.abspath(path))
        errors = sorted([*diagnostics(document), *misnamed], key=lambda each: each.start)
        found = problems.of_grammar_file(self._project, os.path.abspath(path), self._start) if loads else []
        self._status = max(self._status, HAS_ERRORS if errors else _status_of(found))
        if errors or found or decoded.guess:
            bar.hide()
        if decoded.guess and not found and self._is_for_people:
            Reporter(sys.stderr).problem(decoded.guess, document.text)
        elif decoded.guess and not found:
            self._reporter.problem(decoded.guess, document.text, "encoding")
        told, errors = problems.told_once(path, found, errors)
        self._errors += len(errors) + sum(problem.severity == "error" for problem in told)
        for diagnostic in errors:
            self._reporter.diagnostic(shown(path), document.text, diagnostic)
        self._report(told)
        document.close()

    def _report(self, found: Sequence[Problem]) -> None:
        for problem in found:
            if self._is_new(problem_line(problem)):
                self._reporter.problem(problem, saved_text(problem.place.path), problem.code)

    def _report_aside(self, found: Sequence[Problem]) -> None:
        """Those of files that were not asked about. A program reads only stdout, and must hear of them."""
        if self._is_for_people:
            self._say(map(problem_line, found))
        else:
            self._report(found)

    def _fail(self, error: CommandError) -> None:
        self._status = CANNOT
        if isinstance(error, ProblemsError):
            self._report_aside(error.problems)
        else:
            self._say(error.lines)

    def _say(self, lines: Iterable[str]) -> None:
        for line in filter(self._is_new, lines):
            print(printable(line), file=sys.stderr)

    def _is_new(self, line: str) -> bool:
        new = line not in self._said
        self._said.add(line)
        return new


def _status_of(found: list[Problem]) -> int:
    return CANNOT if problems.first_error(found) else COMPLETE


def _count(number: int, noun: str) -> str:
    return f"{number or 'No'} {noun}{'' if number == 1 else 's'}"
