"""The labels and terminal names of a derived grammar: all distinct, and the author's own where possible."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from typing import Final

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.derive.escaping import literal
from gig_lsp.grammar.derive.states import State
from gig_lsp.grammar.gig.syntax.ast import POSITIONS
from gig_lsp.grammar.terminal import Terminal

_MOST_WORDS: Final = 4
_FILLERS: Final = ("SIGN", "DIGIT", "MARK")


class Naming:
    """A label that starts with `_` makes no bracket, so inline rules and all helper nodes have one."""

    def __init__(self, cfg: Cfg) -> None:
        self._cfg = cfg
        self._given: dict[Hashable, str] = {}
        self._taken: set[str] = set()
        self._own = {nonterminal.name for nonterminal in cfg.nonterminals}
        self._lists: dict[int, str] = {}
        for production in cfg.productions:
            if not cfg.nonterminal(production.lhs).name and production.rhs:
                self._lists.setdefault(production.lhs, self._item_of(production.rhs))
        self.part = self._name("part", "_part")
        """What a phrase is relabelled when a longer one takes over its members."""

    def label(self, symbol: int) -> str:
        """A nonterminal's, or that of the node above a terminal's lexeme."""
        if self._cfg.is_terminal(symbol):
            words = _words(self._cfg.terminals[symbol])
            return self._name(symbol, "".join(word.capitalize() for word in words))
        nonterminal = self._cfg.nonterminal(symbol)
        name = nonterminal.name.lstrip("_") or f"{self._lists.get(symbol, 'item')}-list"
        return self._name(symbol, "_" + name if nonterminal.inline else name)

    def aliases(self, state: State) -> list[str]:
        """An alias that is also a rule's name is left out, since that rule's anchors would match it."""
        return [
            self._name(("alias", atom), atom.lstrip("_")) for atom in state.label if atom not in self._own
        ]

    def state(self, state: State, key: Hashable = None) -> str:
        return self._name((state, key), f"_{self.label(state.nonterminal).lstrip('_')}-more")

    def lexeme(self, symbol: int) -> str:
        terminal = self._cfg.terminals[symbol]
        if terminal.literal is not None and not terminal.name:
            return literal(terminal.literal, terminal.ignore_case)
        return self._name(("terminal", symbol), terminal.name or "PATTERN")

    def rule(self, terminal: int) -> str:
        return "-".join(_words(self._cfg.terminals[terminal])).lower()

    def _item_of(self, symbols: tuple[int, ...]) -> str:
        cfg = self._cfg
        rules = [cfg.nonterminal(symbol).name for symbol in symbols if not cfg.is_terminal(symbol)]
        terminals = [cfg.terminals[symbol].name for symbol in symbols if cfg.is_terminal(symbol)]
        return next(filter(None, rules + terminals), "item").strip("_").lower()

    def _name(self, key: Hashable, wanted: str) -> str:
        if key not in self._given:
            name, count = wanted, 1
            while name in self._taken:
                count += 1
                name = f"{wanted}-{count}"
            self._taken.add(name)
            self._given[key] = name
        return self._given[key]


def label_text(atoms: Iterable[str]) -> str:
    listed = list(atoms)
    return listed[0] if len(listed) == 1 and listed[0] not in POSITIONS else f"{{{', '.join(listed)}}}"


def _words(terminal: Terminal) -> list[str]:
    if terminal.name or terminal.literal is None:
        return re.findall("[A-Za-z0-9]+", terminal.name) or ["pattern"]
    words = []
    for word, mark in re.findall(r"([A-Za-z][A-Za-z0-9]*)|([\s\S])", terminal.literal):
        spelt = re.findall(r"\w+", unicodedata.name(mark, "control")) if mark else [word]
        words += [each for each in spelt if not mark or each not in _FILLERS] or spelt
    return words[:_MOST_WORDS]
