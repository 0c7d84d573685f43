"""Folding and the outline."""

from collections.abc import Generator

from lsprotocol import types

from gig_lsp.features.outline import Symbol
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers.client import FIRST_KINDS, supported
from gig_lsp.server.handlers.ranges import plain_range
from gig_lsp.server.handlers.surveys import Surveys
from gig_lsp.server.handlers.whole import whole_document
from gig_lsp.server.protocol import Json


def register(server: GigServer) -> None:
    surveys = Surveys(server)

    @server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def on_folding_range(params: types.FoldingRangeParams) -> list[Json] | None:
        opened = await whole_document(server, params.text_document.uri)
        if opened is None:
            return None
        folds = (await surveys.structure(opened)).folds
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
        symbols = (await surveys.structure(opened)).symbols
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
