"""Adding to a configuration file, leaving its comments, layout, line ends and encoding as they are."""

import errno
import os
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import AoT

from gig_lsp.grammar.loading import BUNDLED
from gig_lsp.workspace.config import PYPROJECT, TOOL_TABLE
from gig_lsp.workspace.decoding import Decoded, normalised, read_file
from gig_lsp.workspace.language import Language


class ConfigFile:
    """The file must have no problems, if it is there. Raises OSError."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._old = read_file(path) if os.path.exists(path) else Decoded("")
        if self._old.guess:
            raise OSError(errno.EILSEQ, "Its encoding is not UTF-8. Save it as UTF-8 first", path)
        text = normalised(self._old.text)
        self._document = tomlkit.parse(text if text.endswith("\n") or not text else text + "\n")
        self._table: Any = self._document
        if os.path.basename(path) == PYPROJECT:
            self._table = self._table[TOOL_TABLE[0]][TOOL_TABLE[1]]

    def add_files(self, index: int, patterns: list[str]) -> None:
        self._table["language"][index]["files"].extend(patterns)

    def add_language(self, language: Language) -> None:
        recipe = language.recipe
        if "language" not in self._table:
            self._table["language"] = tomlkit.aot()
        entries = self._table["language"]
        entry: Any = tomlkit.table() if isinstance(entries, AoT) else tomlkit.inline_table()
        entry["name"] = language.name
        entry["grammar"] = recipe.grammar if recipe.grammar in BUNDLED else self._relative(recipe.grammar)
        entry["files"] = list(language.files)
        entry.update({key: value for key in ("start", "lexer") if (value := getattr(recipe, key))})
        if recipe.indent:
            entry["indent"] = indent = tomlkit.inline_table()
            indent.update(asdict(recipe.indent))
        entries.append(entry)

    def save(self) -> None:
        line_end = re.search(r"\r\n?|\n|$", self._old.text)
        text = tomlkit.dumps(self._document).replace("\n", (line_end and line_end[0]) or "\n")
        data = self._old.mark + text.encode(self._old.encoding)
        # In place, so that links and permissions stay, and never shorter than it was if the disk fills up.
        with open(self._path, "r+b" if os.path.exists(self._path) else "wb") as file:
            file.write(data)
            file.truncate()

    def _relative(self, path: str) -> str:
        try:
            return Path(os.path.relpath(path, os.path.dirname(self._path))).as_posix()
        except ValueError:  # on another drive
            return Path(path).as_posix()
