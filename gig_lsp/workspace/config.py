"""Reading `gig.toml`, and the same tables in a `pyproject.toml`."""

import os
import re
import tomllib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Final

from gig_lsp.features.presentation import COLORS, Presentation
from gig_lsp.grammar.lark.options import REGEX_FLAGS, LarkOptions
from gig_lsp.grammar.loading import BUNDLED
from gig_lsp.grammar.model import Indent, NameSettings, Overrides
from gig_lsp.grammar.problems import Problem
from gig_lsp.names.checks import CODES
from gig_lsp.names.notation import NotationError, read_patterns
from gig_lsp.profile import Role
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted, suggestion, with_article
from gig_lsp.workspace import globs, packages
from gig_lsp.workspace.language import GrammarName, Language, Package, Recipe
from gig_lsp.workspace.toml_places import KeyPath, TomlPlaces

GIG_TOML: Final = "gig.toml"
PYPROJECT: Final = "pyproject.toml"
CONFIG_NAMES: Final = (GIG_TOML, PYPROJECT)
CONFIG_LANGUAGE: Final = "gig-config"
"""The name under which editors are told that a configuration is claimed."""
TOOL_TABLE: Final = ("tool", "gig-lsp")
LEXERS: Final = ("contextual", "basic", "dynamic", "dynamic_complete")

_LANGUAGE_KEYS: Final = (
    "name",
    "grammar",
    "files",
    "start",
    "lexer",
    "indent",
    *(field.name for field in fields(LarkOptions)),
    "colors",
    "outline",
    "names",
    "package",
    "editing",
    "roles",
    "display",
)
_EDITING_KEYS: Final = ("line_comment", "block_comment", "brackets", "quotes", "word")
_INDENT_KEYS: Final = tuple(field.name for field in fields(Indent))
_NAMES_KEYS: Final = tuple(field.name for field in fields(NameSettings))


@dataclass(frozen=True)
class Config:
    path: str
    languages: tuple[Language, ...] = ()
    """Those whose entries have no error."""
    problems: tuple[Problem, ...] = ()
    """Errors."""
    guess: Problem | None = None
    """A warning about its encoding."""


def is_config_file(path: str) -> bool:
    return os.path.basename(path) in CONFIG_NAMES


def read_config(text: str, path: str) -> Config | None:
    """None for a `pyproject.toml` that has no table for this tool."""
    shared = os.path.basename(path) == PYPROJECT
    if shared and TOOL_TABLE[1] not in text:
        return None
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        if shared and not re.search(r"""^\s*\[+\s*tool\s*\.\s*["']?gig-lsp""", text, re.MULTILINE):
            return None
        return Config(path, problems=(_syntax_problem(error, text, path),))
    validator = _Validator(path, TomlPlaces(text, path))
    if not shared:
        return validator.config(table, ())
    tools = table.get(TOOL_TABLE[0])
    if isinstance(tools, dict) and TOOL_TABLE[1] in tools:
        return validator.config(tools[TOOL_TABLE[1]], TOOL_TABLE)
    return None


def _syntax_problem(error: Exception, text: str, path: str) -> Problem:
    cause, _, where = str(error).partition(" (at ")
    if isinstance(error, RecursionError):
        cause = "It is nested too deeply"
    found = re.match(r"line (\d+), column (\d+)", where)
    line, column = map(int, found.groups()) if found else (text.rstrip("\n").count("\n") + 1, 1)
    return Problem(Place(path, line, column, 1), f"Not valid TOML: {cause}.{_advice(text, line, column)}")


def _advice(text: str, line: int, column: int) -> str:
    """tomllib does not say what it met, and a pasted character can look just like the right one."""
    rest = text.split("\n")[line - 1][column - 1 :]
    if rest and not rest[0].isascii():
        name = unicodedata.name(rest[0], f"U+{ord(rest[0]):04X}").lower()
        return f" It has {with_article(name)} here, where only ASCII can stand."
    if "\\" in text.split("\n")[line - 1][:column]:
        return " Write a path with `/`, or in single quotes."
    return ""


def _is_pair(value: object) -> bool:
    return (
        isinstance(value, list)
        and len(value) == 2
        and all(isinstance(each, str) and each.strip() for each in value)
    )


