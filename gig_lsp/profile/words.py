"""What an editor should take as one word."""

import string
from collections import Counter
from itertools import groupby
from typing import Final

from gig_lsp.profile.lexemes import Role, name_sample
from gig_lsp.profile.marks import QUOTES, own_closers, wanted_closers
from gig_lsp.profile.shape import Shape

_LETTERS: Final = r"\u00c0-\u1fff\u3040-\ud7ff"
"""Beyond ASCII, less the blocks of punctuation and symbols. Editors' regular expressions lack `\\p{L}`."""
_LATIN_LETTERS: Final = r"\u00c0-\u00ff"
_MARKS: Final = [c for c in string.punctuation if not (c in QUOTES or wanted_closers(c) or own_closers(c))]


def word_pattern(shape: Shape) -> str | None:
    """From the grammar's names, in syntax that Python and JavaScript share."""
    if Role.WORD in shape.roles:
        return f"[A-Za-z{_LETTERS}][A-Za-z0-9{_LETTERS}'-]*"
    uses = Counter(
        each for _, rhs, *_ in shape.productions for symbol in rhs for each in shape.single(symbol)
    )
    patterns = [
        shape.terminals[each].pattern for each, _ in uses.most_common() if shape.roles[each] is Role.NAME
    ]
    first: list[str] = []
    rest: list[str] = []
    for pattern in filter(None, patterns):
        if sample := name_sample(pattern):
            # A lesser kind of name, such as a path, adds its letters and none of its marks.
            candidates = [*string.ascii_letters, *string.digits, "é", "ж", *(["_"] if first else _MARKS)]
            matches = pattern.fullmatch
            rest += [c for c in candidates if matches(sample + c) or matches(sample + c + sample[-1])]
            first += [c for c in candidates if matches(c + sample[1:]) or matches(c + sample)]
    return None if not first else f"{_class(first)}{_class(rest)}*" if rest else _class(first)


def _class(characters: list[str]) -> str:
    parts: list[str] = []
    for alphabet in (string.ascii_uppercase, string.ascii_lowercase, string.digits):
        for present, group in groupby(alphabet, characters.__contains__):
            run = "".join(group)
            parts += [f"{run[0]}-{run[-1]}" if len(run) > 2 else run] * present
    parts += [
        "\\" + c if c in "\\^" else c for c in sorted(_MARKS, key="_".__ne__) if c in characters and c != "-"
    ]
    parts.append(_LETTERS if "ж" in characters else _LATIN_LETTERS if "é" in characters else "")
    return f"[{''.join(parts)}{'-' * ('-' in characters)}]"
