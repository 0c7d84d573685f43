"""What messages call the labels of a grammar."""

from typing import Final

from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.labels import has_atoms, spells_lexeme, types_of, values_of
from gig_lsp.grammar.gig.syntax.ast import NEXT
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.interpolation import Missing
from gig_lsp.graph.node import DANGLING, Label
from gig_lsp.text.wording import any_of, noun_for, with_article

_CATEGORIES: Final = {
    "N": "noun",
    "V": "verb",
    "NP": "noun phrase",
    "VP": "verb phrase",
    "PP": "prepositional phrase",
    "Adj": "adjective",
    "Adv": "adverb",
    "Det": "determiner",
}
_FEATURES: Final = {
    "Sg": "singular",
    "Sing": "singular",
    "Pl": "plural",
    "Nom": "nominative",
    "Acc": "accusative",
    "Gen": "genitive",
    "Dat": "dative",
}


class DisplayNames:
    def __init__(
        self, displays: dict[Label, str], compositions: list[Composition], terminals: list[Terminal]
    ) -> None:
        self._displays = displays
        self._fillers = [
            composition for composition in compositions if composition.main.context.anchor == NEXT
        ]
        self._terminals = terminals
        self._known: dict[Label, Missing] = {}

    def describe(self, label: Label) -> Missing:
        if label not in self._known:
            self._known[label] = self._describe(label)
        return self._known[label]

    def _describe(self, label: Label) -> Missing:
        only = self._only_filler(label)
        literal = only.spelling if only else None
        if declared := [atoms for atoms in self._displays if is_a(label, atoms)]:
            return Missing(label, self._displays[max(declared, key=len)], literal)
        if only is not None and (only.name or literal):
            return Missing(label, only.display, literal)
        types = types_of(label)
        words = [_CATEGORIES.get(atom) or _FEATURES.get(atom) for atom in types]
        # In a grammar of numbers, `N` is no noun.
        if all(words) and any(terminal.words and terminal.name for terminal in self._terminals):
            ordered = sorted(filter(None, words), key=lambda word: word not in _FEATURES.values())
            return Missing(label, with_article(" ".join(ordered)))
        # A helper's name, or a set of atoms, means nothing to whoever writes the text.
        is_private = len(types) > 1 or types[0].startswith("_") or spells_lexeme(types[0])
        beginnings = dict.fromkeys(self._terminals[each].display for each in self._first_terminals(label))
        if is_private and beginnings:
            return Missing(label, any_of(list(beginnings)))
        name = ",".join(types).strip("_")
        return Missing(label, noun_for(name) if len(name) > 3 else _with_article(name or "node"))

    def _first_terminals(self, label: Label) -> list[int]:
        fillers = [filler for filler in self._fillers if has_atoms(label, filler.main.context.label)]
        return sorted({terminal for filler in fillers for terminal in filler.preterminal.terminals})

    def _only_filler(self, label: Label) -> Terminal | None:
        """The terminal that alone can fill the label, and needs nothing after it."""
        fillers = [filler for filler in self._fillers if has_atoms(label, filler.main.context.label)]
        terminals = {terminal for filler in fillers for terminal in filler.preterminal.terminals}
        whole = any(
            filler.main.heir is None and all(node.kind != DANGLING for node in filler.addendum_nodes)
            for filler in fillers
        )
        return self._terminals[terminals.pop()] if whole and len(terminals) == 1 else None


def is_a(label: Label, kind: Label) -> bool:
    """Unlike a pattern, a name fits only where the features are sure to be those that it speaks of."""
    own = values_of(label)
    return has_atoms(label, kind) and all(
        name in own and set(own[name]) <= set(values) for name, values in values_of(kind).items()
    )


def _with_article(name: str) -> str:
    spelt_out = name[:2] == name[:2].upper() and name[:4].isupper() and len(name.split(",")[0]) < 4
    vowel = name[0] in "AEFHILMNORSX" if spelt_out else name[0].lower() in "aeio"
    return f"an {name}" if vowel else f"a {name}"
