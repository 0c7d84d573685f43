"""Matches a pattern as far as it will go, and says which of its parts failed."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Final, NamedTuple

from gig_lsp.features.why_not.agreement import Agreement
from gig_lsp.features.why_not.situation import Situation
from gig_lsp.grammar.gig.compile.composition import AddendumGraph, Composition, RuleNode
from gig_lsp.grammar.gig.compile.features import Features
from gig_lsp.grammar.gig.compile.labels import clashes, label_text, types_of, values_of
from gig_lsp.grammar.gig.runtime.interpolate import fits, tied
from gig_lsp.grammar.gig.runtime.matching import Match, indexed, matches
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.node import DANGLING, DOCUMENT, HEAD, LEXEME, PHRASE, Node
from gig_lsp.text.wording import all_of, any_of, quoted

# How far each kind of failure leaves a rule from applying.
AGREEMENT: Final = 2
VALUE: Final = 3
SHAPE: Final = 4
POSITION: Final = 5
OTHER_WORD: Final = 6
NO_ANCHOR: Final = 20


class Miss(NamedTuple):
    distance: int
    part: RuleNode
    reason: Callable[[], str]
    """Few of the many misses are ever worded."""


def distance(misses: list[Miss]) -> int:
    return sum(each.distance for each in misses)


class Attempt:
    """One plain rule and one word, at a dead end, so it is known not to apply."""

    def __init__(
        self, situation: Situation, features: Features, rule: Composition, terminal: Terminal, word: str
    ) -> None:
        self._at = situation
        self._rule = rule
        self._terminal = terminal
        self._word = word
        self._agreement = Agreement(situation, features, rule, terminal, word)

    def misses(self) -> list[Miss]:
        """At the anchor that comes nearest."""
        context = self._rule.main.context
        found = min(map(self._at_anchor, self._near(context)), key=distance, default=None)
        found = list(self._of_word()) + ([self._no_anchor(context)] if found is None else found)
        return found or [
            Miss(SHAPE, self._rule.preterminal, lambda: f"{self._word} would break the order of its phrase")
        ]

    def _of_word(self) -> Iterator[Miss]:
        node, own = self._rule.preterminal, values_of(self._terminal.features)
        for each in node.word_settings.get(self._terminal.id, ()):
            if clashes(own, {each.feature: each.values}):
                yield Miss(OTHER_WORD, node, partial(self._agreement.of_word, each.feature, each.values))

    def _near(self, anchor: RuleNode) -> list[Node]:
        """The nodes that might have been meant, those in the right position first."""
        others = self._at.spine[::-1] if anchor.anchor == ANCESTOR else self._at.order.successors()
        nodes = dict.fromkeys(self._at.candidates(self._rule, anchor) + others)
        return [node for node in nodes if _is_akin(anchor, node)]

    def _no_anchor(self, anchor: RuleNode) -> Miss:
        at = self._at

        def reason() -> str:
            wanted = f"`{label_text(types_of(anchor.label))}`"
            if anchor.anchor == ANCESTOR:
                previous = at.text(at.spine[-1])
                return f"there is no {wanted} above {previous}" if previous else "nothing has been read yet"
            if not at.successors:
                return f"no {wanted} is dangling, nor is anything else"
            return f"no {wanted} is dangling: next comes {self._next()}"

        return Miss(NO_ANCHOR, anchor, reason)

    def _next(self) -> str:
        return any_of(list(dict.fromkeys(map(self._at.label, self._at.successors))) or ["something else"])

    def _at_anchor(self, node: Node) -> list[Miss]:
        rule = self._rule
        candidates = {each.context: self._at.candidates(rule, each.context) for each in rule.addenda}
        candidates[rule.main.context] = [node] * (node in candidates[rule.main.context])
        # The search below takes the best member for each in turn, and so may overlook a match.
        match, found = next(matches(rule, candidates), {}), list[Miss]()
        for part in () if match else rule.parts:
            tries = [self._of_part(pivot, each, match) for pivot, each in self._pivots(part, node, match)]
            more, match = min(
                tries, key=lambda each: distance(each[0]), default=([self._absent(part, match)], match)
            )
            found += more
        found += self._of_chains(match)
        for addendum in rule.addenda:
            if addendum.context in match:
                found += self._of_fit(addendum, match)
        return found

    def _pivots(self, part: RuleNode, main: Node, match: Match) -> list[tuple[RuleNode, Node]]:
        """A part is found from its anchor or, if it has none, along a coreference chain."""
        nodes, chains = list(part.preorder()), indexed(match)
        if self._rule.main.context in nodes:
            return [(self._rule.main.context, main)]
        if anchor := next((each for each in nodes if each.anchor), None):
            return [(anchor, each) for each in self._near(anchor) if each is not main]
        pivot = next((each for each in nodes if each.index in chains), None)
        chain = chains[pivot.index].chain() if pivot and pivot.index else []
        return [(pivot, each) for each in chain if pivot and _is_akin(pivot, each)]

    def _absent(self, part: RuleNode, match: Match) -> Miss:
        if anchor := next((each for each in part.preorder() if each.anchor), None):
            return self._no_anchor(anchor)._replace(distance=POSITION)
        return Miss(SHAPE, part, lambda: "no such phrase corefers with the rest of the pattern")

    def _of_part(self, pivot: RuleNode, node: Node, match: Match) -> tuple[list[Miss], Match]:
        lineage = pivot.lineage()
        above = (each for each in (node, *node.ancestors()) if each.kind is not DOCUMENT)
        pinned = dict(zip(lineage, above, strict=False))
        top, match = lineage[len(pinned) - 1], match | pinned
        found = self._of_node(top, pinned[top], match)
        if top.parent is not None:
            found.append(
                Miss(SHAPE, top.parent, lambda: f"there is no phrase above {self._at.name(pinned[top])}")
            )
        return found, match

    def _of_node(self, pattern: RuleNode, node: Node, match: Match) -> list[Miss]:
        """Adds what it matches to `match`."""
        match[pattern] = node
        found = list(self._of_node_alone(pattern, node, match))
        if not _is_akin(pattern, node):
            return found
        for member in pattern.members:
            free = [each for each in node.children if each not in match.values() and each.kind is not LEXEME]
            options = [match[member]] if member in match else [each for each in free if _may_be(member, each)]
            if options:
                best = min(options, key=lambda each: distance(self._of_node(member, each, dict(match))))
                found += self._of_node(member, best, match)
            else:
                found.append(Miss(SHAPE, member, partial(self._lacks, node, member)))
        places = [node.children.index(match[each]) for each in pattern.members if each in match]
        if pattern.order is None and places != sorted(places):
            found.append(
                Miss(SHAPE, pattern, lambda: f"{self._at.name(node)} has those members in another order")
            )
        return found

    def _lacks(self, phrase: Node, member: RuleNode) -> str:
        wanted = (
            f"`{member.function}`" if member.function else f"member `{label_text(types_of(member.label))}`"
        )
        return f"{self._at.name(phrase)} has no {wanted}"

    def _of_node_alone(self, pattern: RuleNode, node: Node, match: Match) -> Iterator[Miss]:
        at = self._at

        def miss(how_far: int, predicate: Callable[[], str]) -> Miss:
            return Miss(how_far, pattern, lambda: f"{at.name(node)} {predicate()}")

        if pattern.anchor and node not in at.candidates(self._rule, pattern):
            wait = "is not complete" if pattern.anchor == ANCESTOR else "is not next"
            yield miss(POSITION, lambda: f"{wait}: {self._next()} must come first")
        if lacking := [atom for atom in types_of(pattern.label) if atom not in node.label]:
            yield miss(SHAPE * len(lacking), lambda: f"lacks {all_of(list(map(quoted, lacking)))}")
        for feature in clashes(values_of(node.label), values_of(pattern.label)):
            yield self._clash(pattern, node, feature, match)
        if pattern.function not in (None, node.function):
            yield miss(SHAPE, lambda: f"is not the `{pattern.function}` of its phrase")
        if pattern.kind not in (PHRASE, node.kind):
            yield miss(SHAPE, lambda: "is not dangling" if pattern.kind is DANGLING else "is not a gap")
        if pattern.terminals and not any(each.terminal in pattern.terminals for each in node.children):
            terminals = at.document.grammar.terminals
            yield miss(
                SHAPE, lambda: f"is not {any_of([terminals[each].display for each in pattern.terminals])}"
            )

    def _clash(self, pattern: RuleNode, node: Node, feature: str, match: Match) -> Miss:
        is_shared = any(each.variable and each.feature == feature for each in pattern.settings)
        reason = partial(self._agreement.of_node, pattern, node, feature, match)
        return Miss(AGREEMENT if is_shared else VALUE, pattern, reason)

    def _of_chains(self, match: Match) -> Iterator[Miss]:
        chains = indexed(match)
        for pattern, node in match.items():
            if pattern.index and node not in (other := chains[pattern.index]).chain():
                yield Miss(SHAPE, pattern, partial(self._apart, node, other))

    def _apart(self, one: Node, other: Node) -> str:
        return f"{self._at.name(one)} does not corefer with {self._at.name(other)}"

    def _of_fit(self, addendum: AddendumGraph, match: Match) -> list[Miss]:
        context, name = addendum.context, self._at.name
        anchor = match[context]
        if fits(addendum, anchor):
            return []
        for node, values in tied(addendum, anchor):
            for feature in clashes(values_of(node.label), values):
                is_told = feature in clashes(values_of(anchor.label), values)
                return [] if is_told else [self._clash(context, node, feature, match)]
        phrase = anchor.parent
        if anchor.function != HEAD or phrase is None:
            return [Miss(SHAPE, context, lambda: f"{name(anchor)} is no head, so it takes no complements")]
        functions = {member.function for member in phrase.children}
        twice = next(each for each in addendum.complements if each.function in functions)
        return [Miss(SHAPE, twice, lambda: f"{name(phrase)} already has its `{twice.function}`")]


def _is_akin(pattern: RuleNode, node: Node) -> bool:
    """Whether they have a type atom in common, if the pattern has any."""
    atoms = types_of(pattern.label)
    return node.kind is not DOCUMENT and (not atoms or any(atom in node.label for atom in atoms))


def _may_be(member: RuleNode, node: Node) -> bool:
    return node.function == member.function if member.function else _is_akin(member, node)
