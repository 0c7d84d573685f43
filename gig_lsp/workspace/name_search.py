"""Definitions, references and symbols, across the files of one language."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Final, NamedTuple, TypeVar

from gig_lsp.features.declarations import described, is_definition, own_members, uses_here
from gig_lsp.features.markup import Markup
from gig_lsp.features.named_arguments import callee_of, named_arguments
from gig_lsp.features.slices import Sliced
from gig_lsp.names import Binding, Names, Occurrence, names_of
from gig_lsp.names.exports import Export, Exports, Reach, heading_of
from gig_lsp.names.notation import IMPORT
from gig_lsp.names.rules import name_of
from gig_lsp.names.targets import Declarers, Target, homes_of, is_local, is_qualified_by, module_name, uses_of
from gig_lsp.parsing.document import Document
from gig_lsp.workspace.decoding import Decoded, read_file

T = TypeVar("T")

MOST_CANDIDATES: Final = 100
MOST_SYMBOLS: Final = 1000


class NamedFile(NamedTuple):
    path: str
    """The URI, of a document that is no file."""
    document: Document
    names: Names
    decoded: Decoded | None = None
    """Unless it is open."""


class Site(NamedTuple):
    """Where a name is, in the client's encoding."""

    path: str
    line: int
    start: int
    end: int


@dataclass(frozen=True)
class Neighbors:
    """The other files of a document's language, by path."""

    encoding: str
    exports: Mapping[str, Exports] = field(default_factory=dict)
    opened: Mapping[str, Document] = field(default_factory=dict)

    def reaching(self, key: str, reach: Reach) -> dict[str, list[Export]]:
        return {path: found for path, each in self.exports.items() if (found := each.reaching(key, reach))}

    def site(self, file: NamedFile, occurrence: Occurrence) -> Site:
        line, start = file.document.text.position(occurrence.start, self.encoding)
        return Site(file.path, line, start, file.document.text.position(occurrence.end, self.encoding)[1])

    def visit(self, here: NamedFile, path: str, work: Callable[[NamedFile], Sliced[T]]) -> Sliced[T | None]:
        """A file that is not open is parsed for the visit alone. None if it cannot be read."""
        if path == here.path:
            return (yield from work(here))
        try:
            decoded = None if path in self.opened else read_file(path)
        except OSError:
            return None
        document = self.opened[path] if decoded is None else Document(here.document.grammar, decoded.text)
        try:
            while not document.advance():
                yield
            names = yield from names_of(document)
            return None if names is None else (yield from work(NamedFile(path, document, names, decoded)))
        finally:
            if decoded is not None:
                document.close()


class Search(NamedTuple):
    """How to find all the mentions of one thing."""

    paths: list[str]
    uses: Callable[[NamedFile], list[Occurrence]]
    target: Target | None = None
    """Unless scopes alone tell."""


def is_declared_here(names: Names, occurrence: Occurrence) -> bool:
    """If so, its definition needs no other file."""
    binding = names.binding(occurrence)
    return binding is not None and not binding.is_imported


def is_used_only_here(names: Names, occurrence: Occurrence) -> bool:
    binding = names.binding(occurrence)
    return binding is not None and is_local(binding) and not callee_of(names, binding)


def declarers_of(here: NamedFile, key: str, neighbors: Neighbors) -> Declarers:
    exporters = {path: found[0].heading for path, found in neighbors.reaching(key, Reach.GLOBAL).items()}
    if (own := _exported(here, key)) is not None:
        exporters[here.path] = heading_of(here.document.text, own.first)
    return Declarers(exporters, bool(neighbors.reaching(key, Reach.MEMBER) or here.names.members(key)))


def _exported(file: NamedFile, key: str) -> Binding | None:
    binding = file.names.look_up(key, file.names.document, file.document.text.length)
    return binding if binding is not None and binding.is_exported and not binding.is_imported else None


def definitions(here: NamedFile, occurrence: Occurrence, neighbors: Neighbors) -> list[Site]:
    """The best first."""
    names, text, key = here.names, here.document.text, occurrence.mention.key
    binding = names.binding(occurrence)
    if binding is not None and not binding.is_imported:
        return _sites_of(here, binding, neighbors)
    if homes := homes_of(names, text, here.path, occurrence, declarers_of(here, key, neighbors)):
        own = _exported(here, key) if here.path in homes else None
        exported = neighbors.reaching(key, Reach.GLOBAL)
        others = [
            Site(path, each.line, each.start, each.end)
            for path in sorted(homes)
            for each in exported.get(path, ())
        ]
        return [*(_sites_of(here, own, neighbors) if own else ()), *others][:MOST_CANDIDATES]
    if binding is not None or occurrence.mention.flags & IMPORT:
        modules = [Site(path, 0, 0, 0) for path in neighbors.exports if module_name(path) == key]
        return modules or ([] if binding is None else [neighbors.site(here, binding.first)])
    if not occurrence.is_member:
        return []
    members = [
        (heading_of(text, each), neighbors.site(here, each))
        for each in own_members(names, occurrence)[:MOST_CANDIDATES]
    ]
    for path, found in neighbors.reaching(key, Reach.MEMBER).items():
        members += [(each.heading, Site(path, each.line, each.start, each.end)) for each in found]
    members.sort(key=lambda each: not is_qualified_by(names, text, occurrence, each[0]))
    return [site for _, site in members[:MOST_CANDIDATES]]


