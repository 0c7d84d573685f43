"""The guessed captures of each phrase's children.

A capture on a phrase holds for all the names in it. So a phrase that a declaration passes into, such as a
list of parameters, must say which of its children are types and values.
"""

from collections.abc import Iterator, Sequence
from typing import Final

from gig_lsp.profile.marks import ACCESSORS, BINDERS, SEPARATORS
from gig_lsp.profile.name_symbols import Symbols
from gig_lsp.profile.samples import Sample

WHOLE: Final = -1
"""In place of a child's position, for the phrase itself."""

USE: Final = "@use"
PARAMETER: Final = "@parameter"
SCOPE: Final = "@scope"
ALIAS: Final = "@variable @assigned"
IMPORT: Final = "@variable @assigned @import"
ASSIGNMENT: Final = "assignment"
"""What this is depends on the rest of the language."""


class Captures:
    def __init__(self, symbols: Symbols, names_come_first: bool) -> None:
        self.of: dict[Sample, dict[int, str]] = {}
        """For each child's position."""
        self._symbols = symbols
        self._names_come_first = names_come_first
        # The phrases that a declaration passes into, each with the capture that reached it first.
        self._passed_into: dict[int, str] = {}

    def put(self, sample: Sample, at: int, capture: str) -> None:
        self.of.setdefault(sample, {})[at] = capture

    def declare(
        self,
        sample: Sample,
        places: range,
        capture: str,
        prefer_first: bool = False,
        each_alone: bool = False,
    ) -> None:
        for at in self._declaring(sample.symbols, places, prefer_first, each_alone):
            self.put(sample, at, capture)
            self._pass_into(sample.symbols[at], capture)

    def follow(self) -> None:
        """Call once all forms are read. What a declaration passes into may have looked like one itself."""
        symbols, done = self._symbols, 0
        replaced: dict[Sample, dict[int, str]] = {}
        while done < len(self._passed_into):
            symbol = list(self._passed_into)[done]
            done += 1
            for sample in symbols.samples.of.get(symbol, ()):
                own = dict(self.of.get(sample, {}))
                self._read_part(sample, self._passed_into[symbol])
                if any("@variable" in capture for capture in own.values()):
                    replaced[sample] = own
        # Where it also stands by itself, it must go on declaring.
        declared = {
            sample.lhs: next(each for each in own.values() if "@variable" in each)
            for sample, own in replaced.items()
        }
        for parent in (each for each in symbols.every if each.lhs not in self._passed_into):
            for at, symbol in enumerate(parent.symbols):
                if symbol not in declared or at in self.of.get(parent, ()):
                    continue
                if len(parent.symbols) > 1:
                    self.put(parent, at, declared[symbol])
                    continue
                for sample in symbols.samples.of[symbol]:  # the parent may make no node of its own
                    self.of.setdefault(sample, {}).update(replaced.get(sample, {}))

    def _declaring(
        self, children: Sequence[int], places: range, prefer_first: bool, each_alone: bool = False
    ) -> Iterator[int]:
        """In each item of a list, the child that is neither its type nor its value."""
        symbols = self._symbols
        item: list[int] = []
        is_past = False
        depth = 0
        for at in (*places, None):
            text = "," if at is None else symbols.text(children[at])
            depth += (is_past and text in ("(", "[", "{")) - (depth > 0 and text in (")", "]", "}"))
            if text in SEPARATORS and (not depth or at is None):
                kinds = [children[each] for each in item]
                if each_alone or not any(
                    symbols.may_declare(each) or symbols.is_type(each) for each in kinds
                ):
                    names = [each for each in item if not symbols.is_expression(children[each])]
                    yield from names or item
                elif not all(map(symbols.is_type, kinds)) or len(places) == 1:
                    yield symbols.named_among(children, item, prefer_first or self._names_come_first)
                item, is_past = [], False
            elif item and (text in (":", "[", "(", *BINDERS) or text.isalpha()) and not each_alone:
                depth += not is_past and text in ("(", "[")
                is_past = True
            elif (
                at is not None
                and not is_past
                and symbols.holds_names(children[at])
                and not symbols.is_body(children[at])
            ):
                item.append(at)

    def _pass_into(self, symbol: int, capture: str) -> None:
        if not self._symbols.is_name(symbol):
            self._passed_into.setdefault(
                symbol, ASSIGNMENT if self._symbols.is_expression(symbol) else capture
            )

    def _read_part(self, sample: Sample, capture: str) -> None:
        symbols, children, texts = self._symbols, sample.symbols, self._symbols.texts(sample)
        holders = [at for at, each in enumerate(children) if symbols.holds_names(each)]
        if WHOLE in self.of.get(sample, ()):
            return  # nothing passes into a scope
        if len(children) < 2:
            for at in holders:
                self._pass_into(children[at], capture)
            return
        is_path = not texts[0] and symbols.first_text(children[1]) in ACCESSORS
        if capture == ASSIGNMENT or (is_path and capture != IMPORT):
            self._read_target(sample, holders)
            return
        self.of[sample] = {}
        if "as" in texts:  # what is imported keeps its name in its own file
            for at in holders:
                self.put(sample, at, ALIAS if at > texts.index("as") else "@member")
            return
        each_alone = symbols.is_bare_list(sample.lhs)
        declaring = (
            holders[:1]
            if is_path
            else list(self._declaring(children, range(len(children)), texts[0] == "(", each_alone))
        )
        listed = symbols.parameters(sample, declaring[0] + 1) if len(declaring) == 1 else None
        for at in holders:
            if at in declaring:
                self._pass_into(children[at], capture)
            elif not at or texts[at - 1] not in ACCESSORS:
                self.put(sample, at, USE)
        self.declare(sample, listed or range(0), PARAMETER)

    def _read_target(self, sample: Sample, holders: list[int]) -> None:
        """An expression, or a part of one, that is assigned to. `a.b` and `a[b]` declare no `a`."""
        symbols, texts = self._symbols, self._symbols.texts(sample)
        follows = {
            symbols.first_text(each) for each in symbols.shape.through(sample.symbols[1], lambda rhs: rhs[:1])
        }
        is_postfix = not texts[0] and not follows.isdisjoint((*ACCESSORS, "[", "("))
        for at in holders:
            if is_postfix and (not at or texts[at - 1] not in ACCESSORS):
                self.put(sample, at, USE)
            elif not is_postfix and all(text in ("", "*", "(", ")", "[", "]", ",") for text in texts):
                self._pass_into(sample.symbols[at], ASSIGNMENT)
