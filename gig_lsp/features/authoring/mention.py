"""A name where it is written, and the thing that it names."""

from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import Final, NamedTuple, Protocol

from gig_lsp.features.authoring.file import GrammarFile, Lexeme, Statement
from gig_lsp.names import Occurrence
from gig_lsp.names.notation import Usage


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
    TEMPLATE = "template"
    FEATURE = "feature"
    VALUE = "value"
    VARIABLE = "variable"
    ENDINGS = "endings"


RULE: Final = NameKind.RULE
TERMINAL: Final = NameKind.TERMINAL
PARAMETER: Final = NameKind.PARAMETER
ALIAS: Final = NameKind.ALIAS
MODULE: Final = NameKind.MODULE
LABEL: Final = NameKind.LABEL
FUNCTION: Final = NameKind.FUNCTION
INDEX: Final = NameKind.INDEX
POSITION: Final = NameKind.POSITION
TEMPLATE: Final = NameKind.TEMPLATE
FEATURE: Final = NameKind.FEATURE
VALUE: Final = NameKind.VALUE
VARIABLE: Final = NameKind.VARIABLE
ENDINGS: Final = NameKind.ENDINGS


class Referent(NamedTuple):
    kind: NameKind
    name: str
    path: str = ""
    """The file whose name it is."""
    scope: int = -1
    """Where its statement starts, if it means nothing outside that."""


class Mention(NamedTuple):
    file: GrammarFile
    statement: Statement
    lexeme: Lexeme
    referent: Referent
    defines: bool


class FileNames(Protocol):
    """The names of one file, for one request."""

    mentions: list[Mention]

    def same(self, mention: Mention, *, elsewhere: bool) -> list[Mention]:
        """All mentions of the same thing, this file's first. `elsewhere` adds those of other files."""

    def definitions(self, mention: Mention) -> list[Mention]: ...


def mentions_in(file: GrammarFile, kind_of: Callable[[Occurrence], NameKind]) -> Iterator[Mention]:
    """As the file's name rules find them."""
    for each in file.names.occurrences():
        if each.mention.usage is Usage.IGNORED:
            continue
        binding, statement = file.names.binding(each), file.statement_at(each.start)
        scope = -1 if binding is None or binding.scope.around is None else statement[0].start
        lexeme = Lexeme(file.text[each.start : each.end], each.start, "")
        kind = kind_of(each if binding is None else binding.first)
        yield Mention(file, statement, lexeme, Referent(kind, lexeme.text, file.path, scope), each.declares)


def mention_at(names: FileNames, offset: int) -> Mention | None:
    touching = [each for each in names.mentions if each.lexeme.start <= offset <= each.lexeme.end]
    return touching[-1] if touching else None
