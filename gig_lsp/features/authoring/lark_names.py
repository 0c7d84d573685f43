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
)

_NAME = re.compile(r"_?[A-Za-z]\w*")


def is_name(lexeme: Lexeme) -> bool:
    return _NAME.fullmatch(lexeme.text) is not None


def kind_of(name: str) -> NameKind:
    return TERMINAL if name.lstrip("_")[:1].isupper() else RULE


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
        return [each for each in found if each.statement[0].text != "%import"] or found[-1:]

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
        mentions = self._by_path[file.path] = []
        for statement in file.statements:
            reader = self._in_import if statement[0].text == "%import" else _in_statement
            mentions += [Mention(file, statement, *found) for found in reader(file, statement)]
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


def _in_statement(file: GrammarFile, statement: Statement) -> Iterator[tuple[Lexeme, Referent, bool]]:
    directive = statement[0].text
    # Without a colon yet, a line of several names is a definition that lacks it.
    defining = directive != "%ignore" and (len(statement) > 1 or not is_name(statement[0]))
    parameters: set[str] = set()
    in_head = True
    previous = ""
    for lexeme in statement:
        name = lexeme.text
        if not is_name(lexeme):
            in_head = in_head and name not in (":", "}")
        elif in_head and (previous == "{" or (parameters and previous == ",")):
            parameters.add(name)
            yield lexeme, Referent(PARAMETER, name, file.path, statement[0].start), True
        elif previous == "->":
            yield lexeme, Referent(ALIAS, name, file.path), True
        elif name in parameters:
            yield lexeme, Referent(PARAMETER, name, file.path, statement[0].start), False
        else:
            yield lexeme, Referent(kind_of(name), name, file.path), defining and in_head
            defining = directive == "%declare"
        previous = name
