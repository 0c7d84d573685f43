"""Paths compared as the file system compares them, on one drive or on two."""

import os
import unicodedata
from collections.abc import Callable
from contextlib import suppress


def identity(path: str) -> str:
    """The same for every spelling of one file's path, whether or not the file is there yet."""
    try:
        real = os.path.realpath(path)
    except ValueError:
        return path
    return spelling_under(real)(real)


def spelling_under(path: str) -> Callable[[str], str]:
    """What makes an `identity` of the paths at and below a real path that have no links."""
    while (name := os.path.basename(path)) and not (name.swapcase() != name and os.path.lexists(path)):
        path = os.path.dirname(path)
    with suppress(OSError):
        swapped = os.path.join(os.path.dirname(path), name.swapcase())
        if name and os.path.samestat(os.lstat(path), os.lstat(swapped)):
            return _without_case
    return os.path.normcase


def _without_case(path: str) -> str:
    # macOS also takes an accent apart from its letter as the same.
    return unicodedata.normalize("NFC", os.path.normcase(path).lower())


def relative(path: str, folder: str) -> str:
    """A path on another drive stays as it is."""
    try:
        return os.path.relpath(path, folder)
    except ValueError:
        return path
