"""Ranges as plain JSON, which is far quicker to send in bulk than lsprotocol's objects."""

from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.protocol import Json


def plain_range(opened: OpenDocument, span: tuple[int, int]) -> Json:
    text = opened.document.text
    start, end = text.position(span[0], opened.encoding), text.position(span[1], opened.encoding)
    return {"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}}
