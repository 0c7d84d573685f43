"""The public Python API. It wraps the engine's classes, so that those are free to change."""

import os
from dataclasses import dataclass, replace
from typing import Any

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.graph_json import graph_json
from gig_lsp.grammar import model
from gig_lsp.parsing import document
from gig_lsp.workspace.problems import of_language
from gig_lsp.workspace.project import Project


class GrammarError(Exception):
    """A grammar cannot be used. The message has a line for each problem, with its place and cause."""


@dataclass(frozen=True)
class Diagnostic:
    """Offsets index `Document.text`, and `end` is exclusive."""

    code: str
    message: str
    start: int
    end: int


class Grammar:
    """Made by `load_grammar`. Any number of documents may share one, on one thread."""

    def __init__(self, _loaded: model.Grammar) -> None:
        self._loaded = _loaded

    def __repr__(self) -> str:
        return f"<gig_lsp.Grammar {self._loaded.name}>"


def load_grammar(name_or_path: str | os.PathLike[str], *, start: str | None = None) -> Grammar:
    """Load a language by its name, or a `.gig` or `.lark` file, as `--grammar` and `--start` do."""
    project = Project()
    try:
        language = project.language_called(os.fspath(name_or_path), os.getcwd())
    except LookupError as error:
        raise GrammarError(str(error)) from None
    if start is not None:
        language = replace(language, recipe=replace(language.recipe, start=start))
    grammar = project.grammars.load(language.recipe).grammar
    if grammar is None:
        raise GrammarError("\n".join(str(problem) for problem in of_language(project, language)))
    return Grammar(grammar)


class Document:
    """A text and its parse graph. It parses when it is read, and then only what the edits have changed."""

    def __init__(self, grammar: Grammar, text: str = "") -> None:
        if not isinstance(grammar, Grammar):
            raise TypeError(
                f"The grammar must come from load_grammar, and not be a {type(grammar).__name__}."
            )
        self._document = document.Document(grammar._loaded, _string(text))

    @property
    def text(self) -> str:
        return self._document.text.raw()

    def edit(self, start: int, end: int, text: str) -> None:
        """Replace `self.text[start:end]`."""
        length = self._document.text.raw_length
        if not 0 <= start <= end <= length:
            raise ValueError(f"The range {start} to {end} is not within the text, whose length is {length}.")
        self._document.edit(start, end, _string(text))

    def diagnostics(self) -> list[Diagnostic]:
        """In text order. There are none if, and only if, the graph is complete."""
        self._document.parse()
        text = self._document.text
        return [
            Diagnostic(
                each.code, each.message, *(text.to_raw(min(at, text.length)) for at in (each.start, each.end))
            )
            for each in diagnostics(self._document)
        ]

    def graph(self) -> dict[str, Any]:
        """What `gig-lsp parse --format json` prints."""
        self._document.parse()
        return graph_json(self._document)


def _string(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"The text must be a str, and not {type(text).__name__}.")
    return text
