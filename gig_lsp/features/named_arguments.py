"""The names of arguments, as in `area(width=1)`, that stand for a parameter."""

from itertools import islice

from gig_lsp.names import Binding, Names, Occurrence
from gig_lsp.names.notation import MEMBERS, Usage
from gig_lsp.parsing.document import Document
from gig_lsp.tree import Tree

_MOST_LEVELS = 6


def callee_of(names: Names, parameter: Binding) -> frozenset[str]:
    """The key of its function and, since a method may construct it, that of the class."""
    keys, scope = set(), parameter.scope
    while parameter.kind == "parameter" and scope.around is not None:
        keys |= {mention.key for _, mention in scope.block.raised or () if mention.kind != "variable"}
        if scope is not parameter.scope or not scope.around.block.flags & MEMBERS:
            break
        scope = scope.around
    return frozenset(keys)


def named_arguments(document: Document, names: Names, key: str, callee: frozenset[str]) -> list[Occurrence]:
    ignored = [each for each in names.occurrences(key=key) if each.mention.usage is Usage.IGNORED]
    return [each for each in ignored if _called(document, names, each) in callee]


def _called(document: Document, names: Names, argument: Occurrence) -> str | None:
    """The name before the nearest round bracket that is open."""
    text, leaf = document.text, Tree(document).lexeme_near(argument.start)
    for node in [] if leaf is None else [leaf, *islice(leaf.ancestors(), _MOST_LEVELS)]:
        sibling = node.previous_sibling
        while sibling is not None and (
            sibling.end - sibling.start != 1 or text.slice(sibling.start, sibling.end) != "("
        ):
            sibling = sibling.previous_sibling
        if sibling is not None:
            name = names.at(max(sibling.start - 1, 0))
            return None if name is None or name.start > sibling.start else name.mention.key
    return None
