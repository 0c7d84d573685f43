"""The outline: the phrases that `gig.toml` names, or else declarations and what the layout suggests.

That is, definitions at any depth and, outside code, the items of the top level and blocks nested in
other blocks. Local variables are left out, and so is what sounds like a step of a computation.
"""

from __future__ import annotations

import re
from collections.abc import Generator
from typing import Final

from gig_lsp.features.cursor import Span
from gig_lsp.features.declared_by import DeclaringLabels, declared_by
from gig_lsp.features.folding import is_one_thing
from gig_lsp.features.ink import Ink, indentation_at, ink_of, inked_children, margin_start
from gig_lsp.features.presentation import Presentation
from gig_lsp.graph.node import HEAD, LEXEME, PHRASE
from gig_lsp.names import Names, names_of
from gig_lsp.names.blocks import IN_MEMBERS
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.definitions import (
    kind_by_name,
    sounds_like_an_item,
    sounds_like_computation,
    sounds_like_control,
)
from gig_lsp.profile.marks import BINDERS
from gig_lsp.render.naming import names
from gig_lsp.text.visible import shortened, visible
from gig_lsp.tree import SyntaxNode, Tree
from gig_lsp.tree.memos import Findings, Members, Visit, gathered

MOST_SYMBOLS: Final = 10_000
MOST_DEPTH: Final = 32
"""The protocol nests symbols, and JSON libraries recurse."""
LONGEST_NAME: Final = 60

_TITLE_KEYS: Final = ("name", "id", "title")
_QUALIFIED: Final = re.compile(r"((\.|::)[^\W\d]\w*|:\w+(?=\())+")
"""The rest of a name such as `shop.open` or `Cart:add(`."""
_MEMBERS_SEARCHED: Final = 24
_PER_PAUSE: Final = 512

# How far the guess has got, on the way down.
_TOP: Final = 0
_BLOCK: Final = 1
_CODE: Final = 2


class Symbol:
    __slots__ = ("children", "detail", "kind", "name", "name_span", "span")

    def __init__(self, name: str, detail: str, kind: str, span: Span, name_span: Span) -> None:
        self.name = name
        self.detail = detail
        self.kind = kind
        self.span = span
        self.name_span = name_span
        self.children: list[Symbol] = []

    def moved(self, by: int) -> Symbol:
        span, name_span = self.span, self.name_span
        return Symbol(
            self.name,
            self.detail,
            self.kind,
            (span[0] + by, span[1] + by),
            (name_span[0] + by, name_span[1] + by),
        )


def outline(document: Document, presentation: Presentation) -> Generator[None, None, list[Symbol]]:
    declared = yield from names_of(document)
    tree = Tree(document)
    outliner = _Outliner(tree, presentation.outline, declared)
    base, findings = yield from gathered(tree, outliner.key, outliner.visit, MOST_SYMBOLS)
    top = Symbol("", "", "", (0, 0), (-1, -1))
    pending: list[tuple[int, Findings[Symbol], Symbol, int]] = [(base, findings, top, 0)]
    count = 0
    while pending and count < MOST_SYMBOLS:
        base, findings, parent, depth = pending.pop()
        for each in findings.own:
            symbol = each.moved(base)
            if parent.kind in ("class", "type"):
                symbol.kind = IN_MEMBERS.get(symbol.kind, symbol.kind)
            # The head of a definition defines the same name again.
            if depth < MOST_DEPTH and symbol.name_span != parent.name_span:
                parent.children.append(symbol)
                parent, depth = symbol, depth + 1
            count += 1
            if count % _PER_PAUSE == 0:
                yield None
        for offset, inner in reversed(findings.inner):
            pending.append((base + offset, inner, parent, depth))
    return top.children


