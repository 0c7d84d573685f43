"""Guesses which children of which phrases declare names, and which phrases are scopes.

A name is declared after a keyword or a type, in a list of parameters, or left of an assignment. English
keywords settle what the shape leaves open.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Final

from gig_lsp.profile.definitions import (
    Definitions,
    kind_by_name,
    sounds_like_a_name,
    sounds_like_a_type,
)
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import ACCESSORS, BINDERS, SEPARATORS
from gig_lsp.profile.samples import Sample, Samples
from gig_lsp.profile.shape import Shape

WHOLE: Final = -1
"""In place of a child's position, for the phrase itself."""

_DECLARES: Final = re.compile(
    r"def\w*|fn|fun\w*|proc\w*|sub|method|macro|class|struct|enum|union|interface|trait|record|module|namespace"
    r"|type\w*|var|val|let\*?|letrec|const\w*|local|my|dim|declare|create|alias|param\w*|input|output|signal|wire"
)
_CONTROLS: Final = re.compile(
    r"if|elif|elsif|elseif|else|unless|while|until|switch|match|case|when|return|new|call|goto|insert|into|update"
    r"|drop|alter|delete|from|join|references|extends|implements|raise|throw|print|not|and|or|end|on|using|use"
)
_LOOPS: Final = re.compile(r"for\w*|each")
_ANONYMOUS: Final = re.compile(r"lambda|fn|fun\w*|proc|λ|\\|\|")
_ASSIGNS: Final = re.compile(r"set!?|setq|setf|assign")
_QUOTABLE: Final = re.compile(r"name|alias|ident", re.IGNORECASE)
_ARROWS: Final = ("=>", "->")
_CLOSERS: Final = {"(": ")", "[": "]", "|": "|"}
_KINDS: Final = {"module": "namespace", "enum": "type", "struct": "type"}

_MOST_TYPE_KEYWORDS: Final = 12
"""A longer list of keywords is one of settings."""
_USE: Final = "@use"
_PARAMETER: Final = "@parameter"
_ASSIGNMENT: Final = "assignment"


