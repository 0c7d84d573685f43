"""Splits a rule that has several lexemes into plain rules.

The first lexeme stays. Each later one becomes a dangling node whose label spells it, such as `")"` or
`Name > NAME`, so that only the rule which is implied for it can fill that node.
"""

from collections import Counter
from dataclasses import replace

from gig_lsp.grammar.gig.compile.features import Features
from gig_lsp.grammar.gig.syntax.ast import (
    NEXT,
    LexemeSyntax,
    NodeSyntax,
    RuleSyntax,
    SettingSyntax,
    settings_text,
    words_text,
)


def implied_rules(rule: RuleSyntax, features: Features) -> list[RuleSyntax]:
    """Leaves `rule` with one lexeme, unless a later one is under an anchor or `&`."""
    nodes = [node for root in rule.addenda for node in root.preorder() if node.lexeme]
    first = next((node for node in nodes if not node.dangling), None)
    later = [node for node in nodes if node is not first and not node.anchor and not node.inherits]
    # A variable that only links a later lexeme to its own node is the implied rule's alone.
    uses = rule.variables()
    return [_awaited(node, uses, features) for node in later]


def _awaited(node: NodeSyntax, uses: Counter[str], features: Features) -> RuleSyntax:
    name = node.first
    # The dangling node carries each value between the rule and the word, under the feature's own name.
    carried = {each.feature: each.variable for each in features.settings(node.settings)}
    own = Counter(
        each.variable.text for holder in node.holders() for each in holder.settings if each.variable
    )
    private = {variable for variable, count in own.items() if uses[variable] == count > 1}
    lexeme = []
    for choice in node.lexeme:
        settings = []
        for written, setting in zip(choice.settings, features.settings(choice.settings), strict=True):
            if setting.variable and carried.get(setting.feature) != setting.variable:
                carried[setting.feature] = setting.variable
                node.settings.append(written)
            variable = SettingSyntax(None, [], replace(name, text=setting.feature))
            settings.append(variable if setting.variable else written)
        lexeme.append(LexemeSyntax(choice.terminal, settings))
    node.settings = [each for each in node.settings if not (each.variable and each.variable.text in private)]
    variables = [SettingSyntax(None, [], replace(name, text=feature)) for feature in carried]

    words = words_text(lexeme)
    atoms = [atom.text for atom in node.atoms]
    label = atoms[0] if len(atoms) == 1 else "{" + ", ".join(atoms) + "}"
    atom = replace(name, text=words if node.is_bare else f"{label} > {words}")
    anchor = NodeSyntax(name, [atom], variables, anchor=replace(name, text=NEXT))
    addendum = NodeSyntax(name, node.atoms, variables, anchor=replace(name, text="*"), lexeme=lexeme)
    node.atoms, node.lexeme, node.dangling = [atom], [], True
    listed = settings_text(variables)
    text = f"next {{{atom.text}}}{listed} => *{label}{listed} > {words}"
    return RuleSyntax(replace(name, text=words), [anchor], [addendum], text, "")
