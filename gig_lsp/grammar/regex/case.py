"""Letter case, as `re.I` ignores it: a character for a character, with `İ` and `ı` equal to `i`."""

import importlib
from typing import Final

_ALIKE: Final[dict[int, tuple[int, ...]]] = importlib.import_module("re._casefix")._EXTRA_CASES
_FIRST_ALIKE: Final = {code: min(others) for code, others in _ALIKE.items() if min(others) < code}


def fold_case(text: str) -> str:
    """Equal for the texts that match each other, and as long as they are."""
    return text.lower() if text.isascii() else text.replace("İ", "i").lower().translate(_FIRST_ALIKE)
