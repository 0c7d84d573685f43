"""Whole-document results, kept on the pieces that they were worked out from.

A piece outlives an edit only if its text is unchanged. So whatever depends on nothing outside a piece stays
right for as long as the piece lasts, and an edit costs only the pieces that it makes.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from typing import Final, Generic, NamedTuple, TypeVar, cast

from gig_lsp.parsing.steps.piece import Piece
from gig_lsp.parsing.steps.walking import Spot, top
from gig_lsp.tree.syntax import SyntaxNode, Tree

T = TypeVar("T")

_LARGE_PHRASE: Final = 96
"""In steps. The members of a smaller phrase are quicker to visit again than to remember one by one."""
_VISITS_PER_PAUSE: Final = 64


def summed(
    tree: Tree, key: str, of_leaf: Callable[[Piece, int], T], of_branch: Callable[[list[T]], T]
) -> Generator[None, None, T]:
    """A sum over all the steps. `of_leaf` is given a run of them, and the offset that it begins at."""
    root = tree.document.root
    pending = [top(root)]
    while pending:
        spot = pending[-1]
        piece = spot.piece
        if key in _memos(piece):
            pending.pop()
        elif not piece.children:
            _memos(piece)[key] = of_leaf(piece, spot.offset)
            yield None
        elif waiting := [child for child in spot.children() if key not in _memos(child.piece)]:
            pending += waiting
        else:
            _memos(piece)[key] = of_branch([cast(T, _memos(child)[key]) for child in piece.children])
    return cast(T, _memos(root)[key])


def forget(tree: Tree, key: str, spans: list[tuple[int, int]]) -> None:
    """Drops a sum where it has come to depend on something new."""
    for start, end in spans:
        pending = [top(tree.document.root)]
        while pending:
            spot = pending.pop()
            if spot.offset < end and start < spot.offset + spot.piece.width:
                _memos(spot.piece).pop(key, None)
                pending += spot.children()


class Unchanged(NamedTuple):
    """Two versions have the same steps and text before `head`, and in the newer one after `tail`."""

    head: int
    tail: int
    growth: int


def unchanged(old: Piece | None, new: Piece) -> Unchanged:
    if old is None:
        return Unchanged(0, new.width, new.width)
    head, last_run = _shared(old, new, False)
    tail = min(_shared(old, new, True)[0], old.width - head, new.width - head)
    # The step after a phrase is what closes it, so the last run does not count.
    return Unchanged(head - last_run, new.width - tail, new.width - old.width)


def _shared(old: Piece, new: Piece, from_end: bool) -> tuple[int, int]:
    """The width of the pieces that both begin, or end, with, and that of the last run of steps in them."""
    olds, news = [old], [new]
    width = 0
    last: Piece | None = None
    while olds and news:
        if olds[-1] is news[-1]:
            last = olds.pop()
            width += news.pop().width
            continue
        is_old_larger = olds[-1].count >= news[-1].count
        side = olds if olds[-1].children and (is_old_larger or not news[-1].children) else news
        if not side[-1].children:
            break
        children = list(side.pop().children)
        side.extend(children if from_end else children[::-1])
    while last is not None and last.children:
        last = last.children[-1]
    return width, 0 if last is None else last.width


def runs_of_steps(tree: Tree, start: int, end: int) -> Iterator[tuple[Piece, int]]:
    """Those that touch a range, each with the offset that it begins at."""
    pending = [top(tree.document.root)]
    while pending:
        spot = pending.pop()
        if spot.offset <= end and start <= spot.offset + spot.piece.width:
            pending.extend(reversed(spot.children()))
            if not spot.piece.children:
                yield spot.piece, spot.offset


class Findings(Generic[T]):
    """What was found in one phrase. Offsets in it count from the end of the phrase's last step."""

    __slots__ = ("count", "inner", "own", "reads_from")

    def __init__(self) -> None:
        self.own: list[T] = []
        # Those of its members, each with the offset that it counts from.
        self.inner: list[tuple[int, Findings[T]]] = []
        self.count = 0
        # The first offset that they depend on, which may lie before the phrase.
        self.reads_from = 0


