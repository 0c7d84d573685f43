"""The options of `Lark(...)` that change what a grammar's text means, under Lark's own names."""

from dataclasses import dataclass
from typing import Final

REGEX_FLAGS: Final = "imsxa"


@dataclass(frozen=True)
class LarkOptions:
    g_regex_flags: str = ""
    """As letters."""
    import_paths: tuple[str, ...] = ()
    regex: bool = False
    """Patterns mean what they do to the `regex` package, where `\\w` takes combining marks too."""
