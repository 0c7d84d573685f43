"""`gig/picture`."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from gig_lsp.features.picture import picture
from gig_lsp.render.dot import THEMES
from gig_lsp.server.core import GigServer
from gig_lsp.server.protocol import Json
from gig_lsp.server.ranges import position_in


def register(server: GigServer) -> None:
    @server.request("gig/picture")
    async def on_picture(params: Any) -> Json | None:
        uri, position, theme, step = _read(params)
        opened, names = await server.named(uri)
        if opened is None:
            return None
        found = picture(opened.document, opened.offset(position), theme, step, names)
        if found is None:
            return None
        return {
            "dot": found.dot,
            "ranges": {name: opened.plain_range(*span) for name, span in found.ranges.items()},
            "lines": [{"text": text, "range": opened.plain_range(*span)} for text, span in found.lines],
            "current": found.current,
            "step": found.step,
            "steps": found.steps,
            "caption": found.caption,
            "undone": found.undone,
        }


def _read(params: Any) -> tuple[str, types.Position, str, int | None]:
    uri, position = position_in(params, "gig/picture")
    theme, step = params.get("theme") or "light", params.get("step")
    if not isinstance(theme, str) or theme not in THEMES:
        raise JsonRpcInvalidParams('`theme` must be "light" or "dark".')
    if step is not None and not isinstance(step, int):
        raise JsonRpcInvalidParams("`step` must be a whole number.")
    return uri, position, theme, step
