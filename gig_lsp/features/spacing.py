"""The spacing of inserted text."""

from gig_lsp.grammar.model import Grammar

_HUGS_LEFT = ")]},;:.?\n"
_HUGS_RIGHT = "([{."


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
