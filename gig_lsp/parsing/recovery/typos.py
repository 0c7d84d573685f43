"""What a misspelt word was meant to be."""

from string import digits
from typing import Final

from gig_lsp.grammar.terminal import Terminal, fold_word
from gig_lsp.parsing.lexing.lexer import WORD
from gig_lsp.profile.marks import QUOTES

_LONGEST_WORD: Final = 40
_SHORT_WORD: Final = 4
"""A word up to this long may have one slip, and a longer one two."""


def may_be_misspelt(text: str, terminals: list[Terminal]) -> bool:
    """Whether it is a word, perhaps after a mark, and not one of the grammar's own."""
    if not 2 <= len(text) <= _LONGEST_WORD or not WORD(text, 1) or text[0] in QUOTES + digits:
        return False
    folded = fold_word(text)
    for terminal in terminals:
        any_case = terminal.ignore_case or bool(terminal.words)
        for spelling in terminal.spellings:
            if spelling == text or (
                any_case and len(spelling) == len(folded) and fold_word(spelling) == folded
            ):
                return False
    return True


def nearest_word(text: str, terminals: list[Terminal]) -> tuple[str, list[int]]:
    """The nearest keyword or lexicon entry, if any is near, and the terminals that have it."""
    typed = fold_word(text)
    most = 1 if len(typed) <= _SHORT_WORD else 2
    best, owners = "", []
    best_rank = (most, True, True)
    for terminal in terminals:
        for spelling in terminal.spellings:
            if spelling == best:
                owners.append(terminal.id)
            elif abs(len(spelling) - len(typed)) <= most and len(spelling) > 1 and spelling[-1].isalpha():
                folded = fold_word(spelling)
                if len(set(folded).symmetric_difference(typed)) > 2 * most:
                    continue
                # Among equals: the same letters in another order, then the same first letter.
                rank = (_slips(typed, folded), sorted(folded) != sorted(typed), folded[0] != typed[0])
                if rank < best_rank or (rank == best_rank and not best):
                    best, owners, best_rank = spelling, [terminal.id], rank
    return best, owners


def _slips(one: str, other: str) -> int:
    """Letters added, dropped, changed or swapped with a neighbour."""
    rows = [list(range(len(other) + 1))]
    for i, letter in enumerate(one, 1):
        row = [i]
        for j, wanted in enumerate(other, 1):
            cost = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (letter != wanted))
            if i > 1 and j > 1 and letter == other[j - 2] and one[i - 2] == wanted:
                cost = min(cost, rows[-2][j - 2] + 1)
            row.append(cost)
        rows.append(row)
    return rows[-1][-1]
