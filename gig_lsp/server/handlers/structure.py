"""Folding and the outline."""

import asyncio
from collections.abc import Generator

from lsprotocol import types

from gig_lsp.features.outline import Symbol
from gig_lsp.features.survey import Survey, survey
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers.client import FIRST_KINDS, supported
from gig_lsp.server.handlers.ranges import plain_range
from gig_lsp.server.handlers.whole import whole_document
from gig_lsp.server.protocol import Json

KEEP_SECONDS = 2.0
"""Editors ask for folds and for the outline a moment apart."""


class SharedSurvey:
    """Any request may take the work further, so it goes on when one of them is cancelled."""

    def __init__(self, opened: OpenDocument) -> None:
        self.opened = opened
        self.users = 0
        self._work = survey(opened.document, opened.language.presentation)
        self._result: Survey | None = None

    def serves(self, opened: OpenDocument) -> bool:
        mine = self.opened
        same_graph = mine.document is opened.document and mine.version == opened.version
        return same_graph and mine.language.presentation == opened.language.presentation

    def result(self) -> Generator[None, None, Survey]:
        while self._result is None:
            try:
                next(self._work)
            except StopIteration as done:
                if done.value is None:
                    raise RuntimeError("The survey failed in another request.") from None
                self._result = done.value
            else:
                yield
        return self._result


def register(server: GigServer) -> None:
    surveys: dict[str, SharedSurvey] = {}

    def forget(uri: str) -> None:
        if uri in surveys and not surveys[uri].users:
            del surveys[uri]

    async def surveyed(opened: OpenDocument) -> Survey:
        shared = surveys.get(opened.uri)
        if shared is None or not shared.serves(opened):
            shared = surveys[opened.uri] = SharedSurvey(opened)
        shared.users += 1
        try:
            return await server.sliced(opened.uri, shared.result())
        finally:
            shared.users -= 1
            asyncio.get_running_loop().call_later(KEEP_SECONDS, forget, opened.uri)

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def on_folding_range(params: types.FoldingRangeParams) -> list[Json] | None:
        opened = await whole_document(server, params.text_document.uri)
        if opened is None:
            return None
        folds = (await surveyed(opened)).folds
        limit = supported(server, "folding_range.range_limit")
        if limit is not None and len(folds) > limit:
            longest = sorted(folds, key=lambda fold: fold.first - fold.last)[:limit]
            folds = sorted(longest, key=lambda fold: fold.first)
        return [
            {"startLine": fold.first, "endLine": fold.last, **({"kind": "comment"} if fold.comment else {})}
            for fold in folds
        ]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def on_document_symbol(params: types.DocumentSymbolParams) -> list[Json] | None:
        opened = await whole_document(server, params.text_document.uri)
        if opened is None:
            return None
        symbols = (await surveyed(opened)).symbols
        return await server.sliced(opened.uri, _converted(server, opened, symbols))


def _converted(
    server: GigServer, opened: OpenDocument, symbols: list[Symbol]
) -> Generator[None, None, list[Json]]:
    nested = supported(server, "document_symbol.hierarchical_document_symbol_support", False)
    known_kinds = supported(server, "document_symbol.symbol_kind.value_set", FIRST_KINDS)
    top: list[Json] = []
    pending = [(symbol, top, "") for symbol in reversed(symbols)]
    while pending:
        symbol, siblings, container = pending.pop()
        kind = types.SymbolKind[symbol.kind.capitalize()]
        entry: Json = {
            "name": symbol.name,
            "kind": (kind if kind in known_kinds else types.SymbolKind.Field).value,
        }
        siblings.append(entry)
        whole = plain_range(opened, symbol.span)
        if nested:
            siblings = []
            entry |= {"detail": symbol.detail, "range": whole, "children": siblings}
            entry["selectionRange"] = plain_range(opened, symbol.name_span)
        else:
            entry |= {"location": {"uri": opened.uri, "range": whole}, "containerName": container}
        pending += [(child, siblings, symbol.name) for child in reversed(symbol.children)]
        yield
    return top
