"""Whether a mistake is reported where it is, and whether the quick fixes are what a person would do."""

import json
import os
import random
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Final, NamedTuple

from benchmarks.languages import NO_CORPUS, PYTHON, Language, corpus, corpus_folder, read_file
from benchmarks.table import Row, progress, section, table, verdict
from gig_lsp.features.diagnostics import Diagnostic, diagnostics
from gig_lsp.features.quick_fixes import quick_fixes
from gig_lsp.grammar.model import Grammar
from gig_lsp.parsing.document import Document, Placed
from gig_lsp.profile import profile_of
from gig_lsp.profile.slips import slips_of

TRIALS: Final = 100
"""For each grammar and kind of damage."""
_TRIES_PER_TRIAL: Final = 10
_SEED: Final = 1998
_LONGEST_PYTHON_SAMPLE: Final = 12_000

FIRST: Final = "People's mistakes: the first fix is the person's"
AMONG: Final = "People's mistakes: the person's fix is among the first five"
SINGLE: Final = "People's mistakes: one diagnostic"
FIXED: Final = "People's mistakes: some fix is offered"
ON_LINE: Final = "A bracket or separator deleted: reported on its line"
RESTORED: Final = "A bracket or separator deleted: the first fix restores the text"
AT_END: Final = "The start of a line typed above it: one diagnostic, at its end"
_TARGETS: Final = {
    FIRST: 0.65,
    AMONG: 0.85,
    SINGLE: 0.98,
    FIXED: None,
    ON_LINE: 0.95,
    RESTORED: 0.9,
    AT_END: 0.95,
}
_CREDIT: Final = (
    "The mistakes are from Stack Overflow's edit history, collected by Wong, Salimi, Chowdhury and Hindle "
    '("Syntax and Stack Overflow", 2019) and reduced to token kinds by Considine. Those count that '
    "`python.lark` refuses before the person's fix and accepts after it."
)
_NO_MISTAKES: Final = "No `python.jsonl` is in GIG_MISTAKES, or in `mistakes` beside GIG_CORPUS."

_Place = tuple[Document, int, int]


class Outcome(NamedTuple):
    broken: Document
    mistake: int
    """Its offset."""
    figures: dict[str, bool]


def mistakes() -> list[dict[str, str]]:
    beside = corpus_folder()
    folder = os.environ.get("GIG_MISTAKES") or (beside and beside.with_name("mistakes"))
    path = Path(folder, "python.jsonl") if folder else None
    return [json.loads(line) for line in read_file(path).splitlines()] if path and path.exists() else []


def _edited(document: Document, start: int, end: int, new: str) -> Document:
    copy = document.copy()
    copy.edit(copy.text.to_raw(start), copy.text.to_raw(end), new)
    return copy


def _mended(document: Document, diagnostic: Diagnostic) -> Iterator[Document]:
    for owner, fix in quick_fixes(document, diagnostic.start, diagnostic.end):
        if owner == diagnostic:
            yield _edited(document, fix.start, fix.end, fix.text)


def _kinds(document: Document) -> list[int] | None:
    return None if document.root.faults else [step.interpolation.terminal for step in document.steps()]


def _ink(document: Document) -> str:
    return "".join(document.text.raw().lower().split())


def _first_difference(one: str, other: str) -> int:
    return next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), len(one))


def peoples(grammar: Grammar, records: list[dict[str, str]]) -> Iterator[Outcome]:
    for record in records:
        broken, fixed = record["broken"], record["fixed"]
        document, theirs = Document(grammar, broken), _kinds(Document(grammar, fixed))
        if theirs is not None and (found := diagnostics(document)):
            same = [_kinds(each) == theirs for each in _mended(document, found[0])]
            figures = {FIRST: any(same[:1]), AMONG: any(same[:5]), SINGLE: len(found) == 1, FIXED: bool(same)}
            yield Outcome(document, _first_difference(broken, fixed), figures)


def _lexemes(document: Document) -> list[Placed]:
    """Those that can be seen."""
    return [each for each in document.steps() if document.text.slice(each.start, each.end).strip()]


