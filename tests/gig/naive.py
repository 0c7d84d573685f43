"""A parser that follows the reference word for word: it copies the whole graph at each step, and tries all.

It shares nothing with the engine but the compiled rules. It has no frontier, no undo and no features.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from itertools import combinations, permutations, product

from gig_lsp.graph.node import DANGLING, GAP, HEAD, PHRASE


@dataclass(eq=False)
class Vertex:
    label: tuple = ()
    function: str | None = None
    chain: object = field(default_factory=object)
    kind: object = DANGLING
    members: list = field(default_factory=list)
    order: frozenset | None = None
    word: int | None = None
    """The place in the text of its lexeme."""

    def below(self):
        return [self, *(each for member in self.members for each in member.below())]

    def words(self):
        return [each.word for each in self.below() if each.word is not None]

    def dangles(self):
        return any(each.kind is DANGLING for each in self.below())


def readings(compositions, start, terminals):
    """The complete graphs of a list of terminals."""
    graphs = [Vertex(start)]
    for at, terminal in enumerate(terminals):
        rules = [each for each in compositions if terminal in each.preterminal.terminals]
        found = [after for root in graphs for rule in rules for after in _applied(rule, root, at)]
        graphs = list({(picture(root), _orders(root)): root for root in found}.values())
    return {picture(root) for root in graphs if not root.dangles()}


def picture(root):
    """Gaps have no place in the text, so the members of a phrase are compared as a set."""

    def ordered(vertex):
        members = sorted(vertex.members, key=lambda each: (each.words()[:1], each.function or "", each.label))
        return [vertex, *(each for member in members for each in ordered(member))]

    vertices = ordered(root)
    chains = [each.chain for each in vertices]
    return tuple(
        (v.label, v.function, v.kind, v.word, len(v.members), chains.index(v.chain)) for v in vertices
    )


def _orders(root):
    return tuple((each.order, each.label, each.function) for each in root.below())


def _applied(rule, root, at):
    for match in _matches(rule, root, at):
        graph, copied = deepcopy((root, [match[node] for node in rule.pattern_nodes]))
        match = dict(zip(rule.pattern_nodes, copied, strict=True))
        latest = [_latest_member(_parent(graph, match[each.context]), at) for each in rule.addenda]
        named = [(node.index, vertex) for node, vertex in match.items()]
        pairs = zip(rule.addenda, latest, strict=True)
        if all(_substitute(each, graph, match[each.context], last, at, named) for each, last in pairs):
            for (index, one), (other_index, other) in combinations(named, 2):
                if index and index == other_index:
                    for vertex in [each for each in graph.below() if each.chain is other.chain]:
                        vertex.chain = one.chain
            if _put_in_text_order(graph, at):
                yield graph


def _matches(rule, root, at):
    for parts in product(*([m for v in root.below() for m in _embeddings(part, v)] for part in rule.parts)):
        match = {node: vertex for part in parts for node, vertex in part.items()}
        anchors = [match[each.context] for each in rule.addenda]
        corefer = all(
            match[one].chain is match[other].chain
            for one, other in combinations(match, 2)
            if one.index and one.index == other.index
        )
        placed = all(_is_placed(each, root, match[each.context], at) for each in rule.addenda)
        if corefer and placed and len(set(anchors)) == len(anchors):
            yield match


def _embeddings(node, vertex):
    fits = set(node.label) <= set(vertex.label) and node.function in (None, vertex.function)
    if fits and node.kind in (PHRASE, vertex.kind):
        choose = combinations if node.order is None else permutations
        for members in choose(vertex.members, len(node.members)):
            for parts in product(*map(list, map(_embeddings, node.members, members))):
                yield {node: vertex} | {key: value for part in parts for key, value in part.items()}


def _parent(root, vertex):
    return next((each for each in root.below() if vertex in each.members), None)


def _latest_member(phrase, at):
    return next((each for each in phrase.members if at - 1 in each.words()), None) if phrase else None


def _is_placed(addendum, root, vertex, at):
    if addendum.context.anchor == "later":
        return vertex.kind is DANGLING
    if addendum.context.anchor == "next":
        return vertex.kind is DANGLING and _may_come_next(root, vertex)
    if vertex.dangles() or at - 1 in vertex.words():
        return not vertex.dangles()
    phrase = _parent(root, vertex)
    latest = _latest_member(phrase, at)
    if not (addendum.is_optional_complement and vertex.function == HEAD and latest):
        return False
    return not latest.dangles() and phrase.members.index(vertex) < phrase.members.index(latest)


def _may_come_next(root, vertex):
    while phrase := _parent(root, vertex):
        for other in phrase.members:
            if (
                other is not vertex
                and other.dangles()
                and (other.words() or _precedes(phrase, other, vertex))
            ):
                return False
        vertex = phrase
    return True


def _precedes(phrase, one, other):
    if phrase.order is None:
        return phrase.members.index(one) < phrase.members.index(other)
    return (one.function, other.function) in phrase.order


def _substitute(addendum, root, anchor, latest, at, named):
    old, built = Vertex(**vars(anchor)), {}

    def build(node, vertex):
        built[node] = vertex
        named.append((node.index, vertex))
        vertex.label = tuple(sorted({*node.label, *(old.label if node.inherits else ())}))
        if node is addendum.heir:
            vertex.kind, vertex.members, vertex.order, vertex.word = (
                old.kind,
                old.members,
                old.order,
                old.word,
            )
        else:
            vertex.members = [build(member, Vertex(function=member.function)) for member in node.members]
            vertex.order, vertex.word = node.order, at if node.terminals else None
            vertex.kind = PHRASE if node.members or node.terminals else GAP if node.kind is GAP else DANGLING
        return vertex

    build(addendum.source, anchor)
    complements = [build(each, Vertex(function=each.function)) for each in addendum.complements]
    return not complements or _join(addendum, _parent(root, anchor), complements, built, latest)


def _join(addendum, phrase, complements, built, latest):
    anchor = built[addendum.source]
    if phrase is None or anchor.function != HEAD:
        return False
    members = phrase.members
    shifted = [each for each in members if each.function in {new.function for new in complements}]
    if shifted:
        if addendum.destination is None:
            return False
        heir, below = built[addendum.destination], built[addendum.destination.parent].members
        if {each.function for each in shifted} & {each.function for each in below}:
            return False
        place = below.index(heir)
        below[place : place + 1] = [
            heir if m is anchor else m for m in members if m is anchor or m in shifted
        ]
    is_read = addendum.context.anchor == "ancestor"
    before = (
        0 if is_read and addendum.root.order is not None else addendum.root.members.index(addendum.source)
    )
    after = members.index(latest if is_read and latest in members else anchor) + 1
    members[after:after] = complements[before:]
    members[members.index(anchor) : members.index(anchor)] = complements[:before]
    phrase.members = [each for each in members if each not in shifted]
    if phrase.order is not None:
        written = combinations([each.function for each in addendum.root.members], 2)
        phrase.order |= frozenset(written) if addendum.root.order is None else addendum.root.order
    return True


def _put_in_text_order(root, at):
    """Whether the new lexeme can follow the others, with nothing dangling before it."""
    for phrase in root.below():
        if phrase.order is not None and (chosen := _latest_member(phrase, at + 1)):
            earlier = phrase.members[: phrase.members.index(chosen)]
            others = [each for each in phrase.members if each is not chosen]
            done = [each for each in others if each.words() or (each in earlier and not each.dangles())]
            phrase.members = [*done, chosen, *(each for each in others if each not in done)]
            for one, other in combinations(phrase.members, 2):
                if one.words() and (other.words() or other.dangles()) and _precedes(phrase, other, one):
                    return False
    leaves = [each.word for each in root.below() if each.word is not None or each.kind is DANGLING]
    return leaves[: at + 1] == list(range(at + 1))
