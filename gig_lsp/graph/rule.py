"""How a rule is shown to people, whichever kind of grammar it comes from."""

from dataclasses import dataclass

from gig_lsp.text.place import Place


@dataclass(frozen=True)
class Rule:
    name: str
    text: str
    doc: str = ""
    place: Place | None = None
