"""Grammar and configuration files, from an editor's buffers or from disk, and whether they have changed."""

import errno
import os
import stat
from collections.abc import Mapping

from gig_lsp.grammar.problems import Problem
from gig_lsp.workspace.decoding import normalised, read_file
from gig_lsp.workspace.paths import identity

Stamp = tuple[int, int, int, int] | None


def stamp_of(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mode, status.st_size, status.st_mtime_ns, status.st_ctime_ns


class Files:
    def __init__(self) -> None:
        self.generation = 0
        """Goes up whenever a file that was read may have changed."""
        self.guesses: dict[str, Problem] = {}
        """Warnings about the files whose encoding was guessed."""
        self._buffers: Mapping[str, str] = {}
        self._stamps: dict[str, Stamp] = {}

    def read(self, path: str) -> str:
        stamp = self._stamps[path] = stamp_of(path)
        self.guesses.pop(path, None)
        if self._buffers and (text := self._buffers.get(identity(path))) is not None:
            return text
        if stamp is not None and not stat.S_ISREG(stamp[0]):
            # Reading a pipe or a device might never end.
            raise OSError(errno.EINVAL, "Not a regular file", path)
        decoded = read_file(path)
        if decoded.guess:
            self.guesses[path] = decoded.guess
        return normalised(decoded.text)

    def copy(self) -> "Files":
        """With the same buffers, for another thread."""
        twin = Files()
        twin._buffers = self._buffers
        return twin

    def sync(self, buffers: Mapping[str, str]) -> None:
        """Take an editor's normalised texts, by `identity`, and look for changes on disk."""
        stamps = {path: stamp_of(path) for path in self._stamps}
        if buffers != self._buffers or stamps != self._stamps:
            self.generation += 1
        self._buffers = buffers
        self._stamps = stamps


class Reading:
    """The texts that one result was made from. Saving or opening an unchanged file outdates nothing."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._generation = files.generation
        self.texts: dict[str, str | None] = {}
        """None for a file that could not be read."""

    def read(self, path: str) -> str:
        path = os.path.abspath(path)
        try:
            text = self.texts[path] = self._files.read(path)
        except OSError:
            self.texts[path] = None
            raise
        return text

    def guesses(self) -> list[Problem]:
        return [self._files.guesses[path] for path in self.texts if path in self._files.guesses]

    def against(self, files: Files) -> "Reading":
        """The texts so far, to be compared with what other files have."""
        twin = Reading(files)
        twin.texts, twin._generation = self.texts.copy(), -1
        return twin

    def outdated(self) -> bool:
        if self._generation != self._files.generation:
            if any(self._now(path) != text for path, text in self.texts.items()):
                return True
            self._generation = self._files.generation
        return False

    def _now(self, path: str) -> str | None:
        try:
            return self._files.read(path)
        except OSError:
            return None
