"""Nodes with parents and offsets, made on demand from the steps' fragments.

A node is a part of the fragment of one step, its *home*. To go down through a hole is to find the earlier
step that filled that cell. To leave a cell's row is to find the later step that took it over. The pieces'
sums make each such search logarithmic, so no move costs the size of the text or the length of a list.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from gig_lsp.graph.footprint import MOVED, WRITTEN
from gig_lsp.graph.fragment import NONE, Fragment, Part
from gig_lsp.graph.interpolation import BARRIER, DANGLE, END, NO_TERMINAL, READ, SKIP, Missing
from gig_lsp.graph.node import (
    CELL,
    DANGLING,
    ELIDED,
    GAP,
    HOLE,
    LEXEME,
    PHRASE,
    SENTENCE,
    SKIPPED,
    Label,
    NodeKind,
)
from gig_lsp.graph.rule import Rule
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.steps.walking import WITH_FAULT, WITH_LEXEME, Cursor, first_ending_at, step_at

_MOST_SENTENCES: Final = 32
_UNKNOWN: Final = -1


class Leaf:
    """A lexeme, skipped text or a dangling node, without its place in the tree. A barrier is one too."""

    __slots__ = ("end", "kind", "missing", "origin", "start", "step", "terminal")

    def __init__(self, step: Cursor, length: int) -> None:
        interpolation = step.interpolation
        self.step = step
        self.kind = (
            SKIPPED if interpolation.kind is SKIP else DANGLING if interpolation.kind is DANGLE else LEXEME
        )
        self.terminal = interpolation.terminal
        self.missing: Missing | None = interpolation.missing
        # The ignored text before it, comments included, runs from `origin` to `start`.
        self.origin = min(step.origin, length)
        self.start = min(step.start, length)
        self.end = min(step.end, length)


class Tree:
    """Good for one version of a document."""

    def __init__(self, document: Document, steps: int | None = None) -> None:
        """With `steps`, the tree as it was after that many, with all that was then expected left dangling."""
        self.document = document
        self.grammar = document.grammar
        self.text = document.text
        self.pieces = document.concluded(steps)
        self.length = document.text.length
        self.has_faults = self.pieces.faults > 0 or self.pieces is not document.root
        self._is_current = steps is None
        self.is_cfg = document.grammar.notation == "lark"
        # The line end that the parser supplied is not in the text, so it is not in the tree.
        self.supplied = NONE
        if self.pieces.width > self.length:
            last = first_ending_at(self.pieces, self.length + 1)
            if last.interpolation.kind is READ and self.length <= last.start < last.end:
                self.supplied = last.index
        self._sentences: dict[int, tuple[Part, dict[int, Part]]] = {}

    @property
    def root(self) -> SyntaxNode:
        ending = step_at(self.pieces, self.pieces.count)
        fragment = _fragment(ending)
        root = SyntaxNode(self, ending, fragment.rows[0].children[0])
        if fragment.bare and not self.pieces.lexemes:
            only = root.only_child
            if only is not None and only.kind is DANGLING:
                return SyntaxNode(self, only.home, only.part)
        return root

    def leaves(self, start: int = 0, end: int | None = None) -> Iterator[Leaf]:
        """Those that touch a range, ignored text included, and last the end of the text if that does."""
        for step in first_ending_at(self.document.root, start).onward():
            if end is not None and min(step.origin, self.length) > end:
                return
            yield Leaf(step, self.length)

    def leaves_before(self, offset: int) -> Iterator[Leaf]:
        """Backwards, from the first that ends at or after the offset."""
        for step in first_ending_at(self.document.root, offset).backward():
            yield Leaf(step, self.length)

    def errors(self, start: int, end: int) -> Iterator[Leaf]:
        """The skipped text and dangling nodes in a range. It leaps from one repair to the next."""
        step: Cursor | None = first_ending_at(self.document.root if self._is_current else self.pieces, start)
        while step is not None and min(step.origin, self.length) <= end:
            if step.interpolation.kind is SKIP or step.interpolation.kind is DANGLE:
                yield Leaf(step, self.length)
                step = step.later()
            else:
                step = step.later(WITH_FAULT)

    def lexeme_near(self, offset: int) -> SyntaxNode | None:
        """The lexeme or skipped text at an offset; failing that the one before it, or else the one after."""
        here = first_ending_at(self.pieces, offset + 1)
        before = here if here.start <= offset and self._shows(here) else self._shown(here, False)
        if before is not None and not self._parted(before, offset):
            return self.node_of(before.index)
        # A lexeme of the same sentence is nearer in sense than one of the sentence before.
        after = here if self._shows(here) else self._shown(here, True)
        if after is not None and (before is None or not self._parted(here, after.start, True)):
            return self.node_of(after.index)
        return None if before is None else self.node_of(before.index)

    def node_of(self, index: int) -> SyntaxNode:
        """The leaf of the step with this index."""
        step = step_at(self.pieces, index)
        owner = _past_skips(step)
        if not self.grammar.whole_sentences or owner.interpolation.addendum is None or _ends_sentence(owner):
            home, part = owner, _own_part(owner, step)
        else:
            ending = owner.later(WRITTEN, 1)
            assert ending is not None
            found = self.sentence(ending)[1].get(index)
            home, part = (owner, _own_part(owner, step)) if found is None else (ending, found)
        node = SyntaxNode(self, home, part, step)
        above = node.parent if node.kind is DANGLING else None
        return above if above is not None and above.kind is DANGLING else node

    def sentence(self, ending: Cursor) -> tuple[Part, dict[int, Part]]:
        """A sentence that has to be replayed whole, and the leaf of each of its steps."""
        if ending.index not in self._sentences:
            first = _beginning(self, ending, 2)
            assert first is not None
            steps = []
            for step in first.onward():
                if step.index == ending.index:
                    break
                steps.append((step.index, step.interpolation))
            sentence = self.grammar.source.replayed(steps)
            sentence.parent = next(
                each for each in _fragment(ending).rows[0].preorder() if each.kind is SENTENCE
            )
            leaves = [part for part in sentence.preorder() if not part.children and part.first != NONE]
            if len(self._sentences) > _MOST_SENTENCES:
                self._sentences.clear()
            self._sentences[ending.index] = (
                sentence,
                {index: part for part in leaves for index in range(part.first, part.last + 1)},
            )
        return self._sentences[ending.index]

    def _shows(self, step: Cursor) -> bool:
        kind = step.interpolation.kind
        return (kind is READ or kind is SKIP) and step.start < min(step.end, self.length)

    def _shown(self, step: Cursor, forward: bool) -> Cursor | None:
        found = step.later(WITH_LEXEME) if forward else step.earlier(WITH_LEXEME)
        while found is not None and not self._shows(found):
            found = found.later(WITH_LEXEME) if forward else found.earlier(WITH_LEXEME)
        return found

    def _parted(self, step: Cursor, offset: int, inclusive: bool = False) -> bool:
        """Whether a barrier lies between a step and an offset."""
        if not self.grammar.has_barriers:
            return False
        ending = step if inclusive and _ends_sentence(step) else step.later(WRITTEN, 1)
        while ending is not None and not _ends_sentence(ending):
            ending = ending.later(WRITTEN, 1)
        return (
            ending is not None
            and ending.interpolation.kind is BARRIER
            and ending.end <= min(offset, self.length)
        )


class SyntaxNode:
    """Equal nodes may be distinct objects."""

    __slots__ = ("_end", "_first", "_last", "_parent", "_start", "home", "kind", "part", "tree")

    def __init__(self, tree: Tree, home: Cursor, part: Part, own: Cursor | None = None) -> None:
        """`own` is the step of a leaf, if that is known. Skipped text must have it."""
        self.tree = tree
        self.home = home
        self.part = part
        self.kind: NodeKind = part.kind
        self._first = self._last = own
        self._parent: SyntaxNode | None = None
        self._start = self._end = _UNKNOWN
        if part.preterminal and tree.has_faults:
            last = self.last_step
            if last is not None and last.interpolation.kind is DANGLE:
                self.kind, self._first = DANGLING, last

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, SyntaxNode)
            and self.home.index == other.home.index
            and self.part.number == other.part.number
            and (self.kind is other.kind)
            and (self.kind not in (SKIPPED, ELIDED) or (self.index, self.start) == (other.index, other.start))
        )

    def __hash__(self) -> int:
        return self.home.index * 61 + self.part.number

    def __repr__(self) -> str:
        return f"<{self.kind.value} {','.join(self.label)} {self.start}:{self.end}>"

    @property
    def label(self) -> Label:
        label = self.part.label
        if label or self.kind is PHRASE:
            return label
        step = self.last_step
        if step is not None and step.interpolation.missing is not None:
            return step.interpolation.missing.label
        name = self.tree.grammar.terminals[self.terminal].name if self.kind is LEXEME else ""
        return (name,) if name and self.tree.is_cfg else ()

    @property
    def function(self) -> str | None:
        return self.part.function

    @property
    def terminal(self) -> int:
        """That of a lexeme, or of a missing one."""
        step = self.last_step if self.kind is LEXEME or self.kind is DANGLING else None
        return NO_TERMINAL if step is None else step.interpolation.terminal

    @property
    def index(self) -> int:
        """That of its last step."""
        step = self.last_step
        return NONE if step is None else step.index

    @property
    def rule(self) -> Rule | None:
        """The rule that brought a lexeme in, or the production that made a CFG's phrase."""
        home: Cursor | None = self.home
        part = self.part
        while self.kind is LEXEME and home is not None and part.rule is None:
            row = part.parent
            if row is None or row.kind is not CELL:
                break
            depth = _depth_of(home, row)
            home = home.later(MOVED, depth)
            part = part if home is None else _hole_for(home, depth)
        return part.rule

    @property
    def start(self) -> int:
        if self._start == _UNKNOWN:
            self._measure()
        return self._start

    @property
    def end(self) -> int:
        if self._start == _UNKNOWN:
            self._measure()
        return self._end

    @property
    def is_root(self) -> bool:
        row = self.part.parent
        return self.home.interpolation.kind is END and row is not None and row.kind is CELL

    @property
    def last_step(self) -> Cursor | None:
        """None if it has only gaps."""
        if self._last is None:
            part = self.part
            if part.last != NONE:
                self._last = step_at(self.tree.pieces, part.last)
            elif part.kind is LEXEME or part.kind is DANGLING:
                self._last = self.home
            elif self.is_root:
                self._last = self.home.earlier()
            elif part.cell != NONE:
                step = self.home.earlier()
                while step is not None and step.interpolation.kind is SKIP:
                    step = step.earlier()
                self._last = step
        return self._last

    @property
    def first_step(self) -> Cursor | None:
        if self._first is None:
            part = self.part
            if part.kind is not PHRASE:
                self._first = self.last_step
            elif part.first != NONE:
                self._first = step_at(self.tree.pieces, part.first)
            elif self.is_root:
                self._first = step_at(self.tree.pieces, 0)
            elif part.cell != NONE:
                self._first = _beginning(self.tree, self.home, _depth_of(self.home, part))
        return self._first

    @property
    def parent(self) -> SyntaxNode | None:
        if self._parent is None and (self.tree.pieces.lexemes or self != self.tree.root):
            home: Cursor | None = self.home
            holder = _holder(self.part)
            while home is not None and holder.kind is CELL:
                depth = _depth_of(home, holder)
                home = home.later(MOVED, depth)
                holder = holder if home is None else _holder(_hole_for(home, depth))
            if home is not None:
                self._parent = SyntaxNode(self.tree, home, holder)
        return self._parent

    def ancestors(self) -> Iterator[SyntaxNode]:
        """From the parent up to the root. There may be as many as the text has lexemes."""
        node = self.parent
        while node is not None:
            yield node
            node = node.parent

    @property
    def first_child(self) -> SyntaxNode | None:
        return self._scan(self.part, 0, 1, self) if self.kind is PHRASE else None

    @property
    def last_child(self) -> SyntaxNode | None:
        return self._scan(self.part, len(self.part.children) - 1, -1, self) if self.kind is PHRASE else None

    @property
    def only_child(self) -> SyntaxNode | None:
        child = self.last_child
        return child if child is not None and child.previous_sibling is None else None

    @property
    def next_sibling(self) -> SyntaxNode | None:
        return self._sibling(1)

    @property
    def previous_sibling(self) -> SyntaxNode | None:
        return self._sibling(-1)

    @property
    def children(self) -> list[SyntaxNode]:
        """All of them, which is quicker than one sibling after another."""
        if self.kind is not PHRASE:
            return []
        tree = self.tree
        found: list[SyntaxNode] = []
        pending = [(self.home, part) for part in self.part.children]
        # The last hole that was filled. The cell below it was written no later than its own.
        filled_in: Cursor | None = None
        writer: Cursor | None = None
        while pending:
            home, part = pending.pop()
            kind = part.kind
            if kind is HOLE:
                depth = _depth_of(home, part)
                if filled_in is not home or writer is None:
                    writer = home.earlier(WRITTEN, depth)
                elif writer.depth + writer.interpolation.footprint.levels[WRITTEN] > depth:
                    writer = writer.earlier(WRITTEN, depth)
                filled_in = home
                if writer is not None:
                    for inner in _row_for(writer, depth).children:
                        pending.append((writer, inner))
            elif kind is SKIPPED:
                step = _last_skip(tree, home, part) if tree.has_faults else None
                while step is not None and step.interpolation.kind is SKIP:
                    found.append(SyntaxNode(tree, home, part, step))
                    step = step.earlier()
            elif kind is SENTENCE:
                for inner in tree.sentence(home)[0].children:
                    pending.append((home, inner))
            else:
                node = SyntaxNode(tree, home, part)
                if home.index < tree.supplied or tree.supplied == NONE or not node._is_supplied():
                    found.append(node)
        found.reverse()
        self._introduce(found)
        return found

    def preorder(self) -> Iterator[SyntaxNode]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            if node.kind is PHRASE:
                pending.extend(reversed(node.children))

    @property
    def links(self) -> list[SyntaxNode]:
        """The nodes that it corefers with directly."""
        part = self.part
        if self.tree.grammar.whole_sentences and any(each.kind is SENTENCE for each in part.children):
            part = self.tree.sentence(self.home)[0]
        return [SyntaxNode(self.tree, self.home, _visible(other)) for other in part.links]

    def chain(self) -> list[SyntaxNode]:
        """Its coreference class: the reflexive-transitive closure of its links."""
        members: dict[SyntaxNode, None] = {self: None}
        pending = [self]
        while pending:
            for other in pending.pop().links:
                if other not in members:
                    members[other] = None
                    pending.append(other)
        return list(members)

    def elision(self, start: int, end: int) -> SyntaxNode:
        """A stand-in for some of its children, for a picture that leaves them out."""
        node = SyntaxNode(self.tree, self.home, Part(ELIDED))
        node.part.number = self.part.number
        node._start, node._end, node._parent = start, end, self
        return node

    def _introduce(self, children: list[SyntaxNode]) -> None:
        """Each child begins where the one before ended, which saves it a search."""
        previous: SyntaxNode | None = None
        for child in children:
            child._parent = self
            part = child.part
            if child.kind is PHRASE and child._first is None and part.cell != NONE:
                if previous is None:
                    child._first = self._first
                elif previous.kind is PHRASE and previous.part.cell != NONE and not self.tree.has_faults:
                    child._first = previous.home
                elif (last := previous.last_step) is not None:
                    child._first = last.later()
            if part.kind is not GAP:
                previous = child

    def _sibling(self, direction: int) -> SyntaxNode | None:
        own = self._last
        if self.kind is SKIPPED and own is not None:
            step = own.later() if direction > 0 else own.earlier()
            if step is not None and step.interpolation.kind is SKIP:
                return SyntaxNode(self.tree, self.home, self.part, step)
        holder = self.part.parent
        assert holder is not None
        return self._scan(holder, self.part.place + direction, direction, self._parent)

    def _scan(self, holder: Part, place: int, direction: int, parent: SyntaxNode | None) -> SyntaxNode | None:
        """The first node from a place on, in one direction, within one phrase."""
        tree, home = self.tree, self.home
        while True:
            if not 0 <= place < len(holder.children):
                outer = holder.parent
                if holder.kind is CELL:
                    depth = _depth_of(home, holder)
                    taker = home.later(WRITTEN if direction > 0 else MOVED, depth)
                    if taker is None:
                        return None
                    home, outer = taker, _hole_for(taker, depth)
                elif outer is None or outer.kind is not SENTENCE:
                    return None
                assert outer.parent is not None
                holder, place = outer.parent, outer.place + direction
                continue
            part = holder.children[place]
            node: SyntaxNode | None = None
            inner: Part | None = None
            if part.kind is HOLE:
                depth = _depth_of(home, part)
                writer = home.earlier(MOVED if direction > 0 and depth > 1 else WRITTEN, depth)
                if depth == 1 and direction > 0 and writer is not None:
                    writer = _first_writer(tree)
                if writer is not None:
                    home, inner = writer, _row_for(writer, depth)
            elif part.kind is SENTENCE:
                inner = tree.sentence(home)[0]
            elif part.kind is SKIPPED:
                step = _last_skip(tree, home, part) if tree.has_faults else None
                if step is not None and step.interpolation.kind is SKIP:
                    node = SyntaxNode(tree, home, part, _run_start(step) if direction > 0 else step)
            else:
                node = SyntaxNode(tree, home, part)
            if node is not None and (tree.supplied == NONE or not node._is_supplied()):
                node._parent = parent
                return node
            if inner is None:
                place += direction
            else:
                holder, place = inner, 0 if direction > 0 else len(inner.children) - 1

    def _is_supplied(self) -> bool:
        """Whether it is the supplied line end, or has nothing but that below it."""
        supplied = self.tree.supplied
        if self.kind is GAP or self.index != supplied:
            return False
        first = self.first_step
        return (
            first is not None and first.index == supplied and (self.kind is LEXEME or self.last_child is None)
        )

    def _solid_span(self) -> tuple[int, int] | None:
        """From its first lexeme to its last, if it has any."""
        first, last, tree = self.first_step, self.last_step, self.tree
        if first is None or last is None or self.kind is DANGLING:
            return None
        if not _is_solid(first, tree):
            first = _solid_neighbour(first, tree, True)
        if not _is_solid(last, tree):
            last = _solid_neighbour(last, tree, False)
        if first is None or last is None or first.index > last.index:
            return None
        return min(first.start, tree.length), min(last.end, tree.length)

    def _measure(self) -> None:
        """A node with no text lies at the end of what comes before it, within its phrase."""
        span = self._solid_span()
        node: SyntaxNode | None = self
        while span is None and node is not None:
            previous = node.previous_sibling
            node = node.parent if previous is None else previous
            if node is not None and node._start != _UNKNOWN:
                at = node._start if previous is None else node._end
                span = at, at
            elif node is not None and (beside := node._solid_span()) is not None:
                at = beside[0] if previous is None else beside[1]
                span = at, at
        self._start, self._end = (0, 0) if span is None else span


