"""The files of a folder that are worth looking at."""

import os
from collections.abc import Callable, Iterator
from typing import Final

_NOT_OURS: Final = ("node_modules", "__pycache__")


def files_under(folder: str, on_error: Callable[[OSError], None] | None = None) -> Iterator[str]:
    """In order of name, without hidden folders, installed packages, or links to folders."""
    pending = [folder]
    while pending:
        try:
            with os.scandir(pending.pop()) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            if on_error is not None:
                on_error(error)
            continue
        yield from (entry.path for entry in entries if os.path.isfile(entry.path))
        pending += [entry.path for entry in reversed(entries) if _is_own_folder(entry)]


def _is_own_folder(entry: os.DirEntry[str]) -> bool:
    if not entry.is_dir(follow_symlinks=False) or entry.name.startswith(".") or entry.name in _NOT_OURS:
        return False
    return not os.path.exists(os.path.join(entry.path, "pyvenv.cfg"))
