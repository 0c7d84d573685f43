"""The rules of a Lark grammar that came nearest: those that were begun, and what each needs next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Final

from gig_lsp.features.why_not.near_rule import NearRule
from gig_lsp.grammar.cfg.lr0 import Item, state_of
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.parsing.lookahead import Option
from gig_lsp.text.visible import shortened
from gig_lsp.text.wording import any_of, quoted

_MOST_SITES: Final = 64
_ANY_SYMBOL: Final = -1


def productions_begun(source: CfgRuleSource, paths: Sequence[Option]) -> Iterator[NearRule]:
    """Innermost first, but those that would only go on from a whole phrase come last."""
    begun: dict[str, list[Item]] = defaultdict(list)
    for path in paths:
        sites = islice(source.reductions.sites(path.frontier, _ANY_SYMBOL), _MOST_SITES)
        for state in (state_of(path.frontier.cell), *(site.reached for site in sites if site.reached)):
            for item in state.items:
                if item.next >= 0 and item.production.rule.name:
                    begun[item.production.rule.name].append(item)
    for items in sorted(begun.values(), key=lambda items: all(each.length < 2 for each in items)):
        rule, *others = sorted(
            dict.fromkeys(each.production.rule for each in items), key=lambda each: len(each.text)
        )
        part = shortened(" ".join(rule.text.split()), 100) + " | …" * bool(others)
        yield NearRule(
            (rule,),
            part,
            rule.place,
            f"It needs {any_of(_names(source, [each.next for each in items]))} next.",
        )


def _names(source: CfgRuleSource, symbols: list[int]) -> list[str]:
    """A repetition has no name, so it goes by what it begins with."""
    cfg, names = source.cfg, []
    for symbol in symbols:
        if cfg.is_terminal(symbol):
            names.append(cfg.terminals[symbol].display)
        elif name := cfg.nonterminal(symbol).name:
            names.append(quoted(name))
        else:
            symbols += [first for first in source.automaton.firsts[symbol] if first not in symbols]
    return list(dict.fromkeys(names))
