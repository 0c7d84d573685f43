"""Reads a `.lark` file with Lark's own loader. All use of Lark's internals is in this file."""

import math
import os
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from lark import Tree
from lark.exceptions import LarkError, UnexpectedInput, VisitError
from lark.load_grammar import REPEAT_BREAK_THRESHOLD, GrammarBuilder, stdlib_loader

from gig_lsp.grammar.lark.definitions import Definitions, own_name
from gig_lsp.grammar.model import ReadFile
from gig_lsp.grammar.problems import GrammarError, Problem, ProblemError
from gig_lsp.text.place import Place
from gig_lsp.text.wording import did_you_mean, nearest, quoted

MOST_ALTERNATIVES = 50_000


@dataclass(frozen=True)
class LarkTerminal:
    name: str
    named: bool
    """Whether the grammar gave it that name."""
    literal: str | None
    ignore_case: bool
    regex: str
    spelling: str
    """As written in the grammar."""
    priority: int
    ignored: bool


@dataclass(frozen=True)
class LarkRule:
    origin: str
    expansion: tuple[str, ...]
    node: str
    """The name of its node in Lark's tree."""
    aliased: bool
    collapses: bool
    has_placeholder: bool
    priority: int


@dataclass(frozen=True)
class LarkGrammar:
    terminals: list[LarkTerminal]
    rules: list[LarkRule]
    declared: list[str]
    definitions: Definitions


class _Files:
    """Reads imports through the caller's function, so that unsaved text counts."""

    def __init__(
        self, path: str, read: ReadFile, import_paths: tuple[str, ...], definitions: Definitions
    ) -> None:
        self.definitions = definitions
        self.root = path
        self.wanted: list[str] = []
        self._read = read
        self._import_paths = import_paths

    def load(self, base: Any, relative: str) -> tuple[Any, str]:
        for folder in self._import_paths:
            path = os.path.join(folder, relative)
            self.wanted.append(path)
            with suppress(OSError):
                text = self._read(path)
                self.definitions.add(path, text)
                return path, text
        if not isinstance(base, str):
            try:
                return stdlib_loader(base, relative)
            except OSError:
                base = os.path.dirname(self.root)
        path = os.path.join(base, relative)
        self.wanted.append(path)
        try:
            text = self._read(path)
        except OSError as error:
            place = self.definitions.mention(os.path.basename(relative).removesuffix(".lark"))
            message = f"Cannot import {quoted(relative)}: {error.strerror or error}."
            advice = " If it is in another folder, list that under `import_paths` in gig.toml."
            raise ProblemError(
                place or Place(self.root), message + advice * isinstance(error, FileNotFoundError)
            ) from error
        self.definitions.add(path, text)
        return path, text


def load_lark(
    text: str,
    path: str,
    read: ReadFile,
    start: str,
    keep: tuple[str, ...],
    import_paths: tuple[str, ...],
    located: Callable[[Place], Place],
) -> LarkGrammar:
    """`keep` names terminals to keep though no rule uses them."""
    files = _Files(path, read, import_paths, Definitions(located))
    files.definitions.add(path, text)
    builder = GrammarBuilder(import_paths=[files.load])
    try:
        builder.load_grammar(text, path)
        grammar = builder.build()
        names = [str(name) for name, params, *_ in grammar.rule_defs if not params]
        if start not in names:
            raise ProblemError(Place(path), _no_start(start, names))
        _refuse_explosion(grammar, files)
        _refuse_runaway_templates(grammar, files)
        terminals, rules, ignored = grammar.compile([start], set(keep))
        # The order in which Lark's lexers try them.
        terminals.sort(key=lambda t: (-t.priority, -_widest(t), -len(t.pattern.value), t.name))
    except Exception as error:  # Lark meets some bad grammars with a bare assertion or KeyError.
        known = {*files.definitions.files, *files.wanted}
        raise GrammarError([_problem(error, files, list(builder._definitions))], tuple(known)) from error
    named = {str(name) for name, _ in grammar.term_defs if not name.startswith("__IGNORE")}
    return LarkGrammar(
        [_terminal(terminal, named, ignored) for terminal in terminals],
        [_rule(rule) for rule in rules],
        [str(name) for name, (tree, _) in grammar.term_defs if tree is None],
        files.definitions,
    )


def _refuse_explosion(grammar: Any, files: _Files) -> None:
    """Lark writes out every combination of a rule's optional parts, and would not come back from too many."""
    for name, _, tree, _ in grammar.rule_defs:
        if tree is not None and _alternatives(tree) > MOST_ALTERNATIVES:
            message = (
                f"Rule {quoted(own_name(name))} has more than {MOST_ALTERNATIVES:,} combinations"
                " of optional parts. Move some of them to a rule of their own."
            )
            raise ProblemError(files.definitions.find(name)[0] or Place(files.root), message)


def _refuse_runaway_templates(grammar: Any, files: _Files) -> None:
    """Lark makes a rule for each use. That has no end if an argument comes back to its parameter wrapped."""
    templates = {
        str(name): (list(map(str, params)), tree) for name, params, tree, _ in grammar.rule_defs if params
    }
    passed: dict[tuple[str, int], dict[tuple[str, int], bool]] = {}
    for name, (params, tree) in templates.items():
        for use in tree.find_data("template_usage") if tree is not None else ():
            for place, argument in enumerate(use.children[1:]):
                leaves = argument.scan_values(lambda _: True) if isinstance(argument, Tree) else [argument]
                is_wrapped = isinstance(argument, Tree) and any(argument.find_data("template_usage"))
                for held in {getattr(leaf, "name", "") for leaf in leaves}.intersection(params):
                    targets = passed.setdefault((name, params.index(held)), {})
                    target = (str(use.children[0].name), place)
                    targets[target] = targets.get(target, False) or is_wrapped
    for source, targets in passed.items():
        reached = [target for target, is_wrapped in targets.items() if is_wrapped]
        for each in reached:
            reached += [other for other in passed.get(each, ()) if other not in reached]
        if source in reached:
            name = quoted(own_name(source[0]))
            message = f"The template {name} uses itself with ever larger arguments, so it has no end."
            raise ProblemError(files.definitions.find(source[0])[0] or Place(files.root), message)


