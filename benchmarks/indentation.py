"""How often Enter gives the indentation that a file's author gave the next line."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Final, NamedTuple

from benchmarks.languages import NO_CORPUS, PYTHON, Language, corpus, read_file
from benchmarks.table import Row, progress, section, table, verdict
from gig_lsp.features.indentation import Unit, reindent
from gig_lsp.features.prose import in_prose
from gig_lsp.grammar.model import Grammar
from gig_lsp.parsing.document import Document
from gig_lsp.profile import profile_of

LEAST: Final = 0.95
PYTHON_FILES: Final = 12
WHOLE: Final = "The whole corpus"
OPENS: Final = "opens a block"
GOES_ON: Final = "goes on in one"


class Trial(NamedTuple):
    kind: str
    is_exact: bool
    is_right_level: bool
    """Deeper where the author went deeper, though perhaps by another amount: many files mix their units."""
    text: str
    """Up to the line."""


def report() -> str:
    found: dict[str, list[Trial]] = {}
    for language in (*corpus().values(), PYTHON):
        progress(f"indentation: {language.name}")
        found[language.name] = list(trials(language))
    found[WHOLE] = [each for name in corpus() for each in found[name]]
    rows = [row for name, tried in found.items() for row in _rows(name, tried)]
    columns = ("Texts", "The line", "Lines", "Right level", "Same columns", "Target", "Result")
    return section("Indentation after Enter", table(rows, columns), "" if corpus() else NO_CORPUS)


def _rows(name: str, tried: list[Trial]) -> Iterator[Row]:
    for kind in (OPENS, GOES_ON):
        if lines := [each for each in tried if each.kind == kind]:
            level = sum(each.is_right_level for each in lines) / len(lines)
            exact = sum(each.is_exact for each in lines) / len(lines)
            target = (f"≥ {LEAST:.0%}", verdict(exact >= LEAST)) if name in (WHOLE, PYTHON.name) else ("", "")
            yield (name, kind, f"{len(lines):,}", f"{level:.1%}", f"{exact:.1%}", *target)


def trials(language: Language) -> Iterator[Trial]:
    grammar = language.load()
    for path in language.samples[:PYTHON_FILES] if language == PYTHON else language.samples:
        yield from _typed(grammar, read_file(path))


def _typed(grammar: Grammar, text: str) -> Iterator[Trial]:
    """The file is typed from the top, so nothing follows the new line.

    A line opens a block if it is deeper than the one before, and goes on in one if it is as deep. Lines that
    are aligned inside a bracket, continued by a backslash or begun by a closer are left out.
    """
    whole, typed, profile = Document(grammar, text), Document(grammar, ""), profile_of(grammar)
    unit = _unit(text)
    offset, previous = 0, ""
    for line in text.split("\n"):
        content = line.strip()
        if content and previous and not in_prose(whole, offset) and not _is_comment(grammar, content):
            depth, before = (
                unit.columns(each[: len(each) - len(each.lstrip())]) for each in (line, previous)
            )
            is_aligned = (
                depth > before
                and sum(map(profile.nesting_of, previous.strip()[:-1])) > 0
                and not profile.opens(previous.rstrip())
            )
            kind = OPENS if depth > before else GOES_ON if depth == before > 0 else None
            is_continued = previous.endswith("\\") or profile.closes(content)
            if kind and not is_aligned and not is_continued:
                edit = reindent(typed, offset, "\n", unit)
                given = unit.columns(edit.text if edit else "")
                is_right_level = given > before if kind == OPENS else given == before
                yield Trial(kind, given == depth, is_right_level, text[:offset] + line)
        previous = (
            line
            if content and not _is_comment(grammar, content) and not in_prose(whole, offset)
            else previous
        )
        typed.edit(offset, offset, line + "\n")
        offset += len(line) + 1


def _is_comment(grammar: Grammar, content: str) -> bool:
    return any(content.startswith(each.opener) for each in profile_of(grammar).enclosures if each.is_comment)


def _unit(text: str) -> Unit:
    """As an editor detects it: the commonest step inward."""
    margins = [line[: len(line) - len(line.lstrip())] for line in text.split("\n") if line.strip()]
    if sum("\t" in margin for margin in margins) * 2 > sum(map(bool, margins)):
        return Unit(4, False)
    steps = Counter(len(b) - len(a) for a, b in pairwise(margins) if len(b) > len(a) + 1)
    return Unit(steps.most_common(1)[0][0] if steps else 4, True)
