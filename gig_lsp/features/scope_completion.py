"""The names in scope at the cursor, or the members that may follow an accessor."""

import os
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from gig_lsp.features.declarations import first_line
from gig_lsp.grammar.terminal import fold_word
from gig_lsp.names import Names, Occurrence
from gig_lsp.names.collecting import ANY_NAME
from gig_lsp.names.exports import Exports, Reach
from gig_lsp.names.resolving import Scope
from gig_lsp.parsing.document import Document
from gig_lsp.profile.marks import ACCESSORS
from gig_lsp.tree import Tree

MOST_NAMES = 200
_NEAR = 20_000
"""Members are gathered from within this many characters."""
_MOST_LEAVES = 40
_LONGEST_PREFIX = 120


class Offer(NamedTuple):
    text: str
    kind: str
    detail: str


def looks_elsewhere(document: Document, names: Names, offset: int) -> bool:
    """Whether other files may have a name to offer. Where files import, only a member can be one."""
    before = document.text.slice(max(offset - _LONGEST_PREFIX, 0), offset)
    is_member = re.sub(r"\w+$", "", before).endswith(ACCESSORS)
    return before[-1:].isalnum() and (is_member or (names.rules.has_exports and not names.rules.has_imports))


def names_in_scope(
    document: Document, names: Names, start: int, prefix: str, others: Mapping[str, Exports]
) -> list[Offer]:
    """Nearest first, then other files' and the built-in ones. The name being typed begins at `start`."""
    text, folded = document.text, fold_word(prefix)
    is_member = text.slice(max(start - 3, 0), start).endswith(ACCESSORS)
    found: dict[str, Offer] = {}
    own = (
        _members(names, start)
        if is_member
        else (each.first for each in names.visible(_scope_at(document, names, start), start, folded))
    )
    for each in own:
        name = text.slice(*each.span)
        if (
            each.start != start
            and name not in found
            and name != ANY_NAME
            and fold_word(name).startswith(folded)
        ):
            found[name] = Offer(name, each.kind, first_line(document, each.start))
            if len(found) == MOST_NAMES:
                return list(found.values())
    far = (
        _elsewhere(others, is_member, folded) if prefix and (is_member or not names.rules.has_imports) else ()
    )
    for offer in islice(far, MOST_NAMES):
        found.setdefault(offer.text, offer)
    for name in () if is_member else sorted(names.rules.builtins):
        if fold_word(name).startswith(folded):
            found.setdefault(name, Offer(name, "function", "built in"))
    return list(found.values())


def _members(names: Names, start: int) -> list[Occurrence]:
    near = names.occurrences(max(start - _NEAR, 0), start + _NEAR)
    members = [
        each
        for each in near
        if each.declares_member
        or (each.declares and each.scope.around is None and not names.rules.has_imports)
    ]
    return sorted(members, key=lambda each: (each.scope.around is None, abs(each.start - start)))


def _elsewhere(others: Mapping[str, Exports], is_member: bool, folded: str) -> Iterator[Offer]:
    for path, exports in others.items():
        for key, declared in exports.declared.items():
            if key.casefold().startswith(folded):
                yield from (
                    Offer(each.name, each.kind, os.path.basename(path))
                    for each in declared
                    if each.reach is (Reach.MEMBER if is_member else Reach.GLOBAL)
                )


def _scope_at(document: Document, names: Names, offset: int) -> Scope:
    """A scope that is still being typed ends at its last lexeme, which may be some way before the cursor."""
    text, scope = document.text, names.scope_at(offset)
    leaves = islice(Tree(document).leaves_before(offset), _MOST_LEAVES)
    last = next(
        (each for each in leaves if each.start < offset and text.slice(each.start, each.end).strip()), None
    )
    if last is None:
        return scope
    inner: Scope | None = names.scope_at(last.start + 1)
    while inner is not None and inner.block is not scope.block and inner.start >= scope.start:
        if _goes_on(document, inner, offset):
            return inner
        inner = inner.around
    return scope


def _goes_on(document: Document, scope: Scope, offset: int) -> bool:
    text, end = document.text, scope.start + scope.block.width
    if document.grammar.indent is None:
        return any(each.missing for each in Tree(document).errors(end, offset))

    def margin(at: int) -> int:
        head = text.slice(text.line_at(at).start, at)
        return len(head) - len(head.lstrip())

    return text.line_at(offset).start <= scope.start or margin(offset) > margin(scope.start)
