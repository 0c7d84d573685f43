"""Which lexemes declare and use names, and what each use leads to."""

from gig_lsp.names.resolving import Binding, Names, Occurrence, names_of
from gig_lsp.names.rules import NameRules, rules_of

__all__ = ["Binding", "NameRules", "Names", "Occurrence", "names_of", "rules_of"]
