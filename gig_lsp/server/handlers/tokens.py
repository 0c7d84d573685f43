"""Semantic tokens."""

from collections.abc import Generator

from lsprotocol import types

from gig_lsp.features.presentation import TOKEN_TYPES
from gig_lsp.features.tokens import tokens
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers.client import supported
from gig_lsp.server.handlers.whole import LARGEST, whole_document
from gig_lsp.server.protocol import Json

LEGEND = types.SemanticTokensLegend(token_types=list(TOKEN_TYPES), token_modifiers=[])
TOKENS_PER_SLICE = 100


def register(server: GigServer) -> None:
    async def answer(opened: OpenDocument, start: int, end: int) -> Json:
        known = supported(server, "semantic_tokens.token_types") or TOKEN_TYPES
        numbers = {name: number for number, name in enumerate(TOKEN_TYPES) if name in known}
        return {"data": await server.sliced(opened.uri, _encoded(opened, start, end, numbers))}

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND)
    async def on_full(params: types.SemanticTokensParams) -> Json | None:
        opened = await whole_document(server, params.text_document.uri)
        return None if opened is None else await answer(opened, 0, opened.document.text.length)

    @server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, LEGEND)
    async def on_range(params: types.SemanticTokensRangeParams) -> Json | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        start, end = opened.span(params.range)
        return await answer(opened, start, min(end, start + LARGEST))


def _encoded(
    opened: OpenDocument, start: int, end: int, numbers: dict[str, int]
) -> Generator[None, None, list[int]]:
    """Each token's position is counted on from the one before, which is quicker than asking the text."""
    text, encoding = opened.document.text, opened.encoding
    data: list[int] = []
    previous = -1
    for count, (first, last, color) in enumerate(
        tokens(opened.document, opened.language.presentation, start, end)
    ):
        if count % TOKENS_PER_SLICE == TOKENS_PER_SLICE - 1:
            yield
        if color not in numbers:
            continue
        if previous < 0:
            lines, column = text.position(first, encoding)
            token = text.slice(first, last)
        else:
            stretch = text.slice(previous, last)
            between, token = stretch[: first - previous], stretch[first - previous :]
            lines, column = between.count("\n"), _width(between.rpartition("\n")[2], encoding)
        data += (lines, column, _width(token, encoding), numbers[color], 0)
        previous = first
    return data


def _width(text: str, encoding: str) -> int:
    if text.isascii() or encoding == "utf-32":
        return len(text)
    if encoding == "utf-8":
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
