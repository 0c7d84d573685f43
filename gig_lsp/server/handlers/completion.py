"""Completion."""

from lsprotocol import types

from gig_lsp.features import authoring
from gig_lsp.features.completion import InScope, completions
from gig_lsp.features.scope_completion import looks_elsewhere, names_in_scope
from gig_lsp.names import Names
from gig_lsp.server.buffer import OpenDocument
from gig_lsp.server.core import FIRST_KINDS, ContentModified, GigServer

Kind = types.CompletionItemKind
_KINDS = {kind.name.lower(): kind for kind in Kind} | {
    "word": Kind.Text,
    "name": Kind.Variable,
    "parameter": Kind.Variable,
    "type": Kind.Struct,
    "namespace": Kind.Module,
}


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["%", "."]))
    async def on_completion(params: types.CompletionParams) -> types.CompletionList | None:
        opened, names = await server.named(params.text_document.uri)
        if opened is None:
            return None
        offset = opened.offset(params.position)
        takes_snippets = server.capability("text_document.completion.completion_item.snippet_support", False)
        known_kinds = server.capability(
            "text_document.completion.completion_item_kind.value_set", FIRST_KINDS
        )
        items: list[types.CompletionItem] = []

        def add(
            text: str, kind: Kind, span: tuple[int, int], detail: str, doc: str, inserted: str | None = None
        ) -> None:
            item = types.CompletionItem(
                text,
                kind=kind if kind in known_kinds else Kind.Text,
                detail=detail or None,
                documentation=doc or None,
                sort_text=f"{len(items):04}",
                text_edit=types.TextEdit(opened.range(*span), inserted or text),
            )
            items.append(item)

        if file := authoring.grammar_file(opened.document, opened.path, server.read):
            for each in authoring.completion(file, offset):
                add(each.text, getattr(Kind, each.kind), (each.start, each.end), each.detail, each.doc)
        else:
            # A full stop that ends a sentence must not open a list; one that begins a member's name may.
            unasked = params.context is not None and params.context.trigger_character is not None
            in_scope = await _in_scope(server, opened, names, offset) if names else None
            for found in completions(opened.document, offset, in_scope):
                if not unasked or found.kind == "name" or found.start < offset:
                    snippet = found.snippet if takes_snippets else None
                    inserted = found.lead + (snippet or found.text)
                    add(
                        found.text,
                        _KINDS[found.declared_as or found.kind],
                        (found.start, offset),
                        found.detail,
                        found.doc,
                        inserted,
                    )
                    items[-1].insert_text_format = types.InsertTextFormat.Snippet if snippet else None
        # The list is filtered by what was typed, and a longer prefix finds names that are further off.
        return types.CompletionList(is_incomplete=True, items=items)


async def _in_scope(server: GigServer, opened: OpenDocument, names: Names, offset: int) -> InScope:
    others = (
        (await server.indexer.neighbors(opened, exact=False)).exports
        if looks_elsewhere(opened.document, names, offset)
        else {}
    )
    if not server.is_current(opened):
        raise ContentModified
    return lambda start, prefix: names_in_scope(opened.document, names, start, prefix, others)