def _sites_of(here: NamedFile, binding: Binding, neighbors: Neighbors) -> list[Site]:
    first, *later = binding.declarations
    return [
        neighbors.site(here, each)
        for each in [first, *(each for each in later if not each.is_assignment)][:MOST_CANDIDATES]
    ]


def description(here: NamedFile, occurrence: Occurrence, neighbors: Neighbors, markup: Markup) -> Sliced[str]:
    """Of its best definition. Empty if it has none."""

    def describe(file: NamedFile) -> Sliced[str]:
        yield
        offset = file.document.text.offset(best.line, best.start, neighbors.encoding)
        declaration = file.names.at(offset)
        text = described(file.document, offset, declaration.kind if declaration else "", markup)
        return text if file is here else f"{text}\n\nIn {markup.code(os.path.basename(file.path))}"

    best = next(
        (each for each in definitions(here, occurrence, neighbors) if each.start < each.end),
        Site("", 0, 0, 0),
    )
    return ((yield from neighbors.visit(here, best.path, describe)) or "") if best.path else ""


def search_for(here: NamedFile, occurrence: Occurrence, neighbors: Neighbors) -> Search:
    names, key = here.names, occurrence.mention.key
    binding = names.binding(occurrence)
    mentioning = [path for path, each in neighbors.exports.items() if key in each.mentioned]
    if binding is not None and is_local(binding):
        callee = callee_of(names, binding)

        def with_arguments(file: NamedFile) -> list[Occurrence]:
            own = names.uses(binding) if file is here else []
            named = named_arguments(file.document, file.names, key, callee) if callee else []
            return sorted([*own, *named], key=lambda each: each.start)

        calling = [path for path in mentioning if not callee.isdisjoint(neighbors.exports[path].mentioned)]
        return Search([here.path, *calling], with_arguments)
    declarers = declarers_of(here, key, neighbors)
    homes = homes_of(names, here.document.text, here.path, occurrence, declarers)
    if binding is not None and binding.is_exported and not binding.is_imported:
        homes = frozenset([here.path])
    is_member = occurrence.is_member or (binding is not None and binding.is_member)
    if not homes and (not is_member or occurrence.mention.flags & IMPORT):
        return Search([here.path], lambda _: uses_here(names, occurrence))
    target = Target(key, homes, declarers)
    return Search(
        [here.path, *mentioning],
        lambda file: uses_of(target, file.names, file.document.text, file.path),
        target,
    )


def references(
    here: NamedFile, occurrence: Occurrence, neighbors: Neighbors, declarations: bool
) -> Sliced[list[Site]]:
    """This file's first."""
    search = search_for(here, occurrence, neighbors)

    def sites(file: NamedFile) -> Sliced[list[Site]]:
        yield
        wanted = (each for each in search.uses(file) if declarations or not is_definition(file.names, each))
        return [neighbors.site(file, each) for each in wanted]

    found: list[Site] = []
    for path in search.paths:
        found += (yield from neighbors.visit(here, path, sites)) or ()
    return found


def symbols(query: str, exports: Mapping[str, Exports]) -> Sliced[list[tuple[str, Export]]]:
    """Those that have the query's characters in order, whatever their case. The likest first."""
    wanted = "".join(query.casefold().split())
    has_all = re.compile("".join(f"[^{re.escape(char)}]*+{re.escape(char)}" for char in wanted)).match
    found = []
    for path, each in exports.items():
        for key, declared in each.declared.items():
            if has_all(folded := name_of(key).casefold()):
                rank = (
                    folded != wanted,
                    not folded.startswith(wanted),
                    wanted not in folded,
                    len(folded) * bool(wanted),
                )
                found += [(rank, path, export) for export in declared]
        yield
    found.sort(key=lambda each: (each[0], each[1], each[2].line, each[2].start))
    return [(path, export) for _, path, export in found[:MOST_SYMBOLS]]
