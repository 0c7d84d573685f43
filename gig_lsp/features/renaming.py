"""Whether a renaming keeps a text's meaning. It is tried on a copy."""

from bisect import bisect_left
from collections.abc import Sequence

from gig_lsp.features.cursor import Span
from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.slices import Sliced
from gig_lsp.graph.node import LEXEME
from gig_lsp.names import Names, Occurrence, names_of
from gig_lsp.names.rules import space_of
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Role, profile_of
from gig_lsp.text.wording import quoted
from gig_lsp.tree import Tree

_PER_PAUSE = 500
_LOOKAHEAD = 80


class RenameRefused(Exception):
    """Its text says why, to the user."""


def new_key(names: Names, old: Occurrence, new: str) -> str:
    return names.rules.key(new, space_of(old.mention.key))


def check_spelling(document: Document, old: Span, new: str) -> None:
    grammar, profile = document.grammar, profile_of(document.grammar)
    if any(profile.roles[each] is Role.KEYWORD for each in profile.spelt(new)):
        raise RenameRefused(f"{quoted(new)} is a keyword.")
    leaves = Tree(document).leaves(*old)
    own = [each.terminal for each in leaves if each.kind is LEXEME and (each.start, each.end) == old]
    is_open = not own or profile.roles[own[0]] is not Role.NAME
    patterns = [
        each.pattern
        for each in grammar.terminals
        if each.pattern and profile.roles[each.id] is Role.NAME and (is_open or each.id == own[0])
    ]
    # A pattern may look at what follows it.
    in_place = new + document.text.slice(old[1], old[1] + _LOOKAHEAD)
    fits = (pattern.fullmatch(new) or pattern.end(in_place) == len(new) for pattern in patterns)
    if not new or (patterns and not any(fits)):
        raise RenameRefused(f"{quoted(new)} cannot be such a name in this language.")


def check_meaning(document: Document, spans: Sequence[Span], new: str, file: str) -> Sliced[None]:
    """The text must parse as before, and every name lead where it led. `spans` are in text order."""
    text = document.text
    names = yield from names_of(document)
    ends = [0, *(end for _, end in spans)]
    starts = [*(start for start, _ in spans), text.length]
    copy = Document(document.grammar, new.join(map(text.slice, ends, starts)), document.limits)
    try:
        while not copy.advance():
            yield
        renamed = yield from names_of(copy)
        if len(diagnostics(copy)) > len(diagnostics(document)) or copy.root.lexemes != document.root.lexemes:
            raise RenameRefused(f"With {quoted(new)}, {file} would no longer parse as it does.")
        if names is not None and renamed is not None and names.occurrences(*spans[0]):
            yield from _compare(document, names, renamed, spans, new, file)
    finally:
        copy.close()


def _compare(
    document: Document, names: Names, renamed: Names, spans: Sequence[Span], new: str, file: str
) -> Sliced[None]:
    before, after = names.occurrences(), renamed.occurrences()
    if [each.mention.usage for each in before] != [each.mention.usage for each in after]:
        raise RenameRefused(f"With {quoted(new)}, {file} would no longer parse as it does.")
    old_starts, new_starts = [each.start for each in before], [each.start for each in after]
    key = new_key(names, before[min(bisect_left(old_starts, spans[0][0]), len(before) - 1)], new)

    def where(index: int) -> str:
        return f"line {document.text.line_at(before[index].start).number + 1} of {file}"

    for index, (old, now) in enumerate(zip(before, after, strict=True)):
        if index % _PER_PAUSE == 0:
            yield
        if old.mention.key != key == now.mention.key and (clash := _clash(old, key)) is not None:
            raise RenameRefused(
                f"{quoted(new)} is declared already, on {where(bisect_left(old_starts, clash))}."
            )
    for index, (old, now) in enumerate(zip(before, after, strict=True)):
        if now.mention.key == key and _leads_to(names, old, old_starts) != _leads_to(
            renamed, now, new_starts
        ):
            name = quoted(document.text.slice(old.start, old.end))
            raise RenameRefused(f"The {name} on {where(index)} would then mean something else.")


def _clash(declaration: Occurrence, key: str) -> int | None:
    """Where the scope of a declaration has another of the new name."""
    scope = declaration.scope
    others = (
        (scope.block.table or {}).get(key) if declaration.declares and not declaration.is_member else None
    )
    return scope.start + others[0][0] if others else None


def _leads_to(names: Names, occurrence: Occurrence, starts: list[int]) -> int | None:
    binding = names.binding(occurrence)
    return None if binding is None else bisect_left(starts, binding.start)
