"""Interpolation itself: substituting an addendum's path for a context anchor, and undoing that."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from gig_lsp.grammar.gig.compile.composition import AddendumGraph, Composition, Order, RuleNode
from gig_lsp.grammar.gig.compile.labels import Values, clashes, make_label, narrowed, types_of, values_of
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR
from gig_lsp.graph.node import DANGLING, HEAD, PHRASE, Node, link, unlink


class Substitution:
    """One addendum in the place of one context anchor.

    The anchor's `Node` becomes the source anchor, so it keeps its incoming edge and its coreference links.
    """

    def __init__(self, addendum: AddendumGraph, anchor: Node, current: Node | None, leaf: Node) -> None:
        """`current` is the member of the anchor's phrase that was read last, if that is not the anchor."""
        self.addendum = addendum
        self.anchor = anchor
        self.nodes: dict[RuleNode, Node] = {}
        self._label = anchor.label
        self._step = anchor.step
        self._ties = anchor.ties
        self._settled = [(node, node.label) for node, _ in tied(addendum, anchor)]
        for node, values in list(tied(addendum, anchor)):
            node.label = make_label(types_of(node.label), narrowed(values_of(node.label), values))
        self._leaf = leaf
        self._shifted: list[tuple[int, Node]] = []
        self._order: Order | None = None
        # The parent-of edge goes to the heir, by way of a holder that is empty again afterwards.
        self._holder = Node(DANGLING)
        _exchange_descent(anchor, self._holder)
        self._build(addendum.source, anchor)
        complements = [self._build(complement, None) for complement in addendum.complements]
        if addendum.heir:
            _exchange_descent(self._holder, self.nodes[addendum.heir])
        if complements:
            self._add_complements(complements, current or anchor)

    def undo(self) -> None:
        addendum, anchor = self.addendum, self.anchor
        if addendum.complements and (phrase := anchor.parent):
            added = [self.nodes[complement] for complement in addendum.complements]
            members = [member for member in phrase.children if member not in added]
            for at, member in self._shifted:
                members.insert(at, member)
            phrase.adopt(members)
            phrase.order = self._order
            if self._shifted and addendum.destination and (lower := self.nodes[addendum.destination].parent):
                lower.children = [member for member in lower.children if member.parent is lower]
        if addendum.heir:
            _exchange_descent(self._holder, self.nodes[addendum.heir])
        _exchange_descent(anchor, self._holder)
        anchor.label = self._label
        anchor.step = self._step
        anchor.ties = self._ties
        for node, label in self._settled:
            node.label = label

    def _build(self, model: RuleNode, node: Node | None) -> Node:
        node = self.nodes[model] = node or Node(DANGLING, function=model.function)
        node.label = model.label_at(self._label, self.addendum.context.label)
        node.ties = model.ties | model.relays & self._ties
        node.step = self._leaf.step
        node.order = model.order
        if model.terminals and self._leaf.kind == DANGLING:
            node.position, node.terminal = self._leaf.position, self._leaf.terminal
        elif model.terminals or model.members:
            node.kind = PHRASE
            node.adopt([self._build(member, None) for member in model.members] or [self._leaf])
        elif model.kind != PHRASE:
            node.kind = model.kind
        return node

    def _add_complements(self, complements: list[Node], current: Node) -> None:
        addendum, anchor, phrase = self.addendum, self.anchor, self.anchor.parent
        assert phrase is not None
        functions = {complement.function for complement in complements}
        self._shifted = [(at, m) for at, m in enumerate(phrase.children) if m.function in functions]
        head_at = phrase.children.index(anchor)
        before = addendum.root.members.index(addendum.source)
        if addendum.root.order is not None and addendum.context.anchor == ANCESTOR:
            before = 0
        members: list[Node] = []
        for member in phrase.children:
            members += complements[:before] if member is anchor else ()
            members += () if member.function in functions else (member,)
            members += complements[before:] if member is current else ()
        phrase.adopt(members)
        self._order = phrase.order
        if phrase.order is not None:
            written = combinations([member.function or "" for member in addendum.root.members], 2)
            phrase.order |= frozenset(written) if addendum.root.order is None else addendum.root.order
        # Edges that the addendum duplicates shift to the destination, each on its own side of the head.
        if self._shifted and addendum.destination:
            destination = self.nodes[addendum.destination]
            assert destination.parent is not None
            siblings = destination.parent.children
            at = siblings.index(destination)
            earlier = [member for was, member in self._shifted if was < head_at]
            later = [member for was, member in self._shifted if was > head_at]
            destination.parent.adopt([*siblings[:at], *earlier, destination, *later, *siblings[at + 1 :]])


