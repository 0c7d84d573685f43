"""The rules of a `.gig` grammar that came nearest."""

from collections.abc import Iterator, Sequence
from typing import Final

from gig_lsp.features.slices import Sliced
from gig_lsp.features.why_not.misses import NO_ANCHOR, Attempt, Miss, distance
from gig_lsp.features.why_not.near_rule import NearRule
from gig_lsp.features.why_not.situation import Situation
from gig_lsp.grammar.gig.compile.composition import Composition, RuleNode
from gig_lsp.grammar.gig.compile.features import Setting
from gig_lsp.grammar.gig.compile.labels import has_atoms, label_text, types_of
from gig_lsp.grammar.gig.runtime.source import GigRuleSource
from gig_lsp.grammar.gig.syntax.ast import NEXT
from gig_lsp.grammar.model import Grammar
from gig_lsp.graph.node import DANGLING, GAP, HEAD
from gig_lsp.graph.rule import Rule
from gig_lsp.parsing.lexing.lexer import Lexeme
from gig_lsp.text.wording import any_of, quoted

_MOST_REASONS: Final = 2
"""For one rule."""
_SPREAD: Final = 2
"""Rules that are further than the nearest by more than this are left out."""


def rules_for_lexeme(
    source: GigRuleSource, situations: Sequence[Situation], lexemes: Sequence[Lexeme]
) -> Sliced[list[NearRule]]:
    """Each written rule by the nearest of its expansions, of the word's readings and of the dead ends."""
    document = situations[0].document
    best: dict[Rule, list[Miss]] = {}
    for terminal, start, end in lexemes:
        word = quoted(document.text.slice(start, end))
        for rule in _rules_of(source, terminal):
            for each in situations:
                misses = Attempt(
                    each, source.features, rule, document.grammar.terminals[terminal], word
                ).misses()
                best[rule.rule] = min(best.get(rule.rule, misses), misses, key=distance)
            yield
    ranked = sorted(best.items(), key=lambda each: distance(each[1]))
    least = min(map(distance, best.values()), default=NO_ANCHOR)
    return [
        _near_rule(document.grammar, rule, misses)
        for rule, misses in ranked
        if distance(misses) <= least + _SPREAD
    ]


def rules_left_open(source: GigRuleSource, situations: Sequence[Situation]) -> Iterator[NearRule]:
    """Where a sentence ends too early: those whose dangling nodes come next."""
    for at in sorted(situations, key=lambda each: len(each.order.successors())):
        for node in at.successors:
            if node in at.origins:
                rule, model = at.origins[node]
                fillers = dict.fromkeys(
                    quoted(each.rule.name)
                    for each in source.compositions
                    if each.main.context.anchor == NEXT and has_atoms(node.label, each.main.context.label)
                )
                advice = (
                    f"It could be filled by {any_of(list(fillers))}." if fillers else "No rule can fill it."
                )
                reason = f"{at.label(node)} is still dangling. {advice}"
                yield NearRule((rule.rule,), _written(at.document.grammar, model), model.place, reason)


def _rules_of(source: GigRuleSource, terminal: int) -> list[Composition]:
    """Also those that name the word's class, but with features that the word lacks."""
    taking = [each for each in source.compositions if terminal in each.preterminal.terminals]
    known = {each.rule for each in taking}
    return taking + [
        each
        for each in source.compositions
        if each.rule not in known and terminal in each.preterminal.word_settings
    ]


def _near_rule(grammar: Grammar, rule: Rule, misses: list[Miss]) -> NearRule:
    misses = sorted(misses, key=lambda each: each.distance)
    reasons = list(dict.fromkeys(each.reason() for each in misses))[:_MOST_REASONS]
    part = misses[0].part
    reason = " ".join(f"{each[0].upper()}{each[1:]}." for each in reasons)
    return NearRule((rule,), _written(grammar, part), part.place, reason)


def _written(grammar: Grammar, node: RuleNode) -> str:
    """One node of a rule, near enough as its author wrote it."""
    if not (node.label or node.inherits):
        return f"[{', '.join(_written(grammar, each) for each in node.members)}]"
    text = f"{node.function}: " if node.function not in (None, HEAD) else ""
    text += {None: "", "*": "*"}.get(node.anchor, f"{node.anchor} ")
    text += label_text(("&",) * node.inherits + types_of(node.label)) + _settings(node.settings)
    text += f"@{node.index}" if node.index else ""
    words = dict.fromkeys(
        (grammar.terminals[each].name or grammar.terminals[each].display.replace("`", '"'))
        + _settings(node.word_settings.get(each, ()))
        for each in node.terminals
    )
    return text + (f" > {' | '.join(words)}" if words else {DANGLING: "?", GAP: " > _"}.get(node.kind, ""))


def _settings(settings: Sequence[Setting]) -> str:
    texts = [
        "|".join(each.values)
        if each.variable is None
        else f"{f'{each.feature}=' * (each.feature != each.variable)}?{each.variable}"
        for each in settings
    ]
    return f"[{', '.join(texts)}]" if texts else ""
