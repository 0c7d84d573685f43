"""Where the cursor is, in a line: the phrases around it, and what they still miss."""

from dataclasses import dataclass
from itertools import dropwhile, islice

from gig_lsp.features.cursor import after_a_whole_phrase, enclosing, lexeme_near
from gig_lsp.features.ink import ink_of
from gig_lsp.features.prose import in_prose
from gig_lsp.graph.interpolation import Missing
from gig_lsp.parsing.document import Document
from gig_lsp.profile import Role, profile_of
from gig_lsp.render.naming import missing_at, names, placeholder
from gig_lsp.text.visible import visible
from gig_lsp.tree import SyntaxNode

NAMES_IN_THE_PATH = 7
_NAMES_IN_THE_LINE = 4
_MOST_ANCESTORS = 40
_MOST_ERRORS = 24
_MOST_MISSING = 4


@dataclass(frozen=True)
class Structure:
    path: list[str]
    missing: list[str]


def structure(document: Document, offset: int) -> Structure | None:
    """None in a comment or a string, where the structure has nothing to say."""
    leaf = None if in_prose(document, offset) else lexeme_near(document, offset)
    if leaf is None:
        return None
    leaf = after_a_whole_phrase(leaf)[0]
    # A phrase that is just this lexeme changes with every word, and so would only flicker.
    branching = [
        node for node in islice(enclosing(leaf), 1, _MOST_ANCESTORS) if node.label and node.only_child is None
    ]
    branching = list(dropwhile(lambda node: _is_left_behind(node, leaf, offset), branching)) or branching[-1:]
    path = [visible(names(document.grammar, node.label)[-1]) for node in reversed(branching)]
    path = ["…", *path[-_NAMES_IN_THE_LINE:]] if len(path) > _NAMES_IN_THE_LINE else path
    missing = [f"⟨{placeholder(each)}⟩" for each in missing_around(leaf)[:_MOST_MISSING]]
    return Structure(path or phrase_path(leaf)[-1:], missing)


def _is_left_behind(phrase: SyntaxNode, leaf: SyntaxNode, offset: int) -> bool:
    """Whether it is whole on the last line with text, and the cursor has gone on to another."""
    line, ink = leaf.tree.text.line_at(leaf.start), ink_of(phrase)
    if offset <= line.end or ink is None or phrase.is_root or phrase.start < line.start or ink.end > line.end:
        return False
    last = phrase.last_step
    errors = islice(leaf.tree.errors(phrase.start, phrase.end), _MOST_ERRORS)
    return last is not None and not any(each.step.index <= last.index for each in errors)


def phrase_path(leaf: SyntaxNode) -> list[str]:
    """The names of its ancestors from the root down. Of very many, the root's and the nearest."""
    nodes = list(islice(leaf.ancestors(), _MOST_ANCESTORS))
    if len(nodes) == _MOST_ANCESTORS:
        nodes[-1] = leaf.tree.root
    return [name for node in reversed(nodes) for name in names(leaf.tree.grammar, node.label)]


def missing_around(node: SyntaxNode) -> list[Missing]:
    """What the phrases around a node leave dangling after it, such as the `)` of a bracket that is open."""
    tree, first, last = node.tree, node.first_step, node.last_step
    if first is None or last is None:
        return []
    roles = profile_of(tree.grammar).roles
    found = []
    for leaf in islice(tree.errors(min(last.end, tree.length), tree.length), _MOST_ERRORS):
        if leaf.missing is None or leaf.step.index <= last.index:
            continue
        if leaf.terminal >= 0 and roles[leaf.terminal] is Role.LAYOUT:
            continue
        dangling = owner = tree.node_of(leaf.step.index)
        # A dangling node may have begun phrases of its own.
        for above in islice(enclosing(dangling), 1, _MOST_ANCESTORS):
            owner = above
            if above.start < above.end:
                break
        begins = owner.first_step
        if begins is not None and begins.index <= first.index:
            found.append(missing_at(tree.grammar, dangling))
    return found
