"""The words of a `words` statement, each with its features: as listed, or as stems with their endings."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

import regex

from gig_lsp.grammar.gig.compile.features import Features
from gig_lsp.grammar.gig.compile.labels import Values, clashes, narrowed
from gig_lsp.grammar.gig.syntax.ast import STRING, EndingsSyntax, Token, WordsSyntax, WordSyntax
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.text.wording import did_you_mean, quoted

WORDS: Final = regex.compile(r"\w+(?:[-'’ ]\w+)*")
_PATIENCE: Final = 1.0
"""Seconds for one pattern on one stem. Only one that backtracks without end comes near."""


class _Spelling(NamedTuple):
    end: regex.Pattern[str] | None
    new: str
    token: Token


class _Ending(NamedTuple):
    spellings: list[_Spelling]
    values: Values


class Endings:
    def __init__(
        self, declarations: Sequence[EndingsSyntax], features: Features, problems: list[Problem]
    ) -> None:
        self._features = features
        self._names: dict[str, Token] = {}
        self._endings: dict[str, list[_Ending]] = {}
        for declaration in declarations:
            try:
                self._declare(declaration)
            except ProblemError as error:
                problems.append(error.problem)

    def forms(self, words: WordsSyntax) -> Iterator[tuple[str, Values]]:
        shared = self._features.constants(words.settings)
        name = words.endings
        if name and name.text not in self._names:
            advice = did_you_mean(name.text, self._names) or "Declare them with `endings`."
            raise ProblemError(name.place, f"No endings are called {quoted(name.text)}. {advice}")
        for entry in words.entries:
            values = {**shared, **self._features.constants(entry.settings)}
            if name:
                yield from self._inflected(entry, values, name.text)
            elif entry.irregular:
                raise ProblemError(
                    entry.irregular[0].token.place,
                    f"Irregular forms replace regular ones, and this class has none. "
                    f"Name its endings: `words {words.name.text} + ENDINGS = ...`.",
                )
            else:
                yield _word(entry.token), values

    def _inflected(self, entry: WordSyntax, values: Values, name: str) -> Iterator[tuple[str, Values]]:
        endings = [ending for ending in self._endings.get(name, ()) if not clashes(ending.values, values)]
        irregular = [(form.token, self._features.constants(form.settings)) for form in entry.irregular]
        for token, own in irregular:
            if name in self._endings and (not own or all(clashes(own, each.values) for each in endings)):
                raise ProblemError(
                    token.place,
                    f"{quoted(token.text)} replaces no form. Give it the features of an ending of `{name}`.",
                )
        for ending in endings:
            both = narrowed(ending.values, values)
            forms = [
                (_word(token), narrowed(both, own)) for token, own in irregular if not clashes(own, both)
            ]
            yield from forms or [(_attached(entry.token, ending), both)]

    def _declare(self, declaration: EndingsSyntax) -> None:
        name = declaration.name
        if (first := self._names.setdefault(name.text, name)) is not name:
            raise ProblemError(
                name.place, f"{quoted(name.text)} is already declared, {first.place.seen_from(name.place)}."
            )
        self._endings[name.text] = [
            _Ending(
                [
                    _Spelling(_at_end(old) if old else None, new.value, old or new)
                    for old, new in ending.spellings
                ],
                self._features.constants(ending.settings),
            )
            for ending in declaration.endings
        ]


def _at_end(old: Token) -> regex.Pattern[str]:
    source = regex.escape(old.value) if old.kind == STRING else old.value
    try:
        return regex.compile(f"(?{old.flags}:{source})$")
    except (regex.error, RecursionError, OverflowError) as error:
        raise ProblemError(old.place, f"The regex {quoted(old.text)} cannot be used: {error}.") from None


def _word(token: Token) -> str:
    word = " ".join((token.value if token.kind == STRING else token.text).split())
    if not WORDS.fullmatch(word):
        raise ProblemError(token.place, f"{quoted(token.text)} is not a word. Declare it with `token`.")
    return word


def _attached(token: Token, ending: _Ending) -> str:
    stem = _word(token)
    for end, new, written in ending.spellings:
        try:
            found = end and end.search(stem, timeout=_PATIENCE)
        except TimeoutError:
            raise ProblemError(
                written.place, f"This regex backtracks without end on {quoted(stem)}."
            ) from None
        if found or end is None:
            form = stem[: found.start() if found else None] + new
            if not WORDS.fullmatch(form):
                raise ProblemError(
                    token.place, f"With an ending this gives {quoted(form)}, which is not a word."
                )
            return form
    last = ending.spellings[-1].token
    where = last.place.seen_from(token.place)
    raise ProblemError(
        token.place,
        f"The ending {where} needs {quoted(last.text)} at the end of {quoted(stem)}.",
    )
