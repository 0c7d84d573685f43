"""The name that a phrase declares, by the language's name rules."""

from __future__ import annotations

from typing import Final

from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.grammar.model import Grammar
from gig_lsp.names import Names, Occurrence, rules_of
from gig_lsp.names.notation import IMPORT, OUTSIDE, SCOPE, Usage
from gig_lsp.profile import profile_of
from gig_lsp.tree import SyntaxNode

DEFINITION_KINDS: Final = ("function", "class", "type", "namespace")
_HEADINGS: Final = (80, 2000)
"""In characters. A name is looked for near the start first, and then past any marks and modifiers."""


class DeclaringLabels:
    """Label atoms: of the phrases that may declare a function or a type, and `any` other name too."""

    def __init__(self, grammar: Grammar) -> None:
        definitions: set[str] = set()
        others: set[str] = set()
        scopes: set[str] = set()
        for rule in rules_of(grammar).patterns:
            for pattern in rule.alternatives or [rule]:
                for part in [rule, *pattern.parts()]:
                    capture = part.capture
                    if capture is None or capture.flags & IMPORT:
                        continue
                    if capture.kind in DEFINITION_KINDS:
                        definitions.add(pattern.label)
                    elif capture.kind not in ("", "parameter"):
                        others.add(pattern.label)
                    if capture.flags & SCOPE:
                        scopes.add(pattern.label)
        productions = grammar.source.productions()

        def atoms(labels: set[str]) -> set[str]:
            return {
                atom
                for each in productions
                for atom in each.label
                if atom in labels or own_name(atom) in labels
            }

        self.definitions, scopes = atoms(definitions), atoms(scopes)
        # A scope may be named by its head, as in `procedure: head body`.
        heads = {
            each.lhs
            for each in productions
            if self.definitions.intersection(each.label) and scopes.isdisjoint(each.label)
        }
        self.definitions |= {
            atom
            for each in productions
            if heads.intersection(each.rhs)
            for atom in scopes.intersection(each.label)
        }
        self.any = self.definitions | atoms(others)
        shapes = profile_of(grammar).definitions
        # With the phrases that may have those inside.
        self.within_code = shapes.holders_of(self.definitions)
        self.within_data = shapes.holders_of(self.any | shapes.items)


def declared_by(names: Names, phrase: SyntaxNode) -> Occurrence | None:
    """The first, of several."""
    start, end = phrase.start, phrase.end
    for length in _HEADINGS:
        for each in names.occurrences(start, min(end, start + length)):
            mention = each.mention
            if (
                mention.usage is not Usage.DECLARATION
                or mention.kind == "parameter"
                or mention.flags & IMPORT
            ):
                continue
            span = each.phrase
            if mention.flags & OUTSIDE and mention.kind in DEFINITION_KINDS:
                # The rule may have matched only the head of the scope that it names.
                scope = names.scope_at(each.start + 1)
                span = (
                    (scope.start, scope.start + scope.block.width)
                    if scope.start <= span[0] and scope.around
                    else span
                )
            if span == (start, end):
                return each
        if end <= start + length:
            break
    return None
