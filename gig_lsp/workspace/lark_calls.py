"""How a project's own Python loads its grammars, read from its calls of `Lark`. Nothing is run."""

import ast
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, Final, NamedTuple

from gig_lsp.grammar.lark.embedded import grammar_argument, lark_calls
from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.grammar.lark.python_text import PythonText
from gig_lsp.grammar.lark.python_tree import name_of
from gig_lsp.grammar.model import Indent
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.text.place import Place
from gig_lsp.workspace import packages
from gig_lsp.workspace.decoding import normalised, read_file
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import Recipe
from gig_lsp.workspace.paths import relative

MOST_VISITED: Final = 20_000

_FLAGS: Final = {
    "I": "i",
    "IGNORECASE": "i",
    "M": "m",
    "MULTILINE": "m",
    "S": "s",
    "DOTALL": "s",
    "X": "x",
    "VERBOSE": "x",
    "A": "a",
    "ASCII": "a",
}
_INDENTER_FIELDS: Final = {
    "NL_type": "newline",
    "INDENT_type": "indent",
    "DEDENT_type": "dedent",
    "OPEN_PAREN_types": "open",
    "CLOSE_PAREN_types": "close",
    "tab_len": "tab",
}
_PYTHON_INDENTER: Final = {"open": ("LPAR", "LSQB", "LBRACE"), "close": ("RPAR", "RSQB", "RBRACE")}


class LarkCall(NamedTuple):
    recipe: Recipe
    """Its `grammar` is empty if that could not be told."""
    place: Place


def lexer_for(parser: object, lexer: object, has_indenter: bool) -> str | None:
    """Ours, for Lark's two options. None is the contextual one."""
    if lexer in ("basic", "standard"):
        return "basic"
    if lexer in ("dynamic", "dynamic_complete"):
        return str(lexer)
    return None if parser == "lalr" else "basic" if has_indenter or parser == "cyk" else "dynamic"


def indent_of(fields: dict[str, Any]) -> Indent:
    """From an Indenter's attributes."""
    usual = Indent()
    stated: dict[str, Any] = {ours: fields.get(theirs) for theirs, ours in _INDENTER_FIELDS.items()}
    stated = {
        key: tuple(map(str, value)) if isinstance(value, list | tuple | set) else value
        for key, value in stated.items()
    }
    return Indent(**{key: value for key, value in stated.items() if type(value) is type(getattr(usual, key))})


def calls_under(folder: str) -> list[LarkCall]:
    """Those outside tests first."""
    paths = list(islice(files_under(folder), MOST_VISITED))
    files = [file for path in paths if path.endswith(".py") and (file := _read(path))]
    files.sort(key=lambda file: is_test(file.path, folder))
    reader = _Reader(folder, paths, files)
    return [reader.call(file, call) for file in files for call in lark_calls(file)]


def is_test(path: str, folder: str) -> bool:
    return re.search(r"(?<![a-z])(conf)?test", relative(path, folder).lower()) is not None


def _read(path: str) -> PythonText | None:
    with suppress(OSError, ProblemError):
        text = normalised(read_file(path).text)
        if "Lark" in text or "Indenter" in text or "%i" in text or "start:" in text:
            return PythonText(text, path)
    return None


