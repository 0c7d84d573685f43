"""Other people's grammars: the time to be ready, the time for their samples, and the steps for a token."""

import time
from collections.abc import Callable
from functools import partial
from typing import Final, NamedTuple

from benchmarks.engine import in_fresh_process, parsed, timed
from benchmarks.languages import JSON, NO_CORPUS, PYTHON, Language, corpus, read_file
from benchmarks.table import Row, bounded, compared, duration, number, progress, section, table

GRACE_SECONDS: Final = 0.5
MOST_STEPS_A_TOKEN: Final = 1.5
WARM_ROUNDS: Final = 3
MOST_TIMED_SAMPLES: Final = 15
"""As many as a corpus grammar has. The rest of Python's count only for the steps."""


class _Times(NamedTuple):
    built: float
    ready: float
    """Built, and the first sample parsed, which counts the tables that are made only when needed."""
    cold: float
    warm: float


def report() -> str:
    ready: list[Row] = []
    samples: list[Row] = []
    steps: list[Row] = []
    for language in (*corpus().values(), PYTHON):
        name = language.name
        progress(f"grammars: {name}")
        ours, lark = (in_fresh_process(_times, language, build) for build in (_ours, _larks))
        peer = "Lark LALR" if language.parser == "lalr" else "Lark Earley"
        ready.append(
            bounded(f"{name}, ready", ours.ready, lark.built + GRACE_SECONDS, duration, (peer, lark.built))
        )
        most = 1 if language.parser == "lalr" else None
        samples.append(compared(f"{name}, samples, cold", ours.cold, peer, lark.cold, most))
        samples.append(compared(f"{name}, samples, warm", ours.warm, peer, lark.warm, most))
        steps.append(bounded(f"{name}, steps a token", _steps_a_token(language), MOST_STEPS_A_TOKEN, number))
    return section("Grammars", table(ready), table(samples), table(steps), "" if corpus() else NO_CORPUS)


_Parse = Callable[[str], object]


def _ours(language: Language) -> _Parse:
    return partial(parsed, language.load())


def _larks(language: Language) -> _Parse:
    return language.lark_parser().parse


def _times(language: Language, build: Callable[[Language], _Parse]) -> _Times:
    texts = [read_file(path) for path in language.samples[:MOST_TIMED_SAMPLES]]
    build(JSON)  # so that neither side is timed importing its modules
    began = time.process_time()
    parse = build(language)
    built = time.process_time() - began

    def parse_all(some: list[str]) -> list[object]:
        return [parse(text) for text in some]

    first, rest = timed(parse_all, texts[:1]), timed(parse_all, texts[1:])
    warm = min(timed(parse_all, texts) for _ in range(WARM_ROUNDS))
    return _Times(built, built + first, first + rest, warm)


def _steps_a_token(language: Language) -> float:
    grammar = language.load()
    steps = tokens = 0
    for path in language.samples:
        document = parsed(grammar, read_file(path))
        steps += document.work.total
        tokens += document.root.lexemes
    return steps / tokens
