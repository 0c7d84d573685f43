"""Finds the name that a definition defines, past any marks, modifiers and types before it."""

from collections.abc import Iterator
from typing import Final

from gig_lsp.features.cursor import Span
from gig_lsp.graph.node import LEXEME, PHRASE
from gig_lsp.profile import Profile, Role, profile_of
from gig_lsp.profile.definitions import sounds_like_a_name, sounds_like_a_type, sounds_like_computation
from gig_lsp.profile.marks import ACCESSORS, BINDERS, SEPARATORS
from gig_lsp.tree import SyntaxNode

_MOST_NODES: Final = 200
_ENDS_HEADING: Final = (*BINDERS, *SEPARATORS, ":")


def defined_name(definition: SyntaxNode) -> Span | None:
    """The last name before parameters, a value or a `;`, as in `static Point origin;`. Else the first."""
    profile, text = profile_of(definition.tree.grammar), definition.tree.text
    names: list[Span] = []
    depth = 0
    previous = ""
    is_list = False
    for count, leaf in enumerate(_heading(definition, profile)):
        role = profile.roles[leaf.terminal] if leaf.kind is LEXEME else None
        mark = text.slice(leaf.start, leaf.end).strip() if role is Role.MARK else ""
        nesting = profile.nesting_of(mark) or {"<": 1, ">": -1}.get(mark, 0)
        if nesting > 0 and ((count == 0 and mark == "(") or is_list) and not names:
            is_list = True  # as in `(define (f x) ...)`
        elif nesting > 0 and names and not depth and mark != "<":
            return names[-1] if mark == "(" and not is_list else names[0]
        elif depth or nesting > 0:
            depth += nesting
        elif role is Role.NAME or (role is Role.STRING and not names):
            if previous in ACCESSORS and names:
                names[-1] = (names[-1][0], leaf.end)
            elif previous not in ("@", "#") or names:
                names.append((leaf.start, leaf.end))
        elif names and mark in _ENDS_HEADING:
            return names[-1] if mark != ":" and not is_list else names[0]
        elif names and not mark:
            break
        previous = mark
    return names[0] if names else None


def _heading(definition: SyntaxNode, profile: Profile) -> Iterator[SyntaxNode]:
    """Its leaves, less those of marks and types. A phrase stands for itself where its names are of no use."""
    pending = [definition.first_child]
    for _ in range(_MOST_NODES):
        while pending and pending[-1] is None:
            pending.pop()
        node = pending.pop() if pending else None
        if node is None:
            return
        pending.append(node.next_sibling)
        if node.kind is LEXEME:
            yield node
        elif node.kind is PHRASE and not _precedes_the_name(node, profile):
            if any(map(sounds_like_computation, node.label)) and not _begins_with_mark(node, profile):
                yield node
            else:
                pending.append(node.first_child)


def _precedes_the_name(phrase: SyntaxNode, profile: Profile) -> bool:
    if any(map(sounds_like_a_type, phrase.label)) and not profile.definitions.labels.intersection(
        phrase.label
    ):
        return True
    first = phrase.first_step
    is_bracket = first is not None and first.interpolation.terminal in profile.openers
    return (
        _begins_with_mark(phrase, profile)
        and not is_bracket
        and not any(map(sounds_like_a_name, phrase.label))
    )


def _begins_with_mark(phrase: SyntaxNode, profile: Profile) -> bool:
    first = phrase.first_step
    terminal = -1 if first is None else first.interpolation.terminal
    return terminal >= 0 and profile.roles[terminal] is Role.MARK
