"""The language features as LSP requests. A handler only converts positions and results."""

from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers import (
    actions,
    completion,
    hover,
    indentation,
    names,
    navigation,
    picture,
    rename,
    structure,
    tokens,
)


def register(server: GigServer) -> None:
    for module in (
        actions,
        completion,
        hover,
        indentation,
        names,
        navigation,
        picture,
        rename,
        structure,
        tokens,
    ):
        module.register(server)
