"""One version of a document's names: where each is, and which declarations it leads to."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Generator, Iterator
from typing import Final

from gig_lsp.names.blocks import Block, Declared, Mention
from gig_lsp.names.collecting import Collector
from gig_lsp.names.notation import (
    AFTER,
    ASSIGNED,
    EXPORT,
    GLOBAL,
    IMPLICIT,
    IMPORT,
    MEMBERS,
    OUTER,
    OUTSIDE,
    SCOPE,
    SKIPPED,
    Usage,
)
from gig_lsp.names.rules import NameRules, rules_of
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.tree import Tree
from gig_lsp.tree.memos import Unchanged, unchanged

_LATEST: Final = "names"
_UNDER_WAY: Final = "names under way"


class Scope:
    """A scope's block, in its place."""

    __slots__ = ("around", "block", "start")

    def __init__(self, block: Block, start: int, around: Scope | None) -> None:
        self.block = block
        self.start = start
        self.around = around


class Occurrence:
    """A mention, in its place. `scope` is where it is declared, or looked up from."""

    __slots__ = ("end", "mention", "scope", "start")

    def __init__(self, mention: Mention, start: int, scope: Scope) -> None:
        self.mention = mention
        self.start = start
        self.end = start + mention.length
        self.scope = scope

    @property
    def is_member(self) -> bool:
        return self.mention.usage is Usage.MEMBER or self.mention.usage is Usage.MEMBER_DECLARATION

    @property
    def declares(self) -> bool:
        return self.mention.usage is Usage.DECLARATION or self.mention.usage is Usage.MEMBER_DECLARATION

    @property
    def declares_member(self) -> bool:
        return self.declares and (self.is_member or bool(self.scope.block.flags & MEMBERS))

    @property
    def kind(self) -> str:
        """Of a declaration."""
        return self.scope.block.kind_of(self.mention)

    @property
    def is_assignment(self) -> bool:
        """Of a declaration. If another comes before it, it only gives that a new value."""
        return bool(self.mention.flags & ASSIGNED) and self.mention.kind in ("variable", "property")

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def phrase(self) -> tuple[int, int]:
        """All of a declaration."""
        return self.start + self.mention.since, self.start + self.mention.until


class Binding:
    """One variable, function or the like: the declarations in one scope that count as one."""

    __slots__ = ("_declared", "scope")

    def __init__(self, scope: Scope, declared: list[Declared]) -> None:
        self.scope = scope
        self._declared = declared

    @property
    def start(self) -> int:
        """Of its first declaration. No other binding has the same."""
        return self.scope.start + self._declared[0][0]

    @property
    def first(self) -> Occurrence:
        return Occurrence(self._declared[0][1], self.start, self.scope)

    @property
    def kind(self) -> str:
        return self.scope.block.kind_of(self._declared[0][1])

    @property
    def declarations(self) -> list[Occurrence]:
        scope = self.scope
        return [Occurrence(mention, scope.start + offset, scope) for offset, mention in self._declared]

    @property
    def is_exported(self) -> bool:
        return (
            self.scope.around is None
            and self.kind != "parameter"
            and any(each[1].flags & EXPORT for each in self._declared)
        )

    @property
    def is_imported(self) -> bool:
        return bool(self._declared[0][1].flags & IMPORT)

    @property
    def is_member(self) -> bool:
        return bool(self.scope.block.flags & MEMBERS)


