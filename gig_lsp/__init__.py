"""Editor support from a grammar. The public API is what `__all__` names; every submodule is internal."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gig_lsp.api import Diagnostic, Document, Grammar, GrammarError, load_grammar

__all__ = ["Diagnostic", "Document", "Grammar", "GrammarError", "load_grammar"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # Lazy, so that `gig-lsp --help` does not wait for the engine.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from gig_lsp import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