def deletions(samples: list[Document], trials: int, seed: int = _SEED) -> Iterator[Outcome]:
    """A lexeme that was alone on its line leaves nothing to mark there, so its neighbours count too."""
    profile = profile_of(samples[0].grammar)
    is_blank = slips_of(profile.grammar).marks.is_blank
    wanted = profile.closers | profile.separators | {opener for opener, _ in profile.brackets}
    places = [
        [(sample, each.start, each.end) for each in _lexemes(sample) if each.interpolation.terminal in wanted]
        for sample in samples
    ]
    for sample, start, end in _drawn(places, trials, seed):
        before, after = sample.text.slice(0, start), sample.text.slice(end, sample.text.length)
        document = _edited(sample, start, end, " " * (before[-1:].isalnum() and after[:1].isalnum()))
        if found := diagnostics(document):
            text, lines = before + after, {before.count("\n")}
            if is_blank(text.split("\n")[before.count("\n")]):
                lines |= {before.rstrip().count("\n"), text.count("\n", 0, len(text) - len(after.lstrip()))}
            first = next(_mended(document, found[0]), None)
            figures = {
                ON_LINE: document.text.position(found[0].start, "utf-32")[0] in lines,
                RESTORED: first is not None and _ink(first) == _ink(sample),
            }
            yield Outcome(document, start, figures)


def half_typed(samples: list[Document], trials: int, seed: int = _SEED) -> Iterator[Outcome]:
    """Each is cut after a lexeme, on a line that begins outside any other."""
    places, is_blank = [], slips_of(samples[0].grammar).marks.is_blank
    for sample in samples:
        text, lexemes = sample.text.slice(0, sample.text.length), _lexemes(sample)
        starts = {each.start for each in lexemes}
        lines = [(text.rfind("\n", 0, each.end) + 1, each.end) for each in lexemes]
        places.append(
            [
                (sample, start, end)
                for start, end in lines
                if end - len(text[start:end].lstrip()) in starts
                and not is_blank(text[end:].partition("\n")[0])
            ]
        )
    for sample, start, end in _drawn(places, trials, seed):
        document = _edited(sample, start, start, sample.text.slice(start, end) + "\n")
        if found := diagnostics(document):
            holds = len(found) == 1 and start <= found[0].start and found[0].end == end
            yield Outcome(document, end, {AT_END: holds})


def _drawn(places: list[list[_Place]], trials: int, seed: int) -> list[_Place]:
    """A sample and then a place in it, so that long samples do not crowd out the rest. None comes twice."""
    chance = random.Random(seed)
    places = list(filter(None, places))
    draws = trials * _TRIES_PER_TRIAL if places else 0
    return list(dict.fromkeys(chance.choice(chance.choice(places)) for _ in range(draws)))


def samples_of(language: Language) -> list[Document]:
    grammar, texts = language.load(), map(read_file, language.samples)
    most = _LONGEST_PYTHON_SAMPLE if language is PYTHON else sys.maxsize
    return [Document(grammar, text) for text in texts if len(text) < most]


def report() -> str:
    held: Counter[tuple[str, str]] = Counter()
    tried: Counter[tuple[str, str]] = Counter()

    def tally(name: str, outcomes: Iterator[Outcome], most: int) -> None:
        progress(f"repairs: {name}")
        for outcome in islice(outcomes, most):
            for figure, holds in outcome.figures.items():
                tried.update([(figure, name), (figure, "")])
                held.update([(figure, name), (figure, "")] * holds)

    python, records = PYTHON.load(), mistakes()
    tally(PYTHON.name, peoples(python, records), len(records))
    tally(PYTHON.name, half_typed(samples_of(PYTHON), TRIALS), TRIALS)
    for name, language in corpus().items():
        samples = samples_of(language)
        tally(name, deletions(samples, TRIALS), TRIALS)
        tally(name, half_typed(samples, TRIALS), TRIALS)

    rows: list[Row] = []
    for figure, target in _TARGETS.items():
        if count := tried[figure, ""]:
            share = held[figure, ""] / count
            judged = ("", "") if target is None else (f"{target:.0%}", verdict(share >= target))
            rows.append((figure, f"{count:,}", f"{share:.1%}", *judged))
    figures = (ON_LINE, RESTORED, AT_END)
    details = [
        (
            name,
            *(f"{held[each, name]} of {tried[each, name]}" if tried[each, name] else "" for each in figures),
        )
        for name in (PYTHON.name, *corpus())
    ]
    return section(
        "Repairs",
        table(rows, ("Figure", "Texts", "Measured", "Target", "Result")),
        table(details, ("Grammar", "Deleted: on its line", "Deleted: restored", "Half-typed: at its end")),
        _CREDIT if records else _NO_MISTAKES,
        "" if corpus_folder() else NO_CORPUS,
    )