def _fragment(step: Cursor) -> Fragment:
    addendum = step.interpolation.addendum
    assert addendum is not None
    return addendum.fragment(step.interpolation.kind is DANGLE)


def _depth_of(home: Cursor, part: Part) -> int:
    """In the frontier, of the cell that a part of this step's fragment refers to."""
    return home.depth + home.interpolation.footprint.levels[WRITTEN] + part.cell


def _row_for(step: Cursor, depth: int) -> Part:
    return _fragment(step).rows[depth - step.depth - step.interpolation.footprint.levels[WRITTEN]]


def _hole_for(step: Cursor, depth: int) -> Part:
    return _fragment(step).holes[depth - step.depth - step.interpolation.footprint.levels[WRITTEN]]


def _first_writer(tree: Tree) -> Cursor | None:
    """No step makes the first cell, so its row begins with the first step that wrote to it."""
    first = step_at(tree.pieces, 0)
    return first if first.interpolation.footprint.levels[WRITTEN] <= 0 else first.later(WRITTEN, 1)


def _holder(part: Part) -> Part:
    assert part.parent is not None
    return _visible(part.parent)


def _visible(part: Part) -> Part:
    """The root of a replayed sentence is in the tree as the phrase that its fragment has for it."""
    above = part.parent
    if above is not None and above.kind is SENTENCE:
        assert above.parent is not None
        return above.parent
    return part


