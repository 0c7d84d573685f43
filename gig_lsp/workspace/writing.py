"""Adding to a configuration file, leaving its comments, layout, line ends and encoding as they are."""

import errno
import os
import re
import tomllib
from dataclasses import asdict
from typing import Any

import tomlkit
from tomlkit.items import AoT, InlineTable

from gig_lsp.grammar.loading import BUNDLED
from gig_lsp.workspace import packages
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
        # The same changes are made to plain data, to check tomlkit's text against.
        self._data = tomllib.loads(text)

    def add_files(self, index: int, patterns: list[str]) -> None:
        for root in (self._document, self._data):
            self._table(root)["language"][index]["files"].extend(patterns)

    def add_language(self, language: Language) -> None:
        values = self._values(language)
        self._table(self._data).setdefault("language", []).append(values)
        table = self._table(self._document)
        if "language" not in table:
            table["language"] = tomlkit.array() if isinstance(table, InlineTable) else tomlkit.aot()
        entries = table["language"]
        entry: Any = tomlkit.table() if isinstance(entries, AoT) else tomlkit.inline_table()
        entry.update(_inlined(values))
        if isinstance(entries, AoT) and entries:
            if entries.as_string().endswith("\n\n"):
                entry.add(tomlkit.nl())
            else:
                entry.trivia.indent = "\n"
        entries.append(entry)

    def changed_lines(self, old: Language, new: Language) -> list[str]:
        """The settings that would make the one language into the other."""
        before, after = self._values(old), self._values(new)
        if old.recipe.lexer:
            after.setdefault("lexer", "contextual")
        changed = {key: value for key, value in after.items() if value != before.get(key)}
        return tomlkit.dumps(_inlined(changed)).splitlines()

    def save(self) -> None:
        text = tomlkit.dumps(self._document)
        try:
            sound = tomllib.loads(text) == self._data
        except ValueError:
            sound = False
        if not sound:
            raise OSError(errno.EINVAL, "Its layout cannot be extended safely. Add the language by hand")
        line_end = re.search(r"\r\n?|\n", self._old.text)
        data = self._old.mark + text.replace("\n", line_end[0] if line_end else "\n").encode(
            self._old.encoding
        )
        # In place, so that links and permissions stay, and the file is never empty in between.
        with open(self._path, "r+b" if os.path.exists(self._path) else "wb") as file:
            file.write(data)
            file.truncate()

    def _table(self, root: Any) -> Any:
        return root[TOOL_TABLE[0]][TOOL_TABLE[1]] if os.path.basename(self._path) == PYPROJECT else root

    def _values(self, language: Language) -> dict[str, Any]:
        recipe = language.recipe
        grammar = recipe.grammar if recipe.grammar in BUNDLED else self._relative(recipe.grammar)
        values = {"name": language.name, "grammar": grammar, "files": list(language.files)}
        values |= {key: value for key in ("start", "lexer") if (value := getattr(recipe, key))}
        options = asdict(recipe.options) | {
            "import_paths": list(map(self._relative, recipe.options.import_paths))
        }
        values |= {key: value for key, value in options.items() if value}
        if recipe.indent is None:
            return values
        brackets = {"open": list(recipe.indent.open), "close": list(recipe.indent.close)}
        return {**values, "indent": asdict(recipe.indent) | brackets}

    def _relative(self, path: str) -> str:
        return packages.as_written(path, os.path.dirname(self._path))


def _inlined(values: dict[str, Any]) -> dict[str, Any]:
    if "indent" not in values:
        return values
    table = tomlkit.inline_table()
    table.update(values["indent"])
    return {**values, "indent": table}
