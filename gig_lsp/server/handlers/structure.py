"""Folding and the outline. If a key overtakes them they answer for the newer text, and never go blank."""

from lsprotocol import types

from gig_lsp.features.folding import folds
from gig_lsp.features.outline import outline
from gig_lsp.features.slices import Sliced
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import FIRST_KINDS, GigServer
from gig_lsp.server.protocol import Bulk, Json

_SYMBOLS_PER_PAUSE = 64


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_FOLDING_RANGE)
    async def on_folding_range(params: types.FoldingRangeParams) -> Bulk | None:
        found = await server.latest(params.text_document.uri, lambda opened: folds(opened.document))
        if found is None:
            return None
        limit = server.capability("text_document.folding_range.range_limit")
        if limit is not None and len(found) > limit:
            found = sorted(sorted(found, key=lambda fold: fold.first - fold.last)[:limit])
        return Bulk(
            [
                {"startLine": first, "endLine": last, "kind": "comment"}
                if is_comment
                else {"startLine": first, "endLine": last}
                for first, last, is_comment in found
            ]
        )

    @server.request(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    async def on_document_symbol(params: types.DocumentSymbolParams) -> Bulk:
        return Bulk(await server.latest(params.text_document.uri, lambda opened: _symbols(server, opened)))


def symbol_kinds(server: GigServer, request: str) -> dict[str, int]:
    """By our names for them. `request` is the path of its client capability."""
    known = server.capability(f"{request}.symbol_kind.value_set", FIRST_KINDS)
    kinds = {
        kind.name.lower(): (kind if kind in known else types.SymbolKind.Field).value
        for kind in types.SymbolKind
    }
    return kinds | {"type": kinds["struct"], "parameter": kinds["variable"]}


def _symbols(server: GigServer, opened: OpenDocument) -> Sliced[list[Json]]:
    symbols = yield from outline(opened.document, opened.language.presentation)
    nested = server.capability("text_document.document_symbol.hierarchical_document_symbol_support", False)
    kinds = symbol_kinds(server, "text_document.document_symbol")
    top: list[Json] = []
    pending = [(symbol, top, "") for symbol in reversed(symbols)]
    count = 0
    while pending:
        symbol, siblings, container = pending.pop()
        entry: Json = {"name": symbol.name, "kind": kinds[symbol.kind]}
        siblings.append(entry)
        if nested:
            siblings = entry["children"] = []
            entry["detail"] = symbol.detail
            entry["selectionRange"] = opened.plain_range(*symbol.name_span)
            entry["range"] = opened.plain_range(*symbol.span)
        else:
            entry["location"] = {"uri": opened.uri, "range": opened.plain_range(*symbol.span)}
            entry["containerName"] = container
        if symbol.children:
            pending += [(child, siblings, symbol.name) for child in reversed(symbol.children)]
        count += 1
        if count % _SYMBOLS_PER_PAUSE == 0:
            yield
    return top
