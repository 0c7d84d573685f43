"""Diagnostics as lines of text, with colour and a source excerpt on a terminal."""

import os
from typing import Final, TextIO

import click

from gig_lsp.features.diagnostics import Diagnostic
from gig_lsp.grammar.problems import Problem
from gig_lsp.text.place import span_of
from gig_lsp.text.store import Text
from gig_lsp.text.visible import visible

CONTEXT: Final = 50
"""How many characters of a long line show on each side of the start of an error."""

_COLORS: Final = {"error": "red", "warning": "yellow", "note": "cyan"}


def short_path(path: str) -> str:
    """Relative, if the file is under the current folder."""
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def problem_line(problem: Problem) -> str:
    place = problem.place
    where = f"{short_path(place.path)}:{place.line}:{place.column}"
    return f"{where}: {problem.severity}: {problem.message} [{problem.code}]"


class Reporter:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._terminal = stream.isatty()
        self._color = self._terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    def diagnostic(self, path: str, text: Text, diagnostic: Diagnostic) -> None:
        self._print(
            path, text, diagnostic.start, diagnostic.end, "error", diagnostic.message, diagnostic.code
        )
        if self._terminal:
            for related in diagnostic.related:
                self._print(path, text, related.start, related.end, "note", related.message)

    def problem(self, problem: Problem, text: Text, code: str | None = None) -> None:
        """`text` is that of the file that the problem is in."""
        span = span_of(problem.place, text)
        self._print(short_path(problem.place.path), text, *span, problem.severity, problem.message, code)

    def finish(self) -> None:
        """Call when there is nothing more to report."""

    def _print(
        self,
        path: str,
        text: Text,
        start: int,
        end: int,
        severity: str,
        message: str,
        code: str | None = None,
    ) -> None:
        message = message if code is None else f"{message} [{code}]"
        line, column = text.position(start, "utf-32")
        where = click.style(visible(f"{path}:{line + 1}:{column + 1}:"), bold=True)
        lines = [f"{where} {click.style(severity + ':', _COLORS[severity], bold=True)} {visible(message)}"]
        if self._terminal:
            lines += _excerpt(text, line, start, end, _COLORS[severity])
        click.echo("\n".join(lines), self._stream, color=self._color)


def _excerpt(text: Text, line: int, start: int, end: int, color: str) -> list[str]:
    from rich.cells import cell_len

    line_start, line_end = text.line_start(line), text.line_end(line)
    start = min(start, line_end)
    left, right = max(line_start, start - CONTEXT), min(line_end, start + CONTEXT)
    end = min(end, right)
    before, marked, after = (
        visible(text.slice(*span).replace("\t", "    "))
        for span in ((left, start), (start, end), (end, right))
    )
    before = "…" * (left > line_start) + before
    after += "…" * (right < line_end)
    number = f"{line + 1:>4}"
    carets = click.style("^" * max(cell_len(marked), 1), color, bold=True)
    return [
        click.style(f"{number} | ", dim=True) + before + marked + after,
        click.style(f"{' ' * len(number)} | ", dim=True) + " " * cell_len(before) + carets,
    ]