def _alternatives(tree: Any) -> int:
    if not isinstance(tree, Tree):
        return 1
    counts = [_alternatives(child) for child in tree.children]
    if tree.data == "expansions":
        return sum(counts)
    if tree.data == "maybe":
        return counts[0] + 1
    if tree.data == "expr":
        parts: list[Any] = tree.children
        operator, *times = parts[1:]
        if operator == "~":
            most = int(times[-1])
            return (most - int(times[0]) + 1) * int(counts[0] ** most) if most < REPEAT_BREAK_THRESHOLD else 1
        if operator == "?":
            return counts[0] + 1
        # A repetition becomes a rule of its own.
        return counts[0] if counts[0] > MOST_ALTERNATIVES else 2 if operator == "*" else 1
    return math.prod(counts)


def _widest(terminal: Any) -> int:
    try:
        with warnings.catch_warnings(action="ignore"):
            return int(terminal.pattern.max_width)
    except Exception:  # The pattern is invalid, which is reported, with its place, when it is compiled.
        return 0


def _terminal(terminal: Any, named: set[str], ignored: list[str]) -> LarkTerminal:
    pattern = terminal.pattern
    literal = str(pattern.value) if pattern.type == "str" else None
    return LarkTerminal(
        str(terminal.name),
        terminal.name in named,
        literal,
        "i" in pattern.flags,
        pattern.to_regexp(),
        pattern.raw or f"/{pattern.value}/",
        int(terminal.priority),
        terminal.name in ignored,
    )


def _rule(rule: Any) -> LarkRule:
    options = rule.options
    alias = getattr(rule.alias, "name", rule.alias)
    return LarkRule(
        str(rule.origin.name),
        tuple(str(symbol.name) for symbol in rule.expansion),
        str(alias or options.template_source or rule.origin.name),
        bool(alias),
        bool(options.expand1) and not alias,
        any(options.empty_indices),
        options.priority or 0,
    )


def _no_start(start: str, names: list[str]) -> str:
    if not names:
        return "The grammar has no rules."
    near = nearest(start, names)
    likely = [near] if near else [name for name in names if "__" not in name][:3]
    listed = ", ".join(map(quoted, likely))
    return f"There is no rule {quoted(start)}. Name the first with `start` or `--start`, such as {listed}."


def _problem(error: BaseException, files: _Files, defined: list[str]) -> Problem:
    while isinstance(error, VisitError):
        error = error.orig_exc
    top = Place(files.root)
    if isinstance(error, ProblemError):
        return error.problem
    if isinstance(error, RecursionError):
        return Problem(top, "The grammar's imports form a cycle, or it nests too deeply.")
    syntax = error if isinstance(error, UnexpectedInput) else error.__context__
    if isinstance(syntax, UnexpectedInput):
        return _syntax_problem(error, syntax, files)
    message = " ".join(str(error).split())
    if not isinstance(error, LarkError):
        message = f"Lark cannot read this grammar: {message or type(error).__name__}"
    return _named_problem(message, files.definitions, defined) or Problem(top, _tidy(message))


def _syntax_problem(error: BaseException, syntax: UnexpectedInput, files: _Files) -> Problem:
    place = files.definitions.located(
        Place(_file_at_fault(error, files), max(syntax.line, 1), max(syntax.column, 1), 1)
    )
    cause = re.match(r"(.*), at line \d+", str(error))
    if cause:
        return Problem(place, cause[1] + ".")
    found = str(getattr(syntax, "token", None) or getattr(syntax, "char", ""))
    return Problem(place, f"Unexpected {quoted(found) if found.strip() else 'line end'}.")


def _file_at_fault(error: BaseException, files: _Files) -> str:
    """Lark's syntax errors do not name their file, but the frame that raised one does."""
    path = files.root
    trace = error.__traceback__
    while trace is not None:
        name = trace.tb_frame.f_locals.get("grammar_name")
        path = name if isinstance(name, str) else path
        trace = trace.tb_next
    return path


def _named_problem(message: str, definitions: Definitions, defined: list[str]) -> Problem | None:
    """Places an error at the name that its message speaks of."""
    if undefined := re.search(r"'(\w+)' used but not defined|used but not defined: (\w+)", message):
        name = own_name(undefined[1] or undefined[2])
        hint = did_you_mean(name, [str(each) for each in defined if "__" not in each])
        place = definitions.mention(name)
        return Problem(place, f"{quoted(name)} is used but not defined. {hint}".rstrip()) if place else None
    spots = r"""'(\w+)'|[(<](\w+)[ )]|(?:[Rr]ule|terminal|template) (\w+)|`(\w+)`|at (\w+)\)"""
    for found in re.finditer(spots, message):
        name = next(group for group in found.groups() if group)
        if place := definitions.repeated(name) or definitions.mention(own_name(name)):
            return Problem(place, _tidy(message))
    return None


def _tidy(message: str) -> str:
    if twice := re.match(r"Rules defined twice: \* <(\w+)", message):
        return f"Two alternatives of {quoted(own_name(twice[1]))} are the same, perhaps through `[]` or `?`."
    return message if message.endswith((".", "!", "?")) else message + "."
