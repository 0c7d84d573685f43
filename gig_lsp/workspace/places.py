"""From the lines and columns of a problem to offsets in its file's text."""

import os

from gig_lsp.graph.rule import Place
from gig_lsp.parsing.text import Text
from gig_lsp.workspace.decoding import BOM, read_file


def span_of(place: Place, text: Text) -> tuple[int, int]:
    """A place with no length covers the rest of its line, so that it can be seen."""
    line = max(0, min(place.line, text.line_count) - 1)
    line_start, line_end = text.line_start(line), text.line_end(line)
    if line == 0 and text.slice(0, 1) == BOM:
        line_start += 1
    start = min(line_start + max(place.column - 1, 0), line_end)
    return start, min(start + place.length, text.length) if place.length else line_end


def saved_text(path: str) -> Text:
    """Empty if the file cannot be read."""
    try:
        return Text(read_file(path).text if os.path.isfile(path) else "")
    except OSError:
        return Text("")
