"""Names that nothing declares, and names that are declared twice."""

from __future__ import annotations

from collections.abc import Generator
from typing import Final

from gig_lsp.names.blocks import Block, Declared
from gig_lsp.names.collecting import ANY_NAME
from gig_lsp.names.notation import ASSIGNED, GLOBAL, IMPLICIT, OUTER, Usage
from gig_lsp.names.resolving import Names, Occurrence, Scope

UNKNOWN: Final = "unknown-name"
DUPLICATE: Final = "duplicate-name"
CODES: Final = (UNKNOWN, DUPLICATE)

_REPEATABLE: Final = ASSIGNED | GLOBAL | IMPLICIT | OUTER
_MOST: Final = 1000
_MEMBERS_PER_PAUSE: Final = 16


class _Loose:
    """What a member of the document leaves to the document's scope. Offsets count from its start."""

    def __init__(self) -> None:
        self.uses: dict[str, list[int]] = {}
        # Each declaration that repeats one in an inner scope: the first's offset, and its own.
        self.repeats: list[tuple[int, int]] = []


def unknown_and_repeated(
    names: Names,
) -> Generator[None, None, tuple[list[Occurrence], list[tuple[Occurrence, Occurrence]]]]:
    """The uses that the document does not declare, and each repeated declaration after its first."""
    root, rules = names.document.block, names.rules
    table = root.table or {}
    unknown: list[int] = []
    repeats = [pair for declared in table.values() for pair in _repeats(declared, 0)]
    fresh = 0
    for index, member in enumerate(root.members):
        base, loose = root.starts[index], member.loose
        if not isinstance(loose, _Loose):
            loose = member.loose = _loose(names, member, base)
            fresh += 1
            if fresh % _MEMBERS_PER_PAUSE == 0:
                yield None
        for key, offsets in loose.uses.items():
            if key not in rules.builtins and (key not in table or rules.has_order):
                unknown += [base + at for at in offsets if not names.look_up(key, names.document, base + at)]
        repeats += [(base + first, base + again) for first, again in loose.repeats]
    found = [_starting_at(names, at) for at in ([] if ANY_NAME in table else sorted(unknown)[:_MOST])]
    repeats.sort(key=_second)
    return found, [
        (_starting_at(names, first), _starting_at(names, again)) for first, again in repeats[:_MOST]
    ]


def _loose(names: Names, member: Block, base: int) -> _Loose:
    loose = _Loose()
    scopes: dict[int, Scope] = {}
    for each in names.occurrences(base, base + member.width):
        if not base <= each.start < base + member.width:
            continue
        if each.mention.usage is Usage.DECLARATION and each.scope.around is not None:
            scopes[id(each.scope.block)] = each.scope
        elif each.mention.usage is Usage.USE:
            binding = names.binding(each)
            if binding is None or binding.scope.around is None:
                loose.uses.setdefault(each.mention.key, []).append(each.start - base)
    for scope in scopes.values():
        for declared in (scope.block.table or {}).values():
            loose.repeats += _repeats(declared, scope.start - base)
    return loose


def _repeats(declared: list[Declared], base: int) -> list[tuple[int, int]]:
    if len(declared) < 2:
        return []
    own = [base + offset for offset, mention in declared if not mention.flags & _REPEATABLE]
    return [(own[0], offset) for offset in own[1:]]


def _starting_at(names: Names, offset: int) -> Occurrence:
    return names.occurrences(offset, offset)[-1]


def _second(pair: tuple[int, int]) -> int:
    return pair[1]
