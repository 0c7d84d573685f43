"""Short lists in words, and the spacing of inserted text."""

from collections.abc import Sequence
from itertools import groupby

from gig_lsp.grammar.model import Grammar

MOST_LISTED = 6

_HUGS_LEFT = ")]},;:.?\n"
_HUGS_RIGHT = "([{."


def any_of(names: Sequence[str]) -> str:
    if len(names) > MOST_LISTED:
        names = [*names[: MOST_LISTED - 1], f"one of {len(names) - MOST_LISTED + 1} others"]
    return _joined(names, "or")


def all_of(names: Sequence[str]) -> str:
    runs = [(name, sum(1 for _ in run)) for name, run in groupby(names)]
    listed = [name if count == 1 else f"{name} ({count:,} times)" for name, count in runs[:MOST_LISTED]]
    if len(runs) > MOST_LISTED:
        listed.append(f"{sum(count for _, count in runs[MOST_LISTED:]):,} more")
    return _joined(listed, "and")


def _joined(names: Sequence[str], conjunction: str) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {conjunction} {names[-1]}"


def inserted_text(grammar: Grammar, literals: list[str], before: str, after: str) -> str:
    """The literals, spaced as people would type them between these two characters."""
    ignored = [terminal for terminal in grammar.terminals if terminal.ignored]
    if not any(t.literal == " " or (t.pattern and t.pattern.fullmatch(" ")) for t in ignored):
        return "".join(literals)
    text = ""
    for literal in literals:
        previous = (before + text)[-1:]
        apart = previous.strip() and previous not in _HUGS_RIGHT and literal[0] not in _HUGS_LEFT + "\"'(["
        text += f" {literal}" if apart else literal
    return f"{text} " if text[-1].isalnum() and after.isalnum() else text
