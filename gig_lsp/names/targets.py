"""What a name stands for across files, and its uses in any one of them."""

from __future__ import annotations

import os
import re
from typing import Final, NamedTuple

from gig_lsp.names.collecting import ANY_NAME
from gig_lsp.names.notation import IMPORT, Usage
from gig_lsp.names.resolving import Binding, Names, Occurrence
from gig_lsp.profile.marks import ACCESSORS, QUOTES
from gig_lsp.text.store import Text

_LONGEST_IMPORT: Final = 4000
_FOLDERS_COMPARED: Final = 3
_SHORTEST_QUALIFIER: Final = 3
_WORD: Final = re.compile(r"[\w-]+")
# What is only called through, as in `a = shapes.make()`, is not what `a` stands for.
_WHOLE_WORD: Final = re.compile(r"[\w-]+(?![\w-]|\.\w+\()")


class Declarers(NamedTuple):
    """What a project declares under one name."""

    exporters: dict[str, str]
    """The files that export it, each with its heading there."""
    has_members: bool


class Target(NamedTuple):
    key: str
    homes: frozenset[str]
    """The files that export it. A member has none, since it is known by its name alone."""
    declarers: Declarers


def homes_of(
    names: Names, text: Text, path: str, occurrence: Occurrence, declarers: Declarers
) -> frozenset[str]:
    """Those of the exporters that a name may come from. An import that names one of them means that one."""
    exporters = frozenset([each for each in declarers.exporters if each != path])
    if occurrence.mention.flags & IMPORT:
        return _imported_from(names, text, occurrence, exporters)
    if occurrence.is_member:
        return _homes_of_member(names, text, occurrence, exporters, declarers)
    binding = names.binding(occurrence)
    if binding is not None:
        return _imported_from(names, text, binding.first, exporters) if binding.is_imported else frozenset()
    if occurrence.mention.key in names.rules.builtins:
        return frozenset()
    wildcard = names.look_up(ANY_NAME, occurrence.scope, occurrence.start)
    if wildcard is not None:
        homes = [_imported_from(names, text, each, exporters) for each in wildcard.declarations]
        return frozenset([home for each in homes for home in each])
    # A guess cannot tell an import of one name from that of a whole file.
    return exporters if names.rules.is_guessed or not names.rules.has_imports else frozenset()


def is_qualified_by(names: Names, text: Text, member: Occurrence, heading: str) -> bool:
    """Whether the name before a member begins a word of a heading, as in `Color.red` and `var.size`."""
    owner = _owner(names, text, member)
    word = "" if owner is None else text.slice(owner.start, owner.end)
    return len(word) >= _SHORTEST_QUALIFIER and any(each.startswith(word) for each in _WORD.findall(heading))


def uses_of(target: Target, names: Names, text: Text, path: str) -> list[Occurrence]:
    """In one file, declarations included."""
    return [each for each in names.occurrences(key=target.key) if _means(target, names, text, path, each)]


def is_local(binding: Binding | None) -> bool:
    """Whether every use is sure to be found by scopes alone, in this file."""
    return binding is not None and not (binding.is_exported or binding.is_imported or binding.is_member)


def module_name(path: str) -> str:
    """A file such as `index` or `__init__` stands for its folder."""
    stem = os.path.splitext(os.path.basename(path))[0]
    return os.path.basename(os.path.dirname(path)) if stem.strip("_") in ("init", "index", "mod") else stem


def _means(target: Target, names: Names, text: Text, path: str, occurrence: Occurrence) -> bool:
    if occurrence.mention.usage is Usage.IGNORED:
        return False
    binding = names.binding(occurrence)
    if binding is not None and not binding.is_imported:
        return (binding.is_exported and path in target.homes) if target.homes else binding.is_member
    homes = homes_of(names, text, path, occurrence, target.declarers)
    if target.homes:
        return not target.homes.isdisjoint(homes)
    return occurrence.is_member and not homes and not occurrence.mention.flags & IMPORT


def _imported_from(names: Names, text: Text, name: Occurrence, exporters: frozenset[str]) -> frozenset[str]:
    """By the file's name or, for a package that hands a name on, by a folder's."""
    if not exporters:
        return exporters
    start, end = name.phrase
    end = min(end, start + _LONGEST_IMPORT)
    written = text.slice(start, end)
    words = set(_WORD.findall(written))
    named = [path for path in exporters if module_name(path) in words]
    named = named or [
        path for path in exporters if words & set(path.split(os.sep)[-1 - _FOLDERS_COMPARED : -1])
    ]
    has_source = any(quote in written for quote in QUOTES) or any(
        each.mention.usage is Usage.IGNORED for each in names.occurrences(start, end)
    )
    return frozenset(named) if named or has_source else exporters


def _homes_of_member(
    names: Names, text: Text, member: Occurrence, others: frozenset[str], declarers: Declarers
) -> frozenset[str]:
    """Where it is a member of a file, as in `shapes.area`. With no imports, any name may be reached so."""
    owner = _owner(names, text, member)
    if owner is None or member.declares or not declarers.exporters:
        return frozenset()
    binding = names.binding(owner)
    start, end = owner.span if binding is None or binding.is_imported else binding.first.phrase
    if binding is None or binding.kind in ("variable", "constant", "namespace"):
        words = set(_WHOLE_WORD.findall(text.slice(start, min(end, start + _LONGEST_IMPORT))))
        if named := [path for path in others if module_name(path) in words]:
            return frozenset(named)
    if names.rules.has_imports:
        return frozenset()
    qualified = [
        path for path, heading in declarers.exporters.items() if is_qualified_by(names, text, member, heading)
    ]
    return frozenset(qualified if qualified or declarers.has_members else declarers.exporters)


def _owner(names: Names, text: Text, member: Occurrence) -> Occurrence | None:
    before = names.occurrences(max(member.start - 4, 0), max(member.start - 1, 0))
    return before[-1] if before and text.slice(before[-1].end, member.start) in ACCESSORS else None
