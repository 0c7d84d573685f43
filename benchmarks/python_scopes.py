"""Which variable each name in a Python module means, by `ast` and `symtable`."""

import ast
import symtable
from collections.abc import Iterator
from typing import Final, NamedTuple

Point = tuple[int, int]
"""A line from 0, and a column in UTF-8 bytes."""

_FUNCTIONS: Final = (ast.FunctionDef, ast.AsyncFunctionDef)
_TABLE_NAMES: Final = {
    ast.Lambda: "lambda",
    ast.ListComp: "listcomp",
    ast.SetComp: "setcomp",
    ast.DictComp: "dictcomp",
    ast.GeneratorExp: "genexpr",
}


class Use(NamedTuple):
    at: Point
    name: str
    is_function_or_parameter: bool
    bindings: list[tuple[Point, Point]]
    """The ranges that bind its variable. The name's declaration lies in one of them."""


class _Scope:
    def __init__(self, table: symtable.SymbolTable, around: "_Scope | None") -> None:
        self.table = table
        self.around = around
        self.unvisited = table.get_children()
        self.bindings: dict[str, list[tuple[Point, Point]]] = {}
        self.callable_or_passed: set[str] = set()

    def inner(self, node: ast.stmt | ast.expr) -> "_Scope":
        """Those of one line and name come in the order in which they are entered."""
        name = getattr(node, "name", None) or _TABLE_NAMES[type(node)]
        table = next(
            each for each in self.unvisited if (each.get_name(), each.get_lineno()) == (name, node.lineno)
        )
        self.unvisited.remove(table)
        return _Scope(table, self)

    def owner(self, name: str) -> "_Scope | None":
        if name not in self.table.get_identifiers():
            return None  # private to a class, and so spelt otherwise
        symbol, scope = self.table.lookup(name), self
        if symbol.is_local() and not symbol.is_declared_global():
            return self
        while scope.around is not None:
            scope = scope.around
            is_function = isinstance(scope.table, symtable.Function)
            if (
                symbol.is_free()
                and is_function
                and name in scope.table.get_identifiers()
                and scope.table.lookup(name).is_local()
            ):
                return scope
        return None if symbol.is_free() else scope


def uses(source: str) -> list[Use]:
    """Of the variables that the module binds. Those in f-strings are left out: the grammar sees a string."""
    top = _Scope(symtable.symtable(source, "module", "exec"), None)
    loads: list[tuple[ast.Name, _Scope]] = []
    pending: list[Iterator[tuple[ast.AST, _Scope]]] = [iter([(ast.parse(source), top)])]
    in_strings: set[ast.AST] = set()
    while pending:
        node, scope = next(pending[-1], (None, top))
        if node is None:
            pending.pop()
            continue
        if isinstance(node, ast.JoinedStr):
            in_strings.update(ast.walk(node))
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node not in in_strings:
            loads.append((node, scope))
        _note_binding(node, scope)
        pending.append(_children(node, scope))
    owners = ((node, scope.owner(node.id)) for node, scope in loads)
    return [
        Use(
            (node.lineno - 1, node.col_offset),
            node.id,
            node.id in owner.callable_or_passed,
            owner.bindings[node.id],
        )
        for node, owner in owners
        if owner is not None and node.id in owner.bindings
    ]


def _children(node: ast.AST, scope: _Scope) -> Iterator[tuple[ast.AST, _Scope]]:
    """Each with the scope that it is evaluated in."""
    outside: list[ast.AST | None]
    inside: list[ast.AST]
    if isinstance(node, (*_FUNCTIONS, ast.Lambda)):
        inside = [each for each in ast.iter_child_nodes(node.args) if isinstance(each, ast.arg)]
        outside = [
            *node.args.defaults,
            *node.args.kw_defaults,
            *(getattr(each, "annotation", None) for each in inside),
        ]
        outside += [] if isinstance(node, ast.Lambda) else [node.returns, *node.decorator_list]
        inside += [node.body] if isinstance(node, ast.Lambda) else node.body
    elif isinstance(node, ast.ClassDef):
        outside, inside = [*node.bases, *node.keywords, *node.decorator_list], [*node.body]
    elif isinstance(node, ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp):
        first, *later = node.generators
        results = [node.value, node.key] if isinstance(node, ast.DictComp) else [node.elt]
        outside, inside = [first.iter], [first.target, *first.ifs, *later, *results]
    else:
        yield from (
            (each, scope) for each in (() if isinstance(node, ast.arg) else ast.iter_child_nodes(node))
        )
        return
    yield from ((each, scope) for each in outside if each is not None)
    inner = scope.inner(node)
    yield from ((each, inner) for each in inside)


def _note_binding(node: ast.AST, scope: _Scope) -> None:
    name: str | None
    if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        name = node.id
    elif isinstance(node, ast.arg):
        name = node.arg
    elif isinstance(node, ast.alias):
        name = node.asname or node.name.partition(".")[0]
    elif isinstance(node, (*_FUNCTIONS, ast.ClassDef, ast.ExceptHandler, ast.MatchAs, ast.MatchStar)):
        name = node.name
    elif isinstance(node, ast.MatchMapping):
        name = node.rest
    else:
        return
    if name is None or (owner := scope.owner(name)) is None:
        return
    start, end = (node.lineno - 1, node.col_offset), ((node.end_lineno or 0) - 1, node.end_col_offset or 0)
    if isinstance(node, ast.arg):
        end = (start[0], start[1] + 1)
    elif isinstance(node, (*_FUNCTIONS, ast.ClassDef)):
        keywords = {ast.FunctionDef: "def ", ast.AsyncFunctionDef: "async def "}.get(type(node), "class ")
        end = (start[0], start[1] + len(keywords) + len(name))
    elif isinstance(node, ast.ExceptHandler):
        end = (node.body[0].lineno - 1, node.body[0].col_offset)
    owner.bindings.setdefault(name, []).append((start, end))
    if isinstance(node, (*_FUNCTIONS, ast.arg)):
        owner.callable_or_passed.add(name)
