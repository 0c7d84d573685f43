"""The names and keywords that can come at the cursor of a grammar file."""

import re
from dataclasses import replace
from typing import Final

from gig_lsp.features.authoring.file import GIG, GrammarFile
from gig_lsp.features.authoring.gig_completion import gig_suggestions
from gig_lsp.features.authoring.lark_completion import lark_suggestions
from gig_lsp.features.authoring.suggestion import Suggestion

MOST_ITEMS: Final = 1000

_CLOSED = re.compile(r'"(?:[^"\\]|\\.)*"[i]?|/(?:[^/\\]|\\.)+/[a-z]*|(?P<open>["/#])')
# These match the line backwards, from the cursor.
_GIG_PREFIX = re.compile(r"(?:[-'’]?\w)*")
_LARK_PREFIX = re.compile(r"\w*%?")


def completion(file: GrammarFile, offset: int) -> list[Suggestion]:
    """Those that begin with what is typed, in any letter case; an exact beginning comes first."""
    line = file.text[file.text.rfind("\n", 0, offset) + 1 : offset]
    if any(found["open"] or found.end() == len(line) for found in _CLOSED.finditer(line)):
        return []
    typed = (_GIG_PREFIX if file.dialect == GIG else _LARK_PREFIX).match(line[::-1])
    start = offset - (typed.end() if typed else 0)
    prefix = file.text[start:offset]
    suggest = gig_suggestions if file.dialect == GIG else lark_suggestions
    found: dict[str, Suggestion] = {}
    for item in suggest(file, file.statement_before(start), start):
        if any(text.lower().startswith(prefix.lower()) for text in (item.text, item.text.lstrip("%_"))):
            found.setdefault(item.text, replace(item, start=start, end=offset))
    return sorted(found.values(), key=lambda item: not item.text.startswith(prefix))[:MOST_ITEMS]
