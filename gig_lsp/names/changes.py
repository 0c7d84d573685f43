"""Where the names of two versions of a document may mean different things."""

from __future__ import annotations

from typing import Final

from gig_lsp.names.blocks import Block, Declared
from gig_lsp.names.notation import OUTSIDE, SCOPE
from gig_lsp.names.resolving import Names

_FEW_KEYS: Final = 16
"""With more names changed than this, it is quicker to take all of their scope as changed."""


def changed_spans(old: Names, new: Names) -> list[tuple[int, int]]:
    """In the new text."""
    spans: list[tuple[int, int]] = []
    pending = [(old.document.block, new.document.block, 0)]
    while pending:
        before, block, base = pending.pop()
        if before is block:
            continue
        if (before.label != block.label and base) or before.flags != block.flags or block.flags & OUTSIDE:
            spans.append((base, base + block.width))
            continue
        if block.flags & SCOPE and (keys := _redeclared(before, block)):
            if len(keys) > _FEW_KEYS:
                spans.append((base, base + block.width))
                continue
            spans += [each.span for key in keys for each in new.occurrences(base, base + block.width, key)]
        if block.mentions or before.mentions:
            spans.append((base, base + block.width))
            continue
        olds, news = before.members, block.members
        head, tail, most = 0, 0, min(len(olds), len(news))
        while head < most and olds[head] is news[head]:
            head += 1
        while tail < most - head and olds[-1 - tail] is news[-1 - tail]:
            tail += 1
        by_start = {before.starts[index]: olds[index] for index in range(head, len(olds) - tail)}
        for index in range(head, len(news) - tail):
            start, member = block.starts[index], news[index]
            if start in by_start:
                pending.append((by_start[start], member, base + start))
            else:
                spans.append((base + start, base + start + member.width))
    return spans


def _redeclared(old: Block, new: Block) -> set[str]:
    before, after = old.table or {}, new.table or {}
    keys = {key for key in before if key not in after}
    for key, declared in after.items():
        if not _are_alike(before.get(key), declared):
            keys.add(key)
    return keys


def _are_alike(old: list[Declared] | None, new: list[Declared]) -> bool:
    if old is None or len(old) != len(new):
        return False
    for index in range(len(new)):
        one, other = old[index][1], new[index][1]
        if one.kind != other.kind or one.flags != other.flags:
            return False
    return True
