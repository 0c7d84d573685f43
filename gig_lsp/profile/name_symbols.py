"""What a grammar's symbols are to a declaration: a name, a type, a value, a body, or a list of parameters."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Final

from gig_lsp.profile.definitions import Definitions, sounds_like_a_name, sounds_like_a_type
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import ACCESSORS, SEPARATORS
from gig_lsp.profile.samples import Sample, Samples
from gig_lsp.profile.shape import Shape

MOST_TYPE_KEYWORDS: Final = 12
"""A longer list of keywords is one of settings."""

_QUOTABLE: Final = re.compile(r"name|alias|ident", re.IGNORECASE)
_BINDING: Final = re.compile(r"declarator|binding|type", re.IGNORECASE)
_BEGINS_STATEMENT: Final = ("while", "return", "begin", "repeat")
_CLOSERS: Final = {"(": ")", "[": "]", "|": "|"}


class Symbols:
    def __init__(self, shape: Shape, definitions: Definitions, indent: int | None) -> None:
        self.shape = shape
        self.indent = indent
        self.samples = Samples(shape, indent)
        self.every = [sample for samples in self.samples.of.values() for sample in samples]
        self._definitions = definitions
        # Each is asked for every child of every sample.
        self.text = cache(self._text)
        self.first_text = cache(self._first_text)
        self.is_name = cache(self._is_name)
        self.is_type = cache(self._is_type)
        self.is_expression = cache(self._is_expression)
        self.is_body = cache(self._is_body)
        self.is_statements = cache(self._is_statements)
        self.is_modifier = cache(self._is_modifier)
        self.may_declare = cache(self._may_declare)
        self.opens_list = cache(self._opens_list)
        self.repeated = cache(self._repeated)

    def texts(self, sample: Sample) -> list[str]:
        return [self.text(each) for each in sample.symbols]

    def has_keyword(self, word: str) -> bool:
        return any(text.lower() == word for spellings in self.shape.spellings for text in spellings)

    def is_bare_list(self, symbol: int) -> bool:
        """Of names, perhaps each with its value, and with nothing between them."""
        rows = (
            [each for each in sample.symbols if not self.text(each)] for sample in self.samples.of[symbol]
        )
        has_marks = any(
            text in (*SEPARATORS, *ACCESSORS) for each in self.samples.of[symbol] for text in self.texts(each)
        )
        return not has_marks and any(
            row.count(each) > 2 and not self.is_modifier(each) for row in rows for each in row
        )

    def holds_names(self, symbol: int) -> bool:
        return not self.text(symbol) and self.shape.may_hold(symbol, Role.NAME)

    def may_be_name(self, symbol: int) -> bool:
        return not self.text(symbol) and Role.NAME in self.samples.lone_roles(symbol)

    def is_label(self, symbol: int) -> bool:
        """Of a block, as in `resource "bucket" logs {`."""
        is_quoted = self.first_text(symbol) == '"' or self.shape.has_role(symbol, Role.STRING)
        return is_quoted or self.is_name(symbol)

    def is_field(self, symbol: int) -> bool:
        """A name, or a phrase that is a name with no more than its type and its value."""

        def is_one(sample: Sample) -> bool:
            own = [each for each in sample.symbols if not self.is_modifier(each) or self.is_type(each)]
            follows = self.text(own[1]) if len(own) > 1 else ""
            begins = bool(own) and (self.may_declare(own[0]) or self.is_type(own[0]))
            return begins and follows not in ("(", *ACCESSORS) and not self.has_body(own)

        if self.is_expression(symbol) or self.is_body(symbol):
            return False
        return self.is_name(symbol) or (
            symbol in self.samples.of and all(map(is_one, self.samples.of[symbol]))
        )

    def has_body(self, symbols: Sequence[int]) -> bool:
        return any(self.is_body(each) or self.text(each).startswith("end") for each in symbols)

    def has_parameters(self, declarator: int) -> bool:
        reached = self.shape.through(declarator, lambda rhs: rhs if len(rhs) < 3 else ())
        samples = (each for symbol in reached for each in self.samples.of.get(symbol, ()))
        return any("(" in self.texts(each)[1:] for each in samples)

    def parameters(self, sample: Sample, at: int, by_position: bool = False) -> range | None:
        """The children of a bracketed list of names that begins at a place, if one does."""
        symbols, texts = sample.symbols, self.texts(sample)
        if at >= len(symbols):
            return None
        if not texts[at]:
            return range(at, at + 1) if self.opens_list(symbols[at], by_position) else None
        closer = _CLOSERS.get(texts[at]) if texts[at] != "[" or by_position else None
        if closer is None or closer not in texts[at + 1 :]:
            return None
        end, depth = at + 1, 0
        while end < len(texts) - 1 and (texts[end] != closer or depth):
            depth += (texts[end] == texts[at]) - (texts[end] == closer)
            end += 1
        listed = range(at + 1, end + 1)
        values = (each for each in listed if self.is_expression(symbols[each]))
        is_call = any(texts[each - 1] in (",", texts[at]) for each in values)
        return None if is_call else listed

    def named_among(self, symbols: Sequence[int], places: Sequence[int], prefer_first: bool) -> int:
        """Of children that stand side by side, the one that is not a type."""
        untyped = [at for at in places if not self.is_type(symbols[at])] or list(places)
        named = [
            at for at in untyped if self.is_name(symbols[at]) or self.sounds(symbols[at], sounds_like_a_name)
        ]
        likely = named or [at for at in untyped if not self.is_expression(symbols[at])] or untyped
        return likely[0] if prefer_first else likely[-1]

    def sounds(self, symbol: int, test: Callable[[str], object]) -> bool:
        if self.shape.is_terminal(symbol):
            name = self.shape.terminals[symbol].name
            return name[:4].upper() != "NAME" and bool(test(name))
        own = set.intersection(*[set(each.label) for each in self.shape.of[symbol]] or [set()])
        return any(map(test, own or [each.label for each in self.samples.of.get(symbol, [])[:1]]))

    def _text(self, symbol: int) -> str:
        """In lower case, if it is a keyword or a mark."""
        texts = () if self.is_name(symbol) else self.shape.texts(symbol)
        return texts[0].strip().lower() if texts else ""

    def _first_text(self, symbol: int) -> str:
        firsts = self.shape.through(symbol, lambda rhs: rhs[:1])
        texts = {self.text(each) for each in firsts if self.shape.is_terminal(each)}
        return texts.pop() if len(texts) == 1 else ""

    def _is_name(self, symbol: int) -> bool:
        """Some keywords, or a quoted name, may stand for it too."""
        roles = {self.shape.roles[each] for each in self.shape.single(symbol)}
        is_quotable = roles == {Role.NAME, Role.STRING} and self.sounds(symbol, _QUOTABLE.search)
        return is_quotable or self.shape.is_name(symbol)

    def _is_type(self, symbol: int) -> bool:
        """It is called one, or may be a lone keyword as `int` is."""
        if (
            self.is_expression(symbol)
            or self.is_body(symbol)
            or len(self.shape.texts(symbol)) > MOST_TYPE_KEYWORDS
        ):
            return False
        alone = self.shape.through(
            symbol, lambda rhs: rhs if len(rhs) == 1 and not self.is_name(rhs[0]) else ()
        )
        is_builtin = symbol in self.samples.of and any(
            self.shape.has_role(each, Role.KEYWORD) for each in alone
        )
        is_short = all(len(each.symbols) < 8 for each in self.samples.of.get(symbol, ()))
        return self.sounds(symbol, sounds_like_a_type) or (
            is_builtin and is_short and not self.is_name(symbol)
        )

    def _is_expression(self, symbol: int) -> bool:
        roles = self.samples.lone_roles(symbol)
        has_values = Role.NUMBER in roles or (Role.STRING in roles and not self.is_name(symbol))
        return Role.NAME in roles and has_values

    def _is_body(self, symbol: int) -> bool:
        if self.is_expression(symbol) or self.is_name(symbol):
            return False
        if symbol == self.indent or self.text(symbol):
            return symbol == self.indent or self.text(symbol) == "{"
        return self.is_statements(symbol) or (
            self._definitions.is_body(symbol) and self.first_text(symbol) != "if"
        )

    def _is_statements(self, symbol: int) -> bool:
        """Whether control flow lies within it, and not just in an expression there."""
        reached = self.shape.through(
            symbol, lambda rhs: tuple(each for each in rhs if not self.is_expression(each))
        )
        rows = (self.texts(each) for lhs in reached for each in self.samples.of.get(lhs, ()) if each.symbols)
        return not self.is_expression(symbol) and any(
            row[0] in _BEGINS_STATEMENT or (row[0] == "if" and len(row) > 2) for row in rows if len(row) > 1
        )

    def _is_modifier(self, symbol: int) -> bool:
        """A keyword, or a phrase before a name that has none of its own to declare, such as `@pure`."""
        if self.shape.has_role(symbol, Role.KEYWORD) and not self.is_name(symbol):
            return True
        if self.shape.is_terminal(symbol) or self.is_body(symbol) or self.opens_list(symbol):
            return False
        firsts = self.shape.through(symbol, lambda rhs: rhs[:1])
        texts = [self.text(each) for each in firsts if self.shape.is_terminal(each)]
        return (
            all(len(each.symbols) < 6 for each in self.samples.of.get(symbol, ()))
            and all(text[:1].isalpha() or text in ("@", "#") for text in texts)
            and ("@" in texts or not self.holds_names(symbol) or self.is_type(symbol))
        )

    def _may_declare(self, symbol: int) -> bool:
        """A name, a list of names, or a declarator. A type may look just the same."""
        if self.is_expression(symbol) or self.is_body(symbol):
            return False
        is_binding = self.holds_names(symbol) and self.sounds(symbol, _BINDING.search)
        return self.is_name(symbol) or self.may_be_name(symbol) or is_binding

    def _opens_list(self, symbol: int, by_position: bool = False) -> bool:
        """Whether it begins with a list of names in brackets. Square ones count only where a list must be."""
        samples = self.samples.of.get(symbol, [])
        return bool(samples) and all(
            self.texts(each)[:1] in (["("], ["["]) and self.parameters(each, 0, by_position) is not None
            for each in samples
        )

    def _repeated(self, symbol: int) -> set[int]:
        """The children that it may have a list of, with nothing between them."""
        rows = (each.symbols for each in self.samples.of[symbol])
        return {
            row[at] for row in rows for at in range(len(row) - 2) if row[at] == row[at + 1] == row[at + 2]
        }
