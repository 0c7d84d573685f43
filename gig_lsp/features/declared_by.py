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
        for rule in rules_of(grammar).patterns:
            for pattern in rule.alternatives or [rule]:
                for part in [rule, *pattern.parts()]:
                    capture = part.capture
                    if capture is None or capture.flags & IMPORT:
                        continue
                    if capture.kind in DEFINITION_KINDS or capture.flags & SCOPE:
                        definitions.add(pattern.label)
                    elif capture.kind not in ("", "parameter"):
                        others.add(pattern.label)
        atoms = {atom for each in grammar.source.productions() for atom in each.label}
        self.definitions = {each for each in atoms if each in definitions or own_name(each) in definitions}
        self.any = self.definitions | {each for each in atoms if each in others or own_name(each) in others}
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
