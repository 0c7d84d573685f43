"""The features that a grammar declares, and what `[...]` after a label or a word says of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gig_lsp.grammar.gig.compile.labels import Values, types_of, values_of
from gig_lsp.grammar.gig.syntax.ast import FeatureSyntax, SettingSyntax, Token
from gig_lsp.grammar.problems import Problem, ProblemError
from gig_lsp.graph.node import Label
from gig_lsp.text.place import Place
from gig_lsp.text.wording import all_of, did_you_mean, quoted, suggestion


@dataclass(frozen=True)
class Feature:
    name: str
    values: tuple[str, ...]
    displays: dict[str, str]
    """What messages call a value, such as "plural", where the grammar says."""
    place: Place


class Setting(NamedTuple):
    """One item in `[...]`, as written."""

    feature: str
    values: tuple[str, ...]
    """For a variable, all that the feature has."""
    variable: str | None
    place: Place


class Features:
    def __init__(self, declarations: Sequence[FeatureSyntax], problems: list[Problem]) -> None:
        self.declared: dict[str, Feature] = {}
        self._owners: dict[str, list[str]] = {}
        for declaration in declarations:
            try:
                self._declare(declaration)
            except ProblemError as error:
                problems.append(error.problem)

    def display(self, feature: str, values: Sequence[str]) -> str:
        """What follows "is" in a message: "plural", "nominative or accusative", or else "`num=pl`"."""
        displays = self.declared[feature].displays
        if all(value in displays for value in values):
            return " or ".join(dict.fromkeys(displays[value] for value in values))
        return f"`{feature}={'|'.join(values)}`"

    def shown(self, label: Label) -> str:
        """A label as trees show it: `NP[nom,sg]`. Features whose names start with `_` are left out."""
        settings = [
            "|".join(values)
            if all(len(self._owners[value]) == 1 for value in values)
            else f"{name}={'|'.join(values)}"
            for name in self.declared
            if (values := values_of(label).get(name)) and not name.startswith("_")
        ]
        return ",".join(types_of(label)) + (f"[{','.join(settings)}]" if settings else "")

    def settings(self, written: Sequence[SettingSyntax]) -> tuple[Setting, ...]:
        found: dict[str, Setting] = {}
        for setting in map(self._setting, written):
            if found.setdefault(setting.feature, setting) is not setting:
                raise ProblemError(
                    setting.place, f"`{setting.feature}` is given twice. Write a choice of values with `|`."
                )
        return tuple(found.values())

    def constants(self, written: Sequence[SettingSyntax]) -> Values:
        """For a statement that is no rule."""
        settings = self.settings(written)
        for setting in settings:
            if setting.variable:
                raise ProblemError(setting.place, "A variable can stand only in a rule. Give a value here.")
        return self.telling({setting.feature: setting.values for setting in settings})

    def telling(self, values: Values) -> Values:
        """Without the features that may still have any value."""
        return {name: each for name, each in values.items() if each != self.declared[name].values}

    def _declare(self, declaration: FeatureSyntax) -> None:
        name = declaration.name
        if name.text in self.declared:
            first = self.declared[name.text].place
            raise ProblemError(
                name.place, f"{quoted(name.text)} is already declared, {first.seen_from(name.place)}."
            )
        values: list[str] = []
        for value, _ in declaration.values:
            if value.text in values:
                raise ProblemError(value.place, f"{quoted(name.text)} already has this value.")
            values.append(value.text)
        displays = {value.text: display.value for value, display in declaration.values if display}
        self.declared[name.text] = Feature(name.text, tuple(values), displays, name.place)
        for each in values:
            self._owners.setdefault(each, []).append(name.text)

    def _setting(self, syntax: SettingSyntax) -> Setting:
        named = syntax.feature or syntax.variable
        feature = self._named(named) if named else self._owner(syntax.values[0])
        if syntax.variable:
            return Setting(feature.name, feature.values, syntax.variable.text, syntax.variable.place)
        for value in syntax.values:
            if value.text not in feature.values:
                advice = suggestion(value.text, feature.values)
                raise ProblemError(
                    value.place, f"{quoted(value.text)} is not a value of `{feature.name}`. {advice}"
                )
        chosen = {value.text for value in syntax.values}
        values = tuple(value for value in feature.values if value in chosen)
        return Setting(feature.name, values, None, (named or syntax.values[0]).place)

    def _named(self, name: Token) -> Feature:
        if name.text not in self.declared:
            advice = did_you_mean(name.text, self.declared) or f"Declare it: `feature {name.text} = a | b`."
            raise ProblemError(name.place, f"No feature is called {quoted(name.text)}. {advice}")
        return self.declared[name.text]

    def _owner(self, value: Token) -> Feature:
        owners = self._owners.get(value.text, [])
        if len(owners) > 1:
            raise ProblemError(
                value.place,
                f"{quoted(value.text)} is a value of {all_of(list(map(quoted, owners)))}. "
                f"Say which: `{owners[0]}={value.text}`.",
            )
        if not owners:
            advice = did_you_mean(value.text, self._owners) or (
                "Declare it with `feature`. A phrase needs a `>` before its `[`."
            )
            if value.text in self.declared:
                advice = f"It is a feature: give it a value, or write `?{value.text}` for a variable."
            raise ProblemError(value.place, f"No feature has the value {quoted(value.text)}. {advice}")
        return self.declared[owners[0]]
