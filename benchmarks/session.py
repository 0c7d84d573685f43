"""Types a sample's passes into an editor, times each key, and checks that the answers are sane."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, Protocol

from benchmarks.documents import Sample
from benchmarks.typist import Edit, Typist, passes

PASS_SECONDS: Final = 10
"""A pass that takes longer is cut short, and reported as such, so that a run ends however slow a key is."""


class Editor(Protocol):
    def press(self, edit: Edit) -> tuple[float, bool]:
        """The seconds that one key took, and whether the text then had errors."""

    def skip(self, edits: Sequence[Edit]) -> None:
        """Take edits that are not timed, and be done with them."""


@dataclass
class Timings:
    passes: dict[str, list[float]] = field(default_factory=dict)
    broken: int = 0
    cut_short: bool = False

    @property
    def seconds(self) -> list[float]:
        return [each for seconds in self.passes.values() for each in seconds]


class Session:
    def __init__(self, editor: Editor, sample: Sample, stride: int = 1) -> None:
        """Of each `stride` keys, one is timed."""
        self.timings = Timings()
        self.passes = passes(sample)
        self.breaks = sample.breaks
        self._editor = editor
        self._typist = Typist(sample)
        self._stride = stride

    def type(self, name: str) -> None:
        seconds = self.timings.passes[name] = []
        deadline = time.perf_counter() + PASS_SECONDS
        untimed: list[Edit] = []
        for index, key in enumerate(self.passes[name]):
            if seconds and time.perf_counter() > deadline:
                self.timings.cut_short = True
                break
            edit = self._typist.press(key)
            if index % self._stride != self._stride // 2:
                untimed.append(edit)
                continue
            if untimed:
                self._editor.skip(untimed)
                untimed = []
            taken, broken = self._editor.press(edit)
            if broken and (self._typist.valid or not self.breaks):
                raise RuntimeError(f"{type(self._editor).__name__} has errors in valid text after {edit}.")
            seconds.append(taken)
            self.timings.broken += broken
        if untimed := [*untimed, *self._typist.clear()]:
            self._editor.skip(untimed)


def type_in_turn(*sessions: Session) -> None:
    """A pass at a time, so that a change in the machine's speed falls on all that are compared."""
    for name in sessions[0].passes:
        for session in sessions:
            session.type(name)
    if not all(session.timings.broken for session in sessions if session.breaks):
        raise RuntimeError("A half-typed item got no error, so the text was not really parsed.")


def cut_short_note(titles: Sequence[str]) -> str:
    if not titles:
        return ""
    return f"Cut short after {PASS_SECONDS} s a pass, so from fewer keys: {'; '.join(titles)}."
