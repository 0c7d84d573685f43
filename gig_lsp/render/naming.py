"""What nodes are called when they are shown."""

import re
from collections import defaultdict
from collections.abc import Iterable

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.lark.definitions import own_name
from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import missing_lexeme
from gig_lsp.graph.interpolation import Missing
from gig_lsp.graph.node import DANGLING, ELIDED, GAP, LEXEME, SKIPPED, Label
from gig_lsp.parsing.document import Document
from gig_lsp.profile.display import display_of
from gig_lsp.text.visible import excerpt, verbatim, visible
from gig_lsp.tree import SyntaxNode

_ARTICLE = re.compile(r"^(?:an?|the) ")


def names(grammar: Grammar, label: Label) -> tuple[str, ...]:
    """The phrases that one node stands for, outermost first.

    Under a CFG a set label is a chain of unit rules. In a `.gig` grammar it is one type.
    """
    if not isinstance(grammar.source, CfgRuleSource):
        return (grammar.source.shown(label),) if label else ()
    return grammar.table(_UnitChains).of(label)


class _UnitChains:
    def __init__(self, grammar: Grammar) -> None:
        assert isinstance(grammar.source, CfgRuleSource)
        self._cfg = grammar.source.cfg
        self._known: dict[Label, tuple[str, ...]] = {}

    def of(self, label: Label) -> tuple[str, ...]:
        if label not in self._known:
            atoms = _outermost_first(self._cfg, label) if len(label) > 1 else label
            self._known[label] = tuple(dict.fromkeys(map(own_name, atoms)))
        return self._known[label]


def _outermost_first(cfg: Cfg, label: Label) -> tuple[str, ...]:
    inside: dict[str | int, set[str | int]] = defaultdict(set)
    for production in cfg.productions:
        name = cfg.nonterminal(production.lhs).name
        aliases = [atom for atom in production.label if atom != name]
        owner = name or production.lhs
        inside[production.lhs].add(owner)
        inside[owner].update(aliases)
        if len(production.rhs) == 1 and not cfg.is_terminal(production.rhs[0]):
            for outer in (*aliases, owner):
                inside[outer].add(production.rhs[0])

    def reach(atom: str) -> int:
        reached: list[str | int] = [atom]
        for each in reached:
            reached += inside[each].difference(reached)
        return len(reached)

    return tuple(sorted(label, key=reach, reverse=True))


def placeholder(missing: Missing) -> str:
    """What goes between the brackets of `⟨term⟩`."""
    if missing.literal is not None and missing.literal.strip():
        return visible(missing.literal)
    return visible(_ARTICLE.sub("", missing.display).replace("`", ""))


def missing_at(grammar: Grammar, dangling: SyntaxNode) -> Missing:
    if (
        dangling.terminal >= 0
        and dangling.label == missing_lexeme(grammar.terminals[dangling.terminal]).label
    ):
        return display_of(grammar).named(missing_lexeme(grammar.terminals[dangling.terminal]))
    return display_of(grammar).named(grammar.source.describe(dangling.label))


def leaf_text(document: Document, node: SyntaxNode) -> str:
    """A node that has no children, as the text tree shows it."""
    label = visible(",".join(names(document.grammar, node.label)))
    if node.kind == DANGLING:
        return f"⟨{visible(document.grammar.source.shown(node.label)) if node.terminal >= 0 else label}⟩"
    if node.kind == ELIDED:
        return f"… {excerpt(document.text, node.start, node.end, 30)}".rstrip()
    if node.kind == GAP:
        return f"{label} ∅".lstrip()
    if node.kind == SKIPPED:
        return f"skipped {quote(verbatim(document.text, node.start, node.end))}"
    if node.kind == LEXEME and (node.end > node.start or not label):
        return f"{label} {quote(verbatim(document.text, node.start, node.end))}".lstrip()
    return label


def quote(text: str) -> str:
    return f"'{text}'" if '"' in text else f'"{text}"'


def chain_numbers(nodes: Iterable[SyntaxNode]) -> dict[SyntaxNode, int]:
    """Numbers the coreference chains from 1, in the order that these nodes meet them."""
    numbers: dict[SyntaxNode, int] = {}
    count = 0
    for node in nodes:
        if node.links and node not in numbers:
            count += 1
            numbers.update(dict.fromkeys(node.chain(), count))
    return numbers


def antecedent(gap: SyntaxNode) -> SyntaxNode | None:
    """The first node with text of its own that a gap corefers with."""
    overt = [member for member in gap.chain() if member.end > member.start]
    return min(overt, key=lambda member: member.start, default=None)
