"""The linear order of a skeleton: which dangling nodes can come next, and where a new lexeme may stand."""

from gig_lsp.graph.node import DANGLING, ELIDED, LEXEME, Node

Permutation = tuple[int, tuple[int, ...]]
"""A phrase, by its height above the preterminal, and the permutation that puts its members in text order."""


class WordOrder:
    """Which nodes of a tree have text below them, and which a dangling node."""

    def __init__(self, root: Node) -> None:
        self.nodes = list(root.preorder())
        self.read: set[Node] = set()
        self.incomplete: set[Node] = set()
        for node in reversed(self.nodes):
            if node.kind in (LEXEME, ELIDED) or not self.read.isdisjoint(node.children):
                self.read.add(node)
            if node.kind == DANGLING or not self.incomplete.isdisjoint(node.children):
                self.incomplete.add(node)

    def text(self) -> list[Node]:
        return [node for node in self.nodes if node.kind in (LEXEME, ELIDED)]

    def first_text(self, node: Node) -> Node | None:
        while node.kind not in (LEXEME, ELIDED):
            member = next((member for member in node.children if member in self.read), None)
            if member is None:
                return None
            node = member
        return node

    def successors(self) -> list[Node]:
        """The linear successors of the previous lexeme, which are all the dangling nodes."""
        return [node for node in self.nodes if node.kind == DANGLING]

    def immediate_successors(self, phrase: Node) -> list[Node]:
        """What can come next in `phrase` once its current member is complete, in the preferred order."""
        found: list[Node] = []
        pending = self._ready(phrase)[::-1]
        while pending:
            node = pending.pop()
            if node.kind == DANGLING:
                found.append(node)
            pending += self._ready(node)[::-1]
        return found

    def _ready(self, phrase: Node) -> list[Node]:
        waiting = [m for m in phrase.children if m in self.incomplete and m not in self.read]
        if phrase.order is None:
            return waiting[:1]
        functions = {member.function for member in waiting}
        blocked = {later for earlier, later in phrase.order if earlier in functions}
        return [member for member in waiting if member.function not in blocked]

    def permutations(self, preterminal: Node) -> list[Permutation] | None:
        """How free phrases must change for `preterminal` to follow all other text; None if they cannot."""
        permutations: list[Permutation] = []
        chosen = preterminal
        for height, phrase in enumerate(preterminal.ancestors(), 1):
            if phrase.order is not None:
                members = self._in_text_order(phrase, chosen)
                if not self._respects_order(phrase, members):
                    return None
                places = [phrase.children.index(member) - len(members) for member in members]
                while places and places[0] == -len(places):
                    del places[0]
                if places:
                    permutations.append((height, tuple(places)))
            chosen = phrase
        return permutations

    def _in_text_order(self, phrase: Node, chosen: Node) -> list[Node]:
        at = phrase.children.index(chosen)
        done = [
            member
            for place, member in enumerate(phrase.children)
            if place != at and (member in self.read or (place < at and member not in self.incomplete))
        ]
        return [*done, chosen, *(m for m in phrase.children if m is not chosen and m not in done)]

    def _respects_order(self, phrase: Node, members: list[Node]) -> bool:
        read: set[str | None] = set()
        for member in members:
            if member in self.read or member in self.incomplete:
                if any((member.function, other) in (phrase.order or ()) for other in read):
                    return False
                if member in self.read:
                    read.add(member.function)
        return True


def continues(root: Node, text: list[Node]) -> bool:
    """Whether the tree spells just `text`, in order, before any of its dangling nodes."""
    leaves = [node for node in root.preorder() if node.kind in (LEXEME, ELIDED, DANGLING)]
    return leaves[: len(text)] == text
