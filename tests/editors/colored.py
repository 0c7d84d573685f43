"""The colours that the server gives a file, to compare a package's own colours with.

The tests of the TextMate grammar run this as a script, on the files that they name.
"""

import json
import sys
from pathlib import Path

from gig_lsp.features.tokens import Highlighter
from gig_lsp.parsing.document import Document
from gig_lsp.tree import Tree
from gig_lsp.tree.memos import runs_of_steps
from gig_lsp.workspace.project import Project


def server_colors(path):
    """The text, and the colour of each of its characters."""
    project = Project()
    language = project.language_of(str(path))
    text = Path(path).read_text(encoding="utf-8")
    document = Document(project.usable_grammar(language), text)
    document.parse()
    highlighter, colors = Highlighter(document, language.presentation), ["none"] * len(text)
    for piece, offset in runs_of_steps(Tree(document), 0, len(text)):
        for start, end, color, *_ in highlighter.tokens(piece, offset):
            colors[start:end] = [color] * (end - start)
    return text, colors


if __name__ == "__main__":
    print(json.dumps([server_colors(path) for path in sys.argv[1:]]))