class _Validator:
    """Checks each value as it takes it. A wrong one is reported, and counts as absent."""

    def __init__(self, path: str, places: TomlPlaces) -> None:
        self._path = path
        self._places = places
        self._problems: list[Problem] = []

    def config(self, value: object, at: KeyPath) -> Config:
        key = (*at, "language")
        entries = self._table(value, at, ["language"]).get("language", [])
        if not isinstance(entries, list):
            self._report(
                key, f"Start each language with `[[{'.'.join(map(str, key))}]]`, in double brackets."
            )
            entries = []
        languages = [self._language(entry, (*key, index)) for index, entry in enumerate(entries)]
        problems = sorted(self._problems, key=lambda problem: (problem.place.line, problem.place.column))
        return Config(self._path, tuple(filter(None, languages)), tuple(problems))

    def _language(self, value: object, at: KeyPath) -> Language | None:
        reported = len(self._problems)
        entry = self._table(value, at, _LANGUAGE_KEYS)
        if len(self._problems) == reported:  # or else a misspelt key is why one is missing
            for required in ("grammar", "files"):
                if required not in entry:
                    self._report(at, f"This language has no `{required}`.")
        grammar = self._grammar(entry, at)
        name = self._string(entry, at, "name") or os.path.splitext(os.path.basename(grammar))[0]
        files = self._strings(entry, at, "files") or ()
        for index, pattern in enumerate(files):
            if fault := globs.fault(pattern):
                self._report((*at, "files", index), f"This pattern can match no file: {fault}.")
        lexer = self._choice(entry, at, "lexer", "lexer", LEXERS)
        indent = self._indent(entry["indent"], (*at, "indent")) if "indent" in entry else None
        names, labels = self._names(entry["names"], (*at, "names")) if "names" in entry else (None, [])
        overrides = replace(self._overrides(entry, at), names=names)
        recipe = Recipe(
            grammar, self._string(entry, at, "start"), lexer, indent, overrides, self._options(entry, at)
        )
        stated = self._table(entry.get("package", {}), (*at, "package"), Package._fields)
        package = Package(*(self._string(stated, (*at, "package"), key) for key in Package._fields))
        colors = self._table(entry.get("colors", {}), (*at, "colors"))
        for terminal in colors:
            self._choice(colors, (*at, "colors"), terminal, "colour", COLORS)
        outline = self._strings(entry, at, "outline")
        if len(self._problems) > reported:
            return None
        places = self._places
        grammar_names = labels + [
            GrammarName("terminal", key, places[(*at, "colors", key)]) for key in colors
        ]
        grammar_names += [
            GrammarName("phrase", each, places[(*at, "outline", n)]) for n, each in enumerate(outline or ())
        ]
        grammar_names += [
            GrammarName("terminal", key, places[(*at, "roles", key)]) for key, _ in recipe.overrides.roles
        ]
        grammar_names += [
            GrammarName("rule or terminal", key, places[(*at, "display", key)])
            for key, _ in recipe.overrides.display
        ]
        presentation = Presentation(colors, outline)
        return Language(
            name, recipe, files, presentation, places[(*at, "grammar")], tuple(grammar_names), package
        )

    def _grammar(self, entry: dict[str, Any], at: KeyPath) -> str:
        grammar = self._string(entry, at, "grammar")
        if grammar is None or grammar in BUNDLED:
            return grammar or ""
        path = packages.resolved(grammar, os.path.dirname(self._path))
        if re.fullmatch(r"[\w-]+", grammar) and not os.path.isfile(path):
            message = f"{quoted(grammar)} is neither a file nor a bundled grammar."
            self._report((*at, "grammar"), f"{message} {suggestion(grammar, BUNDLED)}")
        return path

    def _options(self, entry: dict[str, Any], at: KeyPath) -> LarkOptions:
        flags = self._string(entry, at, "g_regex_flags") or ""
        if not set(flags) <= set(REGEX_FLAGS):
            self._report(
                (*at, "g_regex_flags"),
                f'`g_regex_flags` must be some of the letters `{REGEX_FLAGS}`, as in "i".',
            )
        if not isinstance(entry.get("regex", False), bool):
            self._report((*at, "regex"), "`regex` must be `true` or `false`.")
        folders = self._strings(entry, at, "import_paths") or ()
        paths = tuple(packages.resolved(each, os.path.dirname(self._path)) for each in folders)
        return LarkOptions(flags, paths, entry.get("regex") is True)

    def _names(self, value: object, at: KeyPath) -> tuple[NameSettings, list[GrammarName]]:
        """With the labels that its rules name."""
        table = self._table(value, at, _NAMES_KEYS)
        rules, labels = table.get("rules"), []
        if isinstance(rules, str):
            try:
                parts = [part for each in read_patterns(rules) for part in each.parts() if part.label]
            except NotationError as error:
                place = self._places.within((*at, "rules"), error.start, error.length)
                self._problems.append(Problem(place, error.message))
                parts = []
            for part in parts:
                place = self._places.within((*at, "rules"), part.start, len(part.label))
                labels.append(GrammarName("label", part.label, place))
        elif rules is not None:
            self._report((*at, "rules"), "`rules` must be text, as in `rules = '(block) @scope'`.")
        builtins = table.get("builtins")
        listed = builtins.split() if isinstance(builtins, str) else self._strings(table, at, "builtins")
        ignore_case = table.get("ignore_case")
        if not isinstance(ignore_case, bool | None):
            self._report((*at, "ignore_case"), "`ignore_case` must be `true` or `false`.")
        report = self._strings(table, at, "report") or ()
        for index, code in enumerate(report):
            if code not in CODES:
                self._report(
                    (*at, "report", index), f"Unknown code {quoted(code)}. {suggestion(code, CODES)}"
                )
        if report and rules is None:
            self._report((*at, "report"), "`report` needs `rules`, since a guess must not cause errors.")
        return NameSettings(rules, tuple(listed or ()), ignore_case, report), labels

    def _indent(self, value: object, at: KeyPath) -> Indent:
        table = self._table(value, at, _INDENT_KEYS)
        usual = Indent()
        tab = table.get("tab", usual.tab)
        if type(tab) is not int or tab < 1:
            self._report((*at, "tab"), "`tab` must be a whole number, 1 or more.")
        return Indent(
            self._string(table, at, "newline") or usual.newline,
            self._string(table, at, "indent") or usual.indent,
            self._string(table, at, "dedent") or usual.dedent,
            self._strings(table, at, "open") or (),
            self._strings(table, at, "close") or (),
            tab,
        )

    def _overrides(self, entry: dict[str, Any], at: KeyPath) -> Overrides:
        roles = self._table(entry.get("roles", {}), (*at, "roles"))
        for terminal in roles:
            self._choice(roles, (*at, "roles"), terminal, "role", [role.value for role in Role])
        display = self._table(entry.get("display", {}), (*at, "display"))
        nouns = [(key, self._string(display, (*at, "display"), key) or "") for key in display]
        at = (*at, "editing")
        table = self._table(entry.get("editing", {}), at, _EDITING_KEYS)
        # TOML has no null, so an empty value says that the language has no such thing.
        line_comment, word = (
            "" if table.get(key) == "" else self._string(table, at, key) for key in ("line_comment", "word")
        )
        try:
            re.compile(word or "")
        except (re.error, RecursionError, OverflowError) as error:
            self._report((*at, "word"), f"`word` is not a valid regular expression: {error}.")
        block_comment = table.get("block_comment")
        if block_comment not in (None, []) and not _is_pair(block_comment):
            self._report(
                (*at, "block_comment"), '`block_comment` must be a pair, as in `["/*", "*/"]`, or `[]`.'
            )
            block_comment = None
        brackets = table.get("brackets")
        if brackets is not None and not (isinstance(brackets, list) and all(map(_is_pair, brackets))):
            self._report((*at, "brackets"), '`brackets` must be a list of pairs, as in `[["(", ")"]]`.')
            brackets = None
        quotes = self._strings(table, at, "quotes")
        if not all(quote.strip() for quote in quotes or ()):
            self._report((*at, "quotes"), "A quote cannot be blank.")
        return Overrides(
            line_comment,
            None if block_comment is None else tuple(block_comment),
            None if brackets is None else tuple((opener, closer) for opener, closer in brackets),
            quotes,
            word,
            tuple((key, role.strip()) for key, role in roles.items() if isinstance(role, str)),
            tuple(nouns),
        )

    def _table(self, value: object, at: KeyPath, keys: Iterable[str] | None = None) -> dict[str, Any]:
        if not isinstance(value, dict):
            name = next(part for part in reversed(at) if isinstance(part, str))
            self._report(at, f"`{name}` must be a table.")
            return {}
        for key in value:
            if keys is None or key in keys:
                continue
            misplaced = key in _LANGUAGE_KEYS and "language" in keys
            advice = "It belongs under a `[[language]]` line." if misplaced else suggestion(key, keys)
            self._report((*at, key), f"Unknown key {quoted(key)}. {advice}")
        return value

    def _string(self, table: dict[str, Any], at: KeyPath, key: str) -> str | None:
        value = table.get(key)
        if value is None or (isinstance(value, str) and value.strip()):
            return value and value.strip()
        self._report((*at, key), f"{quoted(key)} must be some text in quotes.")
        return None

    def _strings(self, table: dict[str, Any], at: KeyPath, key: str) -> tuple[str, ...] | None:
        value = table.get(key)
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            return tuple(value)
        if value is not None:
            example = f'{key} = ["{value}"]' if isinstance(value, str) else f'{key} = ["…"]'
            self._report((*at, key), f"`{key}` must be a list of strings, as in {quoted(example)}.")
        return None

    def _choice(
        self, table: dict[str, Any], at: KeyPath, key: str, kind: str, right: Iterable[str]
    ) -> str | None:
        value = self._string(table, at, key)
        if value is not None and value not in right:
            self._report((*at, key), f"Unknown {kind} {quoted(value)}. {suggestion(value, right)}")
        return value

    def _report(self, at: KeyPath, message: str) -> None:
        self._problems.append(Problem(self._places[at], message))
