"""A document's names as a tree of blocks. A block knows nothing of its place, so versions share most."""

from __future__ import annotations

from typing import Final

from gig_lsp.graph.node import Label
from gig_lsp.names.notation import GLOBAL, IMPLICIT, MEMBERS, OUTSIDE, SCOPE, Usage

IN_MEMBERS: Final = {"function": "method", "variable": "property"}


class Meaning:
    """What the names in a phrase are, unless a rule says otherwise further down."""

    __slots__ = ("flags", "kind", "since", "space", "until", "usage")

    def __init__(self, usage: Usage, kind: str, flags: int, since: int, until: int) -> None:
        self.usage = usage
        self.kind = kind
        self.flags = flags
        # Of a declaration or an import: where the phrase that its rule matched lies in the document.
        self.since = since
        self.until = until
        self.space = ""


class Mention:
    """A name. `start` counts from its block's start, and `since` and `until` from its own."""

    __slots__ = ("flags", "is_called", "key", "kind", "length", "since", "start", "until", "usage")

    def __init__(self, key: str, start: int, length: int, meaning: Meaning, base: int) -> None:
        self.key = key
        self.start = start - base
        self.length = length
        self.is_called = False
        self.usage = meaning.usage
        self.kind = meaning.kind
        self.flags = meaning.flags
        self.since = meaning.since - start if meaning.until else 0
        self.until = meaning.until - start if meaning.until else 0


Declared = tuple[int, Mention]
"""A declaration, and its offset from the start of the block that lists it."""


class Block:
    """A scope, or a member of a long phrase. It does not change once it is closed."""

    __slots__ = (
        "_declared",
        "_mentioned",
        "flags",
        "inherited",
        "label",
        "loose",
        "members",
        "mentions",
        "passes_on",
        "raised",
        "starts",
        "table",
        "width",
    )

    def __init__(self, label: Label, width: int, inherited: int) -> None:
        self.label = label
        self.width = width
        # The flags that it was given from above, if those were all that it was given. Or else -1.
        self.inherited = inherited
        # The same, of what it gives to every one of its members.
        self.passes_on = -1
        self.flags = 0
        self.mentions: list[Mention] = []
        self.members: list[Block] = []
        self.starts: list[int] = []
        self.table: dict[str, list[Declared]] | None = None
        # The declarations in it that belong to a scope around it.
        self.raised: list[Declared] | None = None
        # Of a member of the document: what only the document's own scope can settle. Found on demand.
        self.loose: object = None
        self._mentioned: set[str] | None = None
        self._declared: set[str] | None = None

    def mentioned(self) -> set[str]:
        """The keys of all the names in it, so that a search for one can pass it by."""
        if self._mentioned is None:
            self._mentioned = {each.key for each in self._all_mentions()}
        return self._mentioned

    def declared(self) -> set[str]:
        if self._declared is None:
            self._declared = {each.key for each in self._all_mentions() if each.kind}
        return self._declared

    def _all_mentions(self) -> list[Mention]:
        found: list[Mention] = []
        pending = [self]
        while pending:
            block = pending.pop()
            pending += block.members
            found += block.mentions
        return found

    def close(self, is_document: bool) -> None:
        """A scope gathers the declarations that belong to it."""
        if not self.flags & SCOPE:
            return
        table: dict[str, list[Declared]] = {}
        raised: list[Declared] = []
        unordered: set[str] = set()
        for offset, mention, is_inner in self._declarations():
            flags = mention.flags
            if is_document:
                if mention.kind == "parameter":
                    continue  # of a prototype, which has no scope of its own
            elif flags & (IMPLICIT | GLOBAL) or (flags & OUTSIDE and not is_inner):
                raised.append((offset, mention))
                if flags & IMPLICIT or (flags & GLOBAL if is_inner else flags & OUTSIDE):
                    continue
            declared = table.get(mention.key)
            if declared is None:
                table[mention.key] = [(offset, mention)]
                continue
            if offset < declared[-1][0] or declared[-1][1].flags & (IMPLICIT | GLOBAL):
                unordered.add(mention.key)
            declared.append((offset, mention))
        for key in unordered:
            table[key].sort(key=_precedence)
        # An assignment declares nothing where the scope declares that name itself.
        raised = [each for each in raised if not (each[1].flags & IMPLICIT and each[1].key in table)]
        self.table, self.raised = table, raised or None

    def _declarations(self) -> list[tuple[int, Mention, bool]]:
        """Those that reach its level, each with whether an inner scope has handed it on."""
        found: list[tuple[int, Mention, bool]] = []
        blocks, bases = [self], [0]
        while blocks:
            block, base = blocks.pop(), bases.pop()
            if block is not self and block.flags & SCOPE:
                if block.raised is not None:
                    for offset, mention in block.raised:
                        found.append((base + offset, mention, True))
                continue
            for mention in block.mentions:
                if mention.usage is Usage.DECLARATION:
                    found.append((base + mention.start, mention, False))
            for index in range(len(block.members) - 1, -1, -1):
                blocks.append(block.members[index])
                bases.append(base + block.starts[index])
        return found

    def kind_of(self, mention: Mention) -> str:
        """Of a declaration in this scope."""
        return IN_MEMBERS.get(mention.kind, mention.kind) if self.flags & MEMBERS else mention.kind


def _precedence(declared: Declared) -> tuple[bool, int]:
    return bool(declared[1].flags & (IMPLICIT | GLOBAL)), declared[0]
