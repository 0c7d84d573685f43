"""Builds a document's blocks from its tree, keeping those of the last version that no edit has touched."""

from __future__ import annotations

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Generator
from typing import Final

from gig_lsp.graph.interpolation import READ
from gig_lsp.graph.node import LEXEME, PHRASE, SKIPPED
from gig_lsp.names.blocks import Block, Meaning, Mention
from gig_lsp.names.notation import (
    ASSIGNED,
    EXPORT,
    IMPORT,
    MEMBERS,
    OUTSIDE,
    SCOPE,
    SCOPE_FLAGS,
    Capture,
    Usage,
)
from gig_lsp.names.rules import Captured, NameRules
from gig_lsp.profile.marks import QUOTES
from gig_lsp.tree import SyntaxNode, Tree
from gig_lsp.tree.memos import Unchanged

ANY_NAME: Final = "*"
"""What an import declares when it does not list its names."""

_LONG: Final = 600
"""In characters. The members of a shorter phrase are quicker to visit again than to keep."""
_MANY: Final = 48
"""Members. Past this many, the changed ones are found from the edit and not by listing all."""
_LONGEST_NAME: Final = 400
_VISITS_PER_PAUSE: Final = 256
_PLAIN_USE: Final = Meaning(Usage.USE, "", 0, 0, 0)


class _Open:
    """A phrase whose children are being visited."""

    __slots__ = (
        "at",
        "base",
        "block",
        "captured",
        "children",
        "is_long",
        "is_name",
        "meaning",
        "old",
        "old_base",
        "owns",
        "rest",
        "takes_body",
    )

    def __init__(self, block: Block, base: int, meaning: Meaning) -> None:
        self.block = block
        self.base = base
        self.meaning = meaning
        self.children: list[SyntaxNode] = []
        self.at = 0
        self.captured: Captured | None = None
        self.owns = self.is_long = self.is_name = self.takes_body = False
        # Its block in the last version, and the first of that block's members to follow the new ones.
        self.old: Block | None = None
        self.old_base = 0
        self.rest = -1


