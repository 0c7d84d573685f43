"""How often Enter gives the indentation that a file's author gave the next line."""

from collections import Counter
from collections.abc import Iterator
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
OPENS: Final = "opens a block"
GOES_ON: Final = "goes on in one"


class Trial(NamedTuple):
    kind: str
    is_right: bool
    text: str
    """Up to the line."""


def report() -> str:
    totals: dict[str, Counter[tuple[str, bool]]] = {"The whole corpus": Counter()}
    for language in (*corpus().values(), PYTHON):
        progress(f"indentation: {language.name}")
        totals[language.name] = Counter((each.kind, each.is_right) for each in trials(language))
        if language != PYTHON:
            totals["The whole corpus"] += totals[language.name]
    rows = [row for name, counts in totals.items() for row in _rows(name, counts)]
    columns = ("Texts", "The line", "Lines", "As the author has it", "Target", "Result")
    return section("Indentation after Enter", table(rows, columns), "" if corpus() else NO_CORPUS)


def _rows(name: str, counts: Counter[tuple[str, bool]]) -> Iterator[Row]:
    for kind in (OPENS, GOES_ON):
        if lines := counts[kind, True] + counts[kind, False]:
            share = counts[kind, True] / lines
            target = (
                (f"≥ {LEAST:.0%}", verdict(share >= LEAST))
                if name in ("The whole corpus", "python")
                else ("", "")
            )
            yield (name, kind, f"{lines:,}", f"{share:.1%}", *target)


def trials(language: Language) -> Iterator[Trial]:
    grammar = language.load()
    for path in language.samples[:PYTHON_FILES] if language == PYTHON else language.samples:
        yield from _typed(grammar, read_file(path))


def _typed(grammar: Grammar, text: str) -> Iterator[Trial]:
    """The file is typed from the top, so nothing follows the new line.

    A line opens a block if it is the first deeper one after a line that ends in an opener or `:`, or that is
    no unfinished bracket's. It goes on in one if it is as deep as the line before. Other lines are the author's
    to dedent or to align.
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
                yield Trial(kind, unit.columns(edit.text if edit else "") == depth, text[:offset] + line)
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
    steps = Counter(
        len(b) - len(a) for a, b in zip(margins, margins[1:], strict=False) if len(b) > len(a) + 1
    )
    return Unit(steps.most_common(1)[0][0] if steps else 4, True)
