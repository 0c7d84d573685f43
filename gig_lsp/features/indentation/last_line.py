"""The last line that has any text, and what it leaves open."""

from itertools import takewhile

from gig_lsp.features.indentation.above import Above, Lexeme
from gig_lsp.features.indentation.phrases import awaited_after
from gig_lsp.graph.node import LEXEME


class LastLine:
    def __init__(self, above: Above, last: Lexeme) -> None:
        self.above = above
        self.last = last
        self.first, self.opener = above.logical_line(last)
        self.margin = above.margin(self.first.start)
        self.deeper = self.margin + above.unit.width
        self.leaf = above.node(last)
        self.awaited = awaited_after(self.leaf)
        self.open_phrase = None if self.awaited is None else self.awaited.parent

    def is_terminated(self) -> bool:
        """Whether its line end is a lexeme, which the grammar takes with nothing missing before it."""
        above = self.above
        following = takewhile(lambda each: each.missing is None, above.tree.leaves(self.last.end, above.end))
        return any(
            each.kind is LEXEME and each.start >= self.last.end and above.profile.is_layout(each.terminal)
            for each in following
        )