class Collector:
    def __init__(self, tree: Tree, rules: NameRules, old: Block | None, unchanged: Unchanged) -> None:
        self.visits = 0
        self._tree = tree
        self._rules = rules
        # A later lexeme may rearrange a whole sentence.
        self._old = None if tree.grammar.whole_sentences else old
        self._head = unchanged.head
        self._tail = unchanged.tail
        self._growth = unchanged.growth

    def collect(self) -> Generator[None, None, Block]:
        root = self._tree.root
        document = Block(root.label, self._tree.length, -1)
        top = _Open(document, 0, _PLAIN_USE)
        top.owns, top.is_long, top.old = True, True, self._old
        self._apply_rules(root, top, None)
        document.flags = SCOPE
        self._list(root, top)
        stack = [top]
        while stack:
            phrase = stack[-1]
            if phrase.at == len(phrase.children):
                stack.pop()
                if phrase.owns:
                    self._close(phrase, not stack)
                continue
            inner = self._visit(phrase)
            if inner is not None:
                stack.append(inner)
            self.visits += 1
            if self.visits % _VISITS_PER_PAUSE == 0:
                yield None
        return document

    def _visit(self, phrase: _Open) -> _Open | None:
        """Takes the phrase's next child. One that has children to visit is returned."""
        node = phrase.children[phrase.at]
        captured = None if phrase.captured is None else phrase.captured.below.get(phrase.at)
        phrase.at += 1
        if node.kind is LEXEME:
            if captured is not None or phrase.is_name or self._rules.is_name[node.terminal]:
                self._mention(node, phrase, captured)
            return None
        if node.kind is not PHRASE:
            if node.kind is SKIPPED and node.end - node.start <= _LONGEST_NAME:
                self._skipped(node, phrase)
            return None
        if captured is not None and self._is_quoted_name(node, captured):
            self._mention(node, phrase, captured)
            return None
        if not phrase.is_long and self._is_bare_name(node, captured):
            meaning = phrase.meaning
            for capture, owner in [] if captured is None else captured.captures:
                meaning = _with(meaning, capture, owner)
            self._add(self._tree.text.slice(node.start, node.end), node.start, node.end, meaning, phrase)
            return None
        inner = _Open(phrase.block, phrase.base, phrase.meaning)
        inherited = _passed_on(phrase) if captured is None else -1
        if phrase.is_long:
            if self._find_old(node, phrase, inner, inherited):
                return None
            inner.is_long = node.end - node.start > _LONG
        flags = self._apply_rules(node, inner, captured)
        if flags == SCOPE and phrase.takes_body and inner.captured is None:
            flags = 0  # the body of a class is the class's own scope
        if flags or phrase.is_long:
            inner.block, inner.base = Block(node.label, node.end - node.start, inherited), node.start
            inner.owns = True
            inner.is_long = inner.block.width > _LONG
            phrase.block.members.append(inner.block)
            phrase.block.starts.append(node.start - phrase.base)
        if flags:
            inner.block.flags = flags | inner.meaning.flags & OUTSIDE
            inner.takes_body = bool(flags & MEMBERS)
            exported = inner.meaning.flags & EXPORT
            inner.meaning = Meaning(Usage.USE, "", exported, 0, 0) if exported else _PLAIN_USE
        self._list(node, inner)
        return inner

    def _is_bare_name(self, node: SyntaxNode, captured: Captured | None) -> bool:
        """Such phrases are many, and listing a phrase's children is what takes time."""
        applying = self._rules.applying(node.label)
        if not applying.is_name or applying.patterns or not self._tree.is_cfg:
            return False
        if captured is not None and (
            captured.below or any(each.flags & SCOPE for each, _ in captured.captures)
        ):
            return False
        first, last = node.first_step, node.last_step
        if first is None or last is None or first.index != last.index or last.interpolation.kind is not READ:
            return False
        return self._rules.is_name[last.interpolation.terminal] and 0 < last.end - last.start <= _LONGEST_NAME

    def _is_quoted_name(self, node: SyntaxNode, captured: Captured) -> bool:
        """Where quotes are lexemes of their own, a string that declares a name is a phrase."""
        if not any(capture.usage is Usage.DECLARATION for capture, _ in captured.captures):
            return False
        first, last = node.first_step, node.last_step
        if first is None or last is None or last.index - first.index != 2:
            return False
        return (first.interpolation.terminal, last.interpolation.terminal) in self._rules.quote_pairs

    def _apply_rules(self, node: SyntaxNode, phrase: _Open, captured: Captured | None) -> int:
        """Returns the flags of the scope that it is, if it is one."""
        applying = self._rules.applying(node.label)
        phrase.is_name = applying.is_name
        if applying.patterns:
            captured = captured or Captured()
            if applying.looks_at_children:
                phrase.children = node.children
            self._rules.capture(node, phrase.children, captured)
        flags = 0
        if captured is not None:
            phrase.captured = captured if captured.below else None
            for capture, owner in captured.captures:
                phrase.meaning = _with(phrase.meaning, capture, owner)
                flags |= capture.flags & SCOPE_FLAGS
        return flags

    def _mention(self, lexeme: SyntaxNode, phrase: _Open, captured: Captured | None) -> None:
        meaning = phrase.meaning
        is_word = lexeme.kind is LEXEME and self._rules.is_name[lexeme.terminal]
        is_name = is_word or phrase.is_name
        if captured is not None:
            for capture, owner in captured.captures:
                meaning = _with(meaning, capture, owner)
                is_name = is_name or capture.usage is not None or bool(capture.space)
        start, end = lexeme.start, lexeme.end
        if not is_name or not 0 < end - start <= _LONGEST_NAME:
            return
        text = self._tree.text.slice(start, end)
        if len(text) > 2 and text[0] == text[-1] and text[0] in QUOTES:
            text, start = text[1:-1], start + 1
        if not is_word and not any(char.isalnum() for char in text):
            if not meaning.flags & IMPORT:
                return
            text = ANY_NAME
        self._add(text, start, end, meaning, phrase)

    def _skipped(self, node: SyntaxNode, phrase: _Open) -> None:
        """A mistake nearby must not hide a name from a renaming."""
        text = self._tree.text.slice(node.start, node.end)
        if self._rules.spells_name(text):
            self._add(text, node.start, node.end, _PLAIN_USE, phrase)

    def _add(self, text: str, start: int, end: int, meaning: Meaning, phrase: _Open) -> None:
        block, base = phrase.block, phrase.base
        if phrase.is_long:
            block, base = Block((), len(text), -1), start
            phrase.block.members.append(block)
            phrase.block.starts.append(start - phrase.base)
        mention = Mention(sys.intern(self._rules.key(text, meaning.space)), start, len(text), meaning, base)
        mention.is_called = meaning.usage is Usage.MEMBER and self._tree.text.slice(end, end + 1) == "("
        block.mentions.append(mention)

    def _find_old(self, node: SyntaxNode, phrase: _Open, inner: _Open, inherited: int) -> bool:
        """Finds a member's block in the last version. True if that is still right, and has been taken."""
        old = phrase.old
        if old is None:
            return False
        is_after = node.start > self._tail
        start = node.start - self._growth if is_after else node.start
        index = bisect_left(old.starts, start - phrase.old_base)
        if not is_after and node.start >= self._head and node.end > self._tail:
            # It begins in what has changed, so only its end tells which it was.
            index = bisect_left(old.starts, node.end - self._growth - phrase.old_base) - 1
            start = phrase.old_base + old.starts[index] if index >= 0 else -1
        if not 0 <= index < len(old.starts) or old.starts[index] != start - phrase.old_base:
            return False
        block = old.members[index]
        is_alike = block.label == node.label and block.inherited == inherited >= 0
        if is_alike and block.width == node.end - node.start and (is_after or node.end < self._head):
            phrase.block.members.append(block)
            phrase.block.starts.append(node.start - phrase.base)
            return True
        if block.label == node.label:
            inner.old, inner.old_base = block, start
        return False

    def _list(self, node: SyntaxNode, phrase: _Open) -> None:
        """Finds the children to visit: all, or in a long list only those that may have changed."""
        old = phrase.old
        if phrase.children:
            return
        if phrase.is_long and phrase.captured is None:
            phrase.block.passes_on = _passed_on(phrase)
        is_list = old is not None and old.passes_on == phrase.block.passes_on >= 0 and phrase.is_long
        if old is None or not is_list or len(old.members) < _MANY or phrase.base != phrase.old_base:
            phrase.children = node.children
            return
        kept = max(bisect_right(old.starts, self._head - phrase.base - 1) - 1, 0)
        child = self._child_at(node, phrase.base + old.starts[kept]) if kept else None
        if child is not None:
            kept = bisect_left(old.starts, child.start - phrase.base)
        if child is None or kept == len(old.starts) or old.starts[kept] != child.start - phrase.base:
            kept, child = 0, node.first_child
        phrase.block.members, phrase.block.starts = old.members[:kept], old.starts[:kept]
        ends_alike = phrase.block.width - self._growth == old.width
        while child is not None:
            if ends_alike and child.kind is PHRASE and child.start > self._tail:
                start = child.start - self._growth - phrase.base
                index = bisect_left(old.starts, start)
                if index < len(old.starts) and old.starts[index] == start:
                    block = old.members[index]
                    if block.label == child.label and block.width == child.end - child.start:
                        phrase.rest = index
                        return
            phrase.children.append(child)
            child = child.next_sibling

    def _child_at(self, phrase: SyntaxNode, offset: int) -> SyntaxNode | None:
        node = self._tree.lexeme_near(offset)
        while node is not None and node.parent != phrase:
            node = node.parent
        return node

    def _close(self, phrase: _Open, is_document: bool) -> None:
        block, old = phrase.block, phrase.old
        if old is not None and phrase.rest >= 0:
            block.members += old.members[phrase.rest :]
            block.starts += [start + self._growth for start in old.starts[phrase.rest :]]
        block.close(is_document)


