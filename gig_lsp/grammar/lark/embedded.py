"""A grammar that is a string in a Python file."""

import ast
import os
import re
from collections.abc import Iterator
from itertools import accumulate, takewhile
from pathlib import Path
from typing import Final

from gig_lsp.grammar.lark.python_text import PythonText, Traced
from gig_lsp.grammar.lark.python_tree import name_of
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.text.place import Place
from gig_lsp.text.wording import any_of, quoted, suggestion

_RULE: Final = re.compile(r"^[ \t]*[?!]*[a-z_]\w*(?:\.-?\d+)?[ \t]*:", re.MULTILINE)
_LARKS_OWN: Final = re.compile(
    r'^[ \t]*(?:%(?:import|ignore|declare)\b|_?[A-Z][A-Z0-9_]*[ \t]*:[ \t]*["/]|\??start[ \t]*:)',
    re.MULTILINE,
)


class Embedded:
    """Raises ProblemError if the file has no such grammar, or several and `name` picks none."""

    def __init__(self, source: str, path: str, name: str = "") -> None:
        self._file = PythonText(source, path)
        self._traced = _named(self._file, name) if name else _only(self._file)
        self.text = self._traced.text
        self._line_starts = [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def located(self, place: Place) -> Place:
        """From a place in the grammar to that in the file."""
        origins = self._traced.origins
        if place.path != self._file.path or not origins:
            return place
        offset = self._line_starts[min(place.line, len(self._line_starts)) - 1] + place.column - 1
        return self._file.place(origins[min(offset, len(origins) - 1)], place.length)


def lark_calls(file: PythonText) -> Iterator[ast.Call]:
    """`Lark(...)`, `Lark.open(...)` and `Lark.open_from_package(...)`, in the order written."""
    calls = (node for node in ast.walk(file.module) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        is_opening = isinstance(call.func, ast.Attribute) and name_of(call.func.value) == "Lark"
        if name_of(call) == "Lark" or (is_opening and name_of(call) in ("open", "open_from_package")):
            yield call


def grammar_argument(call: ast.Call) -> ast.expr | None:
    named = (each.value for each in call.keywords if each.arg in ("grammar", "grammar_filename"))
    return call.args[0] if call.args else next(named, None)


def looks_like_a_grammar(text: str) -> bool:
    return bool(_RULE.search(text) and _LARKS_OWN.search(text))


def _named(file: PythonText, name: str) -> Traced:
    name = name if name in file.assigned or f"{name}()" not in file.assigned else f"{name}()"
    if name not in file.assigned:
        advice = suggestion(name, _grammars(file) or file.assigned) if file.assigned else ""
        raise ProblemError(Place(file.path), f"Nothing here is called {quoted(name)}. {advice}".rstrip())
    statement, value = file.assigned[name][-1]
    argument = grammar_argument(value) if isinstance(value, ast.Call) and name_of(value) == "Lark" else None
    if (found := file.variable(name) if argument is None else file.string(argument)) is None:
        raise _computed(file, statement, name)
    return found


def _only(file: PythonText) -> Traced:
    """What `Lark` is given, or else the string that looks like a grammar and is part of no other."""
    arguments = [
        each for call in lark_calls(file) if name_of(call) == "Lark" and (each := grammar_argument(call))
    ]
    given = {found.text: found for each in arguments if (found := file.string(each)) is not None}
    strings = _grammars(file)
    are_parameters = all(isinstance(each, ast.Name) and each.id not in file.assigned for each in arguments)
    if arguments and not given and not (strings and are_parameters):
        raise _computed(file, arguments[0], _holder(file, arguments[0]))
    if len(strings) > 1:
        strings.pop("__doc__", None)  # it may only show an example
    whole = {
        each.text: each
        for each in strings.values()
        if not any(each.text in other.text != each.text for other in strings.values())
    }
    grammars = list((given or whole).values())
    if len(grammars) == 1:
        return grammars[0]
    if not grammars:
        computed = [name for name in file.assigned if "grammar" in name.lower() and not file.variable(name)]
        if computed:
            raise _computed(file, file.assigned[computed[0]][-1][0], computed[0])
        raise ProblemError(Place(file.path), "No string here is a Lark grammar.")
    names = [name for name, each in strings.items() if each in grammars] or [
        _holder(file, each) for each in arguments
    ]
    choices = any_of([quoted(f"{os.path.basename(file.path)}:{name}", 200) for name in names])
    raise ProblemError(Place(file.path), f"There are several grammars here. Name one: {choices}.")


def _grammars(file: PythonText) -> dict[str, Traced]:
    strings = {
        name.removesuffix("()"): found for name in file.assigned if (found := file.variable(name)) is not None
    }
    return {
        name: each
        for name, each in strings.items()
        if looks_like_a_grammar(each.text) or (_RULE.search(each.text) and "grammar" in name.lower())
    }


def _holder(file: PythonText, argument: ast.expr) -> str:
    """The name that the parser is given."""
    holders = (
        name for name, found in file.assigned.items() for _, value in found if argument in ast.walk(value)
    )
    return next(holders, "NAME").removesuffix("()")


def _computed(file: PythonText, node: ast.expr | ast.stmt, name: str) -> ProblemError:
    makers = (each for each in file.module.body if isinstance(each, ast.FunctionDef | ast.ClassDef))
    name = next((each.name for each in makers if each.lineno <= node.lineno <= (each.end_lineno or 0)), name)
    path = Path(file.path)
    packages = takewhile(lambda folder: (folder / "__init__.py").is_file(), path.parents)
    module = ".".join(reversed([path.stem, *(each.name for each in packages)])).removesuffix(".__init__")
    command = quoted(f"gig-lsp init --import {module}:{name} --files GLOB", 200)
    message = f"This grammar is computed, and no code is run. {command} runs it once, and writes it out."
    return ProblemError(file.place(file.start(node)), message)
