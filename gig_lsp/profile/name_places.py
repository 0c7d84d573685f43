"""Guesses which children of which phrases declare names, and which phrases are scopes.

A name is declared after a keyword or a type, in a list of parameters, or left of an assignment.
"""

import re
from collections.abc import Sequence
from typing import Final

from gig_lsp.profile.marks import ACCESSORS, BINDERS
from gig_lsp.profile.name_captures import ALIAS, ASSIGNMENT, IMPORT, PARAMETER, SCOPE, WHOLE, Captures
from gig_lsp.profile.name_definitions import DefinitionForms
from gig_lsp.profile.name_keywords import ANONYMOUS, ARROWS, ASSIGNS, CATCHES, DECLARES, LOOPS
from gig_lsp.profile.name_symbols import Symbols
from gig_lsp.profile.samples import Sample

_ALIAS: Final = re.compile("alias$", re.IGNORECASE)
_MOST_CLAUSE_DEPTH: Final = 3


def guessed_captures(symbols: Symbols) -> dict[Sample, dict[int, str]]:
    """For each child's position, and for `WHOLE`."""
    return _Places(symbols).guess()


class _Places:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        shape = symbols.shape
        names_come_first = any(self._has_type_after(each) for each in symbols.every)
        self._captures = Captures(symbols, names_come_first)
        self._definitions = DefinitionForms(symbols, self._captures, names_come_first)
        self._blocks: list[Sample] = []
        self._assignments: list[tuple[Sample, int, str]] = []
        self._statements = _outside_brackets(symbols)
        triples = (each.symbols for each in symbols.every if len(each.symbols) == 3)
        self._compared = {(left, right) for left, mark, right in triples if "<" in shape.texts(mark)}
        self._has_equals = any("==" in spellings for spellings in shape.spellings)
        self._paths = {each.lhs for each in symbols.every if "." in symbols.texts(each)}
        self._has_queries = symbols.has_keyword("select") and symbols.has_keyword("from")

    def guess(self) -> dict[Sample, dict[int, str]]:
        every = [each for each in self._symbols.every if each.symbols]
        for sample in every:
            self._read(sample, self._symbols.texts(sample))
        self._captures.follow()
        for sample in every:
            self._members(sample, self._symbols.texts(sample))
        self._settle_assignments()
        self._settle_scopes()
        return self._captures.of

    def _has_type_after(self, sample: Sample) -> bool:
        """As in `var a int` and `func f() int {`, where nothing else tells a name from a type."""
        symbols, texts = self._symbols, self._symbols.texts(sample)
        if not texts or not DECLARES.fullmatch(texts[0]) or texts[0].startswith("type"):
            return False
        return any(
            (symbols.is_type(each) or symbols.is_name(each))
            and (
                texts[at - 1] == ")"
                or (at == 2 and symbols.is_name(sample.symbols[1]) and not symbols.is_type(sample.symbols[1]))
            )
            for at, each in enumerate(sample.symbols)
        )

    def _read(self, sample: Sample, texts: list[str]) -> None:
        readers = (
            self._import,
            self._loop,
            self._definitions.read,
            self._anonymous,
            self._assignment,
            self._key,
        )
        is_read = any(reader(sample, texts) for reader in readers)
        self._aliases(sample, texts)
        firsts = [self._symbols.first_text(each) for each in sample.symbols]
        if "select" in firsts and "from" in firsts[firsts.index("select") :]:
            self._captures.put(sample, WHOLE, SCOPE)
        elif not is_read and texts[0] and _holds_statements(texts):
            self._blocks.append(sample)
        for at in (at for at, text in enumerate(texts) if text in CATCHES):
            self._captures.declare(sample, self._symbols.parameters(sample, at + 1) or range(0), ALIAS)
            self._blocks.append(sample)

    def _import(self, sample: Sample, texts: list[str]) -> bool:
        if texts[0] in ("global", "nonlocal") and not any(text in BINDERS for text in texts):
            capture = "@variable @" + texts[0].replace("nonlocal", "outer")
            self._captures.declare(sample, range(1, len(texts)), capture)
            return True
        if "import" not in texts:
            return False
        at = texts.index("import")
        source = texts.index("from") if "from" in texts else len(texts)
        end = source if source > at else len(texts)
        self._captures.declare(sample, range(at + 1, end), IMPORT)
        for other in (*range(at), *range(end, len(texts))):
            if self._symbols.holds_names(sample.symbols[other]):
                self._captures.put(sample, other, "@ignore")
        return True

    def _loop(self, sample: Sample, texts: list[str]) -> bool:
        symbols, children = self._symbols, sample.symbols
        start = next((at for at, text in enumerate(texts[:3]) if LOOPS.fullmatch(text)), None)
        if start is None or len(texts) < 3 or len(set(symbols.shape.texts(children[start]))) > 2:
            return False
        first = start + 1 + (texts[start + 1 : start + 2] == ["("])
        end = next(
            (at for at in range(first, len(texts)) if texts[at] in ("in", "of", ":", ";", *BINDERS)), first
        )
        # The first of a loop's three parts is a statement, which speaks for itself.
        is_whole = ";" in texts and (
            texts[end] == ";" or end - first < 2 or symbols.is_expression(children[first + 1])
        )
        if not is_whole:
            self._captures.declare(sample, range(first, end), ALIAS)
        elif texts[end] in BINDERS and end == first + 1:
            self._captures.declare(sample, range(first, end), ASSIGNMENT)
        heads = self._definitions.heads
        if symbols.has_body(children[start:]) or sample.lhs in heads:
            self._blocks += heads.get(sample.lhs, [sample])
        elif symbols.is_expression(sample.lhs) or texts[-2:-1] in ([")"], ["do"]):
            self._captures.put(sample, WHOLE, SCOPE)
        else:
            for comprehension in _around_clause(symbols, sample.lhs):
                self._captures.put(comprehension, WHOLE, SCOPE)
        return True

    def _anonymous(self, sample: Sample, texts: list[str]) -> bool:
        """`lambda a: …`, `function (a) …`, `|a| …`, `(a) => …`, and parameters with their body."""
        symbols, children = self._symbols, sample.symbols
        is_list = texts[0] == "(" and len(texts) > 2 and bool(ANONYMOUS.fullmatch(texts[1]))
        start = int(is_list)
        is_marked = bool(ANONYMOUS.fullmatch(texts[start]))
        start += is_marked and texts[start] != "|"
        if texts[0] in ("{", "do") and texts[1:2] == ["|"]:
            start, is_marked = 1, True
        listed = symbols.parameters(sample, start, by_position=is_list)
        if listed is None:
            stop = next((at for at in range(start, len(texts)) if texts[at] in (":", ".", *ARROWS)), start)
            listed = range(start, stop)
            if not listed or not all(texts[at] or symbols.may_declare(children[at]) for at in listed):
                return False
        elif texts[0] == "(" and symbols.has_body(children[listed.stop :]):
            is_marked = True
        if listed.stop >= len(texts) or not (is_marked or texts[listed.stop] == "=>"):
            return False
        self._captures.declare(
            sample, listed, PARAMETER, each_alone=is_list or children[start] in symbols.repeated(sample.lhs)
        )
        self._captures.put(sample, WHOLE, SCOPE)
        return True

    def _assignment(self, sample: Sample, texts: list[str]) -> bool:
        symbols, children = self._symbols, sample.symbols
        start = int(bool(ASSIGNS.fullmatch(texts[0])) or texts[0] == "let")
        binders = [at for at, text in enumerate(texts) if text in BINDERS or (start and text == "to")]
        if not binders or binders[0] <= start or not symbols.may_be_name(children[start]):
            return False
        binder = binders[0]
        if (children[binder - 1], children[-1]) in self._compared and not self._has_equals:
            return False  # a comparison
        if sample.lhs not in self._statements and texts[binder] == "=":
            self._captures.put(sample, start, "@ignore")  # the name of an argument
            return True
        first = range(start, texts.index(":") if ":" in texts[:binder] else binder)
        targets = [
            at
            for at in first
            if (at == start or texts[at - 1] == ",") and texts[at + 1] in (",", ":", texts[binder])
        ]
        for at in [*targets, *(each - 1 for each in binders[1:] if texts[each - 2] in BINDERS)]:
            self._captures.declare(sample, range(at, at + 1), ASSIGNMENT)
            self._assignments.append((sample, at, texts[binder]))
        return True

    def _key(self, sample: Sample, texts: list[str]) -> bool:
        """In `{a: b}`, where no other expression may stand for the `a`."""
        symbols, children = self._symbols, sample.symbols
        if texts[1:2] != [":"] or len(children) != 3 or not symbols.is_name(children[0]):
            return False
        if symbols.is_expression(children[2]):
            self._captures.put(sample, 0, "@ignore")
        return True

    def _aliases(self, sample: Sample, texts: list[str]) -> None:
        """`a as b`, and in a query `a b` and `b as (…)`. After a declaration, `as` gives its type."""
        symbols, children, own = self._symbols, sample.symbols, self._captures.of.get(sample, {})
        for at, child in enumerate(children):
            if not symbols.is_name(child) or symbols.is_type(child) or at in own:
                continue
            is_beside = at > 0 and texts[at - 1] in ("", ")") and at - 1 not in own
            if (is_beside and (self._has_queries or symbols.sounds(child, _ALIAS.search))) or (
                at and texts[at - 1] == "as" and own.get(at - 2, IMPORT) == IMPORT
            ):
                self._captures.put(sample, at, ALIAS)
            elif self._has_queries and texts[at + 1 : at + 3] == ["as", "("]:
                self._captures.put(sample, at, "@type")

    def _members(self, sample: Sample, texts: list[str]) -> None:
        symbols, children = self._symbols, sample.symbols
        if WHOLE in self._captures.of.get(sample, ()):
            return
        # Outside an expression, an arrow leads to a result's type or to a next state.
        is_postfix = symbols.is_expression(sample.lhs) or sample.lhs == children[0] or len(children) == 2
        is_postfix = is_postfix or sample.lhs in self._paths
        may_assign = self._has_equals or sample.lhs in self._statements
        for at in range(1, len(texts)):
            if (
                texts[at - 1] in ACCESSORS
                and symbols.is_name(children[at])
                and (is_postfix or texts[at - 1] != "->")
            ):
                is_assigned = may_assign and any(text in BINDERS for text in texts[at + 1 : at + 2])
                self._captures.put(sample, at, "@member" + " @assigned" * is_assigned)

    def _settle_assignments(self) -> None:
        """Where variables are declared, an assignment is a use if it can be. Beside `=`, `:=` declares."""
        captures = self._captures.of
        kept = [each for each in self._assignments if captures.get(each[0], {}).get(each[1]) == ASSIGNMENT]
        statements = [
            each
            for each in kept
            if not self._symbols.is_expression(each[0].lhs) and each[0].symbols[-1:] != each[0].symbols[:1]
        ]
        if {"=", ":="} <= {binder for _, _, binder in statements} and self._symbols.indent is None:
            for sample, at, binder in statements:
                if binder == ":=":
                    captures[sample][at] = "@variable @after"
                    self._definitions.declares_variables = True
        assignment = ALIAS + " @implicit" * self._definitions.declares_variables
        for own in captures.values():
            own.update({at: assignment for at, capture in own.items() if capture == ASSIGNMENT})

    def _settle_scopes(self) -> None:
        """Where variables are declared, blocks are scopes."""
        symbols, captures = self._symbols, self._captures.of
        if self._definitions.declares_variables and symbols.indent is None:
            for sample in self._blocks:
                captures.setdefault(sample, {}).setdefault(WHOLE, SCOPE)
        # A rule tells a scope by its keywords and marks, so `let a = …` is one if `let f a = …` is.
        alike: dict[tuple[str, frozenset[str]], list[Sample]] = {}
        for sample in symbols.every:
            alike.setdefault((sample.label, frozenset(symbols.texts(sample))), []).append(sample)
        for samples in alike.values():
            scope = next((captures[each][WHOLE] for each in samples if WHOLE in captures.get(each, ())), None)
            for own in (captures.setdefault(each, {}) for each in samples) if scope else ():
                if WHOLE not in own:
                    own.update(
                        {
                            at: f"{capture} @outside"
                            for at, capture in own.items()
                            if capture.startswith(("@variable", "@constant", "@function"))
                        }
                    )
                    own[WHOLE] = scope or SCOPE


def _holds_statements(texts: Sequence[str]) -> bool:
    return (texts[0] == "{" and "," not in texts) or any(text.startswith("end") for text in texts[1:])


def _outside_brackets(symbols: Symbols) -> set[int]:
    """The phrases that may stand outside all round brackets."""
    inside: dict[int, set[int]] = {}
    for sample in symbols.every:
        depth = 0
        for symbol, text in zip(sample.symbols, symbols.texts(sample), strict=True):
            depth += (text == "(") - (text == ")")
            if depth <= 0:
                inside.setdefault(sample.lhs, set()).add(symbol)
    reached = symbols.samples.roots()
    seen = set(reached)
    for symbol in reached:
        reached += inside.get(symbol, set()) - seen
        seen.update(reached)
    return seen


def _around_clause(symbols: Symbols, clause: int) -> list[Sample]:
    """The nearest phrases around a comprehension's clause that have an expression of their own."""
    inner = {clause}
    for _ in range(_MOST_CLAUSE_DEPTH):
        around = [each for each in symbols.every if not inner.isdisjoint(each.symbols)]
        if labels := {each.label for each in around if any(map(symbols.is_expression, each.symbols))}:
            return [each for each in around if each.label in labels]
        inner = {each.lhs for each in around}
    return []
