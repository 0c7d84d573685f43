"""Runs the server on standard input and output until the client goes."""

import asyncio
import gc
import logging
import os
import sys
from contextlib import suppress
from typing import Final, NoReturn

from lsprotocol import types

from gig_lsp.server import handlers, lazy_capabilities, requests
from gig_lsp.server.core import GigServer
from gig_lsp.server.processes import is_running
from gig_lsp.server.stdio import Stdio
from gig_lsp.workspace.project import Project

TICK_SECONDS: Final = 0.5
"""How often to look for changes on disk, and for the client's process."""
PAUSE_TICKS: Final = 3
"""After this many with no message, the user is taken to have paused."""
PARTING_SECONDS: Final = 2
"""Time to finish what was asked, for a script that sends all of its messages at once."""


def serve(project: Project) -> NoReturn:
    stdio = Stdio()
    logging.basicConfig(level=logging.WARNING, format="gig-lsp: %(levelname)s: %(message)s")
    server = GigServer()
    server.loader.use(project)
    lazy_capabilities.install(server.protocol._converter)
    requests.register(server)
    handlers.register(server)
    gc.freeze()
    gc.enable()
    # The loader's thread would otherwise keep each message waiting for several times 5 ms.
    sys.setswitchinterval(0.001)
    asyncio.run(_Session(server, stdio).run())


class _Session:
    def __init__(self, server: GigServer, stdio: Stdio) -> None:
        self._server = server
        self._stdio = stdio
        self._turn_due = False
        self._quiet_ticks = 0
        self._client: int | None = None
        self._leaving = asyncio.Event()
        self._status = 0
        server.protocol.output = stdio.send
        server.protocol.plain_handlers[types.EXIT] = self._on_exit
        server.on_work = self._call_turn

    async def run(self) -> NoReturn:
        self._stdio.listen(self._on_input)
        ticking = asyncio.create_task(self._tick())
        await self._leaving.wait()
        ticking.cancel()
        with suppress(TimeoutError):
            async with asyncio.timeout(PARTING_SECONDS):
                while self._server.busy:
                    await asyncio.sleep(0.005)
        await asyncio.sleep(0)  # an answer is sent just after its handler ends
        sys.stderr.flush()
        # `sys.exit` would wait for a grammar that is still loading, and free every graph.
        os._exit(self._status)

    async def _tick(self) -> None:
        while not self._stdio.closed and (self._client is None or is_running(self._client)):
            self._quiet_ticks = 0 if self._server.busy else self._quiet_ticks + 1
            if self._quiet_ticks == PAUSE_TICKS:
                self._server.scheduler.collector.rest()
            self._server.loader.poll()
            await asyncio.sleep(TICK_SECONDS)
        self._leaving.set()

    def _on_input(self) -> None:
        self._quiet_ticks = 0
        if not self._turn_due:
            self._turn()

    def _on_exit(self, params: object) -> None:
        self._status = 0 if self._server.protocol.is_shut_down else 1
        self._leaving.set()

    def _call_turn(self) -> None:
        if not self._turn_due:
            self._turn_due = True
            asyncio.get_running_loop().call_soon(self._turn)

    def _turn(self) -> None:
        """Take the messages that have come, then parse for a slice. Edits that came together are one."""
        self._turn_due = False
        server, bodies = self._server, self._stdio.bodies
        # A request's handler must start before the next edit moves the text from under its position.
        while bodies and not server.protocol.receive(bodies.popleft()):
            pass
        if server.process_id is not None:
            # A client outside the server's container names a process that cannot be seen from here.
            self._client = server.process_id if is_running(server.process_id) else None
            server.process_id = None
        if server.scheduler.due:
            server.scheduler.step()
        if bodies or server.scheduler.due:
            self._call_turn()
        elif self._stdio.closed:
            self._leaving.set()
