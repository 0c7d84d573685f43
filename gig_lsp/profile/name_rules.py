"""Writes the guessed places of names as rules, in the notation that `gig.toml` takes."""

import json
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from typing import Final, NamedTuple

from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.name_captures import WHOLE
from gig_lsp.profile.name_places import guessed_captures
from gig_lsp.profile.name_symbols import Symbols
from gig_lsp.profile.samples import Sample

_ANY: Final = "(_)"
_EDGE: Final = ""
_MOST_SPELLINGS: Final = 12
# A grammar of bare lists says nothing of its forms, but those who write in one mostly use these.
_LIST_FORMS: Final = """\
({0} . "(" . ["define" "def" "defvar" "defparameter" "defconstant"] . (_) @variable)
({0} . "(" . "define" . ({0} . "(" . (_) @function @outside)) @scope
({0} . "(" . "define" . ({0} . "(" . (_) (_) @parameter))
({0} . "(" . ["defun" "defn" "defmacro"] . (_) @function @outside . (_) @parameter) @scope
({0} . "(" . ["lambda" "fn"] . (_) @parameter) @scope
({0} . "(" . ["let" "let*" "letrec"] . ({0} ({0} . "(" . (_) @variable))) @scope"""


class _Context(NamedTuple):
    """What a rule asks of a child's surroundings. None asks nothing."""

    earlier: str | None
    before: str | None
    after: str | None
    later: str | None


