"""Quick fixes."""

from lsprotocol import types

from gig_lsp.features.quick_fixes import finding_fixes
from gig_lsp.server.core import GigServer

QUICK_FIX = types.CodeActionKind.QuickFix


def register(server: GigServer) -> None:
    @server.request(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(code_action_kinds=[QUICK_FIX]))
    async def on_code_action(params: types.CodeActionParams) -> list[types.CodeAction] | None:
        # An older client takes only commands, which cannot carry an edit.
        if server.capability("text_document.code_action.code_action_literal_support") is None:
            return None
        if params.context.only and not any(kind in ("", QUICK_FIX) for kind in params.context.only):
            return None
        opened = await server.current(params.text_document.uri)
        if opened is None:
            return None
        can_prefer = server.capability("text_document.code_action.is_preferred_support", False)
        text, actions = opened.document.text, []
        line_end = "\r\n" if text.raw_length > text.length else "\n"
        found = await server.sliced(opened, finding_fixes(opened.document, *opened.span(params.range)))
        found += await server.name_checker.fixes(opened, *opened.span(params.range))
        for at, (diagnostic, fix) in enumerate(found):
            is_best = at == 0 or found[at - 1][0] is not diagnostic
            where = opened.range(diagnostic.start, diagnostic.end)
            shown = [
                each
                for each in params.context.diagnostics
                if each.range == where and each.code == diagnostic.code
            ]
            edit = types.TextEdit(opened.range(fix.start, fix.end), fix.text.replace("\n", line_end))
            action = types.CodeAction(
                fix.title,
                kind=QUICK_FIX,
                diagnostics=shown or None,
                is_preferred=True if can_prefer and is_best else None,
                edit=types.WorkspaceEdit(changes={opened.uri: [edit]}),
            )
            actions.append(action)
        return actions
