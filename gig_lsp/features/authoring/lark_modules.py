"""Which file an `%import` means: one of Lark's own, or one beside the grammar."""

import os
from functools import cache
from importlib.util import find_spec
from typing import Final

from gig_lsp.features.authoring.file import GrammarFile
from gig_lsp.grammar.neighbors import files_in, near

SUFFIX: Final = ".lark"


@cache
def library() -> str:
    """The folder of `common.lark`, found without the cost of importing Lark."""
    spec = find_spec("lark")
    assert spec is not None and spec.origin is not None
    return os.path.join(os.path.dirname(spec.origin), "grammars")


def _bases(file: GrammarFile, relative: bool) -> list[str]:
    beside = [os.path.dirname(file.path)] if file.path else []
    return beside if relative else [library(), *beside]


def locate(file: GrammarFile, parts: list[str], relative: bool) -> str:
    """The path of a module, which need not exist."""
    name = os.path.join(*parts) + SUFFIX
    paths = [os.path.join(base, name) for base in _bases(file, relative)]
    # An unsaved document has no folder, and must not import from the server's own.
    return next(filter(os.path.isfile, paths), paths[-1] if paths else os.path.join(os.devnull, name))


def modules_under(file: GrammarFile, parts: list[str], relative: bool) -> list[str]:
    """The grammars, and folders of grammars, that can follow a dotted path."""
    names = []
    for base in _bases(file, relative):
        for path in files_in(os.path.join(base, *parts)):
            if path != file.path and (path.endswith(SUFFIX) or files_in(path, SUFFIX)):
                names.append(os.path.basename(path).removesuffix(SUFFIX))
    return [name for name in names if name.isidentifier()]


def possible_importers(file: GrammarFile, path: str) -> list[str]:
    """The grammars beside this file, and those beside and just above the one at `path`."""
    if not file.path or os.path.dirname(path) == library():
        return []
    candidates = dict.fromkeys([*files_in(os.path.dirname(file.path), SUFFIX), *near(path, SUFFIX)])
    return [each for each in candidates if _imports(file, each)]


def _imports(file: GrammarFile, path: str) -> bool:
    try:
        return "%import" in file.read(path)
    except OSError:
        return False
