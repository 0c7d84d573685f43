"""The server object: open documents, and what language-feature handlers may ask of them."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Collection, Generator
from contextlib import suppress
from typing import Any, Final, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.lsp.server import LanguageServer

from gig_lsp import __version__
from gig_lsp.names import Names, names_of
from gig_lsp.parsing.document import SLICE_SECONDS, Document
from gig_lsp.server.buffer import Buffer, OpenDocument
from gig_lsp.server.indexing import Indexer
from gig_lsp.server.loader import Loader
from gig_lsp.server.name_checker import NameChecker
from gig_lsp.server.progress import Progress
from gig_lsp.server.protocol import Json, Protocol
from gig_lsp.server.publishing import Publisher
from gig_lsp.server.ranges import typed_range
from gig_lsp.server.scheduler import Scheduler
from gig_lsp.text.place import Place
from gig_lsp.workspace.assignments import Assignments
from gig_lsp.workspace.files import Files

T = TypeVar("T")
_Handler = Callable[[Any], Awaitable[object]]

LANGUAGES_CHANGED: Final = "gig/languagesChanged"
FIRST_KINDS: Final = range(1, 19)
"""A client that lists no kinds of completion or symbol knows those of the protocol's first version."""
EDITOR_COLORS: Final = "gig/editorColors"

logger = logging.getLogger(__name__)


class ContentModified(JsonRpcException):
    CODE = types.LSPErrorCodes.ContentModified
    MESSAGE = "The document has changed."


