"""A name where it is written, and the thing that it names."""

from enum import StrEnum
from typing import Final, NamedTuple, Protocol

from gig_lsp.features.authoring.file import GrammarFile, Lexeme, Statement


class NameKind(StrEnum):
    """Each value is what a hover calls it."""

    RULE = "rule"
    TERMINAL = "terminal"
    PARAMETER = "template parameter"
    ALIAS = "alias"
    MODULE = "grammar"
    LABEL = "label"
    FUNCTION = "function"
    INDEX = "coreference index"
    POSITION = "anchor position"


RULE: Final = NameKind.RULE
TERMINAL: Final = NameKind.TERMINAL
PARAMETER: Final = NameKind.PARAMETER
ALIAS: Final = NameKind.ALIAS
MODULE: Final = NameKind.MODULE
LABEL: Final = NameKind.LABEL
FUNCTION: Final = NameKind.FUNCTION
INDEX: Final = NameKind.INDEX
POSITION: Final = NameKind.POSITION


class Referent(NamedTuple):
    kind: NameKind
    name: str
    path: str = ""
    """The Lark file whose name it is."""
    scope: int = -1
    """Where its statement starts, if it means nothing outside that."""


class Mention(NamedTuple):
    file: GrammarFile
    statement: Statement
    lexeme: Lexeme
    referent: Referent
    defines: bool


class Names(Protocol):
    """The names of one file, for one request."""

    mentions: list[Mention]

    def same(self, mention: Mention, *, elsewhere: bool) -> list[Mention]:
        """All mentions of the same thing, this file's first. `elsewhere` adds those of other files."""

    def definitions(self, mention: Mention) -> list[Mention]: ...


def mention_at(names: Names, offset: int) -> Mention | None:
    touching = [each for each in names.mentions if each.lexeme.start <= offset <= each.lexeme.end]
    return touching[-1] if touching else None