def _passed_on(phrase: _Open) -> int:
    """The flags that its children are given, if those are all that they are given. Or else -1."""
    meaning = phrase.meaning
    if meaning.usage is not Usage.USE or meaning.space:
        return -1
    return meaning.flags | (MEMBERS if phrase.takes_body else 0)


def _with(meaning: Meaning, capture: Capture, owner: SyntaxNode) -> Meaning:
    changed = _with_usage(meaning, capture, owner)
    changed.space = capture.space or (meaning.space if capture.usage is None else "")
    return changed


def _with_usage(meaning: Meaning, capture: Capture, owner: SyntaxNode) -> Meaning:
    flags, usage = capture.flags & ~SCOPE_FLAGS, capture.usage
    if usage is None:
        return Meaning(meaning.usage, meaning.kind, meaning.flags | flags, meaning.since, meaning.until)
    if usage is Usage.DECLARATION:
        return Meaning(usage, capture.kind, meaning.flags & EXPORT | flags, owner.start, owner.end)
    if usage is Usage.MEMBER and flags & ASSIGNED:
        return Meaning(Usage.MEMBER_DECLARATION, "property", flags, owner.start, owner.end)
    if usage is Usage.MEMBER and meaning.usage is Usage.DECLARATION:
        if meaning.flags & IMPORT:  # a member of the file that it comes from
            return Meaning(usage, "", IMPORT, meaning.since, meaning.until)
        return Meaning(
            Usage.MEMBER_DECLARATION,
            "property",
            flags | meaning.flags & ASSIGNED,
            meaning.since,
            meaning.until,
        )
    # A use is looked up from where the phrase around it is, unless that was a declaration's own affair.
    kept = EXPORT if meaning.usage is Usage.DECLARATION else EXPORT | OUTSIDE
    return Meaning(usage, "", meaning.flags & kept | flags, 0, 0)
