"""A language's name rules, written or guessed, and what they capture in a phrase."""

from __future__ import annotations

from typing import Final

from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.grammar.model import Grammar, NameSettings
from gig_lsp.graph.node import LEXEME, PHRASE, SKIPPED, Label
from gig_lsp.names.bundled import bundled_rules
from gig_lsp.names.notation import AFTER, EXPORT, IMPORT, Capture, Pattern, read_patterns
from gig_lsp.profile import Role, profile_of
from gig_lsp.tree import SyntaxNode

_LONGEST_TEXT: Final = 40
_SPACE: Final = "\0"


class Captured:
    """What rules say of one node, each with the phrase that its rule matched, and of the nodes below."""

    __slots__ = ("below", "captures")

    def __init__(self) -> None:
        self.captures: list[tuple[Capture, SyntaxNode]] = []
        # By the place of the child.
        self.below: dict[int, Captured] = {}

    def child(self, place: int) -> Captured:
        if place not in self.below:
            self.below[place] = Captured()
        return self.below[place]


class NameRules:
    def __init__(self, grammar: Grammar) -> None:
        profile = profile_of(grammar)
        settings = grammar.overrides.names or NameSettings()
        written = bundled_rules(grammar) if settings.rules is None else settings.rules
        self.is_guessed = written is None
        self.patterns = read_patterns(profile.name_rules if written is None else written)
        self.ignore_case = profile.ignores_case if settings.ignore_case is None else settings.ignore_case
        self.builtins = frozenset([self.key(name) for name in settings.builtins])
        self.reports = settings.report
        flags = [part.capture.flags for each in self.patterns for part in each.parts() if part.capture]
        # Then a file sees only what it imports of the others.
        self.has_imports = any(each & IMPORT for each in flags)
        self.has_exports = any(each & EXPORT for each in flags)
        self.has_order = any(each & AFTER for each in flags)
        self.is_name = [role is Role.NAME for role in profile.roles]
        self._profile = profile
        self._name_patterns = [
            each.pattern for each in grammar.terminals if each.pattern and self.is_name[each.id]
        ]
        self.quote_pairs = profile.quote_pairs
        self._is_fixed = [role in (Role.KEYWORD, Role.MARK) for role in profile.roles]
        self._is_layout = [role in (Role.LAYOUT, Role.COMMENT) for role in profile.roles]
        self._name_labels = profile.name_labels
        self._labels: dict[Label, _Applying] = {}

    def key(self, name: str, space: str = "") -> str:
        """The same for all spellings of one name in one space."""
        folded = name.casefold() if self.ignore_case else name
        return folded + _SPACE + space if space else folded

    def spells_name(self, text: str) -> bool:
        is_listed = self._profile.spelt(text)
        return not is_listed and any(pattern.fullmatch(text) for pattern in self._name_patterns)

    def applying(self, label: Label) -> _Applying:
        found = self._labels.get(label)
        if found is None:
            found = self._labels[label] = _Applying(label, self.patterns, self._name_labels)
        return found

    def capture(self, node: SyntaxNode, children: list[SyntaxNode], into: Captured) -> None:
        for pattern in self.applying(node.label).patterns:
            if self._fits(pattern, node, children):
                self._note(pattern, node, children, into, node)

    def _fits(self, pattern: Pattern, node: SyntaxNode, children: list[SyntaxNode] | None) -> bool:
        if pattern.function and pattern.function != node.function:
            return False
        if pattern.alternatives:
            return any(self._fits(each, node, children) for each in pattern.alternatives)
        if pattern.text is not None:
            return self._is_spelt(node, pattern.text)
        if pattern.label:
            if pattern.label not in self.applying(node.label).atoms:
                return False
        elif pattern.is_named and node.kind is not PHRASE and node.terminal >= 0:
            return not self._is_fixed[node.terminal] and not pattern.children
        if not pattern.children or self._fits_chain(pattern, node):
            return True
        return bool(self._places(pattern, node.children if children is None else children))

    def _fits_chain(self, pattern: Pattern, node: SyntaxNode) -> bool:
        """A phrase and its only child are one node, with both labels."""
        inner = pattern.children[0]
        if len(pattern.children) > 1 or len(node.label) < 2 or inner.label in ("", pattern.label):
            return False
        return self._fits(inner, node, None)

    def _is_spelt(self, node: SyntaxNode, text: str) -> bool:
        if node.kind is PHRASE:
            first, last = node.first_step, node.last_step
            if first is None or last is None or first.index != last.index:
                return False
        elif node.kind is not LEXEME:
            return node.terminal >= 0 and node.tree.grammar.terminals[node.terminal].spelling == text
        if not len(text) <= node.end - node.start <= len(text) + _LONGEST_TEXT:
            return False
        return self.key(node.tree.text.slice(node.start, node.end).strip()) == self.key(text)

    def _places(self, pattern: Pattern, children: list[SyntaxNode]) -> list[list[int]]:
        """For each child pattern, the children that it takes in some whole match. Empty if there is none."""
        seen = [
            at
            for at, child in enumerate(children)
            if child.kind is PHRASE
            or (child.kind is not SKIPPED and (child.terminal < 0 or not self._is_layout[child.terminal]))
        ]
        rows: list[list[int]] = []
        before = [-1]
        for inner in pattern.children:
            reachable = (
                [at + 1 for at in before] if inner.is_adjacent else list(range(before[0] + 1, len(seen)))
            )
            before = [
                at for at in reachable if at < len(seen) and self._fits(inner, children[seen[at]], None)
            ]
            if not before:
                return []
            rows.append(before)
        if pattern.ends_at_last:
            if before[-1] != len(seen) - 1:
                return []
            rows[-1] = before[-1:]
        for index in range(len(rows) - 1, 0, -1):
            after = rows[index]
            if pattern.children[index].is_adjacent:
                rows[index - 1] = [at - 1 for at in after]
            else:
                rows[index - 1] = [at for at in rows[index - 1] if at < after[-1]]
        return [[seen[at] for at in row] for row in rows]

    def _note(
        self,
        pattern: Pattern,
        node: SyntaxNode,
        children: list[SyntaxNode] | None,
        into: Captured,
        phrase: SyntaxNode,
    ) -> None:
        if pattern.capture is not None:
            into.captures.append((pattern.capture, phrase))
        for each in pattern.alternatives:
            if (each.children or each.capture) and self._fits(each, node, children):
                self._note(each, node, children, into, phrase)
        if not pattern.children:
            return
        if self._fits_chain(pattern, node):
            self._note(pattern.children[0], node, children, into, phrase)
            return
        own = node.children if children is None else children
        for index, row in enumerate(self._places(pattern, own)):
            inner = pattern.children[index]
            if inner.capture is not None or inner.children or inner.alternatives:
                for at in row:
                    self._note(inner, own[at], None, into.child(at), phrase)


class _Applying:
    """What a node's label decides."""

    def __init__(self, label: Label, patterns: list[Pattern], name_labels: frozenset[str]) -> None:
        self.atoms = frozenset([*label, *[own_name(atom) for atom in label]])
        self.patterns = [
            pattern
            for pattern in patterns
            if any(each.label in self.atoms for each in pattern.alternatives or [pattern])
        ]
        self.looks_at_children = any(part.children for pattern in self.patterns for part in pattern.parts())
        # Its lexeme is a name even if it is spelt as a keyword.
        self.is_name = not name_labels.isdisjoint(label)


def space_of(key: str) -> str:
    return key.partition(_SPACE)[2]


def name_of(key: str) -> str:
    return key.partition(_SPACE)[0]


def rules_of(grammar: Grammar) -> NameRules:
    return grammar.table(NameRules)
