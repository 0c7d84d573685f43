"""Completion from the frontier: the lexemes that can come at the cursor."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from gig_lsp.features.colors import guessed_colors, is_word_class, settled
from gig_lsp.features.snippets import preview, snippet
from gig_lsp.features.used_names import used_names
from gig_lsp.grammar.terminal import Terminal, fold_word
from gig_lsp.graph.interpolation import READ, SKIP
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.lexing.ignored import ignored_spans
from gig_lsp.parsing.prediction import predictions

LONGEST_PREFIX = 120
MOST_WORDS = 4
"""In a lexeme of several words, or of punctuation that is read as several until it is whole."""
MOST_ITEMS = 1000

_NOT_NAMES = ("string", "comment", "number", "regexp")
_WORD = re.compile(r"\w*")


@dataclass(frozen=True)
class Completion:
    text: str
    kind: Literal["keyword", "operator", "word", "name"]
    start: int
    """The item replaces the text from here to the cursor."""
    detail: str = ""
    doc: str = ""
    snippet: str | None = None


def completions(document: Document, offset: int) -> list[Completion]:
    """Names first, nearest first; then keywords and words; then punctuation."""
    text = document.text
    offset = min(offset, text.length)
    rest = text.slice(offset, offset + LONGEST_PREFIX).partition("\n")[0]
    # What a lexeme calls for may already follow it.
    with_snippets = not rest.strip(" \t)]},;")
    found: dict[str, Completion] = {}
    for start in _starts(document, offset):
        for item in _candidates(document, start, text.slice(start, offset), with_snippets):
            found.setdefault(item.text, item)
        # Text that is nothing by itself can only be the beginning of these.
        if found and any(
            step.start == start and step.interpolation.kind == SKIP
            for step in document.steps(start, start + 1)
        ):
            break
    order = {"name": 0, "keyword": 1, "word": 1, "operator": 2}
    return sorted(found.values(), key=lambda item: order[item.kind])[:MOST_ITEMS]


def _starts(document: Document, offset: int) -> list[int]:
    """Where the lexeme being typed may have begun, earliest first."""
    text = document.text
    line = text.slice(offset - LONGEST_PREFIX, offset).rpartition("\n")[2]
    word = _WORD.match(line[::-1])
    word_start = offset - (word.end() if word else 0)
    starts = []
    for step in document.steps(offset - len(line), offset):
        if step.origin < offset <= step.start and _in_comment(document, step.origin, step.start, offset):
            return []
        if step.start >= offset or step.start == step.end:
            continue
        if step.start < word_start and offset <= step.end and line.strip():
            move = step.interpolation
            if move.kind == SKIP and word_start == offset:
                word_start = step.start  # half of an operator: nothing can come after it, only its other half
            elif move.kind == READ:
                color = guessed_colors(document.grammar)[move.terminal]
                is_text = settled(color, text.slice(step.start, step.start + LONGEST_PREFIX)) in _NOT_NAMES
                if is_text and (offset < step.end or word_start < offset):
                    return []
        if step.start >= offset - len(line):
            starts.append(step.start)
    return [start for start in sorted({*starts[-MOST_WORDS:], word_start}) if start <= word_start]


def _in_comment(document: Document, origin: int, stop: int, offset: int) -> bool:
    text = document.text
    if not text.slice(max(origin, offset - LONGEST_PREFIX), offset).strip():
        return False
    ignored = text.slice(origin, stop)
    at = offset - origin
    for _, start, end in ignored_spans(document.grammar, ignored):
        if start < at <= end and ignored[start:end].strip():
            runs_to_line_end = ignored[end - 1] != "\n" and text.slice(offset, offset + 1) in ("", "\n")
            return at < end or runs_to_line_end
    return False


def _candidates(document: Document, start: int, prefix: str, with_snippets: bool) -> Iterator[Completion]:
    grammar = document.grammar
    folded = fold_word(prefix)
    colors = guessed_colors(grammar)
    open_classes = set()
    for prediction in predictions(document, start):
        terminal, dangling = prediction.terminal, prediction.dangling
        texts = terminal.spellings
        if not texts and terminal.pattern is not None and colors[terminal.id] not in _NOT_NAMES:
            open_classes.add(terminal.id)
        for spelling in texts:
            if not spelling.strip() or not fold_word(spelling).startswith(folded):
                continue
            if spelling == prefix and not spelling[-1].isalnum():
                continue  # punctuation that is already whole: what matters is what follows it
            spelling = _cased_like(prefix, spelling, terminal)
            if is_word_class(terminal):
                yield Completion(spelling, "word", start, terminal.display, terminal.doc)
                continue
            yield Completion(
                spelling,
                "keyword" if any(map(str.isalpha, spelling)) else "operator",
                start,
                preview(grammar, spelling, dangling) if dangling else "",
                terminal.doc,
                snippet(grammar, spelling, dangling) if dangling and with_snippets else None,
            )
    if open_classes and not any(map(str.isspace, prefix)):
        for name, index in used_names(document, open_classes, start, prefix).items():
            if fold_word(name).startswith(folded):
                yield Completion(name, "name", start, grammar.terminals[index].display)


def _cased_like(prefix: str, spelling: str, terminal: Terminal) -> str:
    """Where letter case is free, keep to the one that is being typed."""
    if not (terminal.words or terminal.ignore_case) or spelling.startswith(prefix):
        return spelling
    if terminal.words:
        return spelling[0].upper() + spelling[1:] if prefix[0].isupper() else spelling
    return spelling.lower() if prefix.islower() else spelling.upper()