class Visit(Generic[T]):
    """A phrase that is being looked at. `context` is all that the visitor needs to know of its ancestors."""

    __slots__ = ("base", "context", "findings", "is_large", "node")

    def __init__(self, node: SyntaxNode, context: int) -> None:
        self.node = node
        self.context = context
        self.findings: Findings[T] = Findings()
        first, last = node.first_step, node.last_step
        self.base = 0 if last is None else last.end
        self.is_large = first is not None and last is not None and last.index - first.index > _LARGE_PHRASE
        self.reads(0 if first is None or node.is_root else first.start)

    def reads(self, offset: int) -> None:
        self.findings.reads_from = min(self.findings.reads_from, offset - self.base)

    def add(self, base: int, findings: Findings[T]) -> None:
        self.reads(base + findings.reads_from)
        if findings.count:
            self.findings.inner.append((base - self.base, findings))
            self.findings.count += findings.count


Members = Iterator[tuple[SyntaxNode, int] | None]
"""The members to visit, each with its context. None is only a chance to pause."""


def gathered(
    tree: Tree, key: str, visitor: Callable[[Visit[T]], Members], most: int
) -> Generator[None, None, tuple[int, Findings[T]]]:
    """What a visitor finds from the root down, in text order, and the offset that it counts from.

    A visitor adds to `findings.own`, and says with `reads` if it looks at text before its phrase. The visit
    ends early once `most` things are found.
    """
    root = tree.root
    known: Findings[T] | None = _recall(root, key, 0)
    visits: list[Visit[T]] = [Visit(root, 0)]
    if known is not None:
        return visits[0].base, known
    members = [visitor(visits[0])]
    found = turns = 0
    while True:
        visit = visits[-1]
        turns += 1
        if turns % _VISITS_PER_PAUSE == 0:
            yield None
        member = next(members[-1], _DONE) if found < most else _DONE
        if isinstance(member, tuple):
            node, context = member
            known = _recall(node, key, context) if visit.is_large else None
            last = node.last_step
            if known is None or last is None:
                visits.append(Visit(node, context))
                members.append(visitor(visits[-1]))
            else:
                visit.add(last.end, known)
                found += known.count
        elif member is _DONE:
            visits.pop()
            members.pop()
            findings = visit.findings
            findings.count += len(findings.own)
            if found < most and (not visits or visits[-1].is_large):
                _remember(visit, key)
            found += len(findings.own)
            if not visits:
                return visit.base, findings
            visits[-1].add(visit.base, findings)


_DONE: Final = False


def _memos(piece: Piece) -> dict[object, object]:
    if piece.memos is None:
        piece.memos = {}
    return piece.memos


def _recall(node: SyntaxNode, key: str, context: int) -> Findings[T] | None:
    last = node.last_step
    spot: Spot | None = None if last is None else last.spot
    while last is not None and spot is not None:
        memos = spot.piece.memos
        found = None if memos is None else memos.get((key, node.part, last.index - spot.index, context))
        if found is not None:
            return cast(Findings[T], found)
        spot = spot.parent
    return None


def _remember(visit: Visit[T], key: str) -> None:
    """On the smallest piece that holds all that was read."""
    node = visit.node
    first, last = node.first_step, node.last_step
    # A replayed sentence has new parts each time, so nothing would find these again.
    if first is None or last is None or node.part.number < 0:
        return
    spot = last.spot
    since = visit.base + visit.findings.reads_from
    while spot.parent is not None and (node.is_root or spot.index > first.index or spot.offset > since):
        spot = spot.parent
    _memos(spot.piece)[key, node.part, last.index - spot.index, visit.context] = visit.findings
