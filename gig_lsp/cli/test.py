"""`gig-lsp test`."""

import gc
import os
import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from gig_lsp.cli.inputs import STDIN, Chooser, read_document, shown
from gig_lsp.cli.outcome import CANNOT, COMPLETE, HAS_ERRORS, CommandError, printable, refusal
from gig_lsp.cli.reporting import problem_line, short_path
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.parsing.document import Document
from gig_lsp.text.wording import counted
from gig_lsp.workbench.coverage import Coverage
from gig_lsp.workbench.example_files import SUFFIX, Example, ExampleFile
from gig_lsp.workbench.verdicts import verdict
from gig_lsp.workspace import packages
from gig_lsp.workspace.decoding import Decoded, reason
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import GRAMMAR_SUFFIXES, Language, is_grammar_file

_WIDTH = 100


def run(paths: Sequence[str], grammar: str | None, start: str | None, update: bool) -> int:
    if update and STDIN in paths:
        raise refusal("--update rewrites files, so it cannot take standard input.")
    return _Test(Chooser(grammar, None), start, update).run(paths)


class _Test:
    """Goes on past a file that cannot be run."""

    def __init__(self, chooser: Chooser, start: str | None, update: bool) -> None:
        self._chooser = chooser
        self._start = start
        self._update = update
        self._coverage: dict[str, Coverage] = defaultdict(Coverage)
        self._passed = self._failed = self._updated = 0
        self._cannot = False
        self._said: set[str] = set()

    def run(self, paths: Sequence[str]) -> int:
        files = {os.path.abspath(path): path for given in paths for path in self._files(given)}
        for path in files.values():
            try:
                self._file(path)
            except ProblemError as error:
                self._fail(CommandError(str(error.problem)))
            except CommandError as error:
                self._fail(error)
        if self._passed or self._failed or self._updated:
            self._summary()
        return CANNOT if self._cannot else HAS_ERRORS if self._failed else COMPLETE

    def _files(self, given: str) -> list[str]:
        def unreadable(error: OSError) -> None:
            self._fail(refusal(f"Cannot read it: {reason(error)}.", error.filename))

        if not os.path.isdir(given):
            return [given]
        found = [path for path in files_under(given, unreadable) if path.lower().endswith(SUFFIX)]
        if not found:
            self._fail(refusal(f"No file here has a name that ends in `{SUFFIX}`.", given))
        return [path.removeprefix(os.curdir + os.sep) for path in found]

    def _file(self, path: str) -> None:
        if is_grammar_file(path):
            usual = os.path.splitext(path)[0] + SUFFIX
            raise refusal(f"This is a grammar. Give a file of its examples, such as `{usual}`.", path)
        decoded = read_document(path)
        if decoded.guess:
            self._say([str(decoded.guess)])
        file = ExampleFile(decoded.text, shown(path))
        if not file.examples:
            raise refusal("It has no examples.", shown(path))
        updates: dict[Example, list[str]] = {}
        for _, alike in groupby(file.examples, lambda each: (each.grammar, each.start)):
            examples = list(alike)
            grammar = self._grammar(examples[0], path)
            self._say(map(problem_line, grammar.warnings))
            self._coverage[grammar.path].include(grammar)
            for example in examples:
                if (expected := self._example(example, grammar)) is not None:
                    updates[example] = expected
        if updates:
            _save(path, decoded, file.rewritten(updates))
            self._updated += len(updates)

    def _example(self, example: Example, grammar: Grammar) -> list[str] | None:
        """Its new expected lines, if they are to be written."""
        document = Document(grammar, example.text)
        found = verdict(example, document)
        update = found.update if self._update else None
        if not example.starred and (not found.fails or found.update):
            self._coverage[grammar.path].count(document)
        document.close()
        gc.collect(0)
        if update is None:
            self._failed += found.fails
            self._passed += not found.fails
            if found.problem:
                print(printable(str(found.problem)), *(f"  {line}" for line in found.details), sep="\n")
        return update

    def _grammar(self, example: Example, path: str) -> Grammar:
        language = self._language(example, path)
        if start := example.start.value if example.start else self._start:
            language = replace(language, recipe=replace(language.recipe, start=start))
        return self._chooser.grammar(language)

    def _language(self, example: Example, path: str) -> Language:
        if self._chooser.given is not None and (given := self._chooser.language(path)):
            return given
        project, folder = self._chooser.project, os.path.dirname(os.path.abspath(path))
        self._chooser.require_sound_config(folder)
        stem = os.path.splitext(os.path.basename(path))[0]
        beside = (
            stem + each for each in GRAMMAR_SUFFIXES if os.path.isfile(os.path.join(folder, stem + each))
        )
        name = example.grammar.value if example.grammar else next(beside, stem)
        if named := project.language_named(name, folder):
            return named
        grammar = packages.resolved(name, folder)
        if example.grammar is None and not is_grammar_file(name):
            advice = "Begin it with `%grammar NAME_OR_PATH`, or give --grammar."
            raise refusal(f"Nothing says which grammar these examples are for. {advice}", shown(path))
        try:
            is_file = is_grammar_file(name) or os.sep in name or "." in name
            return project.language_called(grammar if is_file else name, folder)
        except LookupError as error:
            raise ProblemError(
                example.grammar.place if example.grammar else example.place, str(error)
            ) from error

    def _summary(self) -> None:
        for coverage in self._coverage.values():
            for path, rules in groupby(coverage.unused(), lambda each: each[0].path):
                names = [f"{name}:{place.line}" for place, name in rules]
                total = counted(sum(place.path == path for place, _ in coverage.rules), "rule")
                heading = f"{short_path(path)}: note: No example uses {len(names)} of its {total}:"
                print(printable(heading))
                print(textwrap.indent(textwrap.fill(" ".join(names), _WIDTH, break_on_hyphens=False), "  "))
        updated = f", {self._updated} updated" if self._update else ""
        print(f"{self._passed} passed, {self._failed} failed{updated}.")

    def _fail(self, error: CommandError) -> None:
        self._cannot = True
        self._say(error.lines)

    def _say(self, lines: Iterable[str]) -> None:
        sys.stdout.flush()
        for line in lines:
            if line not in self._said:
                self._said.add(line)
                print(printable(line), file=sys.stderr)


def _save(path: str, old: Decoded, text: str) -> None:
    if old.guess:
        raise refusal(
            "It is not updated, since its encoding is not valid UTF-8. Save it as UTF-8 first.", path
        )
    data = old.mark + text.encode(old.encoding)
    try:
        # In place, so that links and permissions stay, and the file is never empty in between.
        with open(path, "r+b") as file:
            file.write(data)
            file.truncate()
    except OSError as error:
        raise refusal(f"Cannot write it: {reason(error)}.", path) from error
