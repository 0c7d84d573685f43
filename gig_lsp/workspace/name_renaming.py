"""A renaming across files, or the reason against it."""

import os
from typing import NamedTuple

from gig_lsp.features.renaming import RenameRefused, check_meaning, check_spelling, new_key
from gig_lsp.features.slices import Sliced
from gig_lsp.names import Occurrence
from gig_lsp.names.notation import Usage
from gig_lsp.text.wording import quoted
from gig_lsp.workspace.name_search import NamedFile, Neighbors, Search, Site, search_for


class Renaming(NamedTuple):
    sites: list[Site]
    doubt: str = ""
    """Why the user should look at it first."""


def check_renamable(here: NamedFile, occurrence: Occurrence, neighbors: Neighbors) -> Search:
    """Renaming the uses of what is declared somewhere else would break them."""
    names, key = here.names, occurrence.mention.key
    search = search_for(here, occurrence, neighbors)
    binding, target = names.binding(occurrence), search.target
    if binding is not None and not binding.is_imported:
        return search
    if target is not None and (target.homes or target.declarers.has_members):
        return search
    name = quoted(here.document.text.slice(*occurrence.span))
    if binding is None and not occurrence.is_member and key in names.rules.builtins:
        raise RenameRefused(f"{name} is built in.")
    raise RenameRefused(f"{name} is not declared in any file of this project.")


def renaming(here: NamedFile, occurrence: Occurrence, neighbors: Neighbors, new: str) -> Sliced[Renaming]:
    search = check_renamable(here, occurrence, neighbors)
    check_spelling(here.document, occurrence.span, new)
    names, target = here.names, search.target
    key = new_key(names, occurrence, new)
    is_other_name = key != occurrence.mention.key

    def sites(file: NamedFile) -> Sliced[list[Site]]:
        uses = search.uses(file)
        if uses:
            _check_encoding(file, new)
            if is_other_name and target is not None and not target.homes and file.names.members(key):
                raise RenameRefused(f"{_called(file.path)} has a member {quoted(new)} already.")
            yield from check_meaning(file.document, [each.span for each in uses], new, _called(file.path))
        return [neighbors.site(file, each) for each in uses]

    if is_other_name and target is not None and target.homes and not names.rules.has_imports:
        yield from _check_unused(here, neighbors, new, key)
    found: list[Site] = []
    for path in search.paths:
        found += (yield from neighbors.visit(here, path, sites)) or ()
    return Renaming(found, _doubt(here, occurrence, search, found))


def _check_unused(here: NamedFile, neighbors: Neighbors, new: str, key: str) -> Sliced[None]:
    """Where every file sees what the others export, a new name may clash in any."""

    def check(file: NamedFile) -> Sliced[None]:
        yield
        for each in file.names.occurrences(key=key):
            binding = file.names.binding(each)
            where = f"line {file.document.text.line_at(each.start).number + 1} of {_called(file.path)}"
            if binding is not None and binding.is_exported:
                raise RenameRefused(f"{quoted(new)} is declared already, on {where}.")
            if binding is None and each.mention.usage is Usage.USE:
                raise RenameRefused(f"The {quoted(new)} on {where} would then mean something else.")

    for path, exports in neighbors.exports.items():
        if key in exports.mentioned:
            yield from neighbors.visit(here, path, check)


def _check_encoding(file: NamedFile, new: str) -> None:
    """The editor writes an unopened file back as it has read it."""
    decoded = file.decoded
    if decoded is None:
        return
    if decoded.guess and "\ufffd" in decoded.text:
        raise RenameRefused(
            f"{_called(file.path)} has bytes that are not valid in its encoding. Mend it first."
        )
    try:
        new.encode(decoded.encoding)
    except UnicodeEncodeError:
        message = (
            f"{quoted(new)} cannot be written in {decoded.encoding}, the encoding of {_called(file.path)}."
        )
        raise RenameRefused(message) from None


def _doubt(here: NamedFile, occurrence: Occurrence, search: Search, found: list[Site]) -> str:
    name, target = quoted(here.document.text.slice(*occurrence.span)), search.target
    if target is not None and not target.homes:
        return f"With no types to go by, this takes every member called {name}."
    if target is not None and len(target.declarers.exporters) > 1 and not here.names.rules.has_imports:
        return f"Several files declare {name}."
    if here.names.rules.is_guessed:
        return "The scopes of this language are guessed from its grammar. `gig.toml` can state them."
    binding = here.names.binding(occurrence)
    if target is None and binding is not None and len(found) > len(here.names.uses(binding)):
        return "The names of arguments are found by the name of what is called."
    return ""


def _called(path: str) -> str:
    return os.path.basename(path)
