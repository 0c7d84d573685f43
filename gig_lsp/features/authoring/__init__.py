"""For the author of a `.gig` or `.lark` file: what its names mean, which its syntax alone does not tell."""

from gig_lsp.features.authoring.completion import completion
from gig_lsp.features.authoring.file import GrammarFile, grammar_file
from gig_lsp.features.authoring.hover import hover
from gig_lsp.features.authoring.navigation import definition, references
from gig_lsp.features.authoring.renaming import renamable, renamed
from gig_lsp.features.authoring.rule_picture import rule_picture, rules_at
from gig_lsp.features.authoring.suggestion import Suggestion

__all__ = [
    "GrammarFile",
    "Suggestion",
    "completion",
    "definition",
    "grammar_file",
    "hover",
    "references",
    "renamable",
    "renamed",
    "rule_picture",
    "rules_at",
]
