"""The spacing of inserted text."""

from gig_lsp.grammar.model import Grammar
from gig_lsp.profile import profile_of
from gig_lsp.profile.marks import QUOTES


def inserted_text(grammar: Grammar, literals: list[str], before: str, after: str) -> str:
    """The literals, spaced as people would type them between these two characters."""
    ignored = [terminal for terminal in grammar.terminals if terminal.ignored]
    if not any(t.literal == " " or (t.pattern and t.pattern.fullmatch(" ")) for t in ignored):
        return "".join(literals)
    profile = profile_of(grammar)
    text = ""
    for literal in literals:
        previous = (before + text)[-1:]
        clings = (
            profile.clings_left(literal) or literal in (*QUOTES, "\n") or profile.holds_arguments(literal)
        )
        apart = previous.strip() and not (profile.opens(previous) or previous == "." or clings)
        text += f" {literal}" if apart else literal
    return f"{text} " if text[-1].isalnum() and after.isalnum() else text
