"""The graph JSON of `parse --format json` and `gig/graph`."""

from collections.abc import Generator
from typing import Any, Final

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.slices import finished
from gig_lsp.graph.node import LEXEME, PHRASE, SKIPPED
from gig_lsp.parsing.document import Document
from gig_lsp.tree import SyntaxNode, Tree

FORMAT: Final = 1
NODES_PER_SLICE: Final = 500


def graph_json(document: Document) -> dict[str, Any]:
    return finished(growing_json(document))


def growing_json(document: Document) -> Generator[None, None, dict[str, Any]]:
    """`graph_json` in slices. Its offsets are raw: a CRLF counts two."""
    text = document.text
    length = text.length
    raw_text = text.raw()
    same_offsets = text.raw_length == length

    def raw(offset: int) -> int:
        offset = min(offset, length)  # a last line without a line end is read as if it had one
        return offset if same_offsets else text.to_raw(offset)

    root = Tree(document).root
    nodes: list[dict[str, Any]] = []
    linked: dict[SyntaxNode, int] = {}
    pending: list[tuple[SyntaxNode, int | None]] = [(root, None)]
    while pending:
        node, parent = pending.pop()
        index = len(nodes)
        start, end = raw(node.start), raw(node.end)
        entry = {
            "parent": parent,
            "kind": node.kind.value,
            "label": list(node.label),
            "function": node.function,
            "start": start,
            "end": end,
        }
        if node.kind in (LEXEME, SKIPPED):
            entry["text"] = raw_text[start:end]
        nodes.append(entry)
        if document.grammar.whole_sentences and node.links:
            linked[node] = index
        if node.kind is PHRASE:
            pending.extend([(child, index) for child in reversed(node.children)])
        if index % NODES_PER_SLICE == 0:
            yield

    chains = []
    for node in list(linked):
        if node in linked:
            chain = sorted(linked.pop(member) for member in node.chain() if member in linked)
            if len(chain) > 1:
                chains.append(chain)
            yield

    found = diagnostics(document)
    work = document.work
    return {
        "format": FORMAT,
        "complete": not found,
        "nodes": nodes,
        "coreferences": chains,
        "diagnostics": [
            {"code": each.code, "message": each.message, "start": raw(each.start), "end": raw(each.end)}
            for each in found
        ],
        "work": {
            "lexed": work.lexed,
            "applied": work.applied,
            "undone": work.undone,
            "explored": work.explored,
            "discarded": work.discarded,
        },
    }
