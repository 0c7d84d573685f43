"""The blanks and comments that the lexer passed over."""

from collections.abc import Iterator

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.case import fold_case
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.interpolation import NO_TERMINAL
from gig_lsp.parsing.lexing.scanner import scanners_of


def ignored_spans(grammar: Grammar, text: str) -> Iterator[tuple[Terminal, int, int]]:
    """Splits the text that was passed over before a lexeme into its blanks and comments."""
    scanners = scanners_of(grammar)
    muted = grammar.indent.newline if grammar.indent else NO_TERMINAL
    offset = 0
    while offset < len(text):
        best, end = None, offset + 1
        for terminal in scanners.starting_with(text[offset]):
            if terminal.ignored or (best is None and terminal.id == muted):
                reached = _end_of(terminal, text, offset)
                if reached >= end or (terminal.ignored and reached > offset and best and not best.ignored):
                    best, end = terminal, reached
        if best is not None:
            yield best, offset, end
        offset = end


def _end_of(terminal: Terminal, text: str, offset: int) -> int:
    if terminal.pattern is None:
        literal = terminal.literal or ""
        found = text[offset : offset + len(literal)]
        is_same = fold_case(found) == fold_case(literal) if terminal.ignore_case else found == literal
        return offset + len(literal) if is_same else offset
    return terminal.pattern.end(text, offset)
