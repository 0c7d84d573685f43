"""Checks a rule against the report's principles on head status, anchor position and dangling nodes."""

from gig_lsp.grammar.gig.compile.composition import AddendumGraph, Composition, RuleNode
from gig_lsp.grammar.gig.syntax.ast import ANCESTOR, LATER, NEXT
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.graph.node import DANGLING, GAP, HEAD, PHRASE


def check_principles(composition: Composition) -> None:
    for addendum in composition.addenda:
        _check_head_status(addendum)
        _check_context(addendum)
    _check_position(composition.main, composition.preterminal)
    for addendum in composition.addenda:
        # What is read, by this step or an earlier one, cannot have a dangling node before it.
        if addendum is composition.main:
            _check_nothing_dangles_before(addendum, composition.preterminal, "the lexeme")
        if addendum.context.anchor == ANCESTOR and addendum.heir:
            _check_nothing_dangles_before(addendum, addendum.heir, "text that has been read")


def _check_head_status(addendum: AddendumGraph) -> None:
    if not addendum.complements:
        return
    context, destination = addendum.context, addendum.destination
    if context.function not in (None, HEAD):
        raise ProblemError(
            context.place,
            f"the addendum makes the anchor a head, but the pattern makes it `{context.function}`. "
            "Their head status must match.",
        )
    if destination and destination.function != HEAD:
        raise ProblemError(
            destination.place,
            f"the first anchor is a head, so the second, {destination.shown}, must be a head too.",
        )


def _check_context(addendum: AddendumGraph) -> None:
    context = addendum.context
    if context.anchor != ANCESTOR and (context.members or context.terminals or context.kind == GAP):
        raise ProblemError(
            context.place, f"a `{context.anchor}` anchor is a dangling node, with nothing below it."
        )
    if context.anchor == ANCESTOR and addendum.heir is None:
        raise ProblemError(
            context.place,
            "an `ancestor` already has text below it, and no anchor of the addendum is free to inherit that. "
            "Write `next`, or add a second `*`.",
        )


def _check_position(addendum: AddendumGraph, preterminal: RuleNode) -> None:
    context, heir = addendum.context, addendum.heir
    if context.anchor == LATER:
        raise ProblemError(
            context.place,
            "a lexeme at a `later` anchor would leave dangling nodes before it. Write `next`.",
        )
    if heir and context.anchor == NEXT and _must_precede(heir, preterminal):
        raise ProblemError(
            context.place,
            f"the lexeme follows the anchor {heir.shown}, which must then have been read. "
            "Write `ancestor`, not `next`.",
        )
    if heir and context.anchor == ANCESTOR and _must_precede(preterminal, heir):
        raise ProblemError(
            context.place,
            f"the lexeme precedes the anchor {heir.shown}, which cannot then have been read. "
            "Write `next`, not `ancestor`.",
        )


def _check_nothing_dangles_before(addendum: AddendumGraph, read: RuleNode, what: str) -> None:
    for node in addendum.root.preorder():
        bare_anchor = node.anchor and node.kind == PHRASE and not node.members and not node.terminals
        dangles = node.kind == DANGLING or (bare_anchor and node is not addendum.heir)
        if dangles and _must_precede(node, read):
            raise ProblemError(
                node.place,
                f"the dangling node {node.shown} comes before {what}, so nothing could ever fill it.",
            )


def _must_precede(one: RuleNode, other: RuleNode) -> bool:
    """Whether `one` comes first in every order that their phrases allow."""
    for mine, theirs in zip(reversed(one.lineage()), reversed(other.lineage()), strict=False):
        if mine is not theirs and (phrase := mine.parent):
            if phrase.order is None:
                return phrase.members.index(mine) < phrase.members.index(theirs)
            return (mine.function, theirs.function) in phrase.order
    return False
