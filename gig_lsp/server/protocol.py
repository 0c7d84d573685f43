"""JSON-RPC on pygls, through its public API.

Text synchronisation goes round pygls' own store, which copies the whole text at each key and miscounts
positions. Diagnostics go out as plain JSON, since each key may send a hundred.
"""

import json
import logging
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, EnumType
from typing import Any, Final

from cattrs import Converter
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCRequestMessage, LanguageServerProtocol

Json = dict[str, Any]

_SURROGATE: Final = re.compile("[\ud800-\udfff]")

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Bulk:
    """A large result that is plain JSON already, and that pygls would otherwise copy item by item."""

    value: object


class Protocol(LanguageServerProtocol):
    def __init__(self, server: LanguageServer, converter: Converter) -> None:
        super().__init__(server, converter)
        converter.register_unstructure_hook(Bulk, lambda bulk: bulk.value)
        for kind in vars(types).values():
            if isinstance(kind, EnumType):
                converter.register_structure_hook(kind, _known_or_plain)
                converter.register_unstructure_hook(kind, lambda each: getattr(each, "value", each))
        converter.register_unstructure_hook(
            types.InitializeResult, lambda result: _advertised(result, converter)
        )
        self.plain_handlers: dict[str, Callable[[Json], None]] = {}
        """Notifications that bypass pygls."""
        self.output: Callable[[bytes], None] = lambda body: None
        self.is_initialized = False
        self.is_shut_down = False
        self.set_writer(self, include_headers=False)
        # A cancellation that crosses its answer, or a request that an edit overtakes, is routine.
        pygls_log = logging.getLogger("pygls.protocol.json_rpc")
        pygls_log.setLevel(logging.ERROR)
        pygls_log.addFilter(_is_internal_error)

    def write(self, data: bytes) -> None:
        if b"\\ud" in data:
            # Some clients, Neovim among them, drop a message that has a lone surrogate even as an escape.
            data = _SURROGATE.sub("\ufffd", json.dumps(json.loads(data), ensure_ascii=False)).encode()
        self.output(data)

    def close(self) -> None:
        """pygls asks this of a writer. The process's end closes the real one."""

    def receive(self, body: bytes) -> bool:
        """Handle one message. True if it was a request, whose handler may not have started yet."""
        try:
            message = json.loads(_decoded(body))
        except (ValueError, RecursionError) as error:
            return self._refuse(None, types.ErrorCodes.ParseError, f"Not JSON: {error}")
        if not isinstance(message, dict) or not isinstance(message.get("id"), int | str | None):
            return self._refuse(None, types.ErrorCodes.InvalidRequest, "Not a JSON-RPC message.")
        method, request_id = message.get("method"), message.get("id")
        if isinstance(method, str) and request_id is not None:
            return self._request(request_id, method, message.get("params"))
        try:
            if not isinstance(method, str):
                self.handle_message(self.structure_message({"jsonrpc": "2.0", "result": None, **message}))
            elif method == types.EXIT or (self.is_initialized and not self.is_shut_down):
                self._notification(method, message.get("params"))
        except Exception:
            logger.exception("Could not handle %s", method or "a response")
        return False

    def notify_plainly(self, method: str, params: Json | None = None) -> None:
        self._send({"method": method} | ({} if params is None else {"params": params}))

    def _notification(self, method: str, params: Any) -> None:
        if handler := self.plain_handlers.get(method):
            handler(params)
        elif method == types.CANCEL_REQUEST or self._knows(method):
            self.handle_message(
                self.structure_message({"jsonrpc": "2.0", "method": method, "params": params or {}})
            )

    def _request(self, request_id: int | str, method: str, params: Any) -> bool:
        if not self.is_initialized and method != types.INITIALIZE:
            return self._refuse(request_id, types.ErrorCodes.ServerNotInitialized, "Send `initialize` first.")
        if self.is_initialized and method == types.INITIALIZE:
            return self._refuse(request_id, types.ErrorCodes.InvalidRequest, "`initialize` was sent already.")
        if self.is_shut_down:
            return self._refuse(request_id, types.ErrorCodes.InvalidRequest, "The server has shut down.")
        if method == types.SHUTDOWN:
            # pygls would cancel what a script has asked just before.
            self.is_shut_down = True
            self._send({"id": request_id, "result": None})
            return False
        if not self._knows(method):
            return self._refuse(request_id, types.ErrorCodes.MethodNotFound, f"Unknown method {method}.")
        fields = {"id": request_id, "method": method, "jsonrpc": "2.0", "params": params or {}}
        try:
            if method.startswith(("textDocument/", "gig/")) and not isinstance(
                params["textDocument"]["uri"], str
            ):
                raise TypeError("the URI is not a string")
            is_own = self.get_message_type(method) is None
            request = (
                JsonRPCRequestMessage(request_id, method, "2.0", params)
                if is_own
                else self.structure_message(fields)
            )
        except Exception as error:
            return self._refuse(
                request_id, types.ErrorCodes.InvalidParams, f"Wrong params: {error.__cause__ or error!r}"
            )
        self.is_initialized = True
        self.handle_message(request)
        return True

    def _knows(self, method: str) -> bool:
        return method in self.fm.features or method in self.fm.builtin_features

    def _refuse(self, request_id: int | str | None, code: int, message: str) -> bool:
        self._send({"id": request_id, "error": {"code": code, "message": message}})
        return False

    def _send(self, message: Json) -> None:
        self.write(json.dumps({"jsonrpc": "2.0", **message}, separators=(",", ":")).encode())


def _known_or_plain(value: object, enumeration: type[Enum]) -> object:
    """A client may know a later version of the protocol."""
    try:
        return enumeration(value)
    except ValueError:
        return value


def _advertised(result: types.InitializeResult, converter: Converter) -> Json:
    """pygls advertises commands and file operations even where there are none."""
    capabilities = converter.unstructure(result.capabilities)
    del capabilities["executeCommandProvider"], capabilities["workspace"]["fileOperations"]
    return {"capabilities": capabilities, "serverInfo": converter.unstructure(result.server_info)}


def _is_internal_error(record: logging.LogRecord) -> bool:
    return isinstance(record.exc_info, tuple) and not isinstance(record.exc_info[1], JsonRpcException)


def _decoded(body: bytes) -> str:
    try:
        return body.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        # Neovim sends a buffer's bytes as they are. One byte for one keeps its later columns right.
        return _SURROGATE.sub("?", body.decode("utf-8", "surrogateescape"))
