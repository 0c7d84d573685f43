"""What the names of a `.lark` file stand for, followed through `%import`."""

import re
from collections.abc import Iterator

from gig_lsp.features.authoring import lark_modules
from gig_lsp.features.authoring.file import GrammarFile, Lexeme, Statement
from gig_lsp.features.authoring.mention import (
    ALIAS,
    MODULE,
    PARAMETER,
    RULE,
    TERMINAL,
    Mention,
    NameKind,
    Referent,
    mentions_in,
)
from gig_lsp.names import Occurrence
from gig_lsp.names.rules import space_of

_NAME = re.compile(r"_?[A-Za-z]\w*")


def is_name(lexeme: Lexeme) -> bool:
    return _NAME.fullmatch(lexeme.text) is not None


def kind_of(name: str) -> NameKind:
    return TERMINAL if name.lstrip("_")[:1].isupper() else RULE


def is_import(statement: Statement) -> bool:
    return statement[0].text == "%import"


def import_path(statement: Statement) -> list[Lexeme]:
    """The dotted names after `%import`."""
    path: list[Lexeme] = []
    for lexeme in statement[1:]:
        if is_name(lexeme):
            path.append(lexeme)
        elif lexeme.text != ".":
            break
    return path


def is_relative(statement: Statement) -> bool:
    return len(statement) > 1 and statement[1].text == "."


class LarkNames:
    def __init__(self, file: GrammarFile) -> None:
        self.file = file
        self._by_path: dict[str, list[Mention]] = {}
        self._definitions: dict[Referent, list[Mention]] = {}
        self._imported: dict[Referent, Referent] = {}
        self.mentions = self._read(file)

    def same(self, mention: Mention, *, elsewhere: bool) -> list[Mention]:
        origin = self._origins(mention.referent)[-1]
        paths = [self.file.path]
        if elsewhere and origin.kind in (RULE, TERMINAL):
            paths += [referent.path for referent in self._origins(mention.referent)]
            paths += lark_modules.possible_importers(self.file, origin.path)
        return [
            each
            for path in dict.fromkeys(paths)
            for each in self.in_file(path)
            if each.referent.kind == origin.kind and self._origins(each.referent)[-1] == origin
        ]

    def definitions(self, mention: Mention) -> list[Mention]:
        """Overrides and extensions too. An import stands in only for what cannot be found through it."""
        referent = mention.referent
        if referent.kind == MODULE:
            module = self.file.other(referent.path)
            return [Mention(module, [], Lexeme("", 0, ""), referent, True)] if module else []
        found = [each for origin in self._origins(referent) for each in self._definitions.get(origin, [])]
        return [each for each in found if not is_import(each.statement)] or found[-1:]

    def in_file(self, path: str) -> list[Mention]:
        if path not in self._by_path:
            file = self.file.other(path)
            self._by_path[path] = self._read(file) if file else []
        return self._by_path[path]

    def _origins(self, referent: Referent) -> list[Referent]:
        """The symbol, the one that it imports, and so on."""
        chain: list[Referent] = []
        while referent not in chain:
            chain.append(referent)
            if referent.kind in (RULE, TERMINAL):
                self.in_file(referent.path)
            referent = self._imported.get(referent, referent)
        return chain

    def _read(self, file: GrammarFile) -> list[Mention]:
        mentions = self._by_path[file.path] = [
            # Recovery may have skipped the line end before a definition.
            each._replace(defines=each.defines or _heads(each))
            for each in mentions_in(file, _kind)
            if not is_import(each.statement)
        ]
        for statement in filter(is_import, file.statements):
            mentions += [Mention(file, statement, *found) for found in self._in_import(file, statement)]
        mentions.sort(key=lambda each: each.lexeme.start)
        for mention in mentions:
            if mention.defines:
                self._definitions.setdefault(mention.referent, []).append(mention)
        return mentions

    def _in_import(self, file: GrammarFile, statement: Statement) -> Iterator[tuple[Lexeme, Referent, bool]]:
        path = import_path(statement)
        texts = [lexeme.text for lexeme in statement]
        after = [lexeme for lexeme in statement if is_name(lexeme)][len(path) :]
        lists_names = "(" in texts or texts[-1] == "." or len(path) < 2
        module, wanted = (path, after) if lists_names else (path[:-1], path[-1:])
        if not module:
            return
        source = lark_modules.locate(file, [part.text for part in module], is_relative(statement))
        yield module[-1], Referent(MODULE, module[-1].text, source), False
        for lexeme in wanted:
            origin = Referent(kind_of(lexeme.text), lexeme.text, source)
            local = lexeme if lists_names or not after else after[0]
            if local is not lexeme:
                yield lexeme, origin, False
            referent = Referent(kind_of(local.text), local.text, file.path)
            self._imported[referent] = origin
            yield local, referent, True


def _heads(mention: Mention) -> bool:
    return len(mention.statement) > 1 and mention.statement[0].start == mention.lexeme.start


def _kind(name: Occurrence) -> NameKind:
    if name.mention.kind == "parameter":
        return PARAMETER
    return ALIAS if space_of(name.mention.key) else kind_of(name.mention.key)
