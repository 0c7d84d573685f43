"""Measures the time from a server's start to its first diagnostic.

Usage: python -m editors.bundle.start_up [COMMAND...]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Final

import lark
import psutil
from lsprotocol.converters import get_converter
from pytest_lsp import client_capabilities

from benchmarks.client import started
from benchmarks.server import GigBuffer

RUNS: Final = 15
CAPABILITIES: Final = get_converter().unstructure(client_capabilities("visual-studio-code"))
PYTHON: Final = Path(lark.__file__).parent / "grammars" / "python.lark"
CASES: Final = {
    "arithmetic": ('grammar = "arithmetic"', "1 +"),
    "json": ('grammar = "json"', '{"a": '),
    "python": (f"grammar = '{PYTHON}'\nstart = 'file_input'\nindent = {{}}", "x = 1 +\n"),
}
"""Each language's settings, and a text with an error."""


def measure(command: list[str], folder: Path, text: str) -> tuple[float, float]:
    """Seconds by the clock, and of processor time."""
    began = time.perf_counter()
    with started(command, folder, CAPABILITIES) as client:
        codes = {each["code"] for each in GigBuffer(client, text).diagnostics()}
        if not codes or codes & {"grammar", "config"}:
            raise RuntimeError("The text's error was not found.")
        elapsed = time.perf_counter() - began
        (server,) = psutil.Process().children()
        return elapsed, sum(server.cpu_times()[:2])


def main() -> None:
    command = sys.argv[1:] or [sys.executable, "-m", "gig_lsp"]
    for language, (settings, text) in CASES.items():
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name).resolve()
            (folder / "gig.toml").write_text(f'[[language]]\n{settings}\nfiles = ["*.text"]\n')
            runs = [measure(command, folder, text) for _ in range(RUNS)]
        clock, processor = map(statistics.median, zip(*runs, strict=True))
        print(
            f"{language}: {clock:.2f} s by the clock, {processor:.2f} s of processor time (median of {RUNS})"
        )


if __name__ == "__main__":
    main()
