"""`gig-lsp generate`."""

import gc
import json
import sys
from collections.abc import Iterable
from itertools import islice

from gig_lsp.cli.inputs import STDIN, Chooser
from gig_lsp.cli.outcome import COMPLETE, printable, refusal
from gig_lsp.workbench.generating import GenerationError, random_texts


def run(given: str, start: str | None, count: int, seed: int, form: str) -> int:
    chooser = Chooser(given, start)
    language = chooser.language(STDIN)
    assert language is not None
    texts = islice(random_texts(chooser.grammar(language), seed), count)
    try:
        if form == "json":
            print(json.dumps(list(texts)))
        else:
            _print(texts)
    except GenerationError as error:
        raise refusal(str(error), given) from error
    return COMPLETE


def _print(texts: Iterable[str]) -> None:
    """A blank line sets off a text of several lines."""
    previous: list[str] = []
    for text in texts:
        lines = text.removesuffix("\n").split("\n")
        if previous and len(previous) + len(lines) > 2:
            print()
        print(*(map(printable, lines) if sys.stdout.isatty() else lines), sep="\n")
        previous = lines
        gc.collect(0)