class NamePlaces:
    def __init__(self, shape: Shape, definitions: Definitions, indent: int | None) -> None:
        self._shape = shape
        self._definitions = definitions
        self._indent = indent
        self.samples = Samples(shape, indent)
        self.captures: dict[Sample, dict[int, str]] = {}
        """For each child's position."""
        self._passed_into: set[int] = set()
        self._binders: list[int] = []
        self._targets: set[int] = set()
        self._blocks: list[Sample] = []
        self._declares_variables = False
        every = [sample for samples in self.samples.of.values() for sample in samples]
        self._heads = self._find_heads(every)
        self._statements = self._find_statements(every)
        compared = (each.symbols for each in every if len(each.symbols) == 3)
        self._compared = {(left, right) for left, mark, right in compared if "<" in shape.texts(mark)}
        self._has_equals = any("==" in spellings for spellings in shape.spellings)
        for sample in every:
            self._read(sample)
        # What a declaration passes into may have looked like a statement of its own, as `a = 1` does.
        for symbol in self._binders:
            for sample in self.samples.of.get(symbol, ()):
                self._read_binder(sample)
        for sample in every:
            self._read_members(sample)
        self._settle()

    def _read(self, sample: Sample) -> None:
        symbols = sample.symbols
        texts = [self._text(each) for each in symbols]
        if not symbols:
            return
        readers = (self._import, self._loop, self._definition, self._anonymous, self._assignment)
        is_read = any(reader(sample, texts) for reader in readers)
        for at in range(1, len(symbols)):
            if (
                texts[at - 1] == "as"
                and self._is_name(symbols[at])
                and at not in self.captures.get(sample, ())
            ):
                self._put(sample, at, "@variable @assigned")
        if "from" in map(self._first_text, symbols) and self._first_text(symbols[0]) == "select":
            self._put(sample, WHOLE, "@scope")
        elif not is_read and texts[0] and self._holds_statements(symbols):
            self._blocks.append(sample)

    def _import(self, sample: Sample, texts: list[str]) -> bool:
        if texts[0] in ("global", "nonlocal"):
            self._declare(sample, range(1, len(texts)), "@variable @" + texts[0].replace("nonlocal", "outer"))
            return True
        if "import" not in texts:
            return False
        at = texts.index("import")
        source = texts.index("from") if "from" in texts else len(texts)
        end = source if source > at else len(texts)
        self._declare(sample, range(at + 1, end), "@variable @assigned @import")
        for other in (*range(at), *range(end, len(texts))):
            if self._holds_names(sample.symbols[other]):
                self._put(sample, other, "@ignore")
        return True

    def _loop(self, sample: Sample, texts: list[str]) -> bool:
        start = next((at for at, text in enumerate(texts[:3]) if _LOOPS.fullmatch(text)), None)
        if start is None:
            return False
        end = next((at for at in range(start, len(texts)) if texts[at] in ("in", "of", ":", *BINDERS)), start)
        first = start + 1 + (texts[start + 1 : start + 2] == ["("])
        self._declare(sample, range(first, end), "@variable @assigned")
        if self._has_body(sample.symbols[start:]) or sample.lhs in self._heads:
            self._blocks += self._heads.get(sample.lhs, [sample])
        elif self._is_expression(sample.lhs) or texts[-2:-1] in ([")"], ["do"]):
            self._put(sample, WHOLE, "@scope")
        else:  # the clause of a comprehension
            for holder in self._holders(sample.lhs):
                self._put(holder, WHOLE, "@scope")
        return True

    def _definition(self, sample: Sample, texts: list[str]) -> bool:
        """A name after keywords or a type, or one that has parameters and a body."""
        symbols, shape = sample.symbols, self._shape
        is_list = texts[0] == "(" and len(texts) > 2 and texts[1][:1].isalpha()
        start = int(is_list)
        while start < len(symbols) and self._precedes_names(symbols[start]):
            start += 1
        keywords = [text for text in texts[:start] if text[:1].isalpha()]
        if any(map(_CONTROLS.fullmatch, keywords[:1] + keywords[-1:])) or any(
            map(_ASSIGNS.fullmatch, keywords)
        ):
            return False
        declares = any(map(_DECLARES.fullmatch, keywords))
        if is_list:
            return declares and self._list_form(sample, texts, start, kind_by_name(*keywords))
        end = start
        while end < len(symbols) and self._may_declare(symbols[end]) and not self._opens_list(symbols[end]):
            end += 1
        if end == start:
            return declares and self._declares_through(sample, texts, start, keywords)
        at = self._named_among(symbols, range(start, end), prefer_first=declares)
        is_typed = at > start or any(
            2 < len(shape.texts(each)) <= _MOST_TYPE_KEYWORDS for each in symbols[:start]
        )
        is_typed = is_typed or (start > 0 and not declares and self._is_type(symbols[start - 1]))
        has_body = self._has_body(symbols[at + 1 :]) or sample.lhs in self._heads
        parameters = self._parameters(symbols, texts, at + 1)
        rest = texts[parameters.stop if parameters else at + 1 :]
        binds = any(text in (*BINDERS, *_ARROWS) for text in rest[:4])
        kind = kind_by_name(*reversed(keywords), *([sample.label] if keywords else []))
        kind = _KINDS.get(kind, kind)
        if not self._is_name(symbols[at]) and not (is_typed or declares):
            return False
        if keywords[-1:] in (["struct"], ["enum"], ["union"]) and at == len(symbols) - 1 and not has_body:
            return False  # it names a type that is declared elsewhere
        if (
            kind in ("class", "type", "namespace")
            and (declares or has_body)
            and not (is_typed and not has_body)
        ):
            self._container(sample, texts, at, kind, has_body, parameters)
        elif (parameters is not None and (has_body or binds or declares or is_typed)) or (
            has_body and (kind == "function" or (is_typed and self._has_parameters(symbols[at])))
        ):
            self._function(sample, at, parameters or self._bare_parameters(symbols, at + 1, end))
        elif (
            has_body
            and not binds
            and self._is_name(symbols[at])
            and (keywords or is_typed or self._is_label(symbols[-1 if at + 1 == len(symbols) else at + 1]))
        ):
            self._container(sample, texts, at, "type", True, None)
        elif has_body and not start and self._is_name(symbols[at]) and "{" in texts[1:2]:
            self._put(sample, WHOLE, "@scope.members")
        elif (
            declares
            or (keywords and (binds or rest[:2] == ["as", "("]))
            or self._is_typed_name(sample, at, texts)
        ):
            stop = next((each for each in range(at, len(texts)) if self._is_body(symbols[each])), len(texts))
            self._variables(sample, range(start, stop), kind, prefer_first=declares)
        else:
            return False
        return True

    def _is_typed_name(self, sample: Sample, at: int, texts: list[str]) -> bool:
        """As in `int a = 1;` and `a: int;`."""
        symbols, following = sample.symbols, texts[at + 1 : at + 2]
        if following == [":"] and at + 2 < len(symbols):
            return self._is_name(symbols[at]) and self._is_type(symbols[at + 2])
        if not at or following not in ([], *([text] for text in (*BINDERS, *SEPARATORS, "["))):
            return False
        return self._is_type(symbols[at - 1]) or (
            bool(following) and self._may_declare(symbols[at - 1]) and not self._is_bare_list(sample.lhs)
        )

    def _declares_through(self, sample: Sample, texts: list[str], start: int, keywords: list[str]) -> bool:
        """As `let (a, b) = c` does."""
        if _ANONYMOUS.fullmatch(keywords[-1]) or not any(text in BINDERS for text in texts[start:]):
            return False
        self._variables(sample, range(start, len(texts)), "variable", prefer_first=True)
        return True

    def _variables(self, sample: Sample, places: range, kind: str, prefer_first: bool) -> None:
        self._declares_variables = True
        texts = [self._text(each) for each in sample.symbols]
        body = next((at for at in places if texts[at] == "in"), None)
        kind = kind if kind in ("constant", "function") else "variable"
        if body is not None:
            self._put(sample, WHOLE, "@scope")
        is_ordered = body is None and kind == "variable" and not self._has_body(sample.symbols)
        self._declare(
            sample,
            range(places.start, body or places.stop),
            f"@{kind}" + " @after" * is_ordered,
            prefer_first,
        )

    def _function(self, sample: Sample, at: int, parameters: range) -> None:
        self._declare(sample, range(at, at + 1), "@function @outside")
        self._declare(sample, parameters, _PARAMETER)
        self._scope(sample, "@scope")

    def _container(
        self, sample: Sample, texts: list[str], at: int, kind: str, has_body: bool, listed: range | None
    ) -> None:
        """A class, a structure or a table, and what it holds."""
        symbols = sample.symbols
        if not has_body:
            self._declare(sample, range(at, at + 1), f"@{kind}")
            self._declare(sample, listed or range(0), "@property", prefer_first=True)
            return
        # The last of a block's labels names it, as in `resource "bucket" "logs" {`.
        while at + 2 < len(symbols) and self._is_label(symbols[at + 1]):
            at += 1
        self._put(sample, at, f"@{kind} @outside")
        # Where nothing declares a variable, a method reaches the others only through its object.
        self._scope(sample, "@scope.members" + " @scope.skipped" * (self._indent is not None))
        if "{" in texts:
            inside = range(texts.index("{") + 1, len(texts))
            if all(texts[each] or Role.NAME in self.samples.lone_roles(symbols[each]) for each in inside):
                is_enum = any(text.startswith("enum") for text in texts[:at])
                if is_enum:
                    self._declare(sample, inside, "@constant @outside")

    def _list_form(self, sample: Sample, texts: list[str], start: int, kind: str) -> bool:
        """`(define (f a) …)`, `(defun f (a) …)`, `(define a 1)` and `(let ((a 1)) …)`."""
        symbols = sample.symbols
        listed = self._parameters(symbols, texts, start, by_position=True)
        if texts[start - 1].startswith("let") and listed is not None:
            self._declare(sample, listed, "@variable", prefer_first=True, each_alone=True)
            self._put(sample, WHOLE, "@scope")
        elif listed is not None and _ANONYMOUS.fullmatch(texts[start - 1]):
            return False
        elif listed is not None:
            names = [at for at in listed if not texts[at]]
            if names and self._is_name(symbols[names[0]]):
                self._put(sample, names[0], "@function @outside")
            self._declare(
                sample, range(names[0] + 1, listed.stop) if names else range(0), _PARAMETER, each_alone=True
            )
            self._put(sample, WHOLE, "@scope")
        elif start < len(symbols) and self._is_name(symbols[start]):
            parameters = self._parameters(symbols, texts, start + 1, by_position=True)
            if parameters is None:
                self._put(sample, start, "@variable")
            else:
                self._put(sample, start, "@function @outside")
                self._declare(sample, parameters, _PARAMETER, each_alone=True)
                self._put(sample, WHOLE, "@scope")
        else:
            return False
        return True

    def _anonymous(self, sample: Sample, texts: list[str]) -> bool:
        """`lambda a: …`, `function (a) …`, `|a| …`, `(a) => …`, and `catch (a) …`."""
        symbols = sample.symbols
        is_list = texts[0] == "(" and len(texts) > 2 and bool(_ANONYMOUS.fullmatch(texts[1]))
        start = int(is_list)
        is_marked = bool(_ANONYMOUS.fullmatch(texts[start])) or texts[start] in ("catch", "rescue")
        start += is_marked and texts[start] != "|"
        listed = self._parameters(symbols, texts, start)
        if listed is None:
            stop = next((at for at in range(start, len(texts)) if texts[at] in (":", ".", *_ARROWS)), start)
            listed = range(start, stop)
            if not listed or not all(texts[at] or self._may_declare(symbols[at]) for at in listed):
                return False
        if listed.stop >= len(texts) or not (is_marked or texts[listed.stop] == "=>"):
            return False
        self._declare(sample, listed, _PARAMETER, each_alone=is_list)
        self._put(sample, WHOLE, "@scope")
        return True

    def _assignment(self, sample: Sample, texts: list[str]) -> bool:
        symbols = sample.symbols
        start = int(bool(_ASSIGNS.fullmatch(texts[0])))
        binders = [at for at, text in enumerate(texts) if text in BINDERS]
        if (
            not binders
            or binders[0] == start
            or texts[start]
            or Role.NAME not in self.samples.lone_roles(symbols[start])
        ):
            return False
        if (symbols[binders[0] - 1], symbols[-1]) in self._compared and not self._has_equals:
            return False  # a comparison
        if sample.lhs not in self._statements and texts[binders[0]] == "=":
            self._put(sample, start, "@ignore")  # the name of an argument
            return True
        first = range(start, texts.index(":") if ":" in texts[: binders[0]] else binders[0])
        targets = [at for at in first if at == start or texts[at - 1] == ","]
        for at in [*targets, *(binder - 1 for binder in binders[1:] if texts[binder - 2] in BINDERS)]:
            self._declare(sample, range(at, at + 1), _ASSIGNMENT)
        return True

    def _declare(
        self,
        sample: Sample,
        places: range,
        capture: str,
        prefer_first: bool = False,
        each_alone: bool = False,
    ) -> None:
        for at in self._declaring(sample.symbols, places, prefer_first, each_alone):
            self._put(sample, at, capture)
            self._pass_into(sample.symbols[at])

    def _declaring(
        self, symbols: Sequence[int], places: range, prefer_first: bool, each_alone: bool = False
    ) -> Iterator[int]:
        """In each item of a list, the child that is neither its type nor its value."""
        item: list[int] = []
        is_past = False
        depth = 0
        for at in (*places, None):
            text = "," if at is None else self._text(symbols[at])
            depth += (is_past and text in ("(", "[", "{")) - (depth > 0 and text in (")", "]", "}"))
            if text in SEPARATORS and (not depth or at is None):
                is_plain = not any(
                    self._may_declare(symbols[each]) or self._is_type(symbols[each]) for each in item
                )
                yield from (
                    item if each_alone or is_plain else [self._named_among(symbols, item, prefer_first)]
                )
                item, is_past = [], False
            elif item and (text in (":", "[", "(", *BINDERS) or text.isalpha()) and not each_alone:
                depth += not is_past and text in ("(", "[")
                is_past = True
            elif at is not None and not is_past and self._holds_names(symbols[at]):
                item.append(at)

    def _pass_into(self, symbol: int, is_target: bool = False) -> None:
        """A target is an expression, or part of one, that is assigned to."""
        if symbol not in self._passed_into and not self._is_name(symbol):
            if is_target or self._is_expression(symbol):
                self._targets.add(symbol)
            self._passed_into.add(symbol)
            self._binders.append(symbol)

    def _read_binder(self, sample: Sample) -> None:
        """A phrase that a declaration passes into. Its children that declare nothing must say so."""
        symbols = sample.symbols
        texts = [self._text(each) for each in symbols]
        holders = [at for at, symbol in enumerate(symbols) if self._holds_names(symbol)]
        if len(symbols) < 2:
            for at in holders:
                self._pass_into(symbols[at], sample.lhs in self._targets)
            return
        if sample.lhs in self._targets:
            is_postfix = not texts[0] and self._first_text(symbols[1]) in (*ACCESSORS, "[", "(")
            for at in holders:
                if is_postfix and texts[at - 1] not in ACCESSORS:
                    self._put(sample, at, _USE)
                elif not is_postfix and all(text in ("", "*", "(", ")", "[", "]", ",") for text in texts):
                    self._pass_into(symbols[at], True)
            return
        own = self.captures.setdefault(sample, {})
        if WHOLE in own:
            return
        own.clear()
        is_bare_list = self._is_bare_list(sample.lhs)
        declaring = set(self._declaring(symbols, range(len(symbols)), texts[0] == "(", is_bare_list))
        if "as" in texts:  # what is imported keeps its name in its own file
            for at in holders:
                self._put(sample, at, "@variable @assigned" if at > texts.index("as") else "@member")
            return
        if any(text in ACCESSORS for text in texts):
            declaring = set(holders[:1])
        listed = self._parameters(symbols, texts, max(declaring, default=len(texts)) + 1)
        for at in holders:
            if at in declaring:
                self._pass_into(symbols[at])
            elif texts[at - 1] not in ACCESSORS or not at:
                self._put(sample, at, _USE)
        if listed and len(declaring) == 1:
            self._declare(sample, listed, _PARAMETER)
            self._put(sample, WHOLE, "")

    def _read_members(self, sample: Sample) -> None:
        for at in range(1, len(sample.symbols)):
            is_arrow = self._text(sample.symbols[at - 1]) == "->" and at > 2
            is_after = self._text(sample.symbols[at - 1]) in ACCESSORS and self._is_name(sample.symbols[at])
            if is_after and not is_arrow and WHOLE not in self.captures.get(sample, ()):
                self._put(sample, at, "@member")

    def _settle(self) -> None:
        """Where variables are declared, blocks are scopes and an assignment is a use, if it can be."""
        is_declared = self._declares_variables and self._indent is None
        assignment = "@variable @assigned" + " @implicit" * self._declares_variables
        for sample in self._blocks if is_declared else ():
            self.captures.setdefault(sample, {}).setdefault(WHOLE, "@scope")
        for own in self.captures.values():
            for at, capture in list(own.items()):
                if capture == _ASSIGNMENT:
                    own[at] = assignment
                elif not capture:
                    del own[at]

    def _scope(self, sample: Sample, capture: str) -> None:
        for owner in self._heads.get(sample.lhs, [sample]):
            self._put(owner, WHOLE, capture)

    def _put(self, sample: Sample, at: int, capture: str) -> None:
        self.captures.setdefault(sample, {})[at] = capture

    def _find_heads(self, every: list[Sample]) -> dict[int, list[Sample]]:
        """The phrases that only ever come right before a body, as in `procedure: head body`."""
        heads: dict[int, list[Sample]] = {}
        others = set()
        for sample in every:
            for at, symbol in enumerate(sample.symbols):
                if self._has_body(sample.symbols[at + 1 : at + 3]) and not self._is_expression(symbol):
                    heads.setdefault(symbol, []).append(sample)
                else:
                    others.add(symbol)
        return {
            symbol: owners
            for symbol, owners in heads.items()
            if symbol not in others
            and not any(
                self._shape.has_role(each, Role.KEYWORD) or self._is_name(each) for each in owners[0].symbols
            )
        }

    def _find_statements(self, every: list[Sample]) -> set[int]:
        """The phrases that may stand outside all round brackets, or that are expressions themselves."""
        inside: dict[int, set[int]] = {}
        for sample in every:
            depth = 0
            for symbol in sample.symbols:
                depth += (self._text(symbol) == "(") - (self._text(symbol) == ")")
                if depth <= 0:
                    inside.setdefault(sample.lhs, set()).add(symbol)
        used = {symbol for sample in every for symbol in sample.symbols if symbol != sample.lhs}
        reached = [symbol for symbol in self.samples.of if symbol not in used] or list(self.samples.of)[:1]
        seen = set(reached)
        for symbol in reached:
            reached += inside.get(symbol, set()) - seen
            seen.update(reached)
        return seen

    def _parameters(
        self, symbols: Sequence[int], texts: list[str], at: int, by_position: bool = False
    ) -> range | None:
        """The children of a bracketed list of names that begins at a place, if one does."""
        if at >= len(symbols):
            return None
        if not texts[at]:
            return range(at, at + 1) if self._opens_list(symbols[at]) else None
        closer = _CLOSERS.get(texts[at]) if texts[at] != "[" or by_position else None
        if closer is None or closer not in texts[at + 1 :]:
            return None
        end, depth = at + 1, 0
        while end < len(texts) - 1 and (texts[end] != closer or depth):
            depth += (texts[end] == texts[at]) - (texts[end] == closer)
            end += 1
        listed = range(at + 1, end + 1)
        values = (each for each in listed if self._is_expression(symbols[each]))
        is_call = any(texts[each - 1] in (",", texts[at]) for each in values)
        return None if is_call else listed

    def _bare_parameters(self, symbols: Sequence[int], start: int, end: int) -> range:
        return range(start, end) if all(map(self._may_declare, symbols[start:end])) else range(0)

    def _is_bare_list(self, symbol: int) -> bool:
        rows = (each.symbols for each in self.samples.of[symbol])
        return any(row[at] == row[at + 1] == row[at + 2] for row in rows for at in range(len(row) - 2))

    def _holders(self, symbol: int) -> list[Sample]:
        """The nearest phrases around a clause that have an expression of their own."""
        inner = {symbol}
        for _ in range(3):
            around = [
                each for samples in self.samples.of.values() for each in samples if inner & set(each.symbols)
            ]
            if found := [each for each in around if any(map(self._is_expression, each.symbols))]:
                return [each for each in around if each.label in {one.label for one in found}]
            inner = {each.lhs for each in around}
        return []

    def _opens_list(self, symbol: int) -> bool:
        """Whether it is a list of names with its brackets."""
        samples = self.samples.of.get(symbol, [])
        return bool(samples) and all(
            each.symbols
            and self._text(each.symbols[0]) == "("
            and self._parameters(each.symbols, [self._text(one) for one in each.symbols], 0) is not None
            for each in samples
        )

    def _has_parameters(self, declarator: int) -> bool:
        reached = self._shape.through(declarator, lambda rhs: rhs if len(rhs) < 3 else ())
        samples = (each for symbol in reached for each in self.samples.of.get(symbol, ()))
        return any("(" in map(self._text, each.symbols[1:]) for each in samples)

    def _named_among(self, symbols: Sequence[int], places: Sequence[int], prefer_first: bool) -> int:
        """Of children that stand side by side, the one that is not a type."""
        untyped = [at for at in places if not self._is_type(symbols[at])] or list(places)
        named = [
            at
            for at in untyped
            if self._is_name(symbols[at]) or self._sounds(symbols[at], sounds_like_a_name)
        ]
        likely = named or [at for at in untyped if not self._is_expression(symbols[at])] or untyped
        return likely[0] if prefer_first else likely[-1]

    def _precedes_names(self, symbol: int) -> bool:
        """A keyword, or a phrase with no name of its own to declare: a modifier, or a mark like `@pure`."""
        if self._shape.has_role(symbol, Role.KEYWORD) and not self._is_name(symbol):
            return True
        if self._shape.is_terminal(symbol) or self._is_body(symbol) or self._opens_list(symbol):
            return False
        firsts = self._shape.through(symbol, lambda rhs: rhs[:1])
        texts = [self._text(each) for each in firsts if self._shape.is_terminal(each)]
        is_short = all(len(each.symbols) < 6 for each in self.samples.of.get(symbol, ()))
        return (
            is_short
            and all(text[:1].isalpha() or text in ("@", "#") for text in texts)
            and ("@" in texts or not self._holds_names(symbol) or self._is_type(symbol))
        )

    def _may_declare(self, symbol: int) -> bool:
        if self._is_name(symbol):
            return True
        return (Role.NAME in self.samples.lone_roles(symbol) and not self._is_expression(symbol)) or (
            not self._is_body(symbol)
            and not self._is_expression(symbol)
            and self._holds_names(symbol)
            and self._sounds(symbol, re.compile(r"declarator|binding|type", re.IGNORECASE).search)
        )

    def _is_name(self, symbol: int) -> bool:
        """Some keywords, or a quoted name, may stand for it too."""
        roles = {self._shape.roles[each] for each in self._shape.single(symbol)}
        is_quotable = roles == {Role.NAME, Role.STRING} and self._sounds(symbol, _QUOTABLE.search)
        return is_quotable or self._shape.is_name(symbol)

    def _is_label(self, symbol: int) -> bool:
        is_quoted = self._first_text(symbol) == '"' or self._shape.has_role(symbol, Role.STRING)
        return is_quoted or self._is_name(symbol)

    def _is_type(self, symbol: int) -> bool:
        """It is called one, or may be a lone keyword as `int` is."""
        if self._is_expression(symbol) or len(self._shape.texts(symbol)) > _MOST_TYPE_KEYWORDS:
            return False
        is_builtin = Role.KEYWORD in self.samples.lone_roles(symbol) and symbol in self.samples.of
        is_short = all(len(each.symbols) < 8 for each in self.samples.of.get(symbol, ()))
        return self._sounds(symbol, sounds_like_a_type) or (
            is_builtin and is_short and not self._is_name(symbol)
        )

    def _is_expression(self, symbol: int) -> bool:
        roles = self.samples.lone_roles(symbol)
        has_values = Role.NUMBER in roles or (Role.STRING in roles and not self._is_name(symbol))
        return Role.NAME in roles and has_values

    def _holds_names(self, symbol: int) -> bool:
        return not self._text(symbol) and self._shape.may_hold(symbol, Role.NAME)

    def _is_body(self, symbol: int) -> bool:
        if self._is_expression(symbol) or self._is_name(symbol):
            return False
        return (
            symbol == self._indent
            or self._text(symbol) == "{"
            or (
                not self._text(symbol)
                and self._definitions.is_body(symbol)
                and self._first_text(symbol) != "if"
            )
        )

    def _has_body(self, symbols: Sequence[int]) -> bool:
        return any(map(self._is_body, symbols)) or any(self._text(each).startswith("end") for each in symbols)

    def _holds_statements(self, symbols: Sequence[int]) -> bool:
        texts = [self._text(each) for each in symbols]
        return (texts[0] == "{" and "," not in texts) or any(text.startswith("end") for text in texts[1:])

    def _sounds(self, symbol: int, test: Callable[[str], object]) -> bool:
        labels = [each.label for each in self.samples.of.get(symbol, [])[:1]]
        name = self._shape.terminals[symbol].name if self._shape.is_terminal(symbol) else ""
        return any(map(test, [*labels, name])) and (name or "")[:4].upper() != "NAME"

    def _text(self, symbol: int) -> str:
        """In lower case, if it is a keyword or a mark."""
        texts = () if self._is_name(symbol) else self._shape.texts(symbol)
        return texts[0].strip().lower() if texts else ""

    def _first_text(self, symbol: int) -> str:
        firsts = self._shape.through(symbol, lambda rhs: rhs[:1])
        texts = {self._text(each) for each in firsts if self._shape.is_terminal(each)}
        return texts.pop() if len(texts) == 1 else ""
