"""`gig/picture`."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from gig_lsp.features import authoring
from gig_lsp.features.picture import picture
from gig_lsp.features.readings import readings_near
from gig_lsp.render.dot import THEMES
from gig_lsp.server.core import GigServer
from gig_lsp.server.protocol import Json
from gig_lsp.server.ranges import position_in


def register(server: GigServer) -> None:
    @server.request("gig/picture")
    async def on_picture(params: Any) -> Json | None:
        uri, position, theme, step, reading = _read(params)
        opened, names = await server.named(uri)
        if opened is None:
            return None
        offset = opened.offset(position)
        file = authoring.grammar_file(opened.document, opened.path, server.read)
        rules = authoring.rules_at(file, offset) if file else []
        documents, are_all = [opened.document], True
        if (
            reading is not None
            and not rules
            and (near := await server.sliced(opened, readings_near(opened.document, offset)))
        ):
            documents, are_all = near.documents, near.are_all
        count = len(rules or documents)
        shown = max(1, min(reading or 1, count))
        found = (
            authoring.rule_picture(file, rules[shown - 1], offset, theme)
            if file and rules
            else picture(documents[shown - 1], offset, theme, step, names)
        )
        if found is None:
            return None
        return {
            "kind": "rule" if rules else "graph",
            "dot": found.dot,
            "ranges": {name: opened.plain_range(*span) for name, span in found.ranges.items()},
            "lines": [{"text": text, "range": opened.plain_range(*span)} for text, span in found.lines],
            "current": found.current,
            "step": found.step,
            "steps": found.steps,
            "caption": found.caption,
            "undone": found.undone,
        } | ({} if reading is None else {"reading": shown, "readings": count, "more": not are_all})


def _read(params: Any) -> tuple[str, types.Position, str, int | None, int | None]:
    uri, position = position_in(params, "gig/picture")
    theme = params.get("theme") or "light"
    if not isinstance(theme, str) or theme not in THEMES:
        raise JsonRpcInvalidParams('`theme` must be "light" or "dark".')
    for name in ("step", "reading"):
        if not isinstance(params.get(name), int | None):
            raise JsonRpcInvalidParams(f"`{name}` must be a whole number.")
    return uri, position, theme, params.get("step"), params.get("reading")
