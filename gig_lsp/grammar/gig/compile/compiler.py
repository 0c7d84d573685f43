"""Turns the syntax of a rule into a `Composition`, and refuses one that is not well formed."""

from collections import Counter

from gig_lsp.grammar.gig.compile.composition import AddendumGraph, Composition, Order, RuleNode
from gig_lsp.grammar.gig.compile.labels import values_of
from gig_lsp.grammar.gig.compile.lexicon import Lexicon
from gig_lsp.grammar.gig.syntax.ast import LexemeSyntax, NodeSyntax, RuleSyntax, Token
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.graph.node import DANGLING, GAP, HEAD, PHRASE, Label
from gig_lsp.graph.rule import Rule
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted


def label_of(atoms: list[Token]) -> Label:
    return tuple(sorted({atom.text for atom in atoms}))


def compile_rule(syntax: RuleSyntax, rank: int, lexicon: Lexicon) -> Composition:
    """The rule as written: its labels have no features until it is expanded."""
    place = syntax.name.place
    parts = [_node(part, lexicon, in_pattern=True) for part in syntax.pattern]
    roots = [_node(root, lexicon, in_pattern=False) for root in syntax.addenda]
    anchors = [node for part in parts for node in part.preorder() if node.anchor]
    if not anchors:
        raise ProblemError(
            parts[0].place, "its pattern has no anchor. Put `next` or `ancestor` before one label."
        )
    if len(anchors) != len(roots):
        counts = f"the pattern has {len(anchors)} and the rule gives {len(roots)}"
        raise ProblemError(roots[-1].place, f"each context anchor needs one addendum, but {counts}.")
    addenda = [_addendum(root, anchor) for root, anchor in zip(roots, anchors, strict=True)]
    rule = Rule(syntax.name.text, syntax.text, syntax.doc, place)
    composition = Composition(rule, rank, _connected(parts), addenda, _preterminal(roots))
    _check_indices(composition)
    return composition


def _node(syntax: NodeSyntax, lexicon: Lexicon, in_pattern: bool) -> RuleNode:
    node = RuleNode(syntax.first.place, label_of(syntax.atoms), syntax.inherits is not None)
    node.function = syntax.function.text if syntax.function else None
    node.index = syntax.index.text if syntax.index else None
    node.anchor = syntax.anchor.text if syntax.anchor else None
    node.kind = GAP if syntax.gap else DANGLING if syntax.dangling else PHRASE
    if in_pattern and node.anchor == "*":
        raise ProblemError(
            node.place, "`*` marks an addendum anchor. In a pattern, write `next` or `ancestor`."
        )
    if in_pattern and syntax.inherits:
        raise ProblemError(
            syntax.inherits.place, "`&` stands for what the pattern matched, so it cannot be in it."
        )
    if not in_pattern and node.anchor not in (None, "*"):
        raise ProblemError(node.place, f"`{node.anchor}` marks a context anchor. In an addendum, write `*`.")
    node.settings = lexicon.features.settings(syntax.settings)
    for lexeme in syntax.lexeme:
        _add_lexeme(node, lexeme, lexicon, in_pattern)
    node.members = [_node(member, lexicon, in_pattern) for member in syntax.members]
    for member in node.members:
        member.parent = node
    if node.members:
        _settle_functions(node, syntax, in_pattern)
    elif not in_pattern and node.kind == PHRASE and not node.terminals and not node.anchor:
        name = node.shown.strip("`")
        raise ProblemError(
            node.place,
            f"{node.shown} has nothing below it. Write `{name}?` for a dangling node, "
            f"or `{name} > _` for a gap.",
        )
    if node.anchor and node.kind == DANGLING:
        # An anchor with nothing below it dangles whenever it inherits nothing.
        node.kind = PHRASE
    return node


def _add_lexeme(node: RuleNode, lexeme: LexemeSyntax, lexicon: Lexicon, in_pattern: bool) -> None:
    token = lexeme.terminal
    terminals, settings = lexicon.resolve(token), lexicon.features.settings(lexeme.settings)
    for setting in settings:
        if not any(setting.feature in values_of(terminal.features) for terminal in terminals):
            raise ProblemError(
                setting.place, f"no word of {quoted(token.text)} has the feature `{setting.feature}`."
            )
        if setting.variable and in_pattern:
            raise ProblemError(setting.place, "a word in a pattern takes no variable. Put it on the label.")
    known = set(node.terminals)
    node.terminals += tuple([terminal.id for terminal in terminals if terminal.id not in known])
    for terminal in terminals:
        if terminal.ignored or terminal.barrier:
            role = "ignored" if terminal.ignored else "a barrier"
            raise ProblemError(token.place, f"{quoted(token.text)} is {role}, so it cannot be a lexeme.")
        if terminal.id not in known:
            if settings:
                node.word_settings[terminal.id] = settings
        elif settings or terminal.id in node.word_settings:
            raise ProblemError(
                token.place, f"{quoted(token.text)} is given twice. Write a choice of values, or two rules."
            )


