"""Words for a wrong value of a feature: "`barks` is singular, but its subject `dogs` is plural"."""

from collections.abc import Sequence
from typing import Final

from gig_lsp.features.why_not.situation import Situation
from gig_lsp.grammar.gig.compile.composition import Composition, RuleNode
from gig_lsp.grammar.gig.compile.features import Features
from gig_lsp.grammar.gig.compile.labels import values_of
from gig_lsp.grammar.gig.runtime.matching import Match
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.node import DANGLING, LEXEME, Node

_ROLES: Final = {"subj": "subject", "subject": "subject", "obj": "object", "object": "object"}


class Agreement:
    """For one rule and one word."""

    def __init__(
        self, situation: Situation, features: Features, rule: Composition, terminal: Terminal, word: str
    ) -> None:
        self._situation = situation
        self._features = features
        self._rule = rule
        self._terminal = terminal
        self._word = word

    def of_word(self, feature: str, wanted: Sequence[str]) -> str:
        display = self._features.display
        has = display(feature, values_of(self._terminal.features)[feature])
        return f"{self._word} is {has}, but the rule takes only what is {display(feature, wanted)}"

    def of_node(self, pattern: RuleNode, node: Node, feature: str, match: Match) -> str:
        """The node has none of the values that the pattern allows."""
        display, situation = self._features.display, self._situation
        wanted, has = values_of(pattern.label)[feature], display(feature, situation.values(node)[feature])
        name = self._name(node, self._function(pattern, node))
        rival = self._rival(pattern, node, feature, match)
        if rival is None:
            return f"{name} is {has}, but the rule needs it to be {display(feature, wanted)}"
        causes = situation.causes.get((node, feature), []) if node.kind is DANGLING else []
        for other, shared in causes:
            values, text = situation.values(other).get(shared or ""), situation.text(other)
            if not text or (shared and not (values and set(values).isdisjoint(wanted))):
                continue
            # A word's feature may say what it calls for, as an auxiliary's does, and not what it is.
            if other.kind is LEXEME or shared != feature or not values:
                return f"{rival}, but after {text} it must be {has}"
            return f"{rival}, but {self._name(other, other.function)} is {display(feature, values)}"
        return f"{rival}, but {name} is {has}"

    def _rival(self, pattern: RuleNode, node: Node, feature: str, match: Match) -> str | None:
        """What the rule's variable took its value from: the word, or another node."""
        variable = next(each.variable for each in pattern.settings if each.feature == feature)
        on_word = self._rule.preterminal.word_settings.get(self._terminal.id, ())
        sides = [(self._word, values_of(self._terminal.features), on_word)]
        sides += [
            (self._name(other, other.function), values_of(other.label), model.settings)
            for model, other in match.items()
        ]
        for name, values, settings in sides if variable else ():
            for each in settings:
                own = values.get(each.feature) if each.variable == variable else None
                if own and set(own).isdisjoint(values_of(node.label)[feature]):
                    return f"{name} is {self._features.display(each.feature, own)}"
        return None

    def _function(self, pattern: RuleNode, node: Node) -> str | None:
        """The one that it would have beside the lexeme."""
        main = self._rule.main
        if pattern is not main.context:
            return node.function
        return main.heir.function if main.heir and pattern.anchor == ANCESTOR else None

    def _name(self, node: Node, function: str | None) -> str:
        text = self._situation.text(node)
        return (
            f"its {_ROLES[function]} {text}"
            if text and function in _ROLES
            else text or self._situation.name(node)
        )
