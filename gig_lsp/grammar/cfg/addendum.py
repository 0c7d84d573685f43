"""The nodes that a derived interpolation adds: the phrases that its lexeme closes, then the lexeme."""

from gig_lsp.grammar.cfg.lr0 import Item, Lr0Automaton
from gig_lsp.grammar.cfg.model import Production
from gig_lsp.graph.interpolation import END_OF_TEXT
from gig_lsp.graph.node import DANGLING, GAP, LEXEME, PHRASE, Label, Node
from gig_lsp.graph.rule import Rule


def label_of(automaton: Lr0Automaton, symbol: int) -> Label:
    cfg = automaton.cfg
    if cfg.is_terminal(symbol):
        name = cfg.terminals[symbol].name
        return (name,) if name else ()
    nonterminal = cfg.nonterminal(symbol)
    return () if nonterminal.inline else (nonterminal.name,)


class CfgAddendum:
    """A phrase with no label holds an inline rule's children until the phrase above takes them over."""

    def __init__(self, automaton: Lr0Automaton, reduced: tuple[Item, ...], symbol: int) -> None:
        self._automaton = automaton
        self._reduced = reduced
        self._symbol = symbol
        self._label = label_of(automaton, symbol)

    def attach(self, slots: list[Node], leaf: Node) -> None:
        if not slots:
            slots.append(Node(PHRASE))
        for item in self._reduced:
            if item.length == 1 and not item.empty and _passes_through(item.production, slots[-1]):
                continue
            children = slots[-item.length :]
            del slots[-item.length :]
            if item.empty:
                children = self._with_gaps(item, children, leaf.step)
            slots.append(_phrase(item.production, children, leaf.step))
        if self._symbol == END_OF_TEXT:
            slots[:] = [self._root(slots[1:])]
        else:
            if leaf.kind == LEXEME:
                leaf.label = self._label
            slots.append(leaf)

    def _with_gaps(self, item: Item, filled: list[Node], step: int) -> list[Node]:
        children: list[Node] = []
        filled.reverse()
        for index, symbol in enumerate(item.production.rhs):
            if item.empty >> index & 1:
                children += self._gaps(symbol, step)
            else:
                children.append(filled.pop())
        return children

    def _gaps(self, symbol: int, step: int) -> list[Node]:
        production = self._automaton.empty[symbol]
        if not production.label:
            return [gap for part in production.rhs for gap in self._gaps(part, step)]
        inner = [atom for part in production.rhs for gap in self._gaps(part, step) for atom in gap.label]
        gap = Node(GAP, tuple(sorted({*production.label, *inner})))
        gap.step = step
        return [gap]

    def _root(self, nodes: list[Node]) -> Node:
        if nodes and nodes[0].label and nodes[0].kind in (PHRASE, DANGLING):
            return nodes[0]
        cfg = self._automaton.cfg
        root = Node(PHRASE, (cfg.nonterminal(cfg.start).name,))
        rule = next(production.rule for production in cfg.productions if production.lhs == cfg.start)
        root.adopt(_spliced(nodes, rule))
        return root


def _passes_through(production: Production, child: Node) -> bool:
    """Whether a `?rule` over this one child has nothing to add."""
    return production.collapses and child.kind == PHRASE and bool(child.label)


def _phrase(production: Production, children: list[Node], step: int) -> Node:
    phrase = Node(PHRASE, production.label)
    phrase.step = step
    if not production.label:
        phrase.children = children
        phrase.rule = production.rule if production.rule.name else None
        return phrase
    only = children[0]
    if len(production.rhs) == 1 and only.kind == PHRASE and only.label:
        only.label = tuple(sorted({*only.label, *production.label}))
        return only
    children = _spliced(children, production.rule)
    if production.collapses and len(children) == 1:
        return children[0]
    phrase.adopt(children)
    return phrase


def _spliced(children: list[Node], rule: Rule) -> list[Node]:
    """The children, with those of inline rules in their place; each leaf learns its rule."""
    flat: list[Node] = []
    pending = [(child, rule) for child in reversed(children)]
    while pending:
        child, owner = pending.pop()
        if child.kind != PHRASE:
            child.rule = child.rule or owner
        elif not child.label:
            pending.extend([(inner, child.rule or owner) for inner in reversed(child.children)])
            continue
        flat.append(child)
    return flat
