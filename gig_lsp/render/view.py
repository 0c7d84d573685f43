"""Which nodes of a tree are shown, and which of them share a row."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice

from gig_lsp.graph.node import ELIDED, HEAD, PHRASE
from gig_lsp.tree import SyntaxNode

MOST_SIBLINGS = 9
"""A long list must leave room for the inside of the item at the cursor."""

_NEAR_SIBLINGS = 12
_NEAR_CHARACTERS = 2000
_MOST_ERRORS = 12
_DEEPEST_ERROR = 40
_MOST_LINKED = 3000
"""These bound what is looked at in choosing, so that a view costs the same in any text."""


class View:
    """A tree from `root` down, in which an ELIDED node stands for each run of nodes left out."""

    def __init__(self, root: SyntaxNode) -> None:
        self.root = root
        self.shown: dict[SyntaxNode, list[SyntaxNode]] = {}

    def children(self, node: SyntaxNode) -> list[SyntaxNode]:
        if node.kind is PHRASE and node not in self.shown:
            self.shown[node] = node.children
        return self.shown.get(node, [])

    def row(self, node: SyntaxNode) -> list[SyntaxNode]:
        """A node and the chain of only children below it."""
        chain = [node]
        while len(children := self.children(chain[-1])) == 1 and children[0].function in (None, HEAD):
            chain.append(children[0])
        return chain

    def append(self, nodes: list[SyntaxNode]) -> None:
        """Show some nodes as if they were the last members of the outermost phrase that branches."""
        if nodes:
            phrase = [node for node in self.row(self.root) if node.kind is PHRASE][-1]
            phrase = phrase if len(self.children(phrase)) > 1 else self.root
            self.shown[phrase] = [*self.children(phrase), *nodes]

    def preorder(self) -> list[SyntaxNode]:
        nodes = []
        pending = [self.root]
        while pending:
            nodes.append(pending.pop())
            pending.extend(reversed(self.children(nodes[-1])))
        return nodes


def pruned(
    root: SyntaxNode,
    focus: SyntaxNode,
    rows: int,
    siblings: int = MOST_SIBLINGS,
    hides: Callable[[SyntaxNode], bool] | None = None,
) -> View:
    """At most `rows` rows, spent first on `focus`, then on errors and coreference, then on what is near."""
    view = View(root)
    urgency: dict[SyntaxNode, int] = {}
    for node in _notable(root, focus):
        urgency |= dict.fromkeys(_path(node, root, _DEEPEST_ERROR), 1)
    path = _path(focus, root, None)
    urgency |= dict.fromkeys(path, 2)
    toward_focus = dict(zip(path[1:], path, strict=False))

    def distance(node: SyntaxNode) -> int:
        return max(node.start - focus.start, focus.start - node.end, 0)

    def near(node: SyntaxNode) -> list[SyntaxNode]:
        pivot = toward_focus.get(node) or (node.last_child if node.end <= focus.start else node.first_child)
        children = [] if pivot is None else _around(node, pivot, urgency)
        view.shown[node] = [each for each in children if not (hides and each not in urgency and hides(each))]
        return view.shown[node]

    tie = count()
    queue = [(0, 0, 0, next(tie), root)]
    spare = rows - 1
    while queue:
        _, depth, _, _, node = heapq.heappop(queue)
        while len(children := near(node)) == 1 and children[0].function in (None, HEAD):
            node = children[0]
        if not children:
            continue
        ranked = sorted(children, key=lambda child: (-urgency.get(child, 0), distance(child)))
        shown = children
        if len(shown) > (room := min(spare, siblings)):
            keep = room - 1
            while keep > 0 and len(shown := _keeping(node, children, ranked[:keep])) > room:
                keep -= 1
            if keep <= 0 or (len(children) <= siblings and node not in urgency):
                view.shown[node] = [node.elision(node.start, node.end)]
                continue
            view.shown[node] = shown
        spare -= len(shown)
        for child in shown:
            if child.kind is PHRASE:
                heapq.heappush(queue, (-urgency.get(child, 0), depth + 1, distance(child), next(tie), child))
    return view


def _notable(root: SyntaxNode, focus: SyntaxNode) -> Iterator[SyntaxNode]:
    tree = root.tree
    for start, end in ((max(root.start, focus.start - _NEAR_CHARACTERS), root.end), (root.end, root.end)):
        yield from (tree.node_of(leaf.step.index) for leaf in islice(tree.errors(start, end), _MOST_ERRORS))
    if tree.grammar.whole_sentences:
        yield from (node for node in islice(root.preorder(), _MOST_LINKED) if node.links)


def _path(node: SyntaxNode, root: SyntaxNode, most: int | None) -> list[SyntaxNode]:
    """From a node up to the root; nothing if that is further than `most`."""
    path = [node]
    for above in islice(node.ancestors(), most):
        if path[-1] == root:
            break
        path.append(above)
    return path if path[-1] == root else []


def _around(phrase: SyntaxNode, pivot: SyntaxNode, urgency: dict[SyntaxNode, int]) -> list[SyntaxNode]:
    """The children near one of them, and the last if it matters, with an elision for each run of others."""
    children = [pivot]
    earlier, later = pivot.previous_sibling, pivot.next_sibling
    for _ in range(_NEAR_SIBLINGS):
        if earlier is not None:
            children.insert(0, earlier)
            earlier = earlier.previous_sibling
        if later is not None:
            children.append(later)
            later = later.next_sibling
    if earlier is not None:
        children.insert(0, phrase.elision(phrase.start, earlier.end))
    if later is not None:
        last = phrase.last_child
        children += [phrase.elision(later.start, phrase.end)] * (later != last or last not in urgency)
        children += [last] if last is not None and last in urgency else []
    return children


def _keeping(phrase: SyntaxNode, children: list[SyntaxNode], kept: Sequence[SyntaxNode]) -> list[SyntaxNode]:
    shown: list[SyntaxNode] = []
    for child in children:
        if child in kept and child.kind is not ELIDED:
            shown.append(child)
        else:
            first = shown.pop() if shown and shown[-1].kind is ELIDED else child
            shown.append(phrase.elision(first.start, child.end))
    return shown
