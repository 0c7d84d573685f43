"""The name rules of the bundled `lark` and `gig` grammars."""

from typing import Final

from gig_lsp.grammar.loading import bundled_path
from gig_lsp.grammar.model import Grammar

_LARK: Final = """
(rule_definition (RULE) @function @outside) @scope
(parameters (RULE) @parameter)
[(terminal_definition (TERMINAL) @constant) (declare (TERMINAL) @constant) (declare (RULE) @function)]
(alias (RULE) @property @outside @space.alias)
(import (_) @ignore)
[(import (RULE) @function @import .) (import "(" (RULE) @function @import)]
[(import (TERMINAL) @constant @import .) (import "(" (TERMINAL) @constant @import)]
"""

# A label is declared by each rule that builds such a node. One that dangles or is handed on is not built.
_GIG: Final = """
(rule_definition (RULE) @function @outside @assigned @space.rule) @scope
[(token_definition (TERMINAL) @constant) (words_definition (TERMINAL) @constant)]
[(words_definition (WORD) @ignore) (import (GRAMMAR) @ignore)]
(template_definition (TEMPLATE) @function @outside @assigned @space.template) @scope
(template_definition (PARAMETER) @parameter @space.parameter)
(template_use (TEMPLATE) @use @space.template)
(feature_definition (FEATURE) @type @space.feature)
(feature_definition (VALUE) @constant @assigned @space.value)
(endings_definition (ENDINGS) @type @space.endings)
(words_definition (ENDINGS) @use @space.endings)
[(addendum) (argument)] @type @outside
(lexeme) @use
[(start_label (LABEL) @space.label) (display (LABEL) @space.label) (node (LABEL) @space.label)]
[(node (LABEL) @use @space.label ["?" "}" (INDEX) (features)] .) (node (LABEL) @use @space.label .)]
(node (INDEX) @parameter @space.index)
(phrase (FUNCTION) @property @outside @space.function)
(free_phrase (FUNCTION) @property @outside @space.function)
(argument (FUNCTION) @property @outside @space.function)
[(setting (FEATURE) @use @space.feature) (setting (LINKED_FEATURE) @use @space.feature)]
(setting (VALUE) @use @space.value)
(setting (VARIABLE) @parameter @space.variable)
(constraint (ORDERED_FUNCTION) @use @space.function)
"""


def bundled_rules(grammar: Grammar) -> str | None:
    return {str(bundled_path("lark")): _LARK, str(bundled_path("gig")): _GIG}.get(grammar.path)
