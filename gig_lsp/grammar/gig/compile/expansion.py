"""Expands a rule with features into plain rules, whose labels hold values and no variables.

There is one for each way to give the variables values, and it takes the words that have those values. A
variable that only hands a value from the anchor or the word to one line of descent is left *open* instead:
it stands for all the values that are still possible, so that the parser need not guess among them.
"""

from collections import defaultdict
from functools import lru_cache
from itertools import pairwise, product
from math import prod
from typing import Final

from gig_lsp.grammar.gig.compile.composition import AddendumGraph, Composition, RuleNode
from gig_lsp.grammar.gig.compile.features import Features, Setting
from gig_lsp.grammar.gig.compile.labels import make_label, values_of
from gig_lsp.grammar.gig.syntax.ast import NEXT
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.graph.node import DANGLING

MAX_EXPANSIONS: Final = 2000
"""Plain rules for one written rule. They multiply with each variable, and each may be tried at each word."""

_Bindings = dict[str, tuple[str, ...]]
_Uses = list[tuple[RuleNode, Setting]]


def expand(written: Composition, features: Features, terminals: list[Terminal]) -> list[Composition]:
    """In the order of the values as declared. Empty if no word has the values that the rule asks for."""
    if not features.declared:
        return [written]
    uses = _variables(written)
    domains = {variable: _domain(variable, each, written) for variable, each in uses.items()}
    left_open = {variable for variable, each in uses.items() if _may_stay_open(each, written)}
    _tie(written, {variable: uses[variable] for variable in left_open}, features)
    groups: dict[tuple[tuple[str, ...], ...], list[int]] = defaultdict(list)
    for terminal in written.preterminal.terminals:
        allowed = _allowed(written.preterminal, terminals[terminal], domains)
        if allowed is None:
            continue
        choices = [[each] if name in left_open else [(v,) for v in each] for name, each in allowed.items()]
        _check_count(prod(map(len, choices)), written)
        for choice in product(*choices):
            groups[choice].append(terminal)
        _check_count(len(groups), written)

    def declared_order(choice: tuple[tuple[str, ...], ...]) -> list[int]:
        return [domain.index(values[0]) for domain, values in zip(domains.values(), choice, strict=True)]

    return [
        _instance(written, dict(zip(domains, choice, strict=True)), groups[choice], features, terminals)
        for choice in sorted(groups, key=declared_order)
    ]


def _check_count(count: int, written: Composition) -> None:
    if count > MAX_EXPANSIONS:
        raise ProblemError(
            written.rule.place or written.preterminal.place,
            f"its variables have more than {MAX_EXPANSIONS:,} combinations of values. "
            "Use fewer, or hand the anchor's features on with `&`.",
        )


def _on_word(written: Composition) -> list[Setting]:
    # The terminals of a class share their settings.
    shared = {id(settings): settings for settings in written.preterminal.word_settings.values()}
    return [setting for settings in shared.values() for setting in settings]


def _variables(written: Composition) -> dict[str, _Uses]:
    """The nodes that each stands on, in the order written. The word is not a node."""
    uses: dict[str, _Uses] = defaultdict(list)
    for node in written.pattern_nodes + written.addendum_nodes:
        for setting in node.settings:
            if setting.variable:
                uses[setting.variable].append((node, setting))
    for setting in _on_word(written):
        if setting.variable:
            uses.setdefault(setting.variable, [])
    return uses


def _domain(variable: str, uses: _Uses, written: Composition) -> tuple[str, ...]:
    on_word = dict.fromkeys(setting for setting in _on_word(written) if setting.variable == variable)
    settings = [*(setting for _, setting in uses), *on_word]
    if len(settings) == 1:
        raise ProblemError(
            settings[0].place, f"nothing else has the variable `?{variable}`, so it links nothing."
        )
    values = settings[0].values
    for setting in settings:
        values = tuple(value for value in values if value in setting.values)
        if not values:
            raise ProblemError(
                setting.place,
                f"`?{variable}` links `{settings[0].feature}` and `{setting.feature}`, which share no value.",
            )
    return values


def _may_stay_open(uses: _Uses, written: Composition) -> bool:
    if len(uses) < 2:
        return True
    main = written.main
    line = [node for node, _ in uses if node is not main.context]
    return (
        len({setting.feature for _, setting in uses}) == 1
        and line[0].lineage()[-1] is main.root
        and all(upper in lower.lineage() for upper, lower in pairwise(line))
    )


def _tie(written: Composition, left_open: dict[str, _Uses], features: Features) -> None:
    """Say which features each node takes from the anchor, and which it shares with the phrase above it."""
    main = written.main
    for node in written.addendum_nodes:
        if node.inherits:
            node.inherited = frozenset(features.declared) - {setting.feature for setting in node.settings}
    for uses in left_open.values():
        line = [node for node, _ in uses if node.lineage()[-1] is main.root]
        feature = {setting.feature for _, setting in uses}
        if any(node is main.context for node, _ in uses):
            for node in line:
                node.inherited |= feature
        if line and _will_dangle(line[-1], main):
            lineage = line[-1].lineage()
            for node in lineage[: lineage.index(line[0])]:
                node.ties |= feature
    for node in main.source.preorder() if main.context.anchor == NEXT else ():
        if _will_dangle(node, main):
            relayed = node.inherited
            lineage = node.lineage()
            line = lineage[: lineage.index(main.source) + 1]
            for above in line:
                relayed -= {setting.feature for setting in above.settings} - above.inherited
            for above in line:
                above.relays |= relayed


def _will_dangle(node: RuleNode, addendum: AddendumGraph) -> bool:
    if node.anchor and not node.members and not node.terminals:
        return node is not addendum.heir or addendum.context.anchor == NEXT
    return node.kind == DANGLING


def _allowed(node: RuleNode, terminal: Terminal, domains: _Bindings) -> _Bindings | None:
    """The values that a word leaves each variable; None if it is not a word that the node asks for."""
    allowed, values = domains, values_of(terminal.features)
    for feature, stated, variable, _ in node.word_settings.get(terminal.id, ()):
        if not (shared := _shared(allowed.get(variable or "", stated), values.get(feature, stated))):
            return None
        if variable in allowed:
            allowed = {**allowed, variable: shared}
    return allowed


@lru_cache(4096)
def _shared(wanted: tuple[str, ...], own: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(value for value in wanted if value in own)


def _instance(
    written: Composition, bindings: _Bindings, words: list[int], features: Features, terminals: list[Terminal]
) -> Composition:
    twins: dict[RuleNode, RuleNode] = {}
    for node in written.pattern_nodes + written.addendum_nodes:
        values = {each.feature: bindings.get(each.variable or "", each.values) for each in node.settings}
        twin = twins[node] = node.twin(
            make_label(node.label, features.telling(values)) if values else node.label
        )
        if node is written.preterminal:
            twin.terminals = tuple(words)
        elif node.word_settings:
            twin.terminals = tuple(
                t for t in node.terminals if _allowed(node, terminals[t], bindings) is not None
            )
        if node.parent:
            twin.parent = twins[node.parent]
            twin.parent.members.append(twin)
    addenda = [
        AddendumGraph(
            twins[a.root], twins[a.source], a.destination and twins[a.destination], twins[a.context]
        )
        for a in written.addenda
    ]
    parts = [twins[part] for part in written.parts]
    return Composition(written.rule, written.rank, parts, addenda, twins[written.preterminal], bindings)
