"""Text that can stand for any lexeme or phrase, for a fix to put in."""

from functools import cached_property
from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.profile.lexemes import Role, samples
from gig_lsp.profile.profile import profile_of

_USUAL_TEXTS: Final = ("\n", "name", "Name", "NAME", "1", '""', "''", '"text"', "'text'", "1.0")
_PREFERRED: Final = (Role.NAME, Role.NUMBER, Role.STRING, Role.WORD)
"""These look like something to fill in, as a keyword does not."""
_LEXEME: Final = 10


class Placeholders:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._profile = profile_of(grammar)
        self.texts = [_text_of(terminal) for terminal in grammar.terminals]
        """By terminal. Empty where none is known."""

    def weight(self, terminal: int) -> int:
        """Lower for a better placeholder."""
        role, text = self._profile.roles[terminal], self.texts[terminal]
        rank = _PREFERRED.index(role) if role in _PREFERRED else len(_PREFERRED)
        return _LEXEME + 2 * rank + (text not in _USUAL_TEXTS[:5])

    def shortest(self, symbol: int) -> tuple[int, ...] | None:
        """The terminals of the lightest text of a phrase."""
        return self._derivations[symbol][1] if symbol in self._derivations else None

    @cached_property
    def _derivations(self) -> dict[int, tuple[int, tuple[int, ...]]]:
        indent = self._grammar.indent
        layout = (indent.indent, indent.dedent) if indent else ()
        best: dict[int, tuple[int, tuple[int, ...]]] = {
            each: (self.weight(each), (each,))
            for each, text in enumerate(self.texts)
            if text or each in layout
        }
        changed = True
        while changed:
            changed = False
            for lhs, rhs, *_ in reversed(self._profile.shape.productions):
                if all(symbol in best for symbol in rhs):
                    weight = sum(best[symbol][0] for symbol in rhs)
                    if lhs not in best or weight < best[lhs][0]:
                        best[lhs] = (weight, tuple(each for symbol in rhs for each in best[symbol][1]))
                        changed = True
        return best


def _text_of(terminal: Terminal) -> str:
    pattern = terminal.pattern
    if terminal.spellings or pattern is None:
        return min(terminal.spellings, key=lambda text: not text.isascii(), default="")
    texts = [*filter(pattern.fullmatch, _USUAL_TEXTS), *samples(pattern)]
    if terminal.display == "a line end":
        return "\n"
    return next((text.strip() for text in texts if text.strip()), texts[0] if texts else "")


def placeholders_of(grammar: Grammar) -> Placeholders:
    return grammar.table(Placeholders)
