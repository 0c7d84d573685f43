"""The grammars that are measured, each as gig-lsp and Lark take it."""

import dataclasses
import json
import os
import sysconfig
from pathlib import Path
from typing import Final

import lark
import tomlkit
from lark.indenter import PythonIndenter

from gig_lsp.grammar.loading import BUNDLED, bundled_path, load
from gig_lsp.grammar.model import Grammar, Indent

NO_CORPUS: Final = "GIG_CORPUS is unset, so the corpus grammars are left out."


def read_file(path: str | Path) -> str:
    return Path(path).read_text(encoding="utf-8")


@dataclasses.dataclass(frozen=True)
class Language:
    name: str
    grammar: str
    start: str | None = None
    parser: str = "lalr"
    lexer: str | None = None
    indent: Indent | None = None
    samples: tuple[Path, ...] = ()

    def load(self) -> Grammar:
        return load(self.grammar, read=read_file, start=self.start, lexer=self.lexer, indent=self.indent)

    def lark_parser(self) -> lark.Lark:
        """With Lark's defaults, which are its fastest: no positions on the tree, and no punctuation in it."""
        return lark.Lark.open(
            str(bundled_path(self.grammar)) if self.grammar in BUNDLED else self.grammar,
            start=self.start or "start",
            parser=self.parser,
            lexer=self.lexer or "auto",
            postlex=PythonIndenter() if self.indent else None,
        )

    def configuration(self) -> str:
        """A gig.toml that gives it the files `*.text`."""
        keys = {
            "grammar": self.grammar,
            "files": ["*.text"],
            "start": self.start,
            "lexer": self.lexer,
            "indent": self.indent and dataclasses.asdict(self.indent),
        }
        return tomlkit.dumps({"language": [{key: value for key, value in keys.items() if value}]})


JSON: Final = Language("json", "json")
ARITHMETIC: Final = Language("arithmetic", "arithmetic")
PYTHON: Final = Language(
    "python",
    str(Path(lark.__file__).parent / "grammars" / "python.lark"),
    start="file_input",
    indent=Indent(open=("LPAR", "LSQB", "LBRACE"), close=("RPAR", "RSQB", "RBRACE")),
    samples=tuple(sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))[:60]),
)


def corpus_folder() -> Path | None:
    folder = os.environ.get("GIG_CORPUS")
    return Path(folder).resolve() if folder else None


def corpus() -> dict[str, Language]:
    folder = corpus_folder()
    found = {}
    for meta in sorted(folder.glob("*/meta.json")) if folder else []:
        options = json.loads(read_file(meta))
        found[meta.parent.name] = Language(
            meta.parent.name,
            str(meta.with_name("grammar.lark")),
            start=options["start"],
            parser=options["parser"],
            lexer=options["lexer"],
            samples=tuple(sorted(meta.with_name("samples").iterdir())),
        )
    return found
