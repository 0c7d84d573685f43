"""Writes out the uses of templates as rules. Each token keeps the place where it was written."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from gig_lsp.grammar.gig.syntax.ast import (
    MARK,
    FileSyntax,
    RuleSyntax,
    TemplateSyntax,
    Token,
    UseSyntax,
)
from gig_lsp.grammar.gig.syntax.cursor import Cursor
from gig_lsp.grammar.gig.syntax.rules import read_rule
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.text.wording import did_you_mean, quoted

MAX_TOKENS: Final = 300_000
"""That templates may write out in one grammar. Those that use each other can double it at each level."""
MAX_DEPTH: Final = 50


def written_out(file: FileSyntax, problems: list[Problem]) -> list[RuleSyntax]:
    templates = _Templates(file.templates, problems)
    rules: list[RuleSyntax] = []
    for statement in file.rules:
        if isinstance(statement, RuleSyntax):
            rules.append(statement)
            continue
        try:
            rules += _used(list(templates.rules(statement, ())), statement)
        except ProblemError as error:
            problems.append(in_rule(statement.name, error.problem, statement))
            if templates.size > MAX_TOKENS:
                break
    return rules


def in_rule(name: Token, problem: Problem, use: UseSyntax | None) -> Problem:
    """A problem in a template's own text says which use of it led there."""
    where = f" {name.place.seen_from(problem.place)}" if use and not use.has(problem.place) else ""
    cause = problem.message[0].lower() + problem.message[1:]
    return replace(problem, message=f"In rule `{name.text}`{where}, {cause}")


def _used(rules: list[RuleSyntax], use: UseSyntax) -> list[RuleSyntax]:
    """An index or a variable drops out of each rule in which it links nothing.

    One that the use brings, and that links nothing in any rule, stays to be reported.
    """
    counts = [
        Counter(f"@{node.index.text}" for node in rule.nodes() if node.index) + rule.variables()
        for rule in rules
    ]
    linking = {name for each in counts for name, count in each.items() if count > 1}
    for rule, count in zip(rules, counts, strict=True):
        for node in rule.nodes():
            if node.index and _is_idle(f"@{node.index.text}", node.index, count, linking, use):
                node.index = None
            for holder in node.holders():
                holder.settings = [
                    each
                    for each in holder.settings
                    if not (
                        each.variable and _is_idle(each.variable.text, each.variable, count, linking, use)
                    )
                ]
    return [replace(rule, use=use) for rule in rules]


def _is_idle(name: str, token: Token, count: Counter[str], linking: set[str], use: UseSyntax) -> bool:
    return count[name] == 1 and (name in linking or not use.has(token.place))


class _Templates:
    def __init__(self, templates: list[TemplateSyntax], problems: list[Problem]) -> None:
        self.size = 0
        self._families: dict[str, list[TemplateSyntax]] = defaultdict(list)
        for template in templates:
            family = self._families[template.name.text]
            if family and _takes(family[0]) != _takes(template):
                where = family[0].name.place.seen_from(template.name.place)
                message = f"{quoted(template.name.text)} takes {_takes(family[0])} {where}, and so must here."
                problems.append(Problem(template.name.place, message))
            else:
                family.append(template)

    def rules(self, use: UseSyntax, within: tuple[str, ...]) -> Iterator[RuleSyntax]:
        name = use.template
        if name.text not in self._families:
            advice = did_you_mean(name.text, self._families) or "Declare it with `template`."
            raise ProblemError(name.place, f"No template is called {quoted(name.text)}. {advice}")
        if name.text in within:
            raise ProblemError(name.place, f"The template {quoted(name.text)} uses itself, without end.")
        if len(within) >= MAX_DEPTH:
            raise ProblemError(name.place, f"Templates may use each other {MAX_DEPTH} deep at most.")
        for template in self._families[name.text]:
            tokens = _filled(template.body, _arguments(template, use))
            self.size += len(tokens)
            if self.size > MAX_TOKENS:
                raise ProblemError(
                    use.name.place, f"Templates give more than {MAX_TOKENS:,} tokens of rules."
                )
            rule = read_rule(use.name, Cursor(tokens), "\n".join(filter(None, (use.doc, template.doc))))
            if isinstance(rule, UseSyntax):
                yield from self.rules(rule, (*within, name.text))
            else:
                yield rule


def _takes(template: TemplateSyntax) -> str:
    count = len(template.parameters) - template.takes_rest
    return f"{count}{' or more' * template.takes_rest} argument{'s' * (count != 1 or template.takes_rest)}"


def _arguments(template: TemplateSyntax, use: UseSyntax) -> dict[str, list[Token]]:
    count, given = len(template.parameters) - template.takes_rest, use.arguments
    if len(given) < count or (len(given) > count and not template.takes_rest):
        raise ProblemError(
            use.template.place, f"{quoted(template.name.text)} takes {_takes(template)}, not {len(given)}."
        )
    rest = [token for each in given[count:] for token in (_comma(each[0]), _spaced(each[0], True), *each[1:])]
    return {
        name.text: each for name, each in zip(template.parameters, [*given[:count], rest[1:]], strict=False)
    }


def _filled(body: list[Token], arguments: dict[str, list[Token]]) -> list[Token]:
    tokens: list[Token] = []
    pending = body[::-1]
    while pending:
        token = pending.pop()
        argument = arguments.get(token.text)
        if argument is None:
            tokens.append(token)
        elif argument:
            features: list[Token] = []
            while pending and (features[-1].text != "]" if features else pending[-1].text == "["):
                features.append(pending.pop())
            argument = [_spaced(argument[0], token.spaced), *argument[1:]]
            tokens += _with_features(argument, _filled(features, arguments))
        elif tokens and tokens[-1].text == ",":
            del tokens[-1]
        elif len(pending) > 1 and pending[-1].text == ",":
            pending[-2:] = [_spaced(pending[-2], token.spaced)]
        else:
            raise ProblemError(
                token.place, f"{quoted(token.text)} is given nothing, and this needs something."
            )
    return tokens


def _with_features(argument: list[Token], features: list[Token]) -> list[Token]:
    """`[...]` after a parameter holds for each terminal of a choice, and joins any that it has."""
    if not features:
        return argument
    tokens: list[Token] = []
    depth = 0
    for token in [*argument, None]:
        if token is None or (token.text == "|" and depth == 0):
            if tokens[-1].text == "]" and len(features) > 1:
                tokens[-1:] = [_comma(features[0]), _spaced(features[1], True), *features[2:]]
            else:
                tokens += features
        if token:
            depth += (token.text == "[") - (token.text == "]")
            tokens.append(token)
    return tokens


def _comma(near: Token) -> Token:
    return replace(near, kind=MARK, text=",", spaced=False)


def _spaced(token: Token, spaced: bool) -> Token:
    return token if token.spaced == spaced else replace(token, spaced=spaced)
