"""A name where it is written, and the thing that it names."""

from typing import Final, NamedTuple, Protocol

from gig_lsp.features.authoring.file import GrammarFile, Lexeme, Statement

RULE: Final = "rule"
TERMINAL: Final = "terminal"
PARAMETER: Final = "template parameter"
ALIAS: Final = "alias"
MODULE: Final = "grammar"
LABEL: Final = "label"
FUNCTION: Final = "function"
INDEX: Final = "coreference index"


class Referent(NamedTuple):
    kind: str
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
