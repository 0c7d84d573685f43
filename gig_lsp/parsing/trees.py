"""Summary trees: the whole graph as nodes, or one lexeme's neighbourhood at the same cost in any text."""

from __future__ import annotations

from collections.abc import Generator
from itertools import islice
from typing import Final, TypeVar

from gig_lsp.graph.interpolation import BARRIER
from gig_lsp.graph.node import DANGLING, ELIDED, UNPLACED, Node
from gig_lsp.parsing.document import Document
from gig_lsp.parsing.replay import Replay
from gig_lsp.parsing.steps.step import Placed, has_lexeme
from gig_lsp.parsing.steps.walking import backward, first_ending_at, forward, opening

NEAR_STEPS: Final = 48
"""A neighbourhood has every step this close to its lexeme."""
ANCESTOR_CELLS: Final = 40
MEMBERS_SHOWN: Final = 12
"""Further off, a phrase shows this many of its members, each elided, before it skips to its end."""

_STEPS_PER_PAUSE: Final = 128


_Result = TypeVar("_Result")


def finished(work: Generator[None, None, _Result]) -> _Result:
    """The result of work that comes in slices, done at one go."""
    try:
        while True:
            next(work)
    except StopIteration as stop:
        result: _Result = stop.value
        return result


def whole_tree(document: Document) -> Node:
    return finished(growing_tree(document))


def growing_tree(document: Document, replay: Replay | None = None) -> Generator[None, None, Node]:
    """The whole tree, in slices. A caller who may give up passes a `replay`, to take apart what it holds."""
    root = document.root
    replay = replay or Replay(document, 0)
    for placed in forward(root, 0):
        if placed.index == 0:
            replay.sketch(0, placed)
        replay.take(placed)
        if placed.index % _STEPS_PER_PAUSE == 0:
            yield None
    if not replay.ended:
        yield from replay.conclude(document.frontier_before(root.count), root.width, root.count - 1)
    return (yield from replay.tree())


def tree_around(document: Document, offset: int) -> tuple[Node, Node | None]:
    """A root, and the leaf at the offset; failing that the one before it, or else the one after."""
    target = _lexeme_near(document, offset)
    if target is None:
        return whole_tree(document), None
    replay, leaf = _up_to(document, target.index)
    _finish_ancestors(document, replay, target)
    return finished(replay.tree()), leaf


def tree_after(document: Document, index: int) -> Node:
    """The neighbourhood as it was after one step, with all that was then expected left dangling."""
    placed = next(forward(document.root, index))
    replay, _ = _up_to(document, index)
    if not replay.ended:
        for _ in replay.conclude(document.frontier_before(index + 1), placed.end, index):
            pass
    return finished(replay.tree())


def _lexeme_near(document: Document, offset: int) -> Placed | None:
    def is_visible(placed: Placed) -> bool:
        return has_lexeme(placed.interpolation) and placed.start < min(placed.end, document.text.length)

    index = first_ending_at(document.root, offset + 1)
    before = None
    for placed in backward(document.root, index):
        if placed.start <= offset and is_visible(placed):
            return placed
        if (
            placed.end <= offset
            and placed.interpolation.kind == BARRIER
            and placed.end <= document.text.length
        ):
            # A lexeme of the same sentence is nearer in sense than one of the sentence before.
            before = next((each for each in backward(document.root, placed.index) if is_visible(each)), None)
            break
    for placed in forward(document.root, index):
        if is_visible(placed):
            return placed
        if placed.interpolation.kind == BARRIER and before is not None:
            break
    return before


def _up_to(document: Document, index: int) -> tuple[Replay, Node]:
    """Replays the steps near `index`, that one last. Returns its leaf too."""
    whole = document.grammar.whole_sentences
    steps: list[Placed] = []
    for placed in backward(document.root, index):
        if steps and (placed.interpolation.kind == BARRIER or (len(steps) > NEAR_STEPS and not whole)):
            break
        steps.append(placed)
    lowest = min([placed.depth - len(placed.interpolation.removed) for placed in steps])
    replay = Replay(document, max(lowest - ANCESTOR_CELLS, 0))
    replay.sketch(replay.base, steps[-1])
    for placed in reversed(steps[1:]):
        replay.take(placed)
    return replay, replay.take(steps[0])


def _finish_ancestors(document: Document, replay: Replay, target: Placed) -> None:
    """Replays what follows the target nearby, and further off only what ends its ancestors."""
    root = document.root
    # The depth of the cell whose node holds the target.
    focus = target.depth + target.interpolation.growth
    latest = target
    near = forward(root, target.index + 1)
    members = 0
    while True:
        placed = next(near, None)
        if latest.index - target.index >= NEAR_STEPS and not document.grammar.whole_sentences:
            placed = next(forward(root, latest.index + 1, focus + 1), None)
            if placed is not None and placed.index > latest.index + 1:
                replay.sketch(focus, placed)
            members += 1
            if placed is not None and members > MEMBERS_SHOWN:
                placed = _pass_members(document, replay, focus, placed)
        if placed is None or not replay.can_take(placed.interpolation):
            break
        replay.take(placed)
        latest = placed
        changed = placed.depth - len(placed.interpolation.removed) + 1
        if changed < focus:
            focus, members = changed, 0
        if placed.interpolation.kind == BARRIER:
            _elide_rest(document, replay.slots[0], placed)
            return
    if not replay.ended and latest.index == root.count - 1:
        for _ in replay.conclude(document.frontier_before(root.count), latest.end, latest.index):
            pass


def _pass_members(document: Document, replay: Replay, focus: int, member: Placed) -> Placed | None:
    """Passes over the rest of a long list or chain. Returns the step that ends it."""
    if focus == replay.base + 1:
        return None
    node = replay.slots[focus - 1 - replay.base]
    if node.children and node.children[-1].kind == DANGLING and node.children[-1].start == UNPLACED:
        return member
    ending = next(forward(document.root, member.index, focus), None)
    if ending is not None and ending.index > member.index:
        rest = opening(document.root, member.index - 1, focus + 1) if member.depth > focus else None
        replay.sketch(focus - 1, ending, node, (rest or member).start)
    return ending


def _elide_rest(document: Document, root: Node, barrier: Placed) -> None:
    final = islice(backward(document.root, document.root.count), NEAR_STEPS)
    last = next((each for each in final if has_lexeme(each.interpolation)), None)
    if last is not None and last.index > barrier.index:
        root.adopt([*root.children, Node(ELIDED, (), None, barrier.end, min(last.end, document.text.length))])
