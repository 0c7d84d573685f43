"""The graph at a dead end, built again, since a frontier keeps neither text nor what no rule can see."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from gig_lsp.features.cursor import Span
from gig_lsp.grammar.gig.compile.composition import Composition, RuleNode
from gig_lsp.grammar.gig.compile.labels import Values, values_of
from gig_lsp.grammar.gig.runtime.addendum import GigAddendum
from gig_lsp.grammar.gig.runtime.cells import Skeleton
from gig_lsp.grammar.gig.runtime.matching import matches
from gig_lsp.grammar.gig.runtime.word_order import WordOrder
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR, LATER
from gig_lsp.graph.frontier import Frontier
from gig_lsp.graph.node import DANGLING, DOCUMENT, ELIDED, HEAD, LEXEME, PHRASE, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lookahead import Option
from gig_lsp.text.visible import excerpt

_SPARE_CELLS: Final = 100
"""Open phrases that are looked at, beyond those that the path's steps touch."""


class Cause(NamedTuple):
    """Why a node has the values that it has for a feature."""

    node: Node
    feature: str | None
    """That of the `node`, which it agrees with. None if the node is a lexeme whose rule states the values."""


class Situation:
    def __init__(self, document: Document, base: Frontier, path: Option) -> None:
        self.document = document
        self.causes: dict[tuple[Node, str], list[Cause]] = {}
        self.origins: dict[Node, tuple[Composition, RuleNode]] = {}
        """The rule that last wrote each node, and its node there."""
        self._spans: dict[Node, Span] = {}
        steps = path.steps()
        lowest = min(
            (each.frontier.depth - len(each.interpolation.added) for each in steps if each.interpolation),
            default=base.depth,
        )
        self.spine = Skeleton(base.top(base.depth - lowest + _SPARE_CELLS)).spine
        for step in steps:
            addendum = step.interpolation.addendum if step.interpolation else None
            if isinstance(addendum, GigAddendum):
                self._apply(addendum, step)
        self.order = WordOrder(self.spine[0])
        self.successors: list[Node] = []
        """The immediate ones."""
        self.ancestors: list[Node] = []
        """Those with nothing dangling below them."""
        self.heads: list[Node] = []
        """The finished heads of phrases whose latest member is complete."""
        self._find_positions()

    def candidates(self, composition: Composition, anchor: RuleNode) -> list[Node]:
        """The nodes that are in the position of a context anchor."""
        if anchor.anchor != ANCESTOR:
            return self.order.successors() if anchor.anchor == LATER else self.successors
        takes_heads = any(
            each.context is anchor and each.is_optional_complement for each in composition.addenda
        )
        return self.ancestors + self.heads * takes_heads

    def values(self, node: Node) -> Values:
        is_word = node.kind is LEXEME and node.terminal >= 0
        return values_of(self.document.grammar.terminals[node.terminal].features if is_word else node.label)

    def text(self, node: Node) -> str:
        """In backticks; empty if it has none."""
        leaves = [each for each in node.preorder() if each.kind in (LEXEME, ELIDED)]
        spans = [self._spans[leaf] for leaf in leaves if leaf in self._spans]
        text = excerpt(self.document.text, spans[0][0], spans[-1][1], 30) if spans else ""
        return text and f"`{'… ' * (leaves[0] not in self._spans)}{text}`"

    def label(self, node: Node) -> str:
        return f"`{self.document.grammar.source.shown(node.label)}`"

    def name(self, node: Node) -> str:
        text, label = self.text(node), self.label(node)
        return f"{text} ({label})" if text else f"the {'dangling ' * (node.kind is DANGLING)}{label}"

    def _find_positions(self) -> None:
        current: Node | None = None
        for node in reversed(self.spine):
            self.successors += self.order.immediate_successors(node)
            finished = node.children[: node.children.index(current)] if current else []
            self.heads += [member for member in finished if member.function == HEAD]
            if node in self.order.incomplete:
                break
            self.ancestors += [node] * (node.kind is not DOCUMENT)
            current = node

    def _apply(self, addendum: GigAddendum, step: Option) -> None:
        assert step.interpolation is not None
        leaf = Node(LEXEME)
        leaf.terminal, self._spans[leaf] = step.interpolation.terminal, (step.start, step.end)
        composition, matched = addendum.composition, dict[RuleNode, Node]()
        if addendum.start is not None:
            self.spine[0].children.clear()
        elif composition is not None:
            pairs = zip(composition.addenda, addendum.addresses, strict=True)
            matched = {each.context: address.find(self.spine)[0] for each, address in pairs}
            matched = next(matches(composition, {model: [node] for model, node in matched.items()}), matched)
        addendum.attach(self.spine, leaf)
        if composition is None:
            # What a repair left dangling counts as read.
            self.spine[-1].kind = PHRASE
            self.spine[-1].adopt([leaf])
        else:
            self._trace(composition, leaf, matched)

    def _trace(self, composition: Composition, leaf: Node, matched: dict[RuleNode, Node]) -> None:
        """Note where each new node's features come from."""
        nodes = dict(matched)
        inherited: dict[tuple[RuleNode, str], list[Cause]] = {}
        for addendum in composition.addenda:
            anchor = matched.get(addendum.context)
            if addendum is composition.main:
                root: Node | None = list(leaf.ancestors())[len(composition.preterminal.lineage()) - 1]
            else:
                root = anchor.parent if anchor and addendum.complements else anchor
            built = dict(_paired(addendum.root, root)) if root else {}
            nodes |= built
            heir = built.get(addendum.heir) if addendum.heir and addendum.context.anchor == ANCESTOR else None
            nodes.pop(addendum.context, None)
            for model, node in built.items():
                for feature in values_of(node.label):
                    earlier = self.causes.get((anchor, feature), []) if anchor else []
                    inherited[model, feature] = [Cause(heir, feature)] if heir else earlier
        for (model, feature), earlier in inherited.items():
            if model.label or model.inherits:
                own = _causes(composition, model, feature, leaf, nodes, earlier)
                self.causes[nodes[model], feature] = own
        self.origins |= {
            nodes[model]: (composition, model) for model in composition.addendum_nodes if model in nodes
        }


def _paired(model: RuleNode, node: Node) -> Iterator[tuple[RuleNode, Node]]:
    """The nodes of an addendum, with those that were made from them."""
    yield model, node
    left = list(node.children)
    for member in model.members:
        if twin := next((each for each in left if each.function == member.function), None):
            left.remove(twin)
            yield from _paired(member, twin)


def _causes(
    composition: Composition,
    model: RuleNode,
    feature: str,
    leaf: Node,
    nodes: dict[RuleNode, Node],
    of_anchor: list[Cause],
) -> list[Cause]:
    setting = next((each for each in model.settings if each.feature == feature), None)
    if setting is None:
        return of_anchor
    if setting.variable is None:
        return [Cause(leaf, None)]
    on_word = composition.preterminal.word_settings.get(leaf.terminal, ())
    causes = [Cause(leaf, each.feature) for each in on_word if each.variable == setting.variable]
    for other in composition.pattern_nodes + composition.addendum_nodes:
        for each in other.settings:
            if each.variable == setting.variable and other is not model:
                if other not in nodes:
                    causes += of_anchor
                elif other not in model.lineage():
                    causes.append(Cause(nodes[other], each.feature))
    return causes
