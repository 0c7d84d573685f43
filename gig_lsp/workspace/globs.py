"""The `files` patterns of a language."""

import unicodedata
from collections.abc import Callable
from functools import lru_cache

from wcmatch import glob

_FLAGS = glob.GLOBSTAR | glob.BRACE | glob.DOTGLOB | glob.MATCHBASE


def matches(pattern: str, relative_path: str) -> bool:
    # macOS hands out names with decomposed accents.
    return _matcher(pattern)(unicodedata.normalize("NFC", relative_path))


def fault(pattern: str) -> str | None:
    """Why a pattern can match nothing, if that is so."""
    if not pattern.strip():
        return "it is empty"
    if ".." in pattern.replace("\\", "/").split("/"):
        return "a configuration governs only its own folder and those below"
    try:
        _matcher(pattern)
    except Exception as error:  # wcmatch does not export the types that it raises
        return str(error)
    return None


@lru_cache(maxsize=1024)
def _matcher(pattern: str) -> Callable[[str], bool]:
    pattern = unicodedata.normalize("NFC", pattern).replace("\\", "/")
    flags = _FLAGS & ~glob.MATCHBASE if "/" in pattern else _FLAGS
    pattern = pattern.removeprefix("./").lstrip("/")
    if pattern.endswith("/"):
        pattern += "**"
    return glob.compile(pattern, flags=flags).match