class Names:
    def __init__(self, rules: NameRules, root: Block, pieces: Piece, change: Unchanged, visits: int) -> None:
        self.rules = rules
        self.document = Scope(root, 0, None)
        self.pieces = pieces
        # Since the version before.
        self.change = change
        self.visits = visits
        # What other files see of it. Found on demand.
        self.exports: object = None

    def occurrences(self, start: int = 0, end: int = -1, key: str | None = None) -> list[Occurrence]:
        """Those that touch a range, in text order; with `key`, only those of one name."""
        end = self.document.block.width if end < 0 else end
        found: list[Occurrence] = []
        pending = [(self.document.block, 0, self.document)]
        while pending:
            block, base, scope = pending.pop()
            for mention in block.mentions:
                at = base + mention.start
                if at <= end and at + mention.length >= start and (key is None or mention.key == key):
                    is_outside = mention.flags & OUTSIDE
                    found.append(Occurrence(mention, at, (scope.around or scope) if is_outside else scope))
            starts = block.starts
            index = max(bisect_right(starts, start - base - 1) - 1, 0) if start > base else 0
            while index < len(starts) and base + starts[index] <= end:
                member, at = block.members[index], base + starts[index]
                if key is None or block is not self.document.block or key in member.mentioned():
                    pending.append((member, at, _entered(member, at, scope)))
                index += 1
        found.sort(key=_start_of)
        return found

    def at(self, offset: int) -> Occurrence | None:
        found = [each for each in self.occurrences(offset, offset) if each.mention.usage is not Usage.IGNORED]
        return found[-1] if found else None

    def binding(self, occurrence: Occurrence) -> Binding | None:
        """None for a member, and for a name that this document does not declare."""
        mention = occurrence.mention
        if mention.usage is Usage.USE:
            return self.look_up(mention.key, occurrence.scope, occurrence.start)
        if mention.usage is not Usage.DECLARATION:
            return None
        if mention.kind == "parameter" and occurrence.scope.around is None:
            return Binding(occurrence.scope, [(occurrence.start, mention)])
        declared = (occurrence.scope.block.table or {}).get(mention.key, [])
        if mention.flags & AFTER and not mention.flags & ASSIGNED:
            return Binding(occurrence.scope, [each for each in declared if each[1] is mention] or declared)
        at = occurrence.start if mention.flags & IMPLICIT else occurrence.start + mention.until
        return self.look_up(mention.key, occurrence.scope, at)

    def look_up(self, key: str, origin: Scope, offset: int) -> Binding | None:
        scope: Scope | None = origin
        later: Binding | None = None
        while scope is not None:
            table = scope.block.table
            is_skipped = scope is not origin and scope.block.flags & SKIPPED
            declared = None if table is None or is_skipped else table.get(key)
            if declared is None:
                scope = scope.around
                continue
            flags = 0
            for each in declared:
                flags |= each[1].flags
            if scope.around is not None and flags & (GLOBAL | OUTER):
                scope = self.document if flags & GLOBAL else scope.around
                continue
            visible = _visible(declared, offset - scope.start) if flags & AFTER else declared
            if visible:
                return Binding(scope, visible)
            later = later or Binding(scope, _visible(declared, scope.block.width + 1, first=True))
            scope = scope.around
        # A guess may be wrong about the order, and a function may well use what is declared below it.
        return later if self.rules.is_guessed else None

    def uses(self, binding: Binding, start: int = 0, end: int = -1) -> list[Occurrence]:
        """Its declarations too."""
        scope = binding.scope
        last = scope.start + scope.block.width
        found = self.occurrences(
            max(start, scope.start), last if end < 0 else min(end, last), binding.first.mention.key
        )
        return [each for each in found if (other := self.binding(each)) and other.start == binding.start]

    def members(self, key: str) -> list[Occurrence]:
        """The declarations that `a.b` may lead to."""
        root, found = self.document.block, []
        for index, block in enumerate(root.members):
            if key in block.declared():
                start = root.starts[index]
                within = self.occurrences(start, start + block.width - 1, key)
                found += [each for each in within if each.start >= start and each.declares_member]
        return found

    def scope_at(self, offset: int) -> Scope:
        """The innermost that has text on both sides of the offset."""
        scope, block, base = self.document, self.document.block, 0
        while (index := bisect_right(block.starts, offset - base - 1) - 1) >= 0:
            block, base = block.members[index], base + block.starts[index]
            if base + block.width <= offset:
                break
            scope = _entered(block, base, scope)
        return scope

    def visible(self, origin: Scope, offset: int, prefix: str = "") -> Iterator[Binding]:
        """What can be named at a place: the innermost scope's first, and each scope's nearest first."""
        seen: set[str] = set()
        scope: Scope | None = origin
        while scope is not None:
            table = scope.block.table or {}
            base = scope.start
            distances = [
                (abs(base + declared[0][0] - offset), key)
                for key, declared in table.items()
                if key.casefold().startswith(prefix)
            ]
            for _, key in sorted(distances):
                found = None if key in seen else self.look_up(key, origin, offset)
                if found is not None:
                    seen.add(key)
                    yield found
            scope = scope.around


def names_of(document: Document) -> Generator[None, None, Names | None]:
    """None if the language has no names. All who ask about one version share the work."""
    rules, memos = rules_of(document.grammar), document.memos
    if not rules.patterns:
        return None
    pieces = document.root
    while True:
        latest = memos.get(_LATEST)
        if isinstance(latest, Names) and latest.pieces is pieces:
            return latest
        under_way = memos.get(_UNDER_WAY)
        if not isinstance(under_way, _Update) or under_way.pieces is not pieces:
            under_way = _Update(document, rules, latest if isinstance(latest, Names) else None)
        # Should it fail, the next to ask begins again.
        memos.pop(_UNDER_WAY, None)
        try:
            next(under_way.work)
        except StopIteration as done:
            memos[_LATEST] = Names(rules, done.value, pieces, under_way.change, under_way.collector.visits)
        else:
            memos[_UNDER_WAY] = under_way
            yield None


class _Update:
    def __init__(self, document: Document, rules: NameRules, latest: Names | None) -> None:
        self.pieces = document.root
        self.change = unchanged(None if latest is None else latest.pieces, self.pieces)
        old = None if latest is None else latest.document.block
        self.collector = Collector(Tree(document), rules, old, self.change)
        self.work = self.collector.collect()


def _entered(block: Block, start: int, scope: Scope) -> Scope:
    if not block.flags & SCOPE:
        return scope
    return Scope(block, start, (scope.around or scope) if block.flags & OUTSIDE else scope)


def _visible(declared: list[Declared], offset: int, first: bool = False) -> list[Declared]:
    """Where order counts. Each declaration that is no assignment hides those before it."""
    shared = [each for each in declared if each[1].flags & (AFTER | ASSIGNED) != AFTER]
    own = [each for each in declared if each[1].flags & (AFTER | ASSIGNED) == AFTER]
    passed = [each for each in own if each[0] + each[1].until <= offset]
    if passed:
        return passed[:1] if first else passed[-1:]
    # An assignment declares only what nothing else does.
    shared = [each for each in shared if not (own and each[1].flags & IMPLICIT)]
    is_passed = any(not each[1].flags & AFTER or each[0] + each[1].until <= offset for each in shared)
    return shared if is_passed else []


def _start_of(occurrence: Occurrence) -> int:
    return occurrence.start