def _settle_functions(parent: RuleNode, syntax: NodeSyntax, in_pattern: bool) -> None:
    functions: set[str] = set()
    for member, written in zip(parent.members, syntax.members, strict=True):
        if written.function:
            if written.function.text in functions:
                raise ProblemError(
                    written.function.place,
                    f"two members of one phrase have the function `{member.function}`. "
                    "Functions must be distinct.",
                )
            functions.add(written.function.text)
    if head := syntax.head(in_pattern, next((node for node in syntax.preorder() if node.lexeme), None)):
        parent.members[syntax.members.index(head)].function = HEAD
    elif not in_pattern:
        raise ProblemError(
            parent.place, "this phrase has no head. Mark one member `head:`, or drop its function."
        )
    if not in_pattern and (syntax.free or syntax.unmentioned):
        for member in parent.members:
            if member.function is None and (syntax.free or not member.anchor):
                where = "in a phrase of free order" if syntax.free else "as a complement of the anchor"
                raise ProblemError(member.place, f"{member.shown} needs a function {where}, such as `obj:`.")
    if syntax.free:
        if in_pattern and syntax.constraints:
            raise ProblemError(
                syntax.constraints[0][0].place, "a pattern takes no order constraints. Use `[ ]`."
            )
        parent.order = _order(syntax, [member.function or "" for member in parent.members])


def _order(syntax: NodeSyntax, preferred: list[str]) -> Order:
    """The transitive closure of a phrase's constraints."""
    pairs: set[tuple[str, str]] = set()
    for earlier, later in syntax.constraints:
        for token in (earlier, later):
            if token.text not in preferred:
                raise ProblemError(
                    token.place, f"no member of this phrase has the function {quoted(token.text)}."
                )
        if preferred.index(earlier.text) >= preferred.index(later.text):
            raise ProblemError(
                earlier.place,
                f"`{earlier.text} < {later.text}` goes against the preferred order, the one written.",
            )
        pairs.add((earlier.text, later.text))
    for middle in preferred:
        pairs |= {(a, d) for a, b in pairs if b == middle for c, d in pairs if c == middle}
    return frozenset(pairs)


def _addendum(root: RuleNode, context: RuleNode) -> AddendumGraph:
    anchors = [node for node in root.preorder() if node.anchor]
    if not anchors:
        raise ProblemError(
            root.place,
            "its addendum has no anchor. Put `*` before the label that replaces the context anchor.",
        )
    if len(anchors) > 2:
        raise ProblemError(anchors[2].place, "an addendum has one anchor or two, and this is a third.")
    if root.anchor:
        source = root
    elif root.label or root.inherits:
        raise ProblemError(
            root.place,
            f"the top of an addendum takes the context anchor's place, so {root.shown} needs a `*`.",
        )
    else:
        source = next(member for member in root.members if member.function == HEAD)
        if not source.anchor:
            raise ProblemError(
                anchors[0].place,
                f"the anchor {anchors[0].shown} must be the head of the phrase at the top of the addendum.",
            )
    return AddendumGraph(root, source, next((a for a in anchors if a is not source), None), context)


def _preterminal(roots: list[RuleNode]) -> RuleNode:
    found = [node for root in roots for node in root.preorder() if node.terminals]
    if len(found) > 1:
        raise ProblemError(
            found[1].place,
            "only a rule's first lexeme can stand below `*` or `&`, and this is a second. "
            "Leave the node dangling, and fill it by another rule.",
        )
    if not found:
        raise ProblemError(
            roots[0].place, 'a rule adds exactly one lexeme, and this has none. End a chain with `> "text"`.'
        )
    return found[0]


def _connected(parts: list[RuleNode]) -> list[RuleNode]:
    """The parts in an order in which each can be found from an anchor or from an earlier part."""
    placed = [part for part in parts if any(node.anchor for node in part.preorder())]
    while rest := [part for part in parts if part not in placed]:
        known = {node.index for part in placed for node in part.preorder() if node.index}
        found = [part for part in rest if any(node.index in known for node in part.preorder())]
        if not found:
            raise ProblemError(
                rest[0].place, "this part of the pattern has no anchor, and corefers with no part that has."
            )
        placed += found
    return placed


def _check_indices(composition: Composition) -> None:
    nodes = composition.pattern_nodes + composition.addendum_nodes
    places: dict[str, Place] = {node.index: node.place for node in nodes if node.index}
    uses = Counter(node.index for node in nodes)
    for index, place in places.items():
        if uses[index] == 1:
            raise ProblemError(place, f"no other node has the index `@{index}`, so it links nothing.")