class GigServer(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("gig-lsp", __version__, protocol_cls=Protocol)
        self.encoding = "utf-16"
        self.folders: list[str] = []
        self.buffers: dict[str, Buffer] = {}
        self.loader = Loader(self.buffers, self._apply)
        self.publisher = Publisher(self.protocol, self.buffers)
        self.parse_progress = Progress(self.protocol)
        self.indexer = Indexer(self)
        self.name_checker = NameChecker(self)
        self.scheduler = Scheduler(
            self.loader, self.publisher, self.parse_progress, self.name_checker.changed
        )
        self.on_work: Callable[[], None] = lambda: None
        """Called when the scheduler is given work by something other than a message."""
        self._claims_generation = 0
        self._answering = 0
        self.colored_by_editor: set[str] = set()
        """The URIs of the documents that the editor has colours of its own for."""
        self.protocol.plain_handlers = {
            types.TEXT_DOCUMENT_DID_OPEN: self._open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._change,
            types.TEXT_DOCUMENT_DID_CLOSE: self._close,
            EDITOR_COLORS: self._editor_colors,
        }

    def request(self, method: str, options: object = None) -> Callable[[_Handler], _Handler]:
        """Registers a handler of requests. If one about a document fails, that is parsed afresh."""

        def register(handler: _Handler) -> _Handler:
            async def answer(params: Any) -> object:
                self._answering += 1
                try:
                    return await handler(params)
                except JsonRpcException:
                    raise
                except Exception as error:
                    logger.exception("Internal error in %s", method)
                    if isinstance(params, dict):
                        self._failed(params["textDocument"]["uri"])
                    elif hasattr(params, "text_document"):
                        self._failed(params.text_document.uri)
                    raise JsonRpcInternalError(f"Internal error: {error!r}") from error
                finally:
                    self._answering -= 1

            self.feature(method, options)(answer)
            return handler

        return register

    def use_folders(self, paths: list[str | None]) -> None:
        self.folders = list(dict.fromkeys(filter(None, paths)))
        self.loader.root = next(iter(self.folders), None)

    def capability(self, path: str, default: Any = None) -> Any:
        """What the client says of itself, by a dotted path in snake case."""
        value: Any = self.client_capabilities
        for name in path.split("."):
            value = getattr(value, name) if value is not None else None
        return default if value is None else value

    async def latest(self, uri: str, work: Callable[[OpenDocument], Generator[Any, None, T]]) -> T | None:
        """Long work on a document, begun again if that changes. What it had found stays on the pieces."""
        while opened := await self.current(uri):
            with suppress(ContentModified):
                return await self.sliced(opened, work(opened))
        return None

    async def current(self, uri: str) -> OpenDocument | None:
        """An open document, parsed to its latest version. None if it has no language or no grammar."""
        while (buffer := self.buffers.get(uri)) is not None and not self.scheduler.ready(buffer):
            waiter = asyncio.get_running_loop().create_future()
            buffer.waiters.append(waiter)
            await waiter
        if buffer is None or buffer.document is None or buffer.assignment.language is None:
            return None
        language = buffer.assignment.language
        return OpenDocument(
            uri, buffer.path, buffer.version, buffer.edits, buffer.document, language, self.encoding
        )

    async def named(self, uri: str) -> tuple[OpenDocument | None, Names | None]:
        """As `current`, with the document's names if its language has any."""

        def with_names(opened: OpenDocument) -> Generator[None, None, tuple[OpenDocument, Names | None]]:
            return opened, (yield from names_of(opened.document))

        return await self.latest(uri, with_names) or (None, None)

    def is_current(self, opened: OpenDocument) -> bool:
        buffer = self.buffers.get(opened.uri)
        return buffer is not None and buffer.document is opened.document and buffer.edits == opened.edits

    async def sliced(
        self, opened: OpenDocument, work: Generator[Any, None, T], others: Collection[Document] = ()
    ) -> T:
        """Run long work on a document, letting other messages in at its yields.

        Raises ContentModified if the document, or one of the `others`, changes meanwhile.
        """

        def versions() -> list[int]:
            return [each.edits for each in self.buffers.values() if each.document in others] if others else []

        began = versions()
        return await self.in_slices(work, lambda: self.is_current(opened) and versions() == began)

    async def in_slices(
        self, work: Generator[Any, None, T], may_go_on: Callable[[], bool] = lambda: True
    ) -> T:
        try:
            while may_go_on():
                pause = time.monotonic() + SLICE_SECONDS
                with self.scheduler.collector.working():
                    while time.monotonic() < pause:
                        next(work)
                await asyncio.sleep(0)
        except StopIteration as done:
            result: T = done.value
            return result
        finally:
            work.close()
            self.scheduler.rest_if_idle()
        raise ContentModified

    def read(self, path: str) -> str:
        """A grammar file's text, from its buffer if it is open."""
        files = Files()
        files.sync(self.loader.texts())
        return files.read(path)

    def location(self, place: Place) -> types.Location:
        location = self.publisher.location(place)
        return types.Location(location["uri"], typed_range(location["range"]))

    @property
    def busy(self) -> bool:
        return bool(self.scheduler.due) or self.loader.busy or self.name_checker.busy or self._answering > 0

    def report_server_error(self, error: Exception, source: object) -> None:
        """pygls has logged it, and would otherwise show the user a message too."""

    def _open(self, params: Json) -> None:
        item = params["textDocument"]
        buffer = Buffer(item["uri"], item.get("languageId", ""), item.get("version", 0), item["text"])
        if buffer.uri in self.buffers:
            self._drop(buffer.uri)
        self.buffers[buffer.uri] = buffer
        if buffer.is_source:
            self.loader.changed(buffer.identity, buffer.is_config)
        buffer.grammar_due = self.loader.ask()

    def _change(self, params: Json) -> None:
        buffer = self.buffers.get(params["textDocument"]["uri"])
        if buffer is None:
            logger.warning("Ignoring a change to %r, which is not open", params["textDocument"]["uri"])
            return
        buffer.version = params["textDocument"]["version"]
        buffer.unpublished = True
        self.scheduler.add(buffer, first=True)
        if buffer.is_source:
            self.loader.changed(buffer.identity, buffer.is_config)
        for change in params["contentChanges"]:
            buffer.change(change, self.encoding)

    def _close(self, params: Json) -> None:
        self.colored_by_editor.discard(params["textDocument"]["uri"])
        self._drop(params["textDocument"]["uri"])

    def _editor_colors(self, params: Json) -> None:
        uri, colored = params["textDocument"]["uri"], self.colored_by_editor
        if bool(params["colored"]) != (uri in colored):
            colored ^= {uri}
            if uri in self.buffers:
                self._refresh()

    def _drop(self, uri: str) -> None:
        buffer = self.buffers.pop(uri, None)
        if buffer is None:
            return
        self.scheduler.drop(buffer)
        self.publisher.withdraw(buffer)
        buffer.wake()
        buffer.drop_graph()
        self.name_checker.changed(buffer)
        if buffer.is_source:
            self.loader.changed(buffer.identity, buffer.is_config)
        else:
            self.loader.ask()

    def _failed(self, uri: str) -> None:
        if (buffer := self.buffers.get(uri)) is not None and buffer.document is not None:
            # The request may be what is at fault, so this does not count against the document.
            self.scheduler.afresh(buffer)
            self.on_work()

    def _apply(self, assignments: Assignments) -> None:
        self.publisher.publish_elsewhere(assignments.elsewhere)
        restyled = False
        for uri, buffer in self.buffers.items():
            if not buffer.is_source and buffer.identity in assignments.grammar_files:  # its name did not tell
                buffer.is_source = True
                self.loader.changed(buffer.identity, False)
            old = buffer.assignment
            if (new := assignments.by_uri.get(uri)) is not None:
                if buffer.assigned and (new.grammar, new.presentation) != (old.grammar, old.presentation):
                    restyled = True
                    self.scheduler.collector.discarded()
                buffer.assign(new)
            if buffer.unpublished or buffer.waiters:
                self.scheduler.add(buffer)
        self.on_work()
        if restyled:
            self._refresh()
        if restyled or assignments.claims_generation != self._claims_generation:
            self._claims_generation = assignments.claims_generation
            self.protocol.notify_plainly(LANGUAGES_CHANGED)

    def _refresh(self) -> None:
        """Have the client ask again for what it keeps."""
        for feature, method in (
            ("semantic_tokens", types.WORKSPACE_SEMANTIC_TOKENS_REFRESH),
            ("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH),
            ("folding_range", types.WORKSPACE_FOLDING_RANGE_REFRESH),
        ):
            if self.capability(f"workspace.{feature}.refresh_support"):
                self.protocol.send_request(method)
