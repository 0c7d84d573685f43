"""`gig-lsp parse --all`."""

import json
import sys

from gig_lsp.features.graph_json import graph_json
from gig_lsp.features.readings import Readings, readings_of_text, sentences_read
from gig_lsp.parsing.document import Document
from gig_lsp.render.dot import dot_source
from gig_lsp.render.tree_text import tree_lines
from gig_lsp.tree import Tree


def print_readings(document: Document, form: str, path: str) -> None:
    if form == "tree":
        _print_trees(document, path)
        return
    readings = readings_of_text(document)
    if form == "json":
        print(json.dumps(list(map(graph_json, readings.documents)), check_circular=False))
    else:
        sys.stdout.writelines(dot_source(each, Tree(each).root) for each in readings.documents)
    _note_limit(readings, path)


def _print_trees(document: Document, path: str) -> None:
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
        _note_limit(readings, f"{path}:{place}")


def _note_limit(readings: Readings, where: str) -> None:
    if not readings.are_all:
        sys.stdout.flush()
        count = len(readings.documents)
        print(
            f"{where}: note: The search for readings stopped at {count}. There may be more.", file=sys.stderr
        )
