"""Colours from a grammar's terminals alone, for where no parser runs.

The parser knows which terminals can stand at a place, and these rules do not. So they leave out each terminal
that would take text from others, and try the most particular of the rest first.
"""

import re
import string
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Final

from gig_lsp.features.presentation import Presentation
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.regex.pattern import Pattern
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.packaging.expressions import (
    Choice,
    Expression,
    Part,
    Repeat,
    Untranslatable,
    bodies,
    expression_of,
    least_width,
    may_take,
)
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.colors import NO_COLOR, settled
from gig_lsp.profile.lexemes import enclosures_of, name_sample, samples

_MOST_FORMS: Final = 64
"""Of one terminal, such as a string with either quote and several prefixes."""
_PLAIN_TEXTS: Final = ("a", "ab", "A", "AB", " ", "a b", "A B")


@dataclass(frozen=True)
class ColorRule:
    """Of the rules that match, the one that starts first wins, and then the one that is listed first."""

    color: str
    begin: Expression
    end: Expression = ()
    """If it has one, the rule is a region, which may span lines."""
    skip: Expression = ()
    """What a region passes over without looking for its end."""


def color_rules(grammar: Grammar, presentation: Presentation) -> list[ColorRule]:
    return _Coloring(grammar, presentation).rules()


class _Coloring:
    def __init__(self, grammar: Grammar, presentation: Presentation) -> None:
        self._terminals = grammar.terminals
        self._profile = profile_of(grammar)
        self._chosen = presentation.colors
        self._literals = {text for terminal in grammar.terminals for text in terminal.spellings}
        word = self._profile.word or ""
        marks = [c for c in string.punctuation if any(re.fullmatch(word, a + c + a) for a in "aA")]
        self._letter = rf"[\w{re.escape(''.join(marks))}]"

    def rules(self) -> list[ColorRule]:
        # `--[[` goes before `--`, and `"""` before `"`.
        enclosed = [
            rule
            for rules in (self._comments(), self._strings())
            for rule in sorted(dict.fromkeys(rules), key=lambda rule: -least_width(rule.begin))
        ]
        words, marks = self._spelt()
        # The last rule takes any other word whole, so that no keyword is found inside it.
        return [*enclosed, *words, *self._open(), *marks, ColorRule(NO_COLOR, expression_of(r"\w+"))]

    def _color(self, terminal: Terminal, text: str) -> str:
        chosen = self._chosen.get(terminal.name) or self._chosen.get(terminal.spelling or "")
        return chosen or settled(self._profile.colors[terminal.id], text)

    def _patterned(self, *roles: Role) -> Iterator[tuple[Terminal, Pattern]]:
        for terminal, role in zip(self._terminals, self._profile.roles, strict=True):
            if role in roles and terminal.pattern and not terminal.spellings:
                yield terminal, terminal.pattern

    def _comments(self) -> Iterator[ColorRule]:
        for terminal, pattern in self._patterned(Role.COMMENT, Role.LAYOUT):
            color = self._color(terminal, "")
            is_all_comment = self._profile.roles[terminal.id] is Role.COMMENT and not pattern.can_start("\n")
            if is_all_comment and (rules := _rules_of(pattern.source, color)):
                yield from rules
                continue
            for opener, closer, _, spans_lines in enclosures_of(terminal):
                rest = f"(?{'s' * spans_lines}:.*?){re.escape(closer)}" if closer else ".*"
                yield from _rules_of(re.escape(opener) + rest, color)

    def _strings(self) -> Iterator[ColorRule]:
        for terminal, pattern in self._patterned(Role.STRING, Role.TEXT):
            if self._is_enclosed(terminal, pattern):
                yield from _rules_of(pattern.source, self._color(terminal, _sample(pattern)))
        for pair in sorted(self._profile.quote_pairs):
            opener, closer = (re.escape(next(iter(self._terminals[each].spellings), "")) for each in pair)
            if opener and closer:
                yield from _rules_of(rf"{opener}(?:\\.|(?!{closer}).)*{closer}", "string")

    def _is_enclosed(self, terminal: Terminal, pattern: Pattern) -> bool:
        """Whether it has marks of its own around free text. `/a/` has not, where `/` also divides."""
        if any(map(pattern.fullmatch, _PLAIN_TEXTS)):
            return False
        if enclosures := enclosures_of(terminal):
            return all(
                each.opener not in self._literals or each.opener in self._profile.quotes
                for each in enclosures
            )
        return any(rule.end for rule in _rules_of(pattern.source, NO_COLOR))

    def _spelt(self) -> tuple[list[ColorRule], list[ColorRule]]:
        """The terminals whose texts can be listed: those that end in a letter, and the others."""
        found: dict[str, tuple[str, str]] = {}
        for terminal in self._terminals:
            for text in terminal.spellings:
                if text.strip() and "\n" not in text and text.strip() not in found:
                    source = r"[ \t]+".join(map(re.escape, text.split()))
                    color = self._color(terminal, text)
                    found[text.strip()] = color, f"(?i:{source})" if _ignores_case(terminal, text) else source
        words = [text for text in found if text[-1].isalnum() or text[-1] == "_"]
        marks = [text for text in found.keys() - set(words) if len(text) > 1 or found[text][0] != NO_COLOR]
        # A word ends where its letters do, so only among marks and phrases must the longer be tried first.
        words.sort(key=lambda text: (-text.count(" "), found[text][0], -len(text), text))
        marks.sort(key=lambda text: (-len(text), found[text][0], text))

        def rules(texts: list[str], after: str) -> list[ColorRule]:
            return [
                rule
                for color, group in groupby(texts, lambda text: found[text][0])
                for rule in _rules_of(f"(?:{'|'.join(found[text][1] for text in group)}){after}", color)
            ]

        return rules(words, f"(?!{self._letter})"), rules(marks, "")

    def _open(self) -> Iterator[ColorRule]:
        """Numbers, names and the like."""
        candidates = [
            (terminal, pattern)
            for terminal, pattern in self._patterned(
                Role.NUMBER, Role.NAME, Role.TEXT, Role.STRING, Role.MARK
            )
            if self._is_distinct(terminal, pattern)
        ]
        texts = {*_PLAIN_TEXTS, *(text for _, pattern in candidates for text in samples(pattern))}

        def breadth(candidate: tuple[Terminal, Pattern]) -> tuple[bool, int, bool]:
            terminal, pattern = candidate
            is_number = self._profile.roles[terminal.id] is Role.NUMBER
            is_plain = self._color(terminal, _sample(pattern)) == "variable"
            return not is_number, 0 if is_number else sum(map(pattern.fullmatch, texts)), not is_plain

        for terminal, pattern in sorted(candidates, key=breadth):
            letter = r"\w" if self._profile.roles[terminal.id] is Role.NUMBER else self._letter
            ends_a_word = expression_of(rf"(?!(?<=\w){letter})")
            with suppress(Untranslatable):
                if least_width(whole := expression_of(pattern.source)):
                    yield ColorRule(self._color(terminal, _sample(pattern)), whole + ends_a_word)

    def _is_distinct(self, terminal: Terminal, pattern: Pattern) -> bool:
        if self._profile.roles[terminal.id] in (Role.NUMBER, Role.NAME):
            return not any(pattern.fullmatch(opener) for opener, _ in self._profile.bracket_texts)
        if enclosures_of(terminal) or self._is_enclosed(terminal, pattern):
            return False
        return not any(map(pattern.fullmatch, (*_PLAIN_TEXTS, *self._literals)))


