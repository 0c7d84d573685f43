"""What the requests about a whole document have in common."""

import asyncio

from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import ContentModified, GigServer

LARGEST = 2_500_000
"""Characters. Editors ask again after every key, and would themselves stall on a larger answer."""
SETTLE_FROM = 50_000
SETTLE_SECONDS = 0.25


async def whole_document(server: GigServer, uri: str) -> OpenDocument | None:
    """None if it is too large. In a large one, the next key gets a moment to overtake the request."""
    opened = await server.current(uri)
    if opened is None or opened.document.text.length > LARGEST:
        return None
    if opened.document.text.length < SETTLE_FROM:
        return opened
    await asyncio.sleep(SETTLE_SECONDS)
    later = await server.current(uri)
    if later is None or later.version != opened.version:
        raise ContentModified
    return later