class _Setting(NamedTuple):
    """A child's surroundings: its neighbours, and all the keywords and marks on each side."""

    earlier: tuple[str, ...]
    before: str
    text: str
    after: str
    later: tuple[str, ...]
    capture: str | None

    def beyond(self, past_before: bool, past_after: bool) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The keywords and marks, less the neighbours that a rule has matched already."""
        earlier = self.earlier[:-1] if past_before and self.earlier[-1:] == (self.before,) else self.earlier
        return earlier, self.later[1:] if past_after and self.later[:1] == (self.after,) else self.later


def guessed_rules(symbols: Symbols) -> str:
    """Empty if nothing seems to declare a name."""
    writer = _Writer(symbols)
    rules = list(dict.fromkeys(writer.rules()))
    if not any("@function" in rule or "@variable" in rule or "@type" in rule for rule in rules):
        rules = [_LIST_FORMS.format(label) for label in writer.bare_lists()]
    exports = [f"({symbols.samples.of[root][0].label}) @export" for root in symbols.samples.roots()[:1]]
    return "\n".join([*rules, *exports]) if rules else ""


class _Writer:
    def __init__(self, symbols: Symbols) -> None:
        self._shape = symbols.shape
        self._samples = symbols.samples
        self._captures = guessed_captures(symbols)
        self._by_label: dict[str, list[Sample]] = {}
        for sample in symbols.every:
            self._by_label.setdefault(sample.label, []).append(sample)
        self._rows: dict[Sample, list[tuple[int, str]]] = {}
        self._pattern = cache(self._pattern_of)
        self._settings = cache(self._settings_of)
        self._labelled = cache(self._labelled_with)
        self._chained: dict[str, set[str]] = {}
        for lhs in self._samples.of:
            below = self._shape.through(lhs, lambda rhs: rhs if len(rhs) == 1 else ())
            patterns = {self._pattern(each) for each in below if each in self._samples.of}
            self._chained.setdefault(self._pattern(lhs), set()).update(patterns)

    def rules(self) -> Iterator[str]:
        for label, samples in self._by_label.items():
            done: set[tuple[Sample, int]] = set()
            for sample in samples:
                for at, capture in sorted(self._captures.get(sample, {}).items()):
                    if (sample, at) not in done:
                        rule, covered = (self._whole if at == WHOLE else self._child)(sample, at, capture)
                        done.update(covered)
                        yield f"({label}{rule}"

    def bare_lists(self) -> Iterator[str]:
        for label, samples in self._by_label.items():
            rows = [[text for _, text in self._row(each)] for each in samples]
            is_list = any(
                len(row) == 4 and (row[0], row[1], row[3]) == ('"("', row[2], '")"') for row in rows
            )
            inner = {symbol for each in samples for symbol in each.symbols}
            if is_list and any(Role.NAME in self._samples.lone_roles(each) for each in inner):
                yield label

    def _labelled_with(self, label: str) -> list[Sample]:
        """All whose nodes may have a label: a rule's aliases, and a phrase that is its only child."""
        shape = self._shape
        own = [each for each in shape.productions if label in map(own_name, each.label)]
        aliases = {(each.lhs, self._samples.label_of(each)) for each in own}
        found = [
            each
            for lhs in dict.fromkeys(each.lhs for each in own)
            for each in self._samples.of.get(lhs, ())
            if (lhs, each.label) in aliases
        ]
        kept = {each.lhs for each in own if not each.collapses}
        only = [each.symbols[0] for each in found if len(each.symbols) == 1 and each.lhs in kept]
        below = (
            lhs for each in only for lhs in shape.through(each, lambda rhs: rhs if len(rhs) == 1 else ())
        )
        return list(
            dict.fromkeys(
                [*found, *(each for lhs in dict.fromkeys(below) for each in self._samples.of.get(lhs, ()))]
            )
        )

    def _whole(self, sample: Sample, at: int, capture: str) -> tuple[str, list[tuple[Sample, int]]]:
        """With as few of its keywords and marks as tell it from the label's other phrases."""
        fixed = [text for _, text in self._row(sample) if text[0] in '"[']
        pairs = [[one, other] for index, one in enumerate(fixed) for other in fixed[index + 1 :]]
        matched: list[Sample] = []
        for wanted in ([], *([text] for text in fixed), *pairs, fixed):
            matched = [each for each in self._labelled(sample.label) if self._has(each, wanted)]
            if all(self._captures.get(each, {}).get(WHOLE) == capture for each in matched):
                break
        return "".join(f" {text}" for text in wanted) + f") {capture}", [(each, WHOLE) for each in matched]

    def _has(self, sample: Sample, wanted: list[str]) -> bool:
        texts = (text for _, text in self._row(sample))
        return all(each in texts for each in wanted)

    def _child(self, sample: Sample, at: int, capture: str) -> tuple[str, list[tuple[Sample, int]]]:
        """With the least context that takes no child which has another capture."""
        settings = self._settings(sample.label)
        own = next(each for each, places in settings.items() if (sample, at) in places)
        rivals = [each for each in settings if each.capture != capture and self._may_fit(own.text, each.text)]
        earlier, later = own.beyond(True, True)
        choices = product(
            [None, *earlier[:1], *earlier[-1:]], (None, own.before), (None, own.after), [None, *later[-1:]]
        )
        contexts = sorted(map(_Context._make, dict.fromkeys(choices)), key=_cost)

        def taken(context: _Context) -> int:
            return sum(_is_in(each, context, self._may_fit) for each in rivals)

        context = next((each for each in contexts if not taken(each)), None) or min(contexts, key=taken)
        parts = [
            context.earlier,
            *([] if context.before is None else [context.before, "."]),
            f"{own.text} {capture}",
            *([] if context.after is None else [".", context.after]),
            context.later,
        ]
        alike = (each for each in settings if each.capture == capture and _fits_surely(own.text, each.text))
        covered = [place for each in alike if _is_in(each, context, _fits_surely) for place in settings[each]]
        return "".join(f" {part}" for part in parts if part) + ")", covered

    def _settings_of(self, label: str) -> dict[_Setting, set[tuple[Sample, int]]]:
        """Of all the children of a label's phrases. Most are alike."""
        settings: dict[_Setting, set[tuple[Sample, int]]] = {}
        for sample in self._labelled(label):
            row, captures = self._row(sample), self._captures.get(sample, {})
            texts = [_EDGE, *(text for _, text in row), _EDGE]
            fixed = [(index, text) for index, (_, text) in enumerate(row) if text[0] in '"[']
            for index, (place, text) in enumerate(row):
                earlier = tuple(each for at, each in fixed if at < index)
                later = tuple(each for at, each in fixed if at > index)
                setting = _Setting(earlier, texts[index], text, texts[index + 2], later, captures.get(place))
                settings.setdefault(setting, set()).add((sample, place))
        return settings

    def _may_fit(self, pattern: str, text: str) -> bool:
        """A phrase may give way to its only child, or be one node with it."""
        if text == _ANY:
            return pattern.startswith("(") or pattern == "_"
        return _fits_surely(pattern, text) or pattern in self._chained.get(text, ())

    def _row(self, sample: Sample) -> list[tuple[int, str]]:
        """A pattern for each child that rules can see, with its position."""
        if sample not in self._rows:
            shown = (each for each in enumerate(sample.symbols) if not self._shape.is_layout(each[1]))
            self._rows[sample] = [(at, self._pattern(symbol)) for at, symbol in shown]
        return self._rows[sample]

    def _pattern_of(self, symbol: int) -> str:
        shape = self._shape
        texts = (
            ()
            if shape.is_name(symbol)
            else tuple(dict.fromkeys(each.strip() for each in shape.texts(symbol)))
        )
        if 0 < len(texts) <= _MOST_SPELLINGS:
            spelt = [json.dumps(text, ensure_ascii=False) for text in texts]
            return spelt[0] if len(spelt) == 1 else f"[{' '.join(spelt)}]"
        if shape.is_terminal(symbol):
            name = own_name(shape.terminals[symbol].name)
            return f"({name})" if name else "_"
        productions = shape.of.get(symbol, [])
        shared = set.intersection(*[set(each.label) for each in productions]) if productions else set()
        if not shared or any(each.collapses for each in productions):
            return _ANY
        return f"({own_name(min(shared))})"


def _is_in(setting: _Setting, context: _Context, fits: Callable[[str, str], bool]) -> bool:
    earlier, later = setting.beyond(context.before is not None, context.after is not None)
    return (
        (context.before is None or fits(context.before, setting.before))
        and (context.after is None or fits(context.after, setting.after))
        and (context.earlier is None or context.earlier in earlier)
        and (context.later is None or context.later in later)
    )


def _fits_surely(pattern: str, text: str) -> bool:
    return pattern == text or (pattern == "_" and text != _EDGE) or (pattern == _ANY and text.startswith("("))


def _cost(context: _Context) -> int:
    weights = (3, 2, 2, 4)
    return sum(
        weight + (part == _ANY) for weight, part in zip(weights, context, strict=True) if part is not None
    )
