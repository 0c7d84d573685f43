"""A Python file's syntax tree, with the roundabout ways to name a value or to call `Lark` made plain."""

import ast
import re
import warnings
from collections.abc import Iterator
from typing import Final

Assignment = tuple[ast.stmt, str, ast.expr]

_NEWER_SYNTAX: Final = re.compile(
    r"^\s*(?:type \w+.*?=|(?:async def|def|class) \w+(?P<parameters>\[.*?\])(?=[(:]))"
)


def python_tree(source: str) -> ast.Module:
    """Raises what `ast.parse` does."""
    module = _parsed(source)
    nodes = list(ast.walk(module))
    own = {name for _, name, _ in _statements(nodes)}
    imported = (each for node in nodes if isinstance(node, ast.ImportFrom) for each in node.names)
    originals = {each.asname: each.name for each in imported if each.asname and each.name not in own}
    for node in nodes:
        if isinstance(node, ast.Name) and node.id not in own:
            node.id = originals.get(node.id, node.id)
    for node in nodes:
        if isinstance(node, ast.ClassDef) and "Lark" in map(name_of, node.bases):
            for call in ast.walk(node):
                match call:
                    case ast.Call(
                        func=ast.Attribute(value=ast.Call(func=ast.Name(id="super")), attr="__init__")
                    ):
                        call.func = ast.copy_location(ast.Name("Lark"), call)
        elif isinstance(node, ast.Call) and name_of(node) == "partial" and node.args:
            node.func, *node.args = node.args
    return module


def assignments(module: ast.Module) -> list[Assignment]:
    """In the order written. A name that no statement assigns may have its value from elsewhere."""
    nodes = list(ast.walk(module))
    found = list(_statements(nodes))
    taken = {name for _, name, _ in found}
    found += [
        (ast.copy_location(ast.Expr(value), value), name, value)
        for node in nodes
        for name, value in _implied(node)
        if name not in taken
    ]
    return sorted(found, key=lambda each: each[0].lineno)


def name_of(node: ast.expr) -> str:
    """The last name of `a.b`, or of what is called. Empty for anything else."""
    node = node.func if isinstance(node, ast.Call) else node
    return node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else ""


def _parsed(source: str) -> ast.Module:
    """The project's Python may be newer than ours. Its type syntax is blanked out, which moves nothing."""
    while True:
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(source)
        except SyntaxError as error:
            lines, at = source.split("\n"), (error.lineno or 1) - 1
            newer = _NEWER_SYNTAX.match(lines[at]) if at < len(lines) else None
            if newer is None:
                raise
            if newer["parameters"]:
                plain = newer[0].removesuffix(newer["parameters"]).ljust(newer.end())
            else:
                plain = newer[0].partition("type")[0] + "_ ="
            lines[at] = plain.ljust(newer.end()) + lines[at][newer.end() :]
            source = "\n".join(lines)


def _statements(nodes: list[ast.AST]) -> Iterator[Assignment]:
    for node in nodes:
        if isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign) and node.value is not None:
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                if name_of(target):
                    yield node, name_of(target), node.value


def _implied(node: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    """A function that only returns a value goes by `name()`."""
    match node:
        case ast.Module(body=[ast.Expr(value=ast.Constant(value=str()) as docstring), *_]):
            yield "__doc__", docstring
        case ast.withitem(context_expr=value, optional_vars=ast.Name(id=name)):
            yield name, value
        case ast.arguments(posonlyargs=first, args=others, defaults=defaults):
            pairs = [*zip(reversed(first + others), reversed(defaults), strict=False)]
            for argument, default in (*pairs, *zip(node.kwonlyargs, node.kw_defaults, strict=True)):
                if default is not None and name_of(default) != argument.arg:
                    yield argument.arg, default
        case ast.FunctionDef(
            body=[ast.Return(value=ast.expr() as value)]
            | [ast.Expr(value=ast.Constant()), ast.Return(value=ast.expr() as value)]
        ):
            yield f"{node.name}()", value
