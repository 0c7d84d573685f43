"""JSON-RPC on pygls, with less in the way.

Text synchronisation, diagnostics and custom methods travel as plain JSON: converting them costs more than
the work that they ask for. This also keeps documents out of pygls' own store, which miscounts positions.
"""

import contextvars
import json
import logging
import re
from collections.abc import Callable
from typing import Any, Final

from cattrs import Converter
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

Json = dict[str, Any]

_SURROGATE: Final = re.compile("[\ud800-\udfff]")

logger = logging.getLogger(__name__)


class Protocol(LanguageServerProtocol):
    def __init__(self, server: LanguageServer, converter: Converter) -> None:
        super().__init__(server, converter)
        self.plain_handlers: dict[str, Callable[[Json], None]] = {}
        """Notifications that bypass pygls."""
        self.output: Callable[[bytes], None] = lambda body: None
        self.on_failure: Callable[[str], None] = lambda uri: None
        """Told which document a request was about, when its handler fails."""
        self._subjects: dict[int | str, str] = {}
        self._encode = json.JSONEncoder(
            ensure_ascii=False, check_circular=False, separators=(",", ":"), default=self._serialize_message
        ).encode

    def shut_down(self) -> bool:
        return bool(self._shutdown)

    def busy(self) -> bool:
        """Some request about a document is not yet answered."""
        return bool(self._subjects)

    def receive(self, body: bytes) -> bool:
        """Handle one message. True if it was a request, whose handler may not have started yet."""
        try:
            message = json.loads(_decoded(body))
        except (ValueError, RecursionError) as error:
            return self._refuse(None, types.ErrorCodes.ParseError, f"Not JSON: {error}")
        if not isinstance(message, dict) or not isinstance(message.get("id"), int | str | None):
            return self._refuse(None, types.ErrorCodes.InvalidRequest, "Not a JSON-RPC message.")
        method, request_id = message.get("method"), message.get("id")
        if not isinstance(method, str):
            if request_id in self._request_futures:
                self._handle_response(request_id, message.get("result"), self._error_in(message))
        elif request_id is not None:
            return self._request(request_id, method, message.get("params"))
        elif method == types.EXIT or (self._workspace is not None and not self._shutdown):
            try:
                self._notification(method, message.get("params"))
            except Exception:
                logger.exception("Could not handle %s", method)
        return False

    def notify_plainly(self, method: str, params: Json | None = None) -> None:
        self._send_data({"jsonrpc": "2.0", "method": method} | ({} if params is None else {"params": params}))

    def _notification(self, method: str, params: Any) -> None:
        if handler := self.plain_handlers.get(method):
            handler(params)
        elif method == types.CANCEL_REQUEST:
            # Crossing with its answer is routine, and not worth pygls' warning.
            if params["id"] in self._request_futures:
                self._handle_cancel_notification(params["id"])
        elif method in self.fm.features or method in self.fm.builtin_features:
            self._handle_notification(method, self._structured(method, params))

    def _request(self, request_id: int | str, method: str, params: Any) -> bool:
        if self._workspace is None and method != types.INITIALIZE:
            return self._refuse(request_id, types.ErrorCodes.ServerNotInitialized, "Send `initialize` first.")
        if self._shutdown:
            return self._refuse(request_id, types.ErrorCodes.InvalidRequest, "The server has shut down.")
        if method == types.SHUTDOWN:
            self._shutdown = True
            self._send_data({"jsonrpc": "2.0", "id": request_id, "result": None})
            return False
        if method not in self.fm.features and method not in self.fm.builtin_features:
            return self._refuse(request_id, types.ErrorCodes.MethodNotFound, f"Unknown method {method}.")
        try:
            structured = self._structured(method, params)
            if method.startswith(("textDocument/", "gig/")):
                self._subjects[request_id] = _string(params["textDocument"]["uri"])
        except Exception as error:
            return self._refuse(request_id, types.ErrorCodes.InvalidParams, f"Wrong params: {error!r}")
        contextvars.copy_context().run(self._handle_request, request_id, method, structured)
        return True

    def _structured(self, method: str, params: Any) -> Any:
        kind: Any = types.METHOD_TO_TYPES.get(method, (None, None, None))[2]
        return params if kind is None else self._converter.structure(params or {}, kind)

    def _error_in(self, response: Json) -> types.ResponseError | None:
        error = response.get("error")
        return None if error is None else types.ResponseError(types.ErrorCodes.InternalError, str(error))

    def _refuse(self, request_id: int | str | None, code: int, message: str) -> bool:
        self._send_data({"jsonrpc": "2.0", "id": request_id, "error": {"code": code, "message": message}})
        return False

    def _send_handler_result(self, future: Any, *, msg_id: int | str) -> None:
        self._request_futures.pop(msg_id, None)
        uri = self._subjects.pop(msg_id, None)
        if future.cancelled():
            self._refuse(msg_id, types.LSPErrorCodes.RequestCancelled, "Cancelled.")
            return
        try:
            self._send_data({"jsonrpc": "2.0", "id": msg_id, "result": future.result()})
        except JsonRpcException as error:
            self._refuse(msg_id, error.code, error.message)
        except Exception as error:
            logger.exception("Internal error in a request about %s", uri)
            self._refuse(msg_id, types.ErrorCodes.InternalError, f"Internal error: {error!r}")
            if uri is not None:
                self.on_failure(uri)

    def _send_data(self, data: Any) -> None:
        text = self._encode(data)
        try:
            body = text.encode()
        except UnicodeEncodeError:
            # Some clients, Neovim among them, drop a message that has a lone surrogate even as an escape.
            body = _SURROGATE.sub("\ufffd", text).encode()
        self.output(body)


def _string(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{value!r} is not a string")
    return value


def _decoded(body: bytes) -> str:
    try:
        return body.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        # Neovim sends a buffer's bytes as they are. One byte for one keeps its later columns right.
        return _SURROGATE.sub("?", body.decode("utf-8", "surrogateescape"))
