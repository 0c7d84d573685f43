"""From offsets to LSP's ranges. In bulk, plain JSON is far quicker to send than lsprotocol's objects."""

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from gig_lsp.server.protocol import Json
from gig_lsp.text.store import Text


def plain_range(text: Text, start: int, end: int, encoding: str) -> Json:
    line, column = text.position(start, encoding)
    end_line, end_column = text.position(end, encoding)
    return {"start": {"line": line, "character": column}, "end": {"line": end_line, "character": end_column}}


def typed_range(plain: Json) -> types.Range:
    return types.Range(types.Position(**plain["start"]), types.Position(**plain["end"]))


def position_in(params: Json, method: str) -> tuple[str, types.Position]:
    """The document and position of one of our own requests, whose params nothing has checked."""
    match params:
        case {"textDocument": {"uri": str(uri)}, "position": {"line": int(line), "character": int(column)}}:
            if not (0 <= line < 2**31 and 0 <= column < 2**31):
                raise JsonRpcInvalidParams("`position` is out of range.")
            return uri, types.Position(line, column)
    raise JsonRpcInvalidParams(f"{method} needs a `textDocument` and a `position`.")
