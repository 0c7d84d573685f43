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
(words_definition (WORD) @ignore)
(addendum) @type @outside
(lexeme) @use
[(start_label (LABEL) @space.label) (display (LABEL) @space.label) (node (LABEL) @space.label)]
[(node (LABEL) @use @space.label ["?" "}" (INDEX)] .) (node (LABEL) @use @space.label .)]
(node (INDEX) @parameter @space.index)
(phrase (FUNCTION) @property @outside @space.function)
(free_phrase (FUNCTION) @property @outside @space.function)
(constraint (ORDERED_FUNCTION) @use @space.function)
"""


def bundled_rules(grammar: Grammar) -> str | None:
    return {str(bundled_path("lark")): _LARK, str(bundled_path("gig")): _GIG}.get(grammar.path)
