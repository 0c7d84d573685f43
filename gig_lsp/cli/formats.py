"""Diagnostics for programs to read: as JSON, and as the annotations of GitHub Actions."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Final, TextIO, TypedDict

from gig_lsp.cli.reporting import Reporter
from gig_lsp.text.store import Text
from gig_lsp.text.visible import visible


class _Record(TypedDict):
    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    severity: str
    code: str | None
    message: str


class _Recorder(Reporter):
    """Gives the same on a terminal as in a pipe."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__(stream)
        self._terminal = False
        self._records: list[_Record] = []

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
        (line, column), (end_line, end_column) = (text.position(at, "utf-32") for at in (start, end))
        self._records.append(
            _Record(
                file=path,
                line=line + 1,
                column=column + 1,
                end_line=end_line + 1,
                end_column=end_column + 1,
                severity=severity,
                code=code,
                message=message,
            )
        )


class _Json(_Recorder):
    def finish(self) -> None:
        print(json.dumps(self._records, indent=2), file=self._stream)


class _GitHub(_Recorder):
    def finish(self) -> None:
        self._stream.writelines(map(_annotation, self._records))


REPORTERS: Final = {"text": Reporter, "json": _Json, "github": _GitHub}


def _annotation(record: _Record) -> str:
    path, line, column = record["file"], record["line"], record["column"]
    properties = {"file": _in_repository(path), "line": line, "endLine": record["end_line"]}
    if line == record["end_line"]:  # GitHub takes columns only within a line
        properties |= {"col": column, "endColumn": record["end_column"]}
    properties["title"] = f"gig-lsp ({record['code']})"
    listed = ",".join(f"{name}={_escaped(str(value), ':,')}" for name, value in properties.items())
    # The job's log shows the message alone, so that has the place too.
    message = visible(f"{path}:{line}:{column}: {record['message']}")
    return f"::{record['severity']} {listed}::{_escaped(message, '')}\n"


def _in_repository(path: str) -> str:
    """A step may run in a folder below the top, and GitHub looks for the file from the top."""
    with suppress(KeyError, ValueError):
        return Path(os.path.abspath(path)).relative_to(os.environ["GITHUB_WORKSPACE"]).as_posix()
    return Path(path).as_posix()


def _escaped(text: str, marks: str) -> str:
    return re.sub(f"[%\r\n{marks}]", lambda found: f"%{ord(found[0]):02X}", text)
