"""What the client says that it supports."""

from typing import Any

from lsprotocol import types

from gig_lsp.server.core import GigServer

FIRST_KINDS = range(1, 19)
"""A client that lists no kinds of completion or symbol knows those of the protocol's first version."""


def supported(server: GigServer, path: str, default: Any = None) -> Any:
    """A capability under `textDocument`, in snake case."""
    value: Any = server.client_capabilities.text_document
    for name in path.split("."):
        value = getattr(value, name) if value is not None else None
    return default if value is None else value


def prefers_markdown(server: GigServer) -> bool:
    formats = supported(server, "hover.content_format")
    return bool(formats) and formats[0] == types.MarkupKind.Markdown
