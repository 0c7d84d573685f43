"""What a language's terminals and phrases are for, worked out once from its grammar.

All that is guessed about a language is guessed here, and `gig.toml` can overrule it.
"""

from gig_lsp.profile.lexemes import Enclosure, Role
from gig_lsp.profile.profile import Profile, profile_of

__all__ = ["Enclosure", "Profile", "Role", "profile_of"]
