"""Completion from the frontier: the lexemes that can come at the cursor."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from gig_lsp.features.prose import in_prose
from gig_lsp.features.scope_completion import Offer
from gig_lsp.features.snippets import preview, snippet
from gig_lsp.features.used_names import used_names
from gig_lsp.grammar.terminal import Terminal, fold_word
from gig_lsp.graph.node import LEXEME, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.prediction import predictions
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.comments import for_readers
from gig_lsp.profile.marks import ACCESSORS, SEPARATORS
from gig_lsp.tree import Tree
from gig_lsp.tree.syntax import Leaf

LONGEST_PREFIX = 120
MOST_WORDS = 4
"""In a lexeme of several words, or of punctuation that is read as several until it is whole."""
MOST_ITEMS = 1000

_NOT_NAMES = (Role.STRING, Role.COMMENT, Role.NUMBER)
_ORDER = {"name": 0, "keyword": 1, "word": 1, "operator": 2}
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
    lead: str = ""
    """What goes before it, where it follows a keyword that has no space after it yet."""
    declared_as: str = ""
    """The kind of a name that is in scope."""


InScope = Callable[[int, str], list[Offer]]
"""The names in scope, for where one begins and what is typed of it."""


def completions(document: Document, offset: int, in_scope: InScope | None = None) -> list[Completion]:
    """What is typed already; then names, those in scope first; then keywords and words; then punctuation."""
    text, tree, profile = document.text, Tree(document), profile_of(document.grammar)
    offset = min(offset, text.length)
    if in_prose(document, offset):
        return []
    rest = text.slice(offset, offset + LONGEST_PREFIX).partition("\n")[0]
    # What a lexeme calls for may already follow it.
    with_snippets = all(each.isspace() or each in SEPARATORS or profile.closes(each) for each in rest)
    found: dict[str, Completion] = {}
    for start in _starts(tree, offset):
        for item in _candidates(document, start, text.slice(start, offset), with_snippets, in_scope):
            found.setdefault(item.text, item)
        # Text that is nothing by itself can only be the beginning of these.
        if found and any(
            leaf.start == start and _is_fragment(tree, leaf) for leaf in tree.leaves(start, start + 1)
        ):
            break
    # After a mark that is whole, longer ones that begin with it would outrank the names.
    if any(item.kind == "name" and item.start == offset for item in found.values()):
        found = {
            key: item
            for key, item in found.items()
            if item.kind != "operator" or item.start == offset or not _ends_accessor(document, offset)
        }
    items = sorted(found.values(), key=lambda item: _rank(item, text.slice(item.start, offset), found))
    whole = next(
        (item for item in items if item.kind == "keyword" and item.text == text.slice(item.start, offset)),
        None,
    )
    following = (
        {item.text: item for item in reversed([*_after_keyword(document, offset, in_scope)])} if whole else {}
    )
    return [*items, *reversed(following.values())][:MOST_ITEMS]


def _is_fragment(tree: Tree, leaf: Leaf) -> bool:
    """Recovery also skips whole lexemes, such as the `.` of `a.` with its member still to come."""
    text = tree.text.slice(leaf.start, min(leaf.end, leaf.start + LONGEST_PREFIX))
    return leaf.kind is SKIPPED and not profile_of(tree.grammar).spelt(text)


def _ends_accessor(document: Document, offset: int) -> bool:
    return document.text.slice(max(offset - 3, 0), offset).endswith(ACCESSORS)


def _rank(item: Completion, typed: str, found: dict[str, Completion]) -> tuple[bool, int, bool, bool, bool]:
    """A name comes after the shorter ones that it begins with, since typing on can only reach the longer."""
    extends = bool(typed) and any(item.text[:end] in found for end in range(len(typed) + 1, len(item.text)))
    return (
        item.text != typed,
        _ORDER[item.kind],
        not item.declared_as,
        not item.text.startswith(typed),
        extends,
    )


def _after_keyword(document: Document, offset: int, in_scope: InScope | None) -> Iterator[Completion]:
    """What can follow a keyword that is whole, with the space that it needs."""
    profile = profile_of(document.grammar)
    for item in _candidates(document, offset, "", True, in_scope):
        space = "" if profile.clings_left(item.text) else " "
        yield replace(item, lead=space)


def _starts(tree: Tree, offset: int) -> list[int]:
    """Where the lexeme being typed may have begun, earliest first."""
    line = tree.text.slice(offset - LONGEST_PREFIX, offset).rpartition("\n")[2]
    roles = profile_of(tree.grammar).roles
    word = _WORD.match(line[::-1])
    word_start = offset - (word.end() if word else 0)
    starts = []
    for leaf in tree.leaves(offset - len(line), offset):
        if leaf.start >= offset or leaf.start == leaf.end:
            continue
        if leaf.start < word_start and offset <= leaf.end and line.strip():
            if _is_fragment(tree, leaf) and word_start == offset:
                word_start = leaf.start  # half of an operator: nothing can come after it, only its other half
            elif (
                leaf.kind is LEXEME
                and roles[leaf.terminal] in _NOT_NAMES
                and (offset < leaf.end or word_start < offset)
            ):
                return []
        if leaf.start >= offset - len(line):
            starts.append(leaf.start)
    return [start for start in sorted({*starts[-MOST_WORDS:], word_start}) if start <= word_start]


def _candidates(
    document: Document, start: int, prefix: str, with_snippets: bool, in_scope: InScope | None
) -> Iterator[Completion]:
    grammar = document.grammar
    folded = fold_word(prefix)
    roles = profile_of(grammar).roles
    open_classes = set()
    for prediction in predictions(document, start):
        terminal, dangling = prediction.terminal, prediction.dangling
        texts = terminal.spellings
        if not texts and terminal.pattern is not None and roles[terminal.id] in (Role.NAME, Role.TEXT):
            open_classes.add(terminal.id)
        for spelling in texts:
            if not spelling.strip() or not fold_word(spelling).startswith(folded):
                continue
            if spelling == prefix and not spelling[-1].isalnum():
                continue  # punctuation that is already whole: what matters is what follows it
            spelling = _cased_like(prefix, spelling, terminal)
            if roles[terminal.id] is Role.WORD:
                yield Completion(spelling, "word", start, terminal.display, for_readers(terminal.doc))
                continue
            yield Completion(
                spelling,
                "keyword" if any(map(str.isalpha, spelling)) else "operator",
                start,
                preview(grammar, spelling, dangling) if dangling else "",
                for_readers(terminal.doc),
                snippet(grammar, spelling, dangling) if dangling and with_snippets else None,
            )
    if open_classes and not any(map(str.isspace, prefix)):
        for offer in in_scope(start, prefix) if in_scope else ():
            patterns = (grammar.terminals[each].pattern for each in open_classes)
            if any(pattern and pattern.fullmatch(offer.text) for pattern in patterns):
                yield Completion(offer.text, "name", start, offer.detail, declared_as=offer.kind)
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
