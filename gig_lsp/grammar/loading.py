"""Loads a grammar from a path or a bundled name."""

import importlib
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Final

from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.grammar.model import Grammar, Indent, ReadFile
from gig_lsp.grammar.problems import GrammarError, Problem, ProblemError
from gig_lsp.text.place import Place
from gig_lsp.text.wording import did_you_mean, quoted

BUNDLED: Final[dict[str, tuple[str, ...]]] = {
    "arithmetic": ("*.arith",),
    "report-arithmetic": (),
    "subtyped-arithmetic": (),
    "english": ("*.english",),
    "dutch": ("*.dutch",),
    "latin": ("*.latin",),
    "json": (),
    "gig": ("*.gig",),
    "lark": ("*.lark",),
}
"""The bundled grammars, and the files that each claims by default."""


def bundled_path(name: str) -> Path:
    package = Path(__file__).resolve().parents[1]
    # A wheel has the grammars inside the package; a checkout has them beside it.
    folder = package / "grammars" if (package / "grammars").is_dir() else package.parent / "grammars"
    written = folder / f"{name}.gig"
    return written if written.exists() else folder / f"{name}.lark"


def load(
    name_or_path: str,
    *,
    read: ReadFile,
    name: str | None = None,
    start: str | None = None,
    lexer: str | None = None,
    indent: Indent | None = None,
    options: LarkOptions | None = None,
) -> Grammar:
    """All but a `.gig` file is a Lark grammar, to which the last three apply. Raises GrammarError."""
    path, variable = source_of(name_or_path)
    name = name or Path(path).stem
    text = _read(path, name_or_path, read)
    # Imported here because each reader is slow to import, and most runs need one.
    if path.lower().endswith(".gig"):
        from gig_lsp.grammar.gig import read_gig

        return read_gig(text, path, name, start, read)
    from gig_lsp.grammar.cfg.grammar import grammar_of
    from gig_lsp.grammar.lark.to_cfg import read_cfg

    text, located = lark_text(text, path, variable)
    cfg = read_cfg(text, path, read, start, indent, options or LarkOptions(), located, lexer)
    return grammar_of(cfg, name, lexer, indent)


def import_reader(path: str) -> None:
    """Import now what `load` would for this file."""
    suffix = Path(path).suffix.lower()
    readers = (
        ["gig"]
        if suffix == ".gig"
        else ["cfg.grammar", "lark.to_cfg", *["lark.embedded"] * (suffix == ".py")]
    )
    for reader in readers:
        importlib.import_module(f"gig_lsp.grammar.{reader}")


def source_of(name_or_path: str) -> tuple[str, str]:
    """The file, and the name after it in `parser.py:GRAMMAR`."""
    if name_or_path in BUNDLED:
        return str(bundled_path(name_or_path)), ""
    named = re.fullmatch(r"(.*\.py):(\w+)", name_or_path, re.IGNORECASE | re.DOTALL)
    return (os.path.abspath(named[1]), named[2]) if named else (os.path.abspath(name_or_path), "")


def lark_text(text: str, path: str, variable: str) -> tuple[str, Callable[[Place], Place]]:
    """The grammar in a file's text, and where each place in it is in the file. Raises GrammarError."""
    if not path.lower().endswith(".py"):
        return text, lambda place: place
    from gig_lsp.grammar.lark.embedded import Embedded

    try:
        embedded = Embedded(text, path, variable)
    except ProblemError as error:
        raise GrammarError([error.problem], (path,)) from error
    return embedded.text, embedded.located


def _read(path: str, given: str, read: ReadFile) -> str:
    try:
        return read(path)
    except OSError as error:
        message = f"Cannot read the grammar: {error.strerror or error}."
        if isinstance(error, FileNotFoundError) and not Path(given).suffix:
            hint = did_you_mean(Path(given).name, BUNDLED) or f"The bundled ones are {', '.join(BUNDLED)}."
            message = f"No file or bundled grammar is named {quoted(Path(given).name)}. {hint}"
        raise GrammarError([Problem(Place(path), message)], (path,)) from error
