"""What the client says that it supports."""

from typing import Any

from lsprotocol import types
from pygls.capabilities import get_capability

from gig_lsp.server.core import GigServer

FIRST_KINDS = range(1, 19)
"""A client that lists no kinds of completion or symbol knows those of the protocol's first version."""


def supported(server: GigServer, path: str, default: Any = None) -> Any:
    """A capability under `textDocument`, in snake case."""
    value = get_capability(server.client_capabilities, f"text_document.{path}")
    return default if value is None else value


def prefers_markdown(server: GigServer) -> bool:
    formats = supported(server, "hover.content_format")
    return bool(formats) and formats[0] == types.MarkupKind.Markdown
