"""tree-sitter's bare reparse: no server, no diagnostics, and the new text made before the clock starts."""

import time
from collections.abc import Sequence

import tree_sitter
import tree_sitter_json

from benchmarks.typist import Edit


def json_parser() -> tree_sitter.Parser:
    return tree_sitter.Parser(tree_sitter.Language(tree_sitter_json.language()))


class SitterBuffer:
    def __init__(self, text: str) -> None:
        self._parser = json_parser()
        # In ASCII, an edit's offsets and columns are tree-sitter's too.
        self._bytes = text.encode("ascii")
        self._tree = self._parser.parse(self._bytes)

    def press(self, edit: Edit) -> tuple[float, bool]:
        self._change(edit)
        began = time.perf_counter()
        tree = self._parser.parse(self._bytes, self._tree)
        seconds = time.perf_counter() - began
        self._tree = tree
        return seconds, tree.root_node.has_error

    def skip(self, edits: Sequence[Edit]) -> None:
        for edit in edits:
            self._change(edit)
        self._tree = self._parser.parse(self._bytes, self._tree)

    def _change(self, edit: Edit) -> None:
        start, old_end, new_end = edit.offset, edit.offset + len(edit.old), edit.offset + len(edit.new)
        self._bytes = self._bytes[:start] + edit.new.encode("ascii") + self._bytes[old_end:]
        self._tree.edit(start, old_end, new_end, edit.start, edit.old_end, edit.new_end)
