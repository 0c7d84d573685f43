"""`gig/picture`."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from gig_lsp.features.picture import picture
from gig_lsp.render.dot import THEMES
from gig_lsp.server.core import GigServer
from gig_lsp.server.handlers.ranges import plain_range
from gig_lsp.server.protocol import Json


def register(server: GigServer) -> None:
    @server.feature("gig/picture")
    async def on_picture(params: Any) -> Json | None:
        uri, position, theme, step = _read(params)
        opened = await server.current(uri)
        if opened is None:
            return None
        found = picture(opened.document, opened.offset(position), theme, step)
        if found is None:
            return None
        return {
            "dot": found.dot,
            "ranges": {name: plain_range(opened, span) for name, span in found.ranges.items()},
            "lines": [{"text": text, "range": plain_range(opened, span)} for text, span in found.lines],
            "current": found.current,
            "step": found.step,
            "steps": found.steps,
            "caption": found.caption,
            "undone": found.undone,
        }


def _read(params: Any) -> tuple[str, types.Position, str, int | None]:
    match params:
        case {"textDocument": {"uri": str(uri)}, "position": {"line": int(line), "character": int(column)}}:
            theme, step = params.get("theme") or "light", params.get("step")
        case _:
            raise JsonRpcInvalidParams("gig/picture needs a `textDocument` and a `position`.")
    if not isinstance(theme, str) or theme not in THEMES:
        raise JsonRpcInvalidParams('`theme` must be "light" or "dark".')
    if step is not None and not isinstance(step, int):
        raise JsonRpcInvalidParams("`step` must be a whole number.")
    if not (0 <= line < 2**31 and 0 <= column < 2**31):
        raise JsonRpcInvalidParams("`position` is out of range.")
    return uri, types.Position(line, column), theme, step
