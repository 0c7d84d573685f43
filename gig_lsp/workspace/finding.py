"""For `init` with no grammar named: the grammars that a project may mean."""

import os
from contextlib import suppress
from itertools import islice
from typing import Final

from gig_lsp.grammar.lark.embedded import Embedded, looks_like_a_grammar
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.workspace.decoding import normalised, read_file
from gig_lsp.workspace.fitting import fit
from gig_lsp.workspace.folders import files_under
from gig_lsp.workspace.language import Recipe, is_grammar_file
from gig_lsp.workspace.lark_calls import MOST_VISITED, calls_under, is_test
from gig_lsp.workspace.project import Project

_OTHER_SUFFIXES: Final = (".py", ".ebnf", ".bnf", ".g", ".grammar")
_MOST_TRIED: Final = 8


def grammars_under(project: Project, folder: str, patterns: tuple[str, ...]) -> list[str]:
    """Those that its code loads, or else its grammar files, or else what looks like one."""
    calls = calls_under(folder)
    own = {each.recipe.grammar: each.recipe for each in reversed(calls) if each.recipe.grammar}
    paths = list(islice(files_under(folder), MOST_VISITED))
    found = list(own)[::-1] or list(filter(is_grammar_file, paths))
    # A call whose grammar cannot be told is refused when it is loaded, with the reason.
    found = found or [each.place.path for each in calls[:1]] or list(filter(_holds_a_grammar, paths))
    found = [each for each in found if not is_test(each, folder)] or found
    if not 1 < len(found) <= _MOST_TRIED:
        return found
    fits = [fit(project, Recipe(each), folder, patterns, own.get(each)) for each in found]
    parsed = [
        each.samples - each.failures if project.grammars.load(each.recipe).grammar else -1 for each in fits
    ]
    return [each for each, count in zip(found, parsed, strict=True) if count == max(parsed)]


def _holds_a_grammar(path: str) -> bool:
    suffix = os.path.splitext(path)[1].lower()
    with suppress(OSError, ProblemError):
        text = normalised(read_file(path).text) if suffix in _OTHER_SUFFIXES else ""
        if suffix == ".py":
            text = Embedded(text, path).text if "%i" in text or "start" in text else ""
        return looks_like_a_grammar(text)
    return False
