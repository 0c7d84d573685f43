"""Which nodes of a tree are shown, and which of them share a row."""

import heapq
from collections.abc import Sequence
from itertools import count

from gig_lsp.graph.node import DANGLING, ELIDED, HEAD, PHRASE, SKIPPED, Node

MOST_SIBLINGS = 9
"""A long list must leave room for the inside of the item at the cursor."""


class View:
    """A tree from `root` down, in which an ELIDED node stands for each run of nodes left out."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.cut: dict[Node, list[Node]] = {}

    def children(self, node: Node) -> list[Node]:
        return self.cut.get(node, node.children)

    def row(self, node: Node) -> list[Node]:
        """A node and the chain of only children below it."""
        chain = [node]
        while len(children := self.children(chain[-1])) == 1 and children[0].function in (None, HEAD):
            chain.append(children[0])
        return chain

    def preorder(self) -> list[Node]:
        nodes = []
        pending = [self.root]
        while pending:
            nodes.append(pending.pop())
            pending.extend(reversed(self.children(nodes[-1])))
        return nodes


def pruned(root: Node, focus: Node | None, rows: int, siblings: int = MOST_SIBLINGS) -> View:
    """At most `rows` rows, spent first on `focus`, then on errors and coreference, then on what is near."""
    view = View(root)
    at = root.start if focus is None else focus.start
    urgency: dict[Node, int] = {}
    for node in root.preorder():
        if node.kind in (DANGLING, SKIPPED) or node.links:
            _mark(urgency, node, 1)
    if focus is not None:
        _mark(urgency, focus, 2)

    def distance(node: Node) -> int:
        return max(node.start - at, at - node.end, 0)

    tie = count()
    queue = [(0, 0, 0, next(tie), root)]
    spare = rows - 1
    while queue:
        _, depth, _, _, top = heapq.heappop(queue)
        node = view.row(top)[-1]
        if not node.children:
            continue
        ranked = sorted(node.children, key=lambda child: (-urgency.get(child, 0), distance(child)))
        shown = node.children
        if len(shown) > min(spare, siblings):
            room = min(spare, siblings)
            keep = room - 1
            while keep > 0 and len(shown := _keeping(node.children, ranked[:keep])) > room:
                keep -= 1
            if keep <= 0 or (len(node.children) <= siblings and node not in urgency):
                view.cut[node] = [Node(ELIDED, start=node.start, end=node.end)]
                continue
            view.cut[node] = shown
        spare -= len(shown)
        for child in shown:
            if child.kind == PHRASE:
                heapq.heappush(queue, (-urgency.get(child, 0), depth + 1, distance(child), next(tie), child))
    return view


def _mark(urgency: dict[Node, int], node: Node | None, level: int) -> None:
    while node is not None and urgency.get(node, 0) < level:
        urgency[node] = level
        node = node.parent


def _keeping(children: list[Node], kept: Sequence[Node]) -> list[Node]:
    keep = set(kept)
    shown: list[Node] = []
    run: Node | None = None
    for child in children:
        if child in keep and child.kind != ELIDED:
            shown.append(child)
            run = None
        elif run is None:
            run = Node(ELIDED, start=child.start, end=child.end)
            shown.append(run)
        else:
            run.end = child.end
    return shown
