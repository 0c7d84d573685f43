"""What other files need to know of a file's names. It holds no text, tree or block."""

from __future__ import annotations

import sys
from collections.abc import Generator
from enum import Enum
from typing import Final, NamedTuple

from gig_lsp.names.notation import EXPORT, IMPORT, MEMBERS
from gig_lsp.names.resolving import Names, Occurrence
from gig_lsp.text.store import Text

_CHARACTERS_PER_PAUSE: Final = 20_000
_LONGEST_HEADING: Final = 80


class Reach(Enum):
    FILE = "its own file alone may use it"
    MEMBER = "it is known by its name after an accessor"
    GLOBAL = "other files may use it by its name"


class Export(NamedTuple):
    name: str
    kind: str
    reach: Reach
    container: str
    heading: str
    line: int
    start: int
    end: int
    """Columns, in the client's encoding."""


class Exports(NamedTuple):
    declared: dict[str, list[Export]]
    mentioned: frozenset[str]
    """The keys of all its names, so that a search for uses need not open it in vain."""

    def reaching(self, key: str, reach: Reach) -> list[Export]:
        return [each for each in self.declared.get(key, []) if each.reach is reach]


def exports_of(names: Names, text: Text, encoding: str) -> Generator[None, None, Exports]:
    """Members and the top level. A name that is assigned to again and again is listed once."""
    declared: dict[str, list[Export]] = {}
    mentioned: set[str] = set()
    containers: list[Occurrence] = []
    for start in range(0, text.length, _CHARACTERS_PER_PAUSE):
        for each in names.occurrences(start, start + _CHARACTERS_PER_PAUSE - 1):
            mentioned.add(each.mention.key)
            reach = _reach(each) if each.declares and each.start >= start else None
            if reach is None:
                continue
            while containers and containers[-1].phrase[1] <= each.start:
                containers.pop()
            container = sys.intern(text.slice(containers[-1].start, containers[-1].end)) if containers else ""
            same = declared.setdefault(each.mention.key, [])
            if each.is_assignment and same and same[-1].container == container and same[-1].reach is reach:
                continue
            line, column = text.position(each.start, encoding)
            name, end = sys.intern(text.slice(each.start, each.end)), text.position(each.end, encoding)[1]
            same.append(Export(name, each.kind, reach, container, heading_of(text, each), line, column, end))
            if each.kind in ("class", "type", "namespace"):
                containers.append(each)
        yield None
    return Exports(declared, frozenset(mentioned))


def heading_of(text: Text, declaration: Occurrence) -> str:
    """What comes before it, or begins the block that it is a member of."""
    start, end = declaration.phrase[0], declaration.start
    if declaration.scope.block.flags & MEMBERS:
        start = declaration.scope.start
        end = text.line_at(start).end
    return sys.intern(text.slice(start, min(end, start + _LONGEST_HEADING)).partition("{")[0])


def _reach(declaration: Occurrence) -> Reach | None:
    flags = declaration.mention.flags
    if flags & IMPORT or (declaration.mention.kind == "parameter" and not declaration.declares_member):
        return None
    if declaration.is_member or declaration.scope.around is not None:
        return Reach.MEMBER if declaration.declares_member else None
    return Reach.GLOBAL if flags & EXPORT else Reach.FILE
