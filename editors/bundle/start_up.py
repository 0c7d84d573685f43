"""Measures the time from a server's start to its first diagnostic.

Usage: python -m editors.bundle.start_up [COMMAND...]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Final

import psutil

from benchmarks.client import started
from benchmarks.server import _CAPABILITIES, GigBuffer

RUNS: Final = 15
CASES: Final = {"arithmetic": "1 +", "json": '{"a": '}


def measure(command: list[str], folder: Path, text: str) -> tuple[float, float]:
    """Seconds by the clock, and of processor time."""
    began = time.perf_counter()
    with started(command, folder, _CAPABILITIES) as client:
        if not GigBuffer(client, text).diagnostics():
            raise RuntimeError("The broken text got no diagnostic.")
        elapsed = time.perf_counter() - began
        (server,) = psutil.Process().children()
        return elapsed, sum(server.cpu_times()[:2])


def main() -> None:
    command = sys.argv[1:] or [sys.executable, "-m", "gig_lsp"]
    for grammar, text in CASES.items():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name).resolve()
            (folder / "gig.toml").write_text(f'[[language]]\ngrammar = "{grammar}"\nfiles = ["*.text"]\n')
            runs = [measure(command, folder, text) for _ in range(RUNS)]
        clock, processor = map(statistics.median, zip(*runs, strict=True))
        print(
            f"{grammar}: {clock:.2f} s by the clock, {processor:.2f} s of processor time (median of {RUNS})"
        )


if __name__ == "__main__":
    main()