def _ignores_case(terminal: Terminal, text: str) -> bool:
    if terminal.pattern is not None:
        return terminal.pattern.fullmatch(text.swapcase())
    return terminal.ignore_case or bool(terminal.words)


def _sample(pattern: Pattern) -> str:
    return name_sample(pattern) or next(iter(samples(pattern)), '""')


def _rules_of(source: str, color: str) -> list[ColorRule]:
    """A rule for each form that the pattern has. There is none for what no editor could match."""
    try:
        forms = list(islice(_forms(expression_of(source)), _MOST_FORMS))
    except Untranslatable:
        return []
    return [rule for form in forms if least_width((rule := _rule_of(form, color)).begin)]


def _forms(expression: Expression) -> Iterator[Expression]:
    """With each choice spelt out in which free text can stand."""
    for at, part in enumerate(expression):
        if _spans_lines(part):
            if not isinstance(part, Choice):
                break
            for option in part.options:
                yield from _forms((*expression[:at], *option, *expression[at + 1 :]))
            return
    yield expression


def _rule_of(form: Expression, color: str) -> ColorRule:
    """A region, if the form has free text over several lines between two marks."""
    for at, part in enumerate(form):
        begin, end = form[:at], form[at + 1 :]
        if _spans_lines(part) and least_width(begin) and least_width(end):
            is_list = isinstance(part, Repeat) and part.most is None and not part.lazy
            return ColorRule(color, begin, end, _escapes(bodies(part)[0]) if is_list else ())
    return ColorRule(color, form)


def _options(body: Expression) -> tuple[Expression, ...]:
    return body[0].options if len(body) == 1 and isinstance(body[0], Choice) else (body,)


def _escapes(body: Expression) -> Expression:
    """Of what a region repeats. Single characters need no rule to be passed over."""
    escapes = tuple(option for option in _options(body) if least_width(option) > 1)
    return (Choice(escapes),) if escapes else ()


def _spans_lines(part: Part) -> bool:
    if isinstance(part, Repeat) and part.most is None and may_take(part.body, "a"):
        # A line end that must be escaped, as in `"(\\\n|.)*"`, does not make an unclosed string run on.
        return any(least_width(option) <= 1 and may_take(option, "\n") for option in _options(part.body))
    return any(_spans_lines(inner) for body in bodies(part) for inner in body)
