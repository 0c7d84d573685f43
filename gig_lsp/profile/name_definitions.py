"""Guesses the phrases that declare a name after keywords or a type, or that give it parameters and a body."""

from typing import Final, NamedTuple

from gig_lsp.profile.definitions import UNKNOWN_KIND, kind_by_name
from gig_lsp.profile.marks import BINDERS, SEPARATORS
from gig_lsp.profile.name_captures import PARAMETER, SCOPE, WHOLE, Captures
from gig_lsp.profile.name_keywords import (
    ANONYMOUS,
    ARROWS,
    ASSIGNS,
    CONTROLS,
    DECLARES,
    SAYS_IT_DECLARES,
    THINGS,
)
from gig_lsp.profile.name_symbols import MOST_TYPE_KEYWORDS, Symbols
from gig_lsp.profile.samples import Sample

_KINDS: Final = {"module": "namespace", "enum": "type", "struct": "type"}
_CONTAINERS: Final = ("class", "type", "namespace")


class _Heading(NamedTuple):
    """How a phrase begins: `keywords`, then a `run` of names and types, of which the name is `at`."""

    sample: Sample
    texts: list[str]
    keywords: list[str]
    declares: bool
    run: range
    at: int
    kind: str


class DefinitionForms:
    def __init__(self, symbols: Symbols, captures: Captures, names_come_first: bool) -> None:
        self.declares_variables = False
        self.heads = _find_heads(symbols)
        self._symbols = symbols
        self._captures = captures
        self._names_come_first = names_come_first

    def read(self, sample: Sample, texts: list[str]) -> bool:
        symbols, children = self._symbols, sample.symbols
        is_list = texts[0] == "(" and len(texts) > 2 and texts[1][:1].isalpha()
        start = int(is_list)
        while start < len(children) and symbols.is_modifier(children[start]):
            start = _past_angles(texts, start + 1)
        keywords = [text for text in texts[:start] if text[:1].isalpha()]
        declares = any(map(DECLARES.fullmatch, keywords))
        is_control = any(
            map(CONTROLS.fullmatch, keywords[:1] + ([] if "create" in keywords else keywords[-1:]))
        )
        if is_control or any(map(ASSIGNS.fullmatch, keywords)):
            return False
        if is_list:
            return declares and self._list_form(sample, texts, start)
        end = start
        while (
            end < len(children)
            and symbols.may_declare(children[end])
            and not symbols.opens_list(children[end])
        ):
            end += 1
        kind = kind_by_name(*reversed(keywords), *([sample.label] if keywords else []))
        kind = _KINDS.get(kind, kind)
        if end == start:
            return declares and self._through(sample, texts, start, keywords, kind)
        at = symbols.named_among(
            children,
            range(start, end),
            declares or self._names_come_first or self._is_curried(sample, range(start, end)),
        )
        return self._named(_Heading(sample, texts, keywords, declares, range(start, end), at, kind))

    def _named(self, heading: _Heading) -> bool:
        sample, texts, keywords, declares, run, at, kind = heading
        symbols, children = self._symbols, sample.symbols
        is_typed, is_annotated = self._has_type_before(heading), self._is_typed_name(heading)
        if not (symbols.is_name(children[at]) or is_typed or declares or is_annotated):
            return False
        has_body = symbols.has_body(children[at + 1 :]) or sample.lhs in self.heads
        parameters = symbols.parameters(sample, _past_angles(texts, at + 1))
        binds = any(
            text in (*BINDERS, *ARROWS) for text in texts[parameters.stop if parameters else at + 1 :][:4]
        )
        if declares and has_body and not binds and kind == UNKNOWN_KIND:
            kind = "function"
        if self._declares_nothing(heading, has_body, parameters is not None, binds):
            return False
        if "constructor" in sample.label and not any(map(DECLARES.fullmatch, keywords)) and parameters:
            self._captures.declare(sample, parameters, PARAMETER)  # its name is its class's
            self._scope(sample, SCOPE)
        elif kind in _CONTAINERS and (has_body or (declares and not is_typed)):
            self._container(heading, kind, has_body, parameters)
        elif parameters is not None and (
            has_body or binds or declares or is_typed or self._names_a_thing(heading)
        ):
            self._function(sample, at, parameters)
        elif (has_body and (kind == "function" or (is_typed and symbols.has_parameters(children[at])))) or (
            self._is_curried(sample, run) and (binds or (declares and has_body))
        ):
            self._function(sample, at, self._bare_parameters(sample, at + 1))
        elif has_body and not binds and not declares and symbols.is_name(children[at]):
            return self._block(heading, is_typed)
        elif (
            declares
            or (keywords and binds and "->" not in texts)
            or is_annotated
            or self._names_a_thing(heading)
        ):
            stop = next(
                (each for each in range(at, len(texts)) if symbols.is_body(children[each])), len(texts)
            )
            self._variables(
                sample, range(run.start, stop), "function" if "rec" in keywords else kind, declares
            )
        else:
            return False
        return True

    def _declares_nothing(self, heading: _Heading, has_body: bool, has_parameters: bool, binds: bool) -> bool:
        """Or nothing by itself: it is an assignment, a function with no name, or the name of a type."""
        symbols, sample, keywords = self._symbols, heading.sample, heading.keywords
        if not keywords:
            return binds and symbols.indent is not None and heading.texts[1:2] == [":"] and not has_body
        if keywords[-1] in ("struct", "enum", "union"):
            return heading.at == len(sample.symbols) - 1 and not has_body
        if ANONYMOUS.fullmatch(keywords[-1]):
            return symbols.is_expression(sample.lhs) and not has_parameters
        return keywords == ["let"] and symbols.has_keyword("dim")

    def _is_curried(self, sample: Sample, run: range) -> bool:
        """As in `f a b = …`."""
        return len(run) > 1 and sample.symbols[run.stop - 1] in self._symbols.repeated(sample.lhs)

    def _bare_parameters(self, sample: Sample, start: int) -> range:
        """With no brackets, all the names up to the body or the result's type."""
        symbols, texts = self._symbols, self._symbols.texts(sample)
        ends = (":", ";", "as", "returns", *BINDERS, *ARROWS)
        stops = (
            at
            for at in range(start, len(texts))
            if texts[at] in ends
            or not (texts[at] or symbols.may_declare(sample.symbols[at]))
            or symbols.is_body(sample.symbols[at])
        )
        return range(start, next(stops, len(texts)))

    def _has_type_before(self, heading: _Heading) -> bool:
        symbols, before = self._symbols, heading.sample.symbols[: heading.run.start]
        if heading.at > heading.run.start or any(
            2 < len(symbols.shape.texts(each)) <= MOST_TYPE_KEYWORDS for each in before
        ):
            return True
        return bool(before) and not heading.declares and symbols.is_type(before[-1])

    def _is_typed_name(self, heading: _Heading) -> bool:
        """As in `int a = 1;` and `a, b: int;`."""
        symbols, children, texts, at = self._symbols, heading.sample.symbols, heading.texts, heading.at
        end = at + 1
        while texts[end : end + 1] == [","] and children[end + 1 : end + 2] == (children[at],):
            end += 2
        if texts[end : end + 1] == [":"] and end + 1 < len(children):
            after = children[end + 1]
            return symbols.is_type(after) or (
                symbols.may_declare(after) and not symbols.is_expression(heading.sample.lhs)
            )
        following = texts[at + 1 : at + 2]
        if not at or following not in ([], *([text] for text in (*BINDERS, *SEPARATORS, "["))):
            return False
        before = children[at - 1]
        is_list = before in symbols.repeated(heading.sample.lhs)
        return symbols.is_type(before) or (bool(following) and symbols.may_declare(before) and not is_list)

    def _names_a_thing(self, heading: _Heading) -> bool:
        keywords = heading.keywords
        return bool(keywords) and bool(
            THINGS.fullmatch(keywords[-1]) or SAYS_IT_DECLARES.search(heading.sample.label)
        )

    def _through(self, sample: Sample, texts: list[str], start: int, keywords: list[str], kind: str) -> bool:
        """As `let (a, b) = c` does, and a keyword before a list of declarations."""
        is_list = start < len(texts) and self._symbols.is_field(sample.symbols[start])
        if ANONYMOUS.fullmatch(keywords[-1]) or not (
            is_list or any(text in BINDERS for text in texts[start:])
        ):
            return False
        self._variables(sample, range(start, len(texts)), kind, prefer_first=True)
        return True

    def _variables(self, sample: Sample, places: range, kind: str, prefer_first: bool) -> None:
        self.declares_variables = True
        texts = self._symbols.texts(sample)
        body = next((at for at in places if texts[at] == "in"), None)
        kind = kind if kind in ("constant", "function") else "variable"
        if body is not None:
            self._captures.put(sample, WHOLE, SCOPE)
        is_ordered = body is None and kind == "variable" and not self._symbols.has_body(sample.symbols)
        capture = f"@{kind}" + " @after" * is_ordered
        self._captures.declare(sample, range(places.start, body or places.stop), capture, prefer_first)

    def _function(self, sample: Sample, at: int, parameters: range) -> None:
        self._captures.declare(sample, range(at, at + 1), "@function @outside")
        is_bare = all(
            not text or text.isalpha()
            for text in self._symbols.texts(sample)[parameters.start : parameters.stop]
        )
        self._captures.declare(
            sample, parameters, PARAMETER, each_alone=is_bare or self._has_repeated(sample, parameters)
        )
        self._scope(sample, SCOPE)

    def _has_repeated(self, sample: Sample, places: range) -> bool:
        repeated = self._symbols.repeated(sample.lhs)
        return any(
            sample.symbols[at] in repeated and self._symbols.may_declare(sample.symbols[at]) for at in places
        )

    def _block(self, heading: _Heading, is_typed: bool) -> bool:
        """A name and a body, after a keyword that tells nothing or with a label."""
        sample, at = heading.sample, heading.at
        following = sample.symbols[at + 1 :]
        if (
            heading.keywords
            and heading.kind == UNKNOWN_KIND
            and any(map(self._symbols.is_statements, following))
        ):
            self._function(sample, at, range(0))
        elif heading.keywords or is_typed or not following or self._symbols.is_label(following[0]):
            self._container(heading, "type", True, None)
        elif heading.texts[1:2] == ["{"]:
            self._captures.put(sample, WHOLE, "@scope.members")
        else:
            return False
        return True

    def _container(self, heading: _Heading, kind: str, has_body: bool, listed: range | None) -> None:
        """A class, a structure or a table, and what it holds."""
        symbols, captures = self._symbols, self._captures
        sample, texts, at = heading.sample, heading.texts, heading.at
        children = sample.symbols
        if not has_body:
            captures.declare(sample, range(at, at + 1), f"@{kind}")
            captures.declare(sample, listed or range(0), "@property", prefer_first=True)
            return
        # The last of a block's labels names it, as in `resource "bucket" "logs" {`.
        while at + 2 < len(children) and symbols.is_label(children[at + 1]):
            at += 1
        captures.put(sample, at, f"@{kind} @outside")
        # Where nothing declares a variable, a method reaches the others only through its object.
        self._scope(sample, "@scope.members" + " @scope.skipped" * (symbols.indent is not None))
        if listed and not all(texts[each] or symbols.may_be_name(children[each]) for each in listed):
            captures.declare(sample, listed, PARAMETER)  # bare names there are its bases
        inside = range(texts.index("{") + 1, len(texts)) if "{" in texts else range(0)
        is_listed = any(texts[each] in (*SEPARATORS, *BINDERS) for each in inside)
        is_enum = any(text.startswith("enum") for text in texts[:at])
        items = [
            children[each] for each in inside if not texts[each] and texts[each - 1] not in (*BINDERS, ":")
        ]
        are_fields = all(
            symbols.is_field(each) or symbols.is_type(each) for each in items if symbols.holds_names(each)
        )
        if are_fields and (is_listed or is_enum or (len(items) == 1 and self._is_listed(sample, items[0]))):
            captures.declare(sample, inside, "@constant @outside" if is_enum else "@property")

    def _is_listed(self, sample: Sample, item: int) -> bool:
        """Whether the phrase has separators between such items, when it has several."""
        rows = (each.symbols for each in self._symbols.samples.of[sample.lhs] if each.label == sample.label)
        pairs = {row[at : at + 2] for row in rows for at in range(len(row) - 1)}
        return any(first == item and self._symbols.text(second) in SEPARATORS for first, second in pairs)

    def _list_form(self, sample: Sample, texts: list[str], start: int) -> bool:
        """`(define (f a) …)`, `(defun f (a) …)`, `(define a 1)` and `(let ((a 1)) …)`."""
        symbols, captures, children = self._symbols, self._captures, sample.symbols
        listed = symbols.parameters(sample, start, by_position=True)
        if listed is not None and texts[start - 1].startswith("let"):
            captures.declare(sample, listed, "@variable", prefer_first=True, each_alone=True)
        elif listed is not None and not ANONYMOUS.fullmatch(texts[start - 1]):
            names = [at for at in listed if not texts[at]]
            if names and symbols.is_name(children[names[0]]):
                captures.put(sample, names[0], "@function @outside")
                captures.declare(sample, range(names[0] + 1, listed.stop), PARAMETER, each_alone=True)
        elif listed is not None or start == len(children) or not symbols.is_name(children[start]):
            return False
        elif (parameters := symbols.parameters(sample, start + 1, by_position=True)) is not None:
            captures.put(sample, start, "@function @outside")
            captures.declare(sample, parameters, PARAMETER, each_alone=True)
        else:
            captures.put(sample, start, "@variable")
            return True
        captures.put(sample, WHOLE, SCOPE)
        return True

    def _scope(self, sample: Sample, capture: str) -> None:
        for owner in self.heads.get(sample.lhs, [sample]):
            self._captures.put(owner, WHOLE, capture)


def _past_angles(texts: list[str], at: int) -> int:
    """Past the parameters of a generic, as in `first<T>(list)`."""
    return texts.index(">", at) + 1 if texts[at : at + 1] == ["<"] and ">" in texts[at:] else at


def _find_heads(symbols: Symbols) -> dict[int, list[Sample]]:
    """The phrases that only ever come right before a body, as in `procedure: head body`."""
    heads: dict[int, list[Sample]] = {}
    others = set()
    for sample in symbols.every:
        children = sample.symbols
        is_plain = not any(text[:1].isalpha() for text in symbols.texts(sample)) and not any(
            map(symbols.is_name, children)
        )
        for at, symbol in enumerate(children):
            is_head = is_plain and not symbols.is_expression(symbol) and not symbols.is_body(symbol)
            if (
                is_head
                and symbols.has_body(children[at + 1 : at + 3])
                and symbol not in symbols.repeated(sample.lhs)
            ):
                heads.setdefault(symbol, []).append(sample)
            else:
                others.add(symbol)
    return {symbol: owners for symbol, owners in heads.items() if symbol not in others}
