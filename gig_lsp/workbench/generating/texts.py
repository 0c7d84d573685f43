"""The texts themselves."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import Final

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.problems import LimitReached
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.limits import USUAL_LIMITS
from gig_lsp.text.wording import all_of, quoted
from gig_lsp.workbench.generating.derivations import Derivations
from gig_lsp.workbench.generating.spellings import Spellings
from gig_lsp.workbench.generating.walks import Walks
from gig_lsp.workbench.generating.writer import Writer

MOST_TRIES: Final = 200
"""For one text."""
_TRIES_FOR_A_NEW_TEXT: Final = 20
"""A small language runs out of texts, and then they repeat."""
_SENTENCE_LEXEMES: Final = 12
_DOCUMENT_LEXEMES: Final = 40
"""The most that is aimed at. A text has more if its rules call for more."""
_NO_PATIENCE: Final = replace(USUAL_LIMITS, effort=0)


class GenerationError(Exception):
    """No text was found. The message says why, for the user."""


def random_texts(grammar: Grammar, seed: int) -> Iterator[str]:
    """Without end. Under a grammar with barriers, each is one sentence. Raises GenerationError."""
    chance = Random(str(seed))  # as a number, its sign would not count
    spellings = Spellings(grammar, chance)
    source = grammar.source
    chooser = (
        Derivations(source.cfg, spellings.possible, chance)
        if isinstance(source, CfgRuleSource)
        else Walks(grammar, spellings.possible, chance)
    )
    most = _DOCUMENT_LEXEMES if isinstance(source, CfgRuleSource) else _SENTENCE_LEXEMES
    barriers = [each for each in grammar.terminals if each.barrier]
    by_line = any(
        each.literal == "\n" or (each.pattern and each.pattern.fullmatch("\n")) for each in barriers
    )
    ending = [] if by_line else [each.id for each in barriers[:1]]
    seen = {""}
    last: str | None = None
    while True:
        cause = _no_text(grammar, spellings)
        for tries in range(MOST_TRIES):
            if last is not None and tries >= _TRIES_FOR_A_NEW_TEXT:
                break
            try:
                terminals = chooser.terminals(chance.randint(1, most))
                if terminals is None:
                    continue
                text = Writer(grammar, spellings).text(terminals + ending)
            except LimitReached as limit:
                cause = f"A limit was reached: {limit}."
                continue
            if by_line and "\n" in text:
                cause = f"A text such as {quoted(text)} takes more than one line."
            elif error := _error(grammar, text):
                cause = f"The rules give {quoted(text, 60)}, but it is split into other lexemes: {error}"
            else:
                last = text
                if text.strip() not in seen:
                    break
        if last is None:
            raise GenerationError(f"No text was found in {MOST_TRIES} tries. {cause}")
        seen.add(last.strip())
        yield last


def _error(grammar: Grammar, text: str) -> str:
    document = Document(grammar, text, _NO_PATIENCE)
    found = diagnostics(document)
    document.close()
    return found[0].message if found else ""


def _no_text(grammar: Grammar, spellings: Spellings) -> str:
    lacking = [
        quoted(each.name) if each.name else each.display
        for each in grammar.terminals[1:]
        if each.id not in spellings.possible and not each.ignored
    ]
    if lacking:
        return f"The rules may need {all_of(lacking)}, for which there is no text."
    return "Each way through the rules left a node dangling."
