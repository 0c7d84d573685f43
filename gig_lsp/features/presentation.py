"""What a `gig.toml` may say about how a language looks in the editor."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final

from gig_lsp.profile.colors import NO_COLOR

TOKEN_TYPES: Final = (
    "keyword",
    "string",
    "number",
    "comment",
    "operator",
    "variable",
    "function",
    "type",
    "property",
    "parameter",
    "namespace",
    "class",
    "enum",
    "enumMember",
    "interface",
    "struct",
    "typeParameter",
    "method",
    "event",
    "macro",
    "modifier",
    "regexp",
    "decorator",
)
"""LSP's standard token types, which every editor theme has colours for."""

COLORS: Final = (*TOKEN_TYPES, NO_COLOR)


@dataclass(frozen=True)
class Presentation:
    colors: Mapping[str, str] = field(default_factory=dict)
    """One of `COLORS` for a terminal's name or literal text. Other terminals' colours are guessed."""
    outline: tuple[str, ...] | None = None
    """The labels of the phrases to list in the outline. None to guess them."""
