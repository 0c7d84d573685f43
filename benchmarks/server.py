"""gig-lsp as an editor runs it: a process of its own, on standard input and output."""

import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Final

from benchmarks.client import Buffer, Client, Json, started
from benchmarks.languages import Language
from benchmarks.typist import Edit

_CAPABILITIES: Final = {
    "window": {"workDoneProgress": True},
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
        "hover": {"contentFormat": ["markdown"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "completion": {"completionItem": {"snippetSupport": True}},
    },
}


class GigBuffer(Buffer):
    def __init__(self, client: Client, text: str, name: str = "main") -> None:
        self._opened = time.perf_counter()
        super().__init__(client, f"{name}.text", "plaintext", text)

    @property
    def answered(self) -> bool:
        """Whether the latest version's diagnostics have come."""
        return bool(self.client.published.get(self.uri, {}).get("version") == self.version)

    def diagnostics(self) -> list[Json]:
        if not self.answered:
            self.client.wait(lambda _: self.answered)
        found: list[Json] = self.client.published[self.uri]["diagnostics"]
        return found

    def first_parse(self) -> float:
        """Wait for it, and return the seconds since `didOpen`. The text must be valid."""
        if found := self.diagnostics():
            raise RuntimeError(f"A valid document has a diagnostic: {found[0]}")
        return time.perf_counter() - self._opened

    def press(self, edit: Edit) -> tuple[float, bool]:
        began = time.perf_counter()
        self.change([edit])
        broken = bool(self.diagnostics())
        return time.perf_counter() - began, broken

    def skip(self, edits: Sequence[Edit]) -> None:
        self.change(edits)
        self.diagnostics()


@contextmanager
def gig_server(language: Language, settings: str = "") -> Iterator[Client]:
    """With the grammar loaded, and nothing of it used yet. `settings` go at the end of its gig.toml."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        (folder / "gig.toml").write_text(language.configuration() + settings, encoding="utf-8")
        with started([sys.executable, "-m", "gig_lsp", "serve"], folder, _CAPABILITIES) as client:
            for found in GigBuffer(client, "", "empty").diagnostics():
                if found["code"] in ("grammar", "config"):
                    raise RuntimeError(f"The server cannot load {language.name}: {found['message']}")
            yield client
