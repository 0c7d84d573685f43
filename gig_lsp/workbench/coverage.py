"""Which of a grammar's rules, as they are written, some documents used."""

from collections.abc import Iterable, Iterator

from gig_lsp.grammar.cfg.addendum import CfgAddendum
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.rule import Rule
from gig_lsp.parsing.document import Document
from gig_lsp.text.place import Place

Written = tuple[Place, str]
"""A rule's place and name. All that it expands to share them, and each alias in a Lark rule has its own."""


class Coverage:
    """Of one grammar file, from any of its starts."""

    def __init__(self) -> None:
        self.rules: set[Written] = set()
        self._used: set[Written] = set()
        self._grammars: set[Grammar] = set()

    def include(self, grammar: Grammar) -> None:
        if grammar not in self._grammars:
            self._grammars.add(grammar)
            self.rules.update(_written(_all_rules(grammar)))

    def count(self, document: Document) -> None:
        self._used.update(_written(_used_rules(document)))

    def unused(self) -> list[Written]:
        """In the order of their files."""
        return sorted(self.rules - self._used, key=lambda each: (each[0].path, each[0].line, each[1]))


def _written(rules: Iterable[Rule]) -> Iterator[Written]:
    return ((rule.place, rule.name) for rule in rules if rule.place)


def _all_rules(grammar: Grammar) -> list[Rule]:
    if isinstance(grammar.source, GigRuleSource):
        return [composition.rule for composition in grammar.source.compositions]
    assert isinstance(grammar.source, CfgRuleSource)
    return [production.rule for production in grammar.source.cfg.productions]


def _used_rules(document: Document) -> Iterator[Rule]:
    for interpolation in {placed.interpolation for placed in document.steps()}:
        if isinstance(interpolation.addendum, CfgAddendum):
            yield from (production.rule for production in interpolation.addendum.productions())
        elif interpolation.rule:
            yield interpolation.rule
