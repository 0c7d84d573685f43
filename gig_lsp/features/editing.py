"""A language's editing facts: what an editor must know to toggle comments, close pairs and select words."""

from typing import TypedDict

from gig_lsp.grammar.model import Grammar
from gig_lsp.profile import profile_of


class EditingFacts(TypedDict):
    line_comment: str | None
    block_comment: list[str] | None
    brackets: list[list[str]]
    quotes: list[str]
    word: str | None


def editing_facts(grammar: Grammar | None) -> EditingFacts:
    if grammar is None:
        return EditingFacts(line_comment=None, block_comment=None, brackets=[], quotes=[], word=None)
    profile = profile_of(grammar)
    return EditingFacts(
        line_comment=profile.line_comment,
        block_comment=list(profile.block_comment) if profile.block_comment else None,
        brackets=[list(pair) for pair in profile.bracket_texts],
        quotes=list(profile.quotes),
        word=profile.word,
    )
