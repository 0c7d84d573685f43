"""What is said of a rule that did not apply."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Final

from gig_lsp.graph.rule import Rule
from gig_lsp.text.place import Place
from gig_lsp.text.wording import all_of, quoted

MOST_RULES: Final = 5


@dataclass(frozen=True)
class NearRule:
    rules: tuple[Rule, ...]
    """Several, if the same part of each failed for the same reason."""
    part: str
    """What failed, in the grammar's notation."""
    place: Place | None
    """Of that part, in the first rule."""
    reason: str

    @property
    def names(self) -> str:
        names = list(dict.fromkeys(quoted(rule.name) for rule in self.rules))
        return f"{'Rules' if names[1:] else 'Rule'} {all_of(names)}"


def merged(nearest_first: Iterable[NearRule]) -> tuple[NearRule, ...]:
    found: dict[tuple[str, str], NearRule] = {}
    for each in nearest_first:
        known = found.setdefault((each.part, each.reason), each)
        found[each.part, each.reason] = replace(known, rules=tuple(dict.fromkeys(known.rules + each.rules)))
    return tuple(found.values())[:MOST_RULES]