def _ends_sentence(step: Cursor) -> bool:
    return step.interpolation.kind is BARRIER or step.interpolation.kind is END


def _own_part(owner: Cursor, step: Cursor) -> Part:
    """The part of the owner's fragment for its own leaf, or for text that was skipped before it."""
    fragment = _fragment(owner)
    if owner is step and fragment.leaf is not None:
        return fragment.leaf
    return next(part for row in fragment.rows for part in row.preorder() if part.kind is SKIPPED)


def _past_skips(step: Cursor) -> Cursor:
    while step.interpolation.kind is SKIP:
        following = step.later()
        assert following is not None
        step = following
    return step


def _last_skip(tree: Tree, home: Cursor, part: Part) -> Cursor | None:
    """The step where the skipped text that a part stands for would end."""
    return home.earlier() if part.last == NONE else step_at(tree.pieces, part.last)


def _run_start(step: Cursor) -> Cursor:
    previous = step.earlier()
    while previous is not None and previous.interpolation.kind is SKIP:
        step, previous = previous, previous.earlier()
    return step


def _beginning(tree: Tree, home: Cursor, depth: int) -> Cursor | None:
    """A dangling node brings along the skipped text whose place it takes, if that is in the same cell.

    It is under a CFG. A written rule's dangling node has a cell of its own, and the text is in the one below.
    """
    step, depth = home.beginning(depth)
    if step is None or step.interpolation.kind is not DANGLE:
        return step
    return _run_start(step) if tree.is_cfg or depth < step.depth + step.interpolation.growth else step


def _is_solid(step: Cursor, tree: Tree) -> bool:
    kind = step.interpolation.kind
    return kind is SKIP or (kind is READ and step.index != tree.supplied)


def _solid_neighbour(step: Cursor, tree: Tree, forward: bool) -> Cursor | None:
    found = step.later(WITH_LEXEME) if forward else step.earlier(WITH_LEXEME)
    if found is not None and found.index == tree.supplied:
        return found.later(WITH_LEXEME) if forward else found.earlier(WITH_LEXEME)
    return found
