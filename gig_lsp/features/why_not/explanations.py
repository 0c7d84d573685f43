"""The explanation of one error."""

from dataclasses import dataclass
from itertools import islice
from typing import Final

from gig_lsp.features.cursor import lexeme_near
from gig_lsp.features.errors import Error, errors
from gig_lsp.features.slices import Sliced
from gig_lsp.features.why_not.dead_ends import DeadEnds, dead_ends
from gig_lsp.features.why_not.near_rule import NearRule, merged
from gig_lsp.features.why_not.productions import productions_begun
from gig_lsp.features.why_not.situation import Situation
from gig_lsp.features.why_not.written_rules import rules_for_lexeme, rules_left_open
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.graph.interpolation import END_OF_TEXT
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lookahead import Lookahead
from gig_lsp.parsing.steps.step import FaultKind
from gig_lsp.text.wording import quoted

_SHOWN: Final = 30
"""Characters before the place where the parse stopped."""


@dataclass(frozen=True)
class Explanation:
    summary: str
    offset: int
    """Where the parse stopped."""
    nearest: tuple[NearRule, ...]


def explanation_near(document: Document, offset: int) -> Sliced[Explanation | None]:
    """That of the error at the cursor."""
    leaf = lexeme_near(document, offset)
    for error in islice(errors(document), document.limits.diagnostics if leaf else 0):
        start, end = error.span()
        if leaf and start < leaf.end and leaf.start < end:
            return (yield from explanation(error))
    return None


def explanation(error: Error) -> Sliced[Explanation | None]:
    """None where a limit stopped the parser, or stops this search."""
    if error.fault.kind in (FaultKind.ABANDONED, FaultKind.UNDECIDED):
        return None
    document = error.document
    lookahead = document.lookahead()
    try:
        ends = yield from dead_ends(document, lookahead, error.first)
        return None if ends is None else (yield from _at(document, lookahead, ends))
    except LimitReached:
        return None


def _at(document: Document, lookahead: Lookahead, ends: DeadEnds) -> Sliced[Explanation]:
    grammar, text, lexer, path = document.grammar, document.text, lookahead.lexer, ends.paths[0]
    lexemes = lookahead.lexemes(path.end, path.frontier) or lexer.matches(lexer.start)
    source, after = grammar.source, _after(document, ends)
    if not lexemes:
        unknown = quoted(
            "".join(text.slice(lexer.start, lexer.start + _SHOWN).split()[:1]) or lexer.peek(lexer.start, 1)
        )
        return Explanation(f"No terminal matches at {unknown}, so no rule was tried.", lexer.start, ())
    terminal, start, end = lexemes[0]
    is_end = terminal == END_OF_TEXT or grammar.terminals[terminal].barrier
    if isinstance(source, CfgRuleSource):
        nearest = list(productions_begun(source, ends.paths))
    else:
        assert isinstance(source, GigRuleSource)
        situations = [Situation(document, ends.base, each) for each in ends.paths]
        if is_end:
            nearest = list(rules_left_open(source, situations))
        else:
            nearest = yield from rules_for_lexeme(source, situations, lexemes)
    if is_end:
        summary = f"The {'sentence' if grammar.has_barriers else 'text'} cannot end {after}."
    else:
        written = text.slice(start, end)
        lexeme = quoted(written) if written.strip() else grammar.terminals[terminal].display
        summary = f"No rule takes {lexeme} {after}."
    return Explanation(summary, min(start, text.length), merged(nearest))


def _after(document: Document, ends: DeadEnds) -> str:
    end = min(ends.paths[0].end, document.text.length)
    start = max(ends.start, end - _SHOWN)
    words = document.text.slice(start, end).split()
    if start > ends.start and words[1:]:
        words[0] = "…"
    return f"after {quoted(' '.join(words))}" if words else "here"
