"""VS Code's JSON server, from npm. Its diagnostics are pulled, because it delays those that it pushes."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Final

from benchmarks.client import Buffer, Client, started
from benchmarks.table import progress
from benchmarks.typist import Edit

_PACKAGE: Final = "vscode-langservers-extracted"
_VERSION: Final = "4.10.0"
_FOLDER: Final = Path(__file__).resolve().parents[1] / ".cache" / f"{_PACKAGE}-{_VERSION}"
_SCRIPT: Final = _FOLDER / "node_modules" / _PACKAGE / "bin" / "vscode-json-language-server"


@cache
def obstacle() -> str:
    """Install the server if need be. Returns why it cannot be run, or nothing."""
    if not shutil.which("node"):
        return "`node` is not on PATH"
    stamp = _FOLDER / "installed"
    if not stamp.exists():
        if not (npm := shutil.which("npm")):
            return "`npm` is not on PATH"
        progress(f"installing {_PACKAGE} into {_FOLDER}")
        _FOLDER.mkdir(parents=True, exist_ok=True)
        options = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-package-lock"]
        command = [npm, "install", "--prefix", str(_FOLDER), *options, f"{_PACKAGE}@{_VERSION}"]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            return f"`npm install {_PACKAGE}` failed"
        stamp.touch()
    return ""


def description() -> str:
    node = shutil.which("node") and subprocess.check_output(["node", "--version"], text=True).strip()
    return f"{_PACKAGE} {_VERSION} on Node.js {node}" if node else "no Node.js"


class VsCodeBuffer(Buffer):
    def __init__(self, client: Client, name: str, text: str) -> None:
        super().__init__(client, f"{name}.json", "json", text)
        self._broken()

    def press(self, edit: Edit) -> tuple[float, bool]:
        began = time.perf_counter()
        self.change([edit])
        broken = self._broken()
        return time.perf_counter() - began, broken

    def skip(self, edits: Sequence[Edit]) -> None:
        self.change(edits)
        # It parses only when asked. Its refusal of an unknown request shows that it has taken the edits.
        self.client.response(self.client.ask("benchmarks/nothing", {}))

    def _broken(self) -> bool:
        return bool(self.client.request("textDocument/diagnostic", self.identifier)["items"])


@contextmanager
def vscode_server() -> Iterator[Client]:
    capabilities = {"textDocument": {"diagnostic": {"dynamicRegistration": False}}}
    with (
        tempfile.TemporaryDirectory() as folder,
        started(["node", str(_SCRIPT), "--stdio"], Path(folder), capabilities) as client,
    ):
        yield client
