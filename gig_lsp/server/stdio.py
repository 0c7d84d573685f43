"""Messages over standard input and output.

pygls reads each header line on another thread, and those hand-overs cost more than a keystroke's parse.
"""

import asyncio
import os
import re
import stat
import sys
import threading
from collections import deque
from collections.abc import Callable
from typing import Final

_CHUNK: Final = 1 << 16
_LENGTH: Final = re.compile(rb"content-length: *(\d{1,12})", re.IGNORECASE)


class Stdio:
    def __init__(self) -> None:
        """Takes the real stdout for the protocol alone. Whatever else prints, even from C, reaches stderr."""
        self.bodies: deque[bytes] = deque()
        """Messages that have come and are not yet handled."""
        self.closed = False
        self._pending = bytearray()
        self._length = -1
        self._output = os.dup(1)
        os.dup2(2, 1)
        if sys.platform == "win32":
            import msvcrt

            msvcrt.setmode(0, os.O_BINARY)
            msvcrt.setmode(self._output, os.O_BINARY)
        else:
            os.set_blocking(0, True)
            os.set_blocking(self._output, True)

    def listen(self, wake: Callable[[], None]) -> None:
        """Call `wake` on the running loop whenever `bodies` has grown or the input has closed."""
        loop = asyncio.get_running_loop()
        mode = os.fstat(0).st_mode
        pollable = sys.platform != "win32" and (stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode))

        def take(data: bytes) -> None:
            self._split(data)
            if self.closed and pollable:
                loop.remove_reader(0)
            if self.bodies or self.closed:
                wake()

        def read_on_thread() -> None:
            while data := _read():
                loop.call_soon_threadsafe(take, data)
            loop.call_soon_threadsafe(take, b"")

        if pollable:
            loop.add_reader(0, lambda: take(_read()))
        else:
            threading.Thread(target=read_on_thread, daemon=True).start()

    def send(self, body: bytes) -> None:
        rest = memoryview(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        try:
            while rest:
                rest = rest[os.write(self._output, rest) :]
        except OSError:
            self.closed = True

    def _split(self, data: bytes) -> None:
        if not data:
            self.closed = True
        pending = self._pending
        pending += data
        while True:
            if self._length < 0:
                end = pending.find(b"\r\n\r\n")
                if end < 0:
                    return
                found = _LENGTH.search(pending, 0, end)
                self._length = int(found[1]) if found else -1
                del pending[: end + 4]
            elif len(pending) < self._length:
                return
            else:
                self.bodies.append(bytes(pending[: self._length]))
                del pending[: self._length]
                self._length = -1


def _read() -> bytes:
    try:
        return os.read(0, _CHUNK)
    except OSError:
        return b""
