"""What messages, hints and snippets call the things that are missing."""

from dataclasses import replace
from functools import cached_property
from string import digits
from typing import Final

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import missing_lexeme
from gig_lsp.graph.interpolation import END_OF_TEXT, Missing
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.profile import profile_of
from gig_lsp.text.wording import MOST_LISTED, any_of, words_of

INDENTED_BLOCK: Final = "an indented block"
_PLAIN_NOUNS: Final = ("value", "type", "pattern", "argument", "item", "element", "condition", "key")
"""A phrase that is called one of these is not just any expression."""


class Display:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._profile = profile_of(grammar)
        self._stated = dict(grammar.overrides.display)
        if grammar.indent:
            self._stated.setdefault(grammar.terminals[grammar.indent.dedent].name, "the end of the block")
        self._known: dict[Missing, Missing] = {}

    def named(self, missing: Missing) -> Missing:
        """By the name that `gig.toml` gives it, or by its general kind, or else by its own."""
        if missing not in self._known:
            stated = (
                self._stated[key] for key in (",".join(missing.label), *missing.label) if key in self._stated
            )
            display = next(stated, None) or self._kind(missing)
            self._known[missing] = replace(missing, display=display) if display else missing
        return self._known[missing]

    def listed(self, expected: list[Missing]) -> tuple[str, ...]:
        """Closers and separators first. In a long list, the operators count as one."""
        names = {self.named(each).display: self._ranks.get(each, 1) for each in expected}
        names |= {name: 2 for name in names if name.endswith(" operator")}
        is_long = len(names) > MOST_LISTED
        if is_long and list(names.values()).count(2) > 2:
            names = {"an operator" if rank == 2 else name: rank for name, rank in names.items()}
        return tuple(sorted(names, key=lambda name: names[name] if is_long else min(names[name], 1)))

    def symbol_of(self, missing: Missing) -> int | None:
        """The nonterminal, if it is a phrase of a CFG."""
        return (
            self._symbols.get(missing.label[0]) if len(missing.label) == 1 and not missing.literal else None
        )

    @cached_property
    def _symbols(self) -> dict[str, int]:
        productions = self._profile.shape.productions if self._grammar.notation == "lark" else []
        return {
            each.rule.text.partition(":")[0]: each.lhs for each in productions if each.rule and each.label
        }

    @cached_property
    def _ranks(self) -> dict[Missing, int]:
        profile, ranks = self._profile, {}
        for terminal, role in zip(self._grammar.terminals, profile.roles, strict=True):
            if terminal.id in profile.closers or terminal.id in profile.separators:
                ranks[missing_lexeme(terminal)] = -(terminal.id in profile.closers)
            elif role is Role.KEYWORD or terminal.id in profile.openers or terminal.id == END_OF_TEXT:
                ranks[missing_lexeme(terminal)] = 3
            elif role is Role.MARK and terminal.spelling != ":":
                ranks[missing_lexeme(terminal)] = 2
        return ranks

    def _kind(self, missing: Missing) -> str | None:
        symbol = self.symbol_of(missing)
        if symbol is None:
            return None
        profile, shape, indent = self._profile, self._profile.shape, self._grammar.indent
        words = words_of(missing.label[0])
        bodies = [each.rhs for each in shape.of[symbol]]
        if indent and any(rhs[:2] == (indent.newline, indent.indent) for rhs in bodies):
            return INDENTED_BLOCK
        if words[-1:] == ["statement"] and len(bodies) > 1:
            return "a statement"
        if words and words[-1].removesuffix("s") in _PLAIN_NOUNS:
            return None
        units = shape.through(symbol, lambda rhs: rhs if len(rhs) == 1 else ())
        roles = {profile.roles[each] for each in units if shape.is_terminal(each)}
        # Whatever its level of precedence, it can be one operand, or anything in parentheses.
        groups = (rhs for unit in units for _, rhs, *_ in shape.of.get(unit, ()) if len(rhs) == 3)
        has_group = any(shape.texts(rhs[0]) == ("(",) and not shape.single(rhs[1]) for rhs in groups)
        is_cryptic = not any(len(word.rstrip(digits)) > 2 for word in words)
        is_operand = roles & {Role.NAME, Role.NUMBER} and (has_group or (is_cryptic and len(roles) > 1))
        if is_operand or "expression" in words:
            return "an expression"
        if Role.NAME in roles and words[-1:] in (["name"], ["names"]) and len(words) > 2:
            return "a name"
        firsts = [
            missing_lexeme(shape.terminals[each])
            for each in shape.through(symbol, lambda rhs: rhs[:1])
            if shape.is_terminal(each)
        ]
        if (
            len(firsts) > 2
            and words[-1:] != ["operator"]
            and all(self._ranks.get(each) == 2 for each in firsts)
        ):
            return "an operator"
        return any_of([self.named(each).display for each in firsts]) if is_cryptic and firsts else None


def display_of(grammar: Grammar) -> Display:
    return grammar.table(Display)
