"""Questions about a grammar's productions that several guesses share."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

from gig_lsp.grammar.model import Bnf, Grammar
from gig_lsp.profile.lexemes import Role, samples
from gig_lsp.profile.marks import SEPARATORS


class Shape:
    def __init__(self, grammar: Grammar, roles: list[Role]) -> None:
        self.terminals = grammar.terminals
        self.roles = roles
        # A pattern for a mark, such as `=` with the blanks before it, counts as that mark.
        self.spellings = [
            tuple(text.strip() or text for text in each.spellings)
            or (tuple(samples(each.pattern)) if each.pattern and role is Role.MARK else ())
            for each, role in zip(grammar.terminals, roles, strict=True)
        ]
        self.productions = grammar.source.productions()
        self.of: dict[int, list[Bnf]] = defaultdict(list)
        for production in self.productions:
            self.of[production.lhs].append(production)
        self._single: dict[int, tuple[int, ...]] = {}
        self._lists: dict[tuple[int, bool], bool] = {}
        self._texts: dict[int, tuple[str, ...]] = {}

    def is_terminal(self, symbol: int) -> bool:
        return symbol < len(self.terminals)

    def single(self, symbol: int) -> tuple[int, ...]:
        """The terminals that a symbol stands for, if it is never anything but one lexeme."""
        if symbol not in self._single:
            reached = self.through(symbol, lambda rhs: rhs if len(rhs) == 1 else ())
            plain = all(len(production.rhs) == 1 for each in reached for production in self.of.get(each, ()))
            self._single[symbol] = tuple(filter(self.is_terminal, reached)) if plain else ()
        return self._single[symbol]

    def texts(self, symbol: int) -> tuple[str, ...]:
        """All that a symbol can be, if it is always one lexeme of fixed text."""
        if symbol not in self._texts:
            single = self.single(symbol)
            fixed = all(self.spellings[each] and self.roles[each] is not Role.WORD for each in single)
            self._texts[symbol] = (
                tuple(text for each in single for text in self.spellings[each]) if fixed else ()
            )
        return self._texts[symbol]

    def has_role(self, symbol: int, role: Role) -> bool:
        single = self.single(symbol)
        return bool(single) and all(self.roles[each] is role for each in single)

    def is_layout(self, symbol: int) -> bool:
        return self._held[symbol] <= {Role.LAYOUT, Role.COMMENT}

    def may_hold(self, symbol: int, role: Role) -> bool:
        return role in self._held[symbol]

    @cached_property
    def _held(self) -> dict[int, set[Role]]:
        """The roles of the lexemes that each symbol may have in it."""
        held: dict[int, set[Role]] = defaultdict(set)
        users: dict[int, set[int]] = defaultdict(set)
        for production in self.productions:
            for symbol in production.rhs:
                users[symbol].add(production.lhs)
        pending = list(enumerate(self.roles))
        for symbol, role in pending:
            if role not in held[symbol]:
                held[symbol].add(role)
                pending += [(user, role) for user in users[symbol]]
        return held

    def is_name(self, symbol: int) -> bool:
        """A name, where the grammar may let some keywords stand as well."""
        roles = {self.roles[each] for each in self.single(symbol)}
        return Role.NAME in roles and roles <= {Role.NAME, Role.KEYWORD}

    def holds_list(self, symbol: int, of_statements: bool = False) -> bool:
        """Whether it is little more than a list. One of statements has no commas, and holds phrases."""
        if (symbol, of_statements) not in self._lists:
            units = self.through(
                symbol, lambda rhs: rhs if len(rhs) <= 2 - of_statements or self._is_block(rhs) else ()
            )
            self._lists[symbol, of_statements] = any(
                self._repeats(each, of_statements) for unit in units for each in self.of.get(unit, ())
            )
        return self._lists[symbol, of_statements]

    def _is_block(self, rhs: tuple[int, ...]) -> bool:
        """As `statements last_statement` is."""
        return len(rhs) == 2 and not any(map(self.single, rhs))

    def _repeats(self, production: Bnf, of_statements: bool) -> bool:
        """Whether it is the recursion of a list, and not that of an operator."""
        lhs, rhs = production.lhs, production.rhs
        others = [symbol for symbol in rhs if symbol != lhs]
        allowed = (";", "\n") if of_statements else (*SEPARATORS, "\n")
        if lhs not in rhs[:1] + rhs[-1:] or len(others) != len(rhs) - 1:
            return False
        has_items = not of_statements or any(map(self._may_be_statement, others))
        return has_items and all(text in allowed for symbol in others for text in self.texts(symbol))

    def _may_be_statement(self, symbol: int) -> bool:
        """Not one lexeme, and not an operator with its operand."""
        firsts = [
            self.roles[each] for each in self.through(symbol, lambda rhs: rhs[:1]) if self.is_terminal(each)
        ]
        return not self.single(symbol) and (Role.NAME in firsts or Role.KEYWORD in firsts)

    def through(self, symbol: int, onward: Callable[[tuple[int, ...]], tuple[int, ...]]) -> list[int]:
        """A symbol, the symbols that `onward` picks from each of its productions, and so on."""
        reached, seen = [symbol], {symbol}
        for each in reached:
            for production in self.of.get(each, ()):
                fresh = [other for other in dict.fromkeys(onward(production.rhs)) if other not in seen]
                seen.update(fresh)
                reached += fresh
        return reached
