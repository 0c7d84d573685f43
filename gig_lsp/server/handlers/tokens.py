"""Semantic tokens."""

from itertools import count

from lsprotocol import types

from gig_lsp.features.presentation import TOKEN_TYPES
from gig_lsp.features.token_runs import edits, encoded
from gig_lsp.features.tokens import MODIFIERS, Highlighter
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.server.protocol import Bulk

LEGEND = types.SemanticTokensLegend(token_types=list(TOKEN_TYPES), token_modifiers=list(MODIFIERS))


def register(server: GigServer) -> None:
    result_ids = map(str, count(1))

    def highlighter(opened: OpenDocument) -> Highlighter:
        known = server.capability("text_document.semantic_tokens.token_types") or TOKEN_TYPES
        only_chosen = opened.uri in server.colored_by_editor
        return Highlighter(opened.document, opened.language.presentation, opened.encoding, known, only_chosen)

    async def whole(uri: str, previous_id: str | None) -> Bulk | None:
        opened = await server.current(uri)
        if opened is None:
            return None
        buffer = server.buffers[uri]
        run = await server.sliced(opened, highlighter(opened).whole())
        previous, result_id = buffer.sent_tokens, next(result_ids)
        buffer.sent_tokens = result_id, run
        if previous is None or previous[0] != previous_id:
            return Bulk({"resultId": result_id, "data": encoded(run, 0, run.count)})
        changes = [
            {"start": each.start, "deleteCount": each.deleted, "data": each.data}
            for each in edits(previous[1], run)
        ]
        return Bulk({"resultId": result_id, "edits": changes})

    @server.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND)
    async def on_full(params: types.SemanticTokensParams) -> Bulk | None:
        return await whole(params.text_document.uri, None)

    @server.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, LEGEND)
    async def on_delta(params: types.SemanticTokensDeltaParams) -> Bulk | None:
        return await whole(params.text_document.uri, params.previous_result_id)

    @server.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, LEGEND)
    async def on_range(params: types.SemanticTokensRangeParams) -> Bulk | None:
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        return Bulk(
            {"data": await server.sliced(opened, highlighter(opened).within(*opened.span(params.range)))}
        )
