"""Compiles the rules of a grammar, in their order, down to plain rules of one lexeme and no variables."""

from typing import Final

from gig_lsp.grammar.gig.compile.awaited import implied_rules
from gig_lsp.grammar.gig.compile.compiler import compile_rule
from gig_lsp.grammar.gig.compile.composition import Composition
from gig_lsp.grammar.gig.compile.expansion import expand
from gig_lsp.grammar.gig.compile.lexicon import Lexicon
from gig_lsp.grammar.gig.compile.principles import check_principles
from gig_lsp.grammar.gig.syntax.ast import RuleSyntax
from gig_lsp.grammar.gig.syntax.templates import in_rule
from gig_lsp.grammar.problems import Problem, ProblemError

MAX_RULES: Final = 20_000
"""Plain rules that expansion may add to a grammar. So many take a few seconds to load."""


class Rules:
    def __init__(self, rules: list[RuleSyntax], lexicon: Lexicon, problems: list[Problem]) -> None:
        self.written: list[Composition] = []
        """With their features as written."""
        self.implied: set[Composition] = set()
        """Those of the written rules that only fill another's later lexeme."""
        self.plain: list[Composition] = []
        self._lexicon = lexicon
        self._awaited: set[str] = set()
        for syntax in rules:
            try:
                self._add_with_implied(syntax)
            except ProblemError as error:
                problems.append(in_rule(syntax.name, error.problem, syntax.use))
            if len(self.plain) - len(self.written) > MAX_RULES:
                added = f"more than {MAX_RULES:,} plain rules"
                problems.append(
                    Problem(syntax.name.place, f"With this rule, features have added {added} to the grammar.")
                )
                break

    def wordless(self) -> list[Problem]:
        ranks = {composition.rank for composition in self.plain}
        return [
            Problem(
                each.preterminal.place,
                f"Rule `{each.rule.name}` can never apply: no word has the features that it asks for.",
                "warning",
            )
            for each in self.written
            if each.rank not in ranks
        ]

    def _add_with_implied(self, syntax: RuleSyntax) -> None:
        implied = implied_rules(syntax, self._lexicon.features)
        self._add(syntax)
        for each in implied:
            if each.text not in self._awaited:
                self.implied.add(self._add(each))
                self._awaited.add(each.text)

    def _add(self, syntax: RuleSyntax) -> Composition:
        composition = compile_rule(syntax, len(self.written), self._lexicon)
        check_principles(composition)
        self.plain += expand(composition, self._lexicon.features, self._lexicon.terminals)
        self.written.append(composition)
        return composition
