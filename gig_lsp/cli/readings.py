"""`gig-lsp parse --all`."""

import sys

from gig_lsp.features.readings import Readings, sentences_read
from gig_lsp.parsing.document import Document
from gig_lsp.render.tree_text import tree_lines


def print_readings(document: Document, path: str) -> None:
    """Sentence by sentence, since their readings would multiply."""
    gap = ""
    for readings in sentences_read(document):
        stretch = readings.stretch
        line, column = document.text.position(stretch.phrase.start, "utf-32")
        place = f"{line + 1}:{column + 1}"
        is_broken = stretch.has_errors()
        for number, each in enumerate(readings.documents, 1):
            phrase = stretch.phrase_in(each)
            assert phrase is not None
            title = "no reading, but this repair" if is_broken else f"reading {number} of {readings.count}"
            print(f"{gap}{place}: {title}", *tree_lines(each, phrase), sep="\n")
            gap = "\n"
        note_limit(readings, f"{path}:{place}")


def note_limit(readings: Readings, where: str) -> None:
    if not readings.are_all:
        sys.stdout.flush()
        count = len(readings.documents)
        print(
            f"{where}: note: The search for readings stopped at {count}. There may be more.", file=sys.stderr
        )
