"""The whole tree as folding and the outline need it: only what shows, and on which lines."""

from bisect import bisect_right
from collections.abc import Generator, Iterator
from typing import Final

from gig_lsp.features.colors import guessed_colors
from gig_lsp.graph.node import LEXEME, PHRASE, SKIPPED, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.replay import Replay
from gig_lsp.parsing.trees import growing_tree

SLICE: Final = 200
"""Nodes or lines between two chances to pause."""


class Skeleton:
    """Line ends, comments, gaps and dangling nodes are gone, and phrases have shrunk to what is left."""

    def __init__(self, document: Document) -> None:
        self.grammar = document.grammar
        self.text = document.text.slice(0, document.text.length)
        self.nodes: list[Node] = []
        """In preorder, the root first. One that was removed has an empty span."""
        self._document = document
        self._replay = Replay(document, 0)
        self._line_starts = [0]

    def grow(self) -> Generator[None, None, None]:
        pending = [(yield from growing_tree(self._document, self._replay))]
        while pending:
            node = pending.pop()
            self.nodes.append(node)
            pending.extend(reversed(node.children))
            if len(self.nodes) % SLICE == 0:
                yield
        at = 0
        while at := self.text.find("\n", at) + 1:
            self._line_starts.append(at)
            if len(self._line_starts) % SLICE == 0:
                yield
        colors = guessed_colors(self.grammar)
        for index, node in enumerate(reversed(self.nodes)):
            if node.kind == PHRASE:
                children = node.children = [child for child in node.children if child.start < child.end]
                node.start, node.end = (children[0].start, children[-1].end) if children else (0, 0)
            elif node.kind == SKIPPED or (node.kind == LEXEME and colors[node.terminal] != "comment"):
                text = self.text[node.start : node.end]
                node.start, node.end = node.end - len(text.lstrip()), node.start + len(text.rstrip())
                node.end = max(node.start, node.end)
            else:
                node.end = node.start
            if index % SLICE == 0:
                yield

    def release(self) -> Iterator[None]:
        """Free the nodes, however far they have grown, a few at a time and not in one long collection."""
        pending, self.nodes = self.nodes, []
        pending += self._replay.slots
        self._replay.slots.clear()
        while pending:
            for _ in range(min(SLICE, len(pending))):
                node = pending.pop()
                pending += node.children
                pending += node.links
                if node.parent is not None:
                    pending.append(node.parent)
                node.parent, node.children, node.links = None, [], ()
            yield

    @property
    def line_count(self) -> int:
        return len(self._line_starts)

    def line(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset) - 1

    def line_start(self, line: int) -> int:
        return self._line_starts[line]

    def line_end(self, line: int) -> int:
        return self._line_starts[line + 1] - 1 if line + 1 < self.line_count else len(self.text)

    def indentation(self, offset: int) -> int | None:
        """The width of the blanks before an offset, or None if anything else is before it on its line."""
        start = self._line_starts[self.line(offset)]
        if offset - start > 200 or self.text[start:offset].strip(" \t\ufeff"):
            return None
        return offset - start

    def spelling(self, node: Node, most: int = 60) -> str:
        return self.text[node.start : min(node.end, node.start + most)]