class _Reader:
    def __init__(self, folder: str, paths: list[str], files: list[PythonText]) -> None:
        self._folder = folder
        self._paths = paths
        self._files = files

    def call(self, file: PythonText, call: ast.Call) -> LarkCall:
        options = dict(_keywords(file, call))
        start = _value(options.get("start"))
        start = start[0] if isinstance(start, list | tuple) and start else start
        indent = self._indent(file, options["postlex"]) if "postlex" in options else None
        flags = ast.walk(options.get("g_regex_flags") or ast.Pass())
        letters = {_FLAGS.get(name_of(each), "") for each in flags if isinstance(each, ast.expr)}
        places = getattr(options.get("import_paths"), "elts", [])
        folders = (self._path(file, each, is_folder=True) for each in places)
        recipe = Recipe(
            self._grammar(file, call),
            start if isinstance(start, str) and start != "start" else None,
            lexer_for(_value(options.get("parser")), _value(options.get("lexer")), "postlex" in options),
            indent,
            options=LarkOptions(
                "".join(sorted(letters)), tuple(filter(None, folders)), _value(options.get("regex")) is True
            ),
        )
        return LarkCall(recipe, file.place(file.start(call)))

    def _grammar(self, file: PythonText, call: ast.Call) -> str:
        argument = grammar_argument(call)
        if name_of(call) == "Lark" and argument is not None:
            if file.string(argument) is not None:
                holders = (
                    name for name, found in file.assigned.items() if any(value is call for _, value in found)
                )
                name = (
                    next(holders, "")
                    if isinstance(argument, ast.Constant | ast.Call | ast.BinOp | ast.JoinedStr)
                    else name_of(argument)
                )
                name = name.removesuffix("()")
                return f"{file.path}:{name}" if name and len(list(lark_calls(file))) > 1 else file.path
            is_imported = (
                isinstance(argument, ast.Name | ast.Attribute) and name_of(argument) not in file.assigned
            )
            for other in self._files if is_imported else ():
                if other.variable(name_of(argument)) is not None:
                    return f"{other.path}:{name_of(argument)}"
        # It is read from a file, whose name is in the call or somewhere near it.
        return (
            self._path(file, call, is_folder=False)
            or self._installed(file, call)
            or self._path(file, file.module, is_folder=False, is_near=True)
        )

    def _installed(self, file: PythonText, call: ast.Call) -> str:
        """What `Lark.open_from_package` reads from a package outside the project."""
        arguments = [_value(file.definition(each)) for each in call.args]
        if name_of(call) != "open_from_package" or len(arguments) < 2:
            return ""
        package, name, folders = [*arguments, _value(dict(_keywords(file, call)).get("search_paths"))][:3]
        paths = (
            packages.resolved(
                f"{packages.PREFIX}{str(package).replace('.', '/')}/{each}/{name}", self._folder
            )
            for each in (folders if isinstance(folders, list | tuple) else [""])
        )
        return next(filter(os.path.isfile, paths), "")

    def _path(self, file: PythonText, node: ast.AST, *, is_folder: bool, is_near: bool = False) -> str:
        """The project's file or folder whose name is written in an expression, or in the variables in it."""
        parts = [each for each in ast.walk(node) if isinstance(each, ast.expr)]
        for _ in range(0 if is_near else 3):
            parts += [
                inner
                for each in parts
                if isinstance(each, ast.Name | ast.Attribute)
                for inner in ast.walk(file.definition(each))
                if isinstance(inner, ast.expr) and inner not in parts
            ]
        texts = [
            each.value for each in parts if isinstance(each, ast.Constant) and isinstance(each.value, str)
        ]
        names = {os.path.basename(text.replace("\\", "/").rstrip("/")) for text in texts}
        places = (
            {os.path.dirname(path) for path in self._paths}
            if is_folder
            else {path for path in self._paths if not path.endswith(".py")}
        )
        found = [
            each
            for each in places
            if os.path.basename(each) in names and (not is_near or each.endswith((".lark", ".g", ".ebnf")))
        ]
        if not found and is_folder and any(name_of(each) == "__file__" for each in parts):
            return os.path.dirname(file.path)
        return max(sorted(found), key=lambda each: len(os.path.commonpath([each, file.path])), default="")

    def _indent(self, file: PythonText, postlex: ast.expr) -> Indent | None:
        """From the class of the post-lexer, and those that it derives from."""
        classes = {
            node.name: node
            for each in (*self._files, file)
            for node in ast.walk(each.module)
            if isinstance(node, ast.ClassDef)
        }
        fields: dict[str, Any] = {}
        lineage = [name_of(postlex)]
        for name in lineage:
            if name in classes:
                lineage += [base for base in map(name_of, classes[name].bases) if base not in lineage]
                for key, value in _attributes(classes[name]):
                    fields.setdefault(key, value)
            elif name == "PythonIndenter":
                return indent_of(
                    {
                        "OPEN_PAREN_types": _PYTHON_INDENTER["open"],
                        "CLOSE_PAREN_types": _PYTHON_INDENTER["close"],
                    }
                    | fields
                )
        return indent_of(fields) if "INDENT_type" in fields else None


def _keywords(file: PythonText, call: ast.Call) -> Iterator[tuple[str, ast.expr]]:
    """With those of a dictionary that is spread into it."""
    for keyword in call.keywords:
        value = file.definition(keyword.value)
        if keyword.arg is not None:
            yield keyword.arg, value
        elif isinstance(value, ast.Call) and name_of(value) == "dict":
            yield from ((each.arg, file.definition(each.value)) for each in value.keywords if each.arg)
        elif isinstance(value, ast.Dict):
            yield from (
                (str(_value(key)), file.definition(each))
                for key, each in zip(value.keys, value.values, strict=True)
            )


def _attributes(definition: ast.ClassDef) -> Iterator[tuple[str, object]]:
    """Plain ones, and properties that return a constant."""
    for statement in definition.body:
        match statement:
            case (
                ast.Assign(targets=[ast.Name(id=name)], value=value)
                | ast.AnnAssign(target=ast.Name(id=name), value=value)
            ):
                yield name, _value(value)
            case ast.FunctionDef(name=name, body=[*_, ast.Return(value=value)]):
                yield name, _value(value)


def _value(node: ast.expr | None) -> object:
    with suppress(ValueError, TypeError, RecursionError):
        return None if node is None else ast.literal_eval(node)
    return None
