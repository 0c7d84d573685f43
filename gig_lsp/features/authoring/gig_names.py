"""What the names of a `.gig` file stand for. It shares them with the files that it imports."""

from collections.abc import Iterator
from contextlib import suppress

from gig_lsp.features.authoring.file import GrammarFile, Lexeme, Statement
from gig_lsp.features.authoring.mention import (
    FEATURE,
    LABEL,
    MODULE,
    PARAMETER,
    RULE,
    TERMINAL,
    VARIABLE,
    Mention,
    NameKind,
    Referent,
    mentions_in,
)
from gig_lsp.grammar.gig.syntax.imports import imported_path, importers, read_files
from gig_lsp.grammar.gig.syntax.parser import read_syntax
from gig_lsp.grammar.neighbors import near
from gig_lsp.grammar.problems import ProblemError
from gig_lsp.names.rules import space_of


def keyword_of(statement: Statement) -> str:
    """Empty for a rule, whose name may be spelt like a keyword."""
    return "" if len(statement) > 1 and statement[1].text == ":" else statement[0].text


class GigNames:
    def __init__(self, file: GrammarFile) -> None:
        self._file = file
        own = list(_mentions(file))
        others = [mention for other in self._others() for mention in _mentions(other)]
        defined = {each.referent for each in own + others if each.defines}

        def settled(mention: Mention) -> Mention:
            """`display` and a template take several kinds of name, and half-typed text confuses them."""
            referent = mention.referent
            if referent in defined or referent.kind not in (LABEL, TERMINAL):
                return mention
            kinds = NameKind if _is_argument(mention) else (LABEL, TERMINAL)
            meanings = (referent._replace(kind=kind) for kind in kinds if kind != RULE)
            return mention._replace(referent=next(filter(defined.__contains__, meanings), referent))

        self.mentions = list(map(settled, own))
        self.visible = self.mentions + list(map(settled, others))
        """With those of the other files of the same grammar."""

    def same(self, mention: Mention, *, elsewhere: bool) -> list[Mention]:
        mentions = self.visible if elsewhere else self.mentions
        return [each for each in mentions if each.referent == mention.referent]

    def definitions(self, mention: Mention) -> list[Mention]:
        """One for each statement."""
        if mention.referent.kind == MODULE:
            module = self._file.other(mention.referent.path)
            return [Mention(module, [], Lexeme("", 0, ""), mention.referent, True)] if module else []
        found: dict[tuple[GrammarFile, int], Mention] = {}
        for each in self.same(mention, elsewhere=True):
            if each.defines:
                found.setdefault((each.file, each.statement[0].start), each)
        return list(found.values())

    def _others(self) -> list[GrammarFile]:
        """What this file imports, the files near it that import it, and what those import."""
        file = self._file
        if not file.path:
            return []
        paths = list(read_files(file.text, file.path, file.read)[2])
        for whole in importers(file.path, near(file.path, ".gig"), file.read):
            with suppress(OSError):
                paths += read_files(file.read(whole), whole, file.read)[2]
        return [other for path in dict.fromkeys(paths) if path != file.path and (other := file.other(path))]


def _mentions(file: GrammarFile) -> Iterator[Mention]:
    found = list(mentions_in(file, lambda each: NameKind[space_of(each.mention.key).upper() or "TERMINAL"]))
    # A parameter may stand for any kind of name, and `?num` is the variable `num` as well as the feature.
    parameters = {_local(each): each.referent for each in found if each.referent.kind == PARAMETER}
    features = {
        _local(each): each.referent
        for each in found
        if file.text.startswith("?", each.lexeme.start - 1) and each.referent.kind == FEATURE
    }
    for each in found:
        referent = each.referent
        if referent.kind != PARAMETER and _local(each) in parameters and not _names_template(each):
            each = each._replace(referent=parameters[_local(each)], defines=False)
        elif referent.kind == VARIABLE and _local(each) in features:
            each = each._replace(referent=features[_local(each)], defines=False)
        is_shared = each.referent.scope < 0 and each.referent.kind != RULE
        yield each._replace(referent=each.referent._replace(path="")) if is_shared else each
    for statement in file.statements:
        if keyword_of(statement) == "import" and file.path:
            for source in read_syntax(file.source(statement), file.path)[0].imports:
                with suppress(ProblemError):
                    module = Referent(MODULE, source.value or source.text, imported_path(source))
                    yield Mention(file, statement, statement[-1], module, False)


def _local(mention: Mention) -> tuple[int, str]:
    return mention.statement[0].start, mention.lexeme.text


def _names_template(mention: Mention) -> bool:
    return mention.lexeme.start == mention.statement[1].start


def _is_argument(mention: Mention) -> bool:
    return any(each.terminal == "TEMPLATE" for each in mention.statement[2:])
