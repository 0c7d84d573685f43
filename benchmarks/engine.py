"""The engine without the server, for what the protocol does not show."""

import gc
import multiprocessing
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar, TypeVarTuple

from benchmarks.typist import Edit
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.model import Grammar
from gig_lsp.parsing.document import Document, Work

_Result = TypeVar("_Result")
_Arguments = TypeVarTuple("_Arguments")


def parsed(grammar: Grammar, text: str) -> Document:
    """The text must be valid, or the figure would be recovery's."""
    document = Document(grammar, text)
    document.parse()
    if found := diagnostics(document):
        raise RuntimeError(f"A valid {grammar.name} document has a diagnostic: {found[0].message}")
    return document


def timed(action: Callable[[*_Arguments], object], *arguments: *_Arguments) -> float:
    """Processor time. The collector is off, as in a long parse here, so that Lark gains as much."""
    gc.collect()
    gc.disable()
    try:
        began = time.process_time()
        result = action(*arguments)
        seconds = time.process_time() - began
        del result  # freeing it is not part of the parse
    finally:
        gc.enable()
    return seconds


def in_fresh_process(action: Callable[[*_Arguments], _Result], *arguments: *_Arguments) -> _Result:
    """So that nothing is cached, compiled regular expressions included."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(action, *arguments).result()


class EngineBuffer:
    def __init__(self, grammar: Grammar, text: str) -> None:
        self.document = parsed(grammar, text)
        self.work: list[Work] = []
        """For each key."""

    def press(self, edit: Edit) -> tuple[float, bool]:
        began = time.perf_counter()
        self.skip([edit])
        broken = bool(diagnostics(self.document))
        self.work.append(self.document.work)
        return time.perf_counter() - began, broken

    def skip(self, edits: Sequence[Edit]) -> None:
        for edit in edits:
            self.document.edit(edit.offset, edit.offset + len(edit.old), edit.new)
        self.document.parse()
