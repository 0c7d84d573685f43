"""The strings that a Python file spells out, each character with its place there. Nothing is run."""

import ast
import inspect
import re
import textwrap
from collections.abc import Callable
from itertools import accumulate
from typing import Final, NamedTuple

from gig_lsp.grammar.lark.python_tree import assignments, name_of, python_tree
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.text.place import Place

_LONGEST: Final = 4_000_000
_LITERAL: Final = re.compile(r"""#[^\n]*|(\w*)("{3}|'{3}|"|')((?:\\.|.)*?)\2""", re.DOTALL)
_ESCAPE: Final = r"""\\(?:[\\'"abfnrtv]|[0-7]{1,3}|x..|u....|U.{8}|N\{[^}]*\})"""
_CHARACTER: Final = re.compile(rf"\\\n|({_ESCAPE}|.)", re.DOTALL)
_TRIMMING: Final[dict[str, Callable[[str], str]]] = {
    "dedent": textwrap.dedent,
    "cleandoc": inspect.cleandoc,
    "strip": str.strip,
    "lstrip": str.lstrip,
    "rstrip": str.rstrip,
}


class Traced(NamedTuple):
    text: str
    origins: list[int]
    """An offset in the file for each character."""


class PythonText:
    """Raises ProblemError if the file is not Python."""

    def __init__(self, source: str, path: str) -> None:
        self.source = source
        self.path = path
        try:
            self.module = python_tree(source)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            place = Place(path, getattr(error, "lineno", None) or 1, getattr(error, "offset", None) or 1)
            raise ProblemError(place, f"Not valid Python: {getattr(error, 'msg', error)}.") from error
        self._lines = source.split("\n")
        self._line_starts = [0, *accumulate(len(line) + 1 for line in self._lines)]
        self.assigned: dict[str, list[tuple[ast.stmt, ast.expr]]] = {}
        """For each name, in any scope, the statements that give it a value."""
        for statement, name, value in assignments(self.module):
            self.assigned.setdefault(name, []).append((statement, value))
        self._values: dict[ast.stmt, Traced | None] = {}

    def start(self, node: ast.expr | ast.stmt) -> int:
        return self._offset(node.lineno, node.col_offset)

    def place(self, offset: int, length: int = 0) -> Place:
        line = self.source.count("\n", 0, offset)
        return Place(self.path, line + 1, offset - self._line_starts[line] + 1, length)

    def definition(self, node: ast.expr) -> ast.expr:
        """What a name was last given, or else the node itself."""
        found = self._assignment(name_of(node), node.lineno) if not isinstance(node, ast.Call) else None
        return node if found is None else found[1]

    def variable(self, name: str, before: int | None = None) -> Traced | None:
        """Its value before a line or, as a function would see it, at the end. None if it is computed."""
        found = self._assignment(name, before)
        if found is None:
            return None
        statement, node = found
        if statement not in self._values:
            self._values[statement] = None  # should it refer to itself
            parts = [self.string(node)]
            if isinstance(statement, ast.AugAssign):
                parts.insert(
                    0, self.variable(name, statement.lineno) if isinstance(statement.op, ast.Add) else None
                )
            self._values[statement] = _joined(parts)
        return self._values[statement]

    def string(self, node: ast.expr) -> Traced | None:
        match node:
            case ast.Constant(value=str(text)):
                return self._literal(node, text)
            case ast.Name() | ast.Attribute():
                return self.variable(name_of(node), node.lineno)
            case ast.BinOp(op=ast.Add()):
                operands = []
                while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
                    operands.append(node.right)
                    node = node.left
                return _joined([self.string(each) for each in (node, *reversed(operands))])
            case ast.JoinedStr(values=values):
                return _joined([self._formatted(node, each) for each in values])
            case ast.Call(
                func=ast.Attribute(value=glue, attr="join"),
                args=[ast.List(elts=items) | ast.Tuple(elts=items)],
            ):
                return _joined([self.string(each) for item in items for each in (glue, item)][1:])
            case ast.Call(func=ast.Attribute(value=subject, attr=method), args=[]) if method in _TRIMMING:
                return _trimmed(self.string(subject), method)
            case ast.Call(args=[], keywords=[]):
                return self.variable(f"{name_of(node)}()")
            case ast.Call(args=[subject]) if name_of(node) in ("dedent", "cleandoc"):
                return _trimmed(self.string(subject), name_of(node))
        return None

    def _assignment(self, name: str, before: int | None) -> tuple[ast.stmt, ast.expr] | None:
        every = self.assigned.get(name, [])
        earlier = [each for each in every if before is not None and (each[0].end_lineno or 0) < before]
        return (earlier or every)[-1] if every else None

    def _offset(self, line: int, column: int) -> int:
        return self._line_starts[line - 1] + len(self._lines[line - 1].encode()[:column].decode())

    def _literal(self, node: ast.expr, text: str) -> Traced:
        """It may be several, side by side."""
        start, end = self.start(node), self._offset(node.end_lineno or 1, node.end_col_offset or 0)
        origins: list[int] = []
        for literal in _LITERAL.finditer(self.source, start, end):
            if literal[2] and "r" in literal[1].lower():
                origins += range(*literal.span(3))
            elif literal[2]:
                origins += [
                    each.start() for each in _CHARACTER.finditer(self.source, *literal.span(3)) if each[1]
                ]
        return Traced(text, origins if len(origins) == len(text) else [start] * len(text))

    def _formatted(self, whole: ast.expr, part: ast.expr) -> Traced | None:
        """Python does not say where the plain parts of an f-string are, so each line is looked for."""
        if isinstance(part, ast.FormattedValue):
            is_plain = part.conversion == -1 and part.format_spec is None and isinstance(part.value, ast.Name)
            return self.variable(name_of(part.value), whole.lineno) if is_plain else None
        assert isinstance(part, ast.Constant) and isinstance(part.value, str)
        at, origins = self.start(whole), list[int]()
        for line in part.value.splitlines(keepends=True):
            found = self.source.find(line, at)
            origins += [at] * len(line) if found < 0 else range(found, found + len(line))
            at = max(at, found)
        return Traced(part.value, origins)


def _joined(parts: list[Traced | None]) -> Traced | None:
    known = [each for each in parts if each is not None]
    if len(known) < len(parts) or sum(len(each.text) for each in known) > _LONGEST:
        return None
    return Traced("".join(each.text for each in known), [at for each in known for at in each.origins])


def _trimmed(string: Traced | None, method: str) -> Traced | None:
    """Only white space goes, so what is left is found again in order."""
    if string is None:
        return None
    text, origins, at = _TRIMMING[method](string.text), [], 0
    for char in text:
        at = at if char.isspace() else string.text.index(char, at) + 1
        origins.append(string.origins[max(at - 1, 0)])
    return Traced(text, origins)
