"""Where the `regex` package differs from `re`.

`²` is in a word only to `re`, and only there is `ı` a case of `i`. In `regex`, a group forgets the flag `a`.
"""

import re
from typing import Final

_MEMBERS: Final = {"w": r"\p{L}\p{N}_", "s": r"\s\x1c-\x1f"}
_WORD: Final = f"[{_MEMBERS['w']}]"
_BOUNDARIES: Final = {
    r"\b": f"(?:(?<={_WORD})(?!{_WORD})|(?<!{_WORD})(?={_WORD}))",
    r"\B": f"(?:(?<={_WORD})(?={_WORD})|(?<!{_WORD})(?!{_WORD}))",
}
_CASES_OF_I: Final = "iIİı"
_PART: Final = re.compile(
    rf"\[(?P<negated>\^?)(?P<members>[^\]]*)\]|\\[wWsSbB]|[{_CASES_OF_I}]"
    r"|\(\?(?P<on>[isma]*)(?:-(?P<off>[ism]+))?:|[()]"
)


def with_classes_of_re(source: str) -> str:
    """For the `regex` package. `source` is as `RegexTree` writes it, with every mark in a literal escaped."""
    scopes: list[set[str]] = [set()]

    def translated(part: re.Match[str]) -> str:
        flags = scopes[-1]
        if part[0] == ")":
            scopes.pop()
        elif part[0][0] == "(":
            scopes.append(flags.union(part["on"] or "").difference(part["off"] or ""))
            if "a" in flags and part["on"] is not None:
                return "(?a" + part[0][2:].replace("a", "")
        elif "a" not in flags:
            return _class_of(part, "i" in flags)
        return part[0]

    is_ascii = re.match(r"\(\?[ism]*a", source) is not None
    return "(?a)" * is_ascii + _PART.sub(translated, source)


def _class_of(part: re.Match[str], ignores_case: bool) -> str:
    if part[0] in _BOUNDARIES:
        return _BOUNDARIES[part[0]]
    members = part[0] if part["members"] is None else part["members"]
    # A set cannot hold the complement of another.
    complements = [f"[^{_MEMBERS[letter.lower()]}]" for letter in re.findall(r"\\([WS])", members)]
    plain = re.sub(r"\\([wsWS])", lambda found: _MEMBERS.get(found[1], ""), members)
    if ignores_case and re.search(f"[{members}]", _CASES_OF_I):
        plain += _CASES_OF_I
    if not complements:
        return f"[{part['negated'] or ''}{plain}]"
    either = "|".join([*complements, f"[{plain}]"] if plain else complements)
    return f"(?:(?!{either})(?s:.))" if part["negated"] else f"(?:(?={either})(?s:.))"
