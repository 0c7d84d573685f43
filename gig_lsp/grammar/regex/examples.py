"""Short texts that a regular expression is likely to match. Assertions are ignored, so check before use."""

import re
from typing import Any, Final

from gig_lsp.grammar.regex.tree import ATOMS, REPEATS, RegexTree, items_of

_MOST: Final = 40
_LONGEST_REPEAT: Final = 40
_SMALL_CLASS: Final = 4
_PROBES: Final = "aA1 \n"
"""A large class of characters is stood for by the first of these that it has."""

_Partial = tuple[str, dict[int, str]]
"""The text so far, and that of each group in it."""


def examples(source: str) -> list[str]:
    """For each way through its alternatives, the text with the fewest repetitions. Shortest first."""
    try:
        tree = RegexTree(source)
    except (re.error, OverflowError, RecursionError):
        return []
    return list(dict.fromkeys(text for text, _ in _extend(tree, [("", {})], tree.tree)))


def _extend(tree: RegexTree, partials: list[_Partial], sequence: Any) -> list[_Partial]:
    for op, value in items_of(sequence):
        if op in ATOMS:
            partials = [(text + c, groups) for text, groups in partials for c in _characters(tree, op, value)]
        elif op in REPEATS:
            for _ in range(min(value[0], _LONGEST_REPEAT)):
                partials = _extend(tree, partials, value[2])
        elif op == "BRANCH":
            partials = [each for branch in value[1] for each in _extend(tree, partials, branch)]
        elif op == "SUBPATTERN":
            partials = [
                (longer, {**inner, value[0]: longer[len(text) :]})
                for text, groups in partials
                for longer, inner in _extend(tree, [(text, groups)], value[3])
            ]
        elif op == "ATOMIC_GROUP":
            partials = _extend(tree, partials, value)
        elif op == "GROUPREF":
            partials = [(text + groups.get(value, ""), groups) for text, groups in partials]
        partials = sorted(dict(partials).items(), key=lambda partial: len(partial[0]))[:_MOST]
    return partials


def _characters(tree: RegexTree, op: str, value: Any) -> list[str]:
    members = [(str(kind), member) for kind, member in value] if op == "IN" else [(op, value)]
    if len(members) <= _SMALL_CLASS and all(
        kind == "LITERAL" and tree.is_plain(code) for kind, code in members
    ):
        return [chr(member) for _, member in members]
    if tree.has_properties:
        return ["a"]
    matches = re.compile(tree.atom(op, value)).match
    ends = [
        chr(member[0] if kind == "RANGE" else member)
        for kind, member in members
        if kind in ("RANGE", "LITERAL")
    ]
    return [each for each in (*_PROBES, *ends, "!") if matches(each)][:1]
