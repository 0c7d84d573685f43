"""Writes a set of files whole or not at all."""

import errno
import os
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path


def differing(files: Mapping[Path, bytes]) -> list[Path]:
    """Those that are there already, with something else in them."""
    return [
        path
        for path, data in files.items()
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == data)
    ]


def write_all(folder: Path, files: Mapping[Path, bytes]) -> None:
    """All are under `folder`, whose other files stay. If this raises, even by Ctrl-C, all is as it was."""
    with ExitStack() as undo:
        _make_folder(folder, undo)
        with tempfile.TemporaryDirectory(prefix=".gig-lsp-", dir=folder) as name, ExitStack() as restore:
            staged = {path: Path(name, str(number)) for number, path in enumerate(files)}
            for path, data in files.items():
                if path.is_dir():
                    raise OSError(errno.EISDIR, "It is a folder", str(path))
                staged[path].write_bytes(data)
            for path, new in staged.items():
                _make_folder(path.parent, restore)
                if os.path.lexists(path):
                    restore.callback(path.replace(new.with_suffix(".old")).replace, path)
                restore.callback(new.replace(path).unlink)
            restore.pop_all()
        undo.pop_all()


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for each in (*reversed(folder.parents), folder):
        if not each.is_dir():
            if os.path.lexists(each):
                raise OSError(errno.ENOTDIR, "It is not a folder", str(each))
            each.mkdir()
            undo.callback(each.rmdir)
