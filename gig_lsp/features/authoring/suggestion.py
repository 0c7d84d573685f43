"""Something that could be typed at the cursor."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Final

from gig_lsp.features.authoring import mention
from gig_lsp.features.authoring.glossary import Term
from gig_lsp.text.visible import shortened

MOST_DETAIL: Final = 80

_ITEM_KINDS: Final = {
    mention.RULE: "Function",
    mention.TERMINAL: "Constant",
    mention.PARAMETER: "TypeParameter",
    mention.ALIAS: "Property",
    mention.LABEL: "Class",
    mention.FUNCTION: "Field",
    mention.INDEX: "Variable",
    mention.TEMPLATE: "Function",
    mention.FEATURE: "Enum",
    mention.VALUE: "EnumMember",
    mention.VARIABLE: "Variable",
    mention.ENDINGS: "Struct",
}


@dataclass(frozen=True)
class Suggestion:
    text: str
    kind: str
    """The name of one of LSP's completion item kinds."""
    detail: str = ""
    doc: str = ""
    start: int = 0
    end: int = 0
    """It replaces the text from `start` to here."""


def keywords(entries: Mapping[str, Term]) -> list[Suggestion]:
    return [Suggestion(word, "Keyword", entry.usage, entry.meaning) for word, entry in entries.items()]


def bare(mentions: Iterable[mention.Mention], detail: str = "") -> Iterator[Suggestion]:
    for referent in dict.fromkeys(each.referent for each in mentions):
        yield Suggestion(referent.name, _ITEM_KINDS[referent.kind], detail or referent.kind)


def defined(name: str, definition: mention.Mention) -> Suggestion:
    file, statement = definition.file, definition.statement
    detail = shortened(" ".join(file.source(statement).split()), MOST_DETAIL)
    return Suggestion(name, _ITEM_KINDS[definition.referent.kind], detail, file.comment_above(statement))
