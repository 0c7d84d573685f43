"""`re` and the `regex` package differ in `\\w`, `\\s` and `\\b`: `²` is in a word only to `re`."""

import re
from typing import Final

_MEMBERS: Final = {"w": r"\p{L}\p{N}_", "s": r"\s\x1c-\x1f"}
_WORD: Final = f"[{_MEMBERS['w']}]"
_BOUNDARIES: Final = {
    r"\b": f"(?:(?<={_WORD})(?!{_WORD})|(?<!{_WORD})(?={_WORD}))",
    r"\B": f"(?:(?<={_WORD})(?={_WORD})|(?<!{_WORD})(?!{_WORD}))",
}
_PART: Final = re.compile(r"\[(\^?)([^\]]*)\]|\\[wWsSbB]")
_ASCII_ONLY: Final = re.compile(r"\(\?[ism]*a")


def with_classes_of_re(source: str) -> str:
    """For the `regex` package. `source` is as `RegexTree` writes it, with every mark in a literal escaped."""
    return source if _ASCII_ONLY.search(source) else _PART.sub(_translated, source)


def _translated(part: re.Match[str]) -> str:
    if part[0] in _BOUNDARIES:
        return _BOUNDARIES[part[0]]
    members = part[0] if part[2] is None else part[2]
    # A set cannot hold the complement of another.
    complements = [f"[^{_MEMBERS[letter.lower()]}]" for letter in re.findall(r"\\([WS])", members)]
    plain = re.sub(r"\\([wsWS])", lambda found: _MEMBERS.get(found[1], ""), members)
    if not complements:
        return f"[{part[1] or ''}{plain}]"
    either = "|".join([*complements, f"[{plain}]"] if plain else complements)
    return f"(?:(?!{either})(?s:.))" if part[1] else f"(?:(?={either})(?s:.))"
