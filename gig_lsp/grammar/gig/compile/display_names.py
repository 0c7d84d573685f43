"""What messages call the labels of a grammar."""

from gig_lsp.grammar.gig.compile.composition import Composition, has_atoms
from gig_lsp.grammar.gig.syntax.ast import NEXT
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.interpolation import Missing
from gig_lsp.graph.node import DANGLING, Label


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
        if declared := [atoms for atoms in self._displays if has_atoms(label, atoms)]:
            return Missing(label, self._displays[max(declared, key=len)], literal)
        if only is not None and (only.name or literal):
            return Missing(label, only.display, literal)
        return Missing(label, _with_article(",".join(label)))

    def _only_filler(self, label: Label) -> Terminal | None:
        """The terminal that alone can fill the label, and needs nothing after it."""
        fillers = [filler for filler in self._fillers if has_atoms(label, filler.main.context.label)]
        terminals = {terminal for filler in fillers for terminal in filler.preterminal.terminals}
        whole = any(
            filler.main.heir is None and all(node.kind != DANGLING for node in filler.addendum_nodes)
            for filler in fillers
        )
        return self._terminals[terminals.pop()] if whole and len(terminals) == 1 else None


def _with_article(name: str) -> str:
    spelt_out = name[:2] == name[:2].upper() and name[:4].isupper() and len(name.split(",")[0]) < 4
    vowel = name[0] in "AEFHILMNORSX" if spelt_out else name[0].lower() in "aeio"
    return f"an {name}" if vowel else f"a {name}"
