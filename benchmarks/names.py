"""How often a name leads to the right place, and what names cost."""

import itertools
import shutil
import sysconfig
import tempfile
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import median
from typing import Final

from benchmarks import python_scopes
from benchmarks.client import position
from benchmarks.documents import LARGE, PYTHON_FILE, SMALL
from benchmarks.engine import timed
from benchmarks.languages import PYTHON, read_file
from benchmarks.server import GigBuffer, gig_server
from benchmarks.session import Session, type_in_turn
from benchmarks.table import Row, compared, count, progress, section, table, verdict, weight
from benchmarks.typist import Edit, Typist, passes
from gig_lsp.features.slices import finished
from gig_lsp.grammar.model import Grammar
from gig_lsp.names import names_of
from gig_lsp.names.checks import CODES
from gig_lsp.parsing.document import Document
from gig_lsp.workspace.decoding import read_file as decoded_file
from gig_lsp.workspace.name_index import Folder, NameIndex, claimed_files
from gig_lsp.workspace.project import Project

EXAMPLE: Final = Path(__file__).parents[1] / "examples" / "python"
LIBRARY: Final = Path(sysconfig.get_path("stdlib"))
INDEXED_FILES: Final = 2000
LONGEST_INDEXED: Final = 20_000
BETWEEN_KEYS_SECONDS: Final = 0.05


def report(quick: bool) -> str:
    modules = [
        path
        for path in sorted(LIBRARY.rglob("*.py"))
        if {"site-packages", "test", "tests", "idle_test"}.isdisjoint(path.relative_to(LIBRARY).parts)
    ][:: 10 if quick else 1]
    rows = [*_resolution(modules), *_definition(), _key(), *_indexing(modules)]
    return section("Names", table(rows))


@cache
def written_grammar() -> Grammar:
    project = Project()
    language = project.language_of(str(EXAMPLE / "main.py"))
    grammar = project.usable_grammar(language) if language else None
    assert grammar is not None
    return grammar


def misled(grammar: Grammar, source: str, uses: list[python_scopes.Use]) -> list[python_scopes.Use]:
    """Those that lead nowhere, or to a name that does not bind their variable."""
    document = Document(grammar, source)
    names, text = finished(names_of(document)), document.text
    assert names is not None
    found = {text.position(each.start, "utf-8"): each for each in names.occurrences()}

    def is_right(use: python_scopes.Use) -> bool:
        binding = names.binding(found[use.at]) if use.at in found else None
        at = None if binding is None else text.position(binding.start, "utf-8")
        return at is not None and any(start <= at < end for start, end in use.bindings)

    return [use for use in uses if not is_right(use)]


def _resolution(modules: list[Path]) -> Iterator[Row]:
    progress("names: resolution")
    written, guessed = written_grammar(), PYTHON.load()
    totals = [[0, 0], [0, 0], [0, 0]]
    for path in modules:
        source = decoded_file(str(path)).text
        uses = python_scopes.uses(source)
        some = [each for each in uses if each.is_function_or_parameter]
        wrong = misled(guessed, source, uses)
        misses = (
            misled(written, source, uses),
            [each for each in wrong if each.is_function_or_parameter],
            wrong,
        )
        for total, asked, missed in zip(totals, (uses, some, uses), misses, strict=True):
            total[0] += len(asked) - len(missed)
            total[1] += len(asked)
    figures = (
        "Written rules: a use leads to its own variable",
        "Guessed rules: functions and parameters",
        "Guessed rules: all",
    )
    for figure, (right, tried), least in zip(figures, totals, (0.99, 0.9, None), strict=True):
        target = ("", "") if least is None else (f"≥ {least:.0%}", verdict(right >= least * tried))
        yield figure, f"{right / tried:.2%}", f"{count(tried)} uses in {len(modules)} modules", "", *target


def _definition() -> Iterator[Row]:
    """At the end of the file, of a parameter and of a function in turn, while the middle is typed in."""
    progress("names: definition")
    medians = {}
    for size in (SMALL, LARGE):
        sample = PYTHON_FILE.sample(size)
        tail = "\ndef last(size):\n    return size + last(size)\n"
        typist, seconds = Typist(sample), []
        with gig_server(PYTHON) as client:
            buffer = GigBuffer(client, sample.text + tail)
            buffer.first_parse()
            line = (sample.text + tail).count("\n") - 1
            for key, column in zip(passes(sample)["Middle"], itertools.cycle((12, 19)), strict=False):
                edit, began = typist.press(key), time.perf_counter()
                line += edit.new.count("\n") - edit.old.count("\n")
                buffer.change([edit])
                found = client.request(
                    "textDocument/definition", buffer.identifier | {"position": position((line, column))}
                )
                seconds.append(time.perf_counter() - began)
                if not found or found[0]["range"]["start"]["line"] != line - 1:
                    raise RuntimeError(f"The definition is wrong after {edit}.")
        medians[size] = median(seconds)
    yield compared(
        "Python, 1 MB: definition right after a key", medians[LARGE], "at 10 KB", medians[SMALL], 3
    )


def _key() -> Row:
    """With `unknown-name` and `duplicate-name` on, the names are worked out after every key."""
    progress("names: key")
    sample = PYTHON_FILE.sample(LARGE)
    rules = read_file(EXAMPLE / "gig.toml").partition("[language.names]")
    with gig_server(PYTHON) as plain, gig_server(PYTHON, "".join(rules[1:])) as named:
        sessions = [Session(_Paused(client, sample.text), sample) for client in (named, plain)]
        type_in_turn(*sessions)
    ours, theirs = (median(each.timings.seconds) for each in sessions)
    return compared(
        "Python, 1 MB: key to syntax diagnostics, names checked", ours, "not checked", theirs, 1.1
    )


class _Paused(GigBuffer):
    """A quick typist leaves some time between two keys."""

    def press(self, edit: Edit) -> tuple[float, bool]:
        time.sleep(BETWEEN_KEYS_SECONDS)
        seconds = super().press(edit)[0]
        return seconds, any(each["code"] not in CODES for each in self.diagnostics())


def _indexing(modules: list[Path]) -> Iterator[Row]:
    progress("names: indexing")
    sources = [each for path in modules if len(each := decoded_file(str(path)).text) < LONGEST_INDEXED]
    texts = list(itertools.islice(itertools.cycle(sources), INDEXED_FILES))
    with tempfile.TemporaryDirectory() as name:
        shutil.copytree(EXAMPLE, name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.py"))
        for number, text in enumerate(texts):
            Path(name, f"m{number}.py").write_text(text, encoding="utf-8")
        project, folder = Project(), Folder(name)
        grammar = claimed_files(project, folder)[0].grammar

        def parse_all() -> None:
            for text in texts:
                document = Document(grammar, text)
                document.parse()
                document.close()

        def index_all() -> NameIndex:
            index = NameIndex()
            for _ in index.update(folder, None, claimed_files(project, folder)):
                pass
            return index

        parsing, indexing = (min(timed(work) for _ in range(2)) for work in (parse_all, index_all))
    figure = f"Indexing {count(len(texts))} files, {weight(sum(map(len, texts)))}"
    yield compared(figure, indexing, "first parse", parsing, 3)
