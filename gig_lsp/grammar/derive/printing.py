"""The text of a derived grammar, or the reason why there is none."""

import os
from collections.abc import Iterator
from itertools import groupby
from typing import Final

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.derive.escaping import literal, regex
from gig_lsp.grammar.derive.naming import label_text
from gig_lsp.grammar.derive.rules import Attachment, Derivation, DerivedRule
from gig_lsp.grammar.derive.spines import MOST_RULES, Tangled, TooMany, at_most
from gig_lsp.grammar.gig.syntax.rules import MAX_NESTING
from gig_lsp.grammar.problems import GrammarError, Problem
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.text.place import Place
from gig_lsp.text.wording import noun_for, quoted

_MOST_LISTED: Final = 4
_NOT_NEEDED: Final = "The server does not need the printed form: name the Lark grammar itself in gig.toml."


def derive(cfg: Cfg) -> str:
    """Raises GrammarError past MOST_RULES, or for a grammar that `.gig` cannot express."""
    for terminal in _reachable_terminals(cfg):
        if terminal.literal is None and terminal.pattern is None and "DENT" in terminal.name:
            cause = f"Terminal {quoted(terminal.name)} stands for indentation, which .gig cannot express."
            raise _refusal(cfg, cause, terminal.place)
    derivation = Derivation(cfg)
    rules = _rules(derivation)
    start = label_text([derivation.naming.label(cfg.start)])
    optional = " | _" if cfg.start in derivation.states.nullable else ""
    sections = [
        [f"# Derived from {quoted(os.path.basename(cfg.path))}: {len(rules)} rule{'s' * (len(rules) != 1)}."],
        [f"start {start}{optional}"],
        list(_terminals(derivation, {rule.terminal for rule in rules})),
        list(_displays(derivation)),
        *_by_lexeme(derivation, rules),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n"


def _reachable_terminals(cfg: Cfg) -> list[Terminal]:
    reached = {cfg.start}
    size = 0
    while size != (size := len(reached)):
        for production in cfg.productions:
            reached.update(production.rhs if production.lhs in reached else ())
    return [terminal for terminal in cfg.terminals if terminal.id in reached]


def _refusal(cfg: Cfg, cause: str, place: Place | None = None) -> GrammarError:
    return GrammarError([Problem(place or Place(cfg.path), f"{cause} {_NOT_NEEDED}")], cfg.files)


def _rules(derivation: Derivation) -> list[DerivedRule]:
    cfg = derivation.cfg
    rules = []
    try:
        for rule in at_most(derivation.rules()):
            if rule.depth > MAX_NESTING:
                raise _refusal(
                    cfg, f"A rule would nest more than {MAX_NESTING} nodes deep, which .gig forbids."
                )
            rules.append(rule)
    except Tangled:
        cause = f"Its left recursions are too tangled to write out in at most {MOST_RULES:,} rules."
        raise _refusal(cfg, cause) from None
    except TooMany:
        cause = f"Its GIG would have more than {MOST_RULES:,} rules, the most that are printed."
        raise _refusal(cfg, cause) from None
    return rules


def _terminals(derivation: Derivation, used: set[int]) -> Iterator[str]:
    """In the order that Lark tries them."""
    terminals = [each for each in derivation.cfg.terminals if each.id in used or each.ignored]
    for terminal in terminals:
        name = derivation.naming.lexeme(terminal.id)
        priority = f" priority {terminal.priority}" if terminal.priority else ""
        if terminal.pattern is not None:
            yield f"token {name} = {regex(terminal.pattern.source)}{priority}"
        elif terminal.literal is None:
            yield "# Only declared, so no text produces it."
            yield f"token {name} = /[^\\s\\S]/"
        elif terminal.name:
            yield f"token {name} = {literal(terminal.literal, terminal.ignore_case)}{priority}"
    if ignored := [derivation.naming.lexeme(terminal.id) for terminal in terminals if terminal.ignored]:
        yield f"ignore {' '.join(ignored)}"


def _displays(derivation: Derivation) -> Iterator[str]:
    """Messages call a helper node by what it can begin with, since the author never named it."""
    cfg = derivation.cfg
    for label, edges in derivation.helpers.items():
        firsts = list(edges)
        names = []
        for symbol in firsts:
            if cfg.is_terminal(symbol):
                names.append(cfg.terminals[symbol].display)
            elif cfg.nonterminal(symbol).inline:
                firsts += [each for each in derivation.states.openings(symbol) if each not in firsts]
            else:
                names.append(noun_for(cfg.nonterminal(symbol).name))
        if len(names) > _MOST_LISTED:
            names[_MOST_LISTED - 1 :] = ["the like"]
        if names:
            listed = " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
            yield f"display {label} = {literal(listed)}"


def _by_lexeme(derivation: Derivation, rules: list[DerivedRule]) -> Iterator[list[str]]:
    place = {terminal: at for at, terminal in enumerate(dict.fromkeys(rule.terminal for rule in rules))}
    found = {anchor: at for at, anchor in enumerate(dict.fromkeys(map(_anchor, rules)))}

    def order(rule: DerivedRule) -> tuple[int, ...]:
        # The ancestor found later is likely the nearer. Of two predictions, Lark takes the longer.
        anchor = found[_anchor(rule)] * (1 if rule.kind is Attachment.INSERTION else -1)
        return place[rule.terminal], rule.kind, anchor, -rule.priority, -rule.predicted

    for terminal, group in groupby(sorted(rules, key=order), lambda rule: rule.terminal):
        yield [f"{derivation.naming.rule(terminal)}: {rule.text}" for rule in group]


def _anchor(rule: DerivedRule) -> str:
    return rule.text.partition(" =>")[0]
