"""Leaves helper nodes out of the summary tree, so that a repetition can be one flat phrase."""

from gig_lsp.grammar.gig.compile.labels import types_of
from gig_lsp.graph.node import HEAD, PHRASE, Label, Node


def is_helper(label: Label) -> bool:
    return bool(label) and all(atom.startswith("_") for atom in types_of(label))


def splice_helpers(root: Node) -> None:
    """Put the members of each helper below `root` in its place."""
    for phrase in root.preorder():
        if not any(_is_spliced(member) for member in phrase.children):
            continue
        taken = {member.function for member in phrase.children}
        members = []
        pending = phrase.children[::-1]
        while pending:
            node = pending.pop()
            if not _is_spliced(node):
                members.append(node)
                continue
            # The helper's head takes its function. The others keep theirs, as long as they stay distinct.
            for member in node.children:
                if member.function == HEAD:
                    member.function = node.function
                elif member.function in taken:
                    member.function = None
                taken.add(member.function)
            pending += node.children[::-1]
        phrase.adopt(members)


def _is_spliced(node: Node) -> bool:
    return node.kind == PHRASE and is_helper(node.label)