class _Outliner:
    def __init__(self, tree: Tree, chosen: tuple[str, ...] | None, declared: Names | None) -> None:
        self._declared = declared
        self._tree = tree
        self._grammar = tree.grammar
        self._profile = profile_of(tree.grammar)
        self._declaring = tree.grammar.table(DeclaringLabels)
        self._chosen = None if chosen is None else set(chosen)
        # Only under a CFG can the grammar tell which phrases never hold a chosen one.
        self._holders: frozenset[str] | None = None
        if chosen is not None and tree.grammar.notation == "lark":
            atoms = {atom for each in tree.grammar.source.productions() for atom in each.label}
            self._holders = self._profile.definitions.holders_of(
                {each for each in atoms if names(tree.grammar, (each,))[0] in chosen}
            )
        whole = ink_of(tree.root)
        self._margin = 0 if whole is None else indentation_at(tree, whole.start) or 0
        self.key = f"outline {chosen} {self._margin}"

    def visit(self, visit: Visit[Symbol]) -> Members:
        node, place = visit.node, visit.context
        ink = ink_of(node)
        if ink is None:
            return
        if place == _CODE and self._chosen is None and self._declaring.definitions.isdisjoint(node.label):
            for child in node.children:
                yield (child, _CODE) if self._may_hold(child, _CODE) else None
            return
        labels = list(names(self._grammar, node.label))
        children = inked_children(node)
        is_document = node.is_root and self._grammar.has_barriers
        while not is_document and len(children) == 1 and children[0].node.kind is PHRASE:
            ink = children[0]
            labels += names(self._grammar, ink.node.label)
            children = inked_children(ink.node)
        visit.reads(margin_start(self._tree, ink.start))
        symbol = None
        if self._chosen is not None:
            label = next(
                (each for each in labels if self._chosen.intersection(re.split(r"[,[]", each))), None
            )
            symbol = (
                None if label is None else self._definition(ink, label) or self._item(ink, children, label)
            )
        elif not is_document and labels:
            symbol, place = self._guess(ink, children, labels, place, node.is_root)
        if symbol is not None:
            visit.findings.own.append(symbol.moved(-visit.base))
        for each in children:
            spans_lines = place == _BLOCK and each.end > self._tree.text.line_at(each.start).end
            is_wanted = each.node.kind is PHRASE and (spans_lines or self._may_hold(each.node, place))
            yield (each.node, place) if is_wanted else None

    def _may_hold(self, node: SyntaxNode, place: int) -> bool:
        if node.kind is not PHRASE:
            return False
        if self._chosen is not None:
            return self._holders is None or not self._holders.isdisjoint(node.label)
        holders = self._declaring.within_code if place == _CODE else self._declaring.within_data
        return place == _TOP or not holders.isdisjoint(node.label)

    def _guess(
        self, ink: Ink, children: list[Ink], labels: list[str], place: int, is_root: bool
    ) -> tuple[Symbol | None, int]:
        """The phrase's entry, if it has one, and the place of its children."""
        symbol = self._definition(ink, labels[-1])
        if symbol is not None and symbol.kind != "variable":
            return symbol, _CODE if symbol.kind in ("function", "class") else _BLOCK
        if not is_root and self._is_control(children):
            return None, _CODE
        if place == _CODE or (symbol is not None and self._leads_line(ink)):
            return (None if place == _CODE else symbol), _CODE
        if self._grammar.has_barriers:
            return (self._item(ink, children, labels[0]) if place == _TOP else None), _CODE
        own = [each for each in children if each.node.kind is LEXEME or each.node.function == HEAD]
        item = next((each for each in reversed(labels) if sounds_like_an_item(each)), None)
        # A `member` or a `property` may as well be part of an expression, which has no such punctuation.
        if (
            item
            and kind_by_name(item) == "property"
            and not any(each.text() in (":", "=", ";") for each in own)
        ):
            item = None
        if item and self._names(children) and self._leads_line(ink):
            return self._item(ink, children, item), _CODE if kind_by_name(item) == "function" else _BLOCK
        if any(map(sounds_like_computation, labels)):
            return None, _CODE
        separators = self._profile.separators
        if len(children) > len(own) and all(each.first.interpolation.terminal in separators for each in own):
            return None, place
        indentation = indentation_at(self._tree, ink.start)
        if indentation is None or (is_root and not ink.text(1).isalpha()):
            return None, _BLOCK  # such as brackets around the whole document
        if place == _TOP:
            listed = indentation <= self._margin
        else:
            listed = ink.end > self._tree.text.line_at(ink.start).end and is_one_thing(ink, children)
        inside = _CODE if kind_by_name(labels[-1]) == "variable" else _BLOCK
        return (self._item(ink, children, labels[-1]) if listed else None), inside

    def _is_control(self, children: list[Ink]) -> bool:
        if self._grammar.has_barriers or len(children) < 2 or children[0].node.kind is not LEXEME:
            return False
        return not self._is_name(children[0]) and sounds_like_control(children[0].text())

    def _definition(self, ink: Ink, label: str) -> Symbol | None:
        if self._declared is None or self._declaring.any.isdisjoint(ink.node.label):
            return None
        name = declared_by(self._declared, ink.node)
        if name is None:
            return None
        kind = name.mention.kind
        if kind == "variable" and kind_by_name(label) == "property":
            kind = "property"
        heading = self._words(max(ink.start, self._tree.text.line_at(name.start).start), name.start).rstrip(
            "\"'( "
        )
        end = name.end
        if kind != "variable" and (rest := _QUALIFIED.match(self._text_after(end, ink))):
            end += rest.end()
        return _symbol(self._words(name.start, end), visible(heading) or label, kind, ink, (name.start, end))

    def _text_after(self, offset: int, ink: Ink) -> str:
        return self._tree.text.slice(offset, min(ink.end, offset + LONGEST_NAME))

    def _item(self, ink: Ink, children: list[Ink], label: str) -> Symbol:
        """Called by the names after its keyword, or else by its first line."""
        first_line = (ink.start, min(ink.end, self._tree.text.line_at(ink.start).end))
        head = children[0]
        is_named = sounds_like_an_item(label) or kind_by_name(label) == "variable"
        span = (
            self._names(children)
            if is_named or (head.node.kind is LEXEME and not self._is_name(head))
            else None
        )
        # What follows a keyword on a later line is content.
        if span is None or (span[0] > first_line[1] and not sounds_like_an_item(label)):
            span = first_line
        name = self._words(span[0], span[1])
        if span == first_line and span[1] < ink.end:
            name = f"{name if any(map(str.isalnum, name)) else label} {self._title(children)}".rstrip()
        return _symbol(name, label, kind_by_name(label), ink, span)

    def _leads_line(self, ink: Ink) -> bool:
        """Whether only words, an opening bracket or an earlier item come before it on its line."""
        before = self._tree.text.slice(margin_start(self._tree, ink.start) + 1, ink.start).strip(" \t\ufeff")
        is_next = before[-1:] in (",", ";") or (self._profile.opens(before) and not before.endswith("("))
        return is_next or all(word.isalpha() for word in before.split())

    def _words(self, start: int, end: int) -> str:
        return " ".join(self._tree.text.slice(start, min(end, start + 4 * LONGEST_NAME)).split())

    def _title(self, children: list[Ink]) -> str:
        """What tells a nameless block from the others: a `name` or an `id` among its first items."""
        for child in children[:_MEMBERS_SEARCHED]:
            members = inked_children(child.node)
            for item in [child, *members[:_MEMBERS_SEARCHED]]:
                first = item.first
                if (
                    self._tree.text.slice(first.start, min(first.end, first.start + 8)).strip('"').lower()
                    in _TITLE_KEYS
                ):
                    parts = inked_children(item.node)
                    if len(parts) > 1 and parts[0].last.index == first.index:
                        return self._words(parts[-1].start, item.end)
        return ""

    def _names(self, children: list[Ink]) -> Span | None:
        """The first run of names and strings among some children, on one line."""
        run: list[Ink] = []
        for child in children[:12]:
            if self._is_name(child) and (not run or child.start <= self._tree.text.line_at(run[0].start).end):
                run.append(child)
            elif run or (child.node.kind is LEXEME and self._ends_heading(child.text())):
                break
        return (run[0].start, run[-1].end) if run else None

    def _ends_heading(self, text: str) -> bool:
        return text == ":" or text in BINDERS or self._profile.opens(text)

    def _is_name(self, ink: Ink) -> bool:
        if ink.end - ink.start > 4 * LONGEST_NAME:
            return False
        terminals = (ink.first.interpolation.terminal, ink.last.interpolation.terminal)
        if ink.first.index < ink.last.index:
            return terminals in self._profile.quote_pairs
        return terminals[0] >= 0 and self._profile.roles[terminals[0]] in (Role.NAME, Role.STRING)


def _symbol(name: str, label: str, kind: str, ink: Ink, name_span: Span) -> Symbol:
    if name.count('"') == 2 and name[0] == name[-1] == '"':
        name = name[1:-1].strip() or name
    name = visible(shortened(name, LONGEST_NAME))
    return Symbol(name, label if name != label else "", kind, (ink.start, ink.end), name_span)
