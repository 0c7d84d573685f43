"""Work-done progress for parses and indexing that take long enough to notice."""

import time
import uuid
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Final

from lsprotocol import types

from gig_lsp.server.protocol import Json, Protocol
from gig_lsp.workspace.uris import file_name

QUIET_SLICES: Final = 25
"""A parse that is over within this many slices shows nothing."""
REPORT_SECONDS: Final = 0.1


@dataclass
class _Parse:
    slices: int = 0
    token: str = ""
    created: Future[Any] | None = None
    begun: bool = False
    reported: float = 0


class Progress:
    def __init__(self, protocol: Protocol) -> None:
        self.supported = False
        self._protocol = protocol
        self._parses: dict[str, _Parse] = {}

    def report(self, uri: str, fraction: float, title: str = "Parsing") -> None:
        """Call after each slice that leaves work to do."""
        parse = self._parses.setdefault(uri, _Parse())
        parse.slices += 1
        if not self.supported or parse.slices < QUIET_SLICES:
            return
        if parse.created is None:
            parse.token = str(uuid.uuid4())
            params = types.WorkDoneProgressCreateParams(parse.token)
            parse.created = self._protocol.send_request(types.WINDOW_WORK_DONE_PROGRESS_CREATE, params)
        elif _granted(parse.created) and time.monotonic() - parse.reported >= REPORT_SECONDS:
            value = {"kind": "report"} if parse.begun else {"kind": "begin", "title": title}
            self._send(parse, {**value, "message": file_name(uri), "percentage": int(100 * fraction)})
            parse.begun, parse.reported = True, time.monotonic()

    def end(self, uri: str) -> None:
        parse = self._parses.pop(uri, None)
        if parse is not None and parse.begun:
            self._send(parse, {"kind": "end"})

    def _send(self, parse: _Parse, value: Json) -> None:
        self._protocol.notify_plainly(types.PROGRESS, {"token": parse.token, "value": value})


def _granted(created: Future[Any]) -> bool:
    return created.done() and not created.cancelled() and created.exception() is None
