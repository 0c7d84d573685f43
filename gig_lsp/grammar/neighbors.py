"""The grammar files near another, which may import it."""

import os
from itertools import islice
from typing import Final

MOST_ENTRIES: Final = 2000
"""How much of a folder is looked at."""


def near(path: str, suffix: str) -> list[str]:
    """Those beside the file, and those one folder above it."""
    folder = os.path.dirname(path)
    return [
        found for each in dict.fromkeys([folder, os.path.dirname(folder)]) for found in files_in(each, suffix)
    ]


def files_in(folder: str, suffix: str = "") -> list[str]:
    try:
        with os.scandir(folder) as entries:
            return sorted(each.path for each in islice(entries, MOST_ENTRIES) if each.name.endswith(suffix))
    except OSError:
        return []