def tied(addendum: AddendumGraph, anchor: Node) -> Iterator[tuple[Node, Values]]:
    """The phrases above a dangling anchor that share features with it, and what the pattern asks of those."""
    values = values_of(addendum.context.label) if addendum.context.anchor != ANCESTOR else {}
    node = anchor
    while node.parent and (values := {name: values[name] for name in node.ties if name in values}):
        node = node.parent
        yield node, values


def fits(addendum: AddendumGraph, anchor: Node) -> bool:
    """Whether the substitution would keep one head to a phrase, and its functions distinct, and agreement."""
    if any(clashes(values_of(node.label), values) for node, values in tied(addendum, anchor)):
        return False
    if not addendum.complements:
        return True
    if anchor.function != HEAD or anchor.parent is None:
        return False
    twice = {c.function for c in addendum.complements} & {m.function for m in anchor.parent.children}
    destination = addendum.destination
    if destination is None or destination.parent is None:
        return not twice
    return not any(member.function in twice for member in destination.parent.members)


class Application:
    """All that one rule does to a graph: substitutions, new links, and members put in text order."""

    def __init__(self, composition: Composition, leaf: Node) -> None:
        self._composition = composition
        self._leaf = leaf
        self._substitutions: dict[AddendumGraph, Substitution] = {}
        self._links: list[tuple[Node, Node]] = []
        self._permutations: list[tuple[Node, Sequence[int]]] = []

    @property
    def preterminal(self) -> Node:
        return self._substitutions[self._composition.main].nodes[self._composition.preterminal]

    def substitute(self, addendum: AddendumGraph, anchor: Node, current: Node | None) -> None:
        self._substitutions[addendum] = Substitution(addendum, anchor, current, self._leaf)

    def corefer(self, chains: dict[str, Node]) -> None:
        """Link the nodes that share an index. `chains` has those that the pattern matched."""
        for substitution in self._substitutions.values():
            for model, node in substitution.nodes.items():
                if model.index and (other := chains.setdefault(model.index, node)) is not node:
                    link(other, node)
                    self._links.append((other, node))

    def permute(self, phrase: Node, places: Sequence[int]) -> None:
        rearrange(phrase, places)
        self._permutations.append((phrase, places))

    def undo(self) -> None:
        for phrase, places in reversed(self._permutations):
            rearrange(phrase, [places.index(place) - len(places) for place in sorted(places)])
        for one, other in reversed(self._links):
            unlink(one, other)
        for substitution in reversed(self._substitutions.values()):
            substitution.undo()


def rearrange(phrase: Node, places: Sequence[int]) -> None:
    """Permute the last members. Places count from the end, since the first ones may be elided."""
    members = phrase.children
    members[-len(places) :] = [members[place] for place in places]


def _exchange_descent(one: Node, other: Node) -> None:
    """Swap the parent-of edges of two nodes, or their state of dangling."""
    children = one.children
    one.adopt(other.children)
    other.adopt(children)
    one.kind, other.kind = other.kind, one.kind
    one.order, other.order = other.order, one.order
    one.terminal, other.terminal = other.terminal, one.terminal
    one.position, other.position = other.position, one.position
