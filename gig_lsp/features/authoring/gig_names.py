"""What the names of a `.gig` file stand for. A label is defined by each rule that builds such a node."""

from collections.abc import Iterator

from gig_lsp.features.authoring.file import GrammarFile, Statement
from gig_lsp.features.authoring.mention import FUNCTION, INDEX, LABEL, RULE, TERMINAL, Mention, Referent

# By the terminals of grammars/gig.lark.
_KINDS = {
    "RULE": RULE,
    "TERMINAL": TERMINAL,
    "LABEL": LABEL,
    "FUNCTION": FUNCTION,
    "ORDERED_FUNCTION": FUNCTION,
    "INDEX": INDEX,
}


def keyword_of(statement: Statement) -> str:
    """Empty for a rule, whose name may be spelt like a keyword."""
    return "" if len(statement) > 1 and statement[1].text == ":" else statement[0].text


class GigNames:
    def __init__(self, file: GrammarFile) -> None:
        self.file = file
        found = [mention for statement in file.statements for mention in _in_statement(file, statement)]
        known = {
            each.referent for each in found if each.referent.kind in (LABEL, TERMINAL) and _is_sure(each)
        }
        self.mentions = [each if _is_sure(each) else _settled(each, known) for each in found]

    def same(self, mention: Mention, *, elsewhere: bool) -> list[Mention]:
        return [each for each in self.mentions if each.referent == mention.referent]

    def definitions(self, mention: Mention) -> list[Mention]:
        """One for each statement."""
        found: dict[int, Mention] = {}
        for each in self.same(mention, elsewhere=False):
            if each.defines:
                found.setdefault(each.statement[0].start, each)
        return list(found.values())


def _in_statement(file: GrammarFile, statement: Statement) -> Iterator[Mention]:
    keyword = keyword_of(statement)
    in_addendum = False
    matched: set[str] = set()
    for at, lexeme in enumerate(statement):
        in_addendum = in_addendum or lexeme.text == "=>"
        if at and lexeme.terminal == "RULE":  # recovery began a new statement in mid-line
            lexeme = lexeme._replace(terminal="")
        skipped_name = not lexeme.terminal and lexeme.text.isidentifier() and lexeme.text != "_"
        kind = LABEL if skipped_name else _KINDS.get(lexeme.terminal)
        if kind is None or (keyword == "words" and at > 1):
            continue
        if keyword in ("token", "words") and at == 1:
            kind, defines = TERMINAL, True
        elif kind == LABEL:
            # An anchor that only hands on a label from the pattern does not build it.
            mark = _mark_after(statement, at)
            defines = in_addendum and (mark == ">" or (mark != "?" and lexeme.text not in matched))
            matched.update(() if in_addendum else [lexeme.text])
        else:
            defines = kind in (RULE, INDEX) or (kind == FUNCTION and in_addendum)
        scope = statement[0].start if kind == INDEX else -1
        yield Mention(file, statement, lexeme, Referent(kind, lexeme.text, scope=scope), defines)


def _mark_after(statement: Statement, at: int) -> str:
    """What follows the label that this atom is in."""
    for index in range(at + 1, len(statement)):
        text = statement[index].text
        if text in ("?", ">", "]", ")", "*", ";", "{") or (text == "," and not _in_braces(statement, index)):
            return text
    return ""


def _in_braces(statement: Statement, at: int) -> bool:
    before = (statement[index].text for index in range(at, -1, -1))
    return next((text for text in before if text in ("{", "}", "[", "(", ">")), "") == "{"


def _is_sure(mention: Mention) -> bool:
    """`display` takes a label or a terminal, and skipped text tells nothing."""
    if mention.referent.kind == TERMINAL:
        return mention.defines
    return bool(mention.lexeme.terminal) and keyword_of(mention.statement) != "display"


def _settled(mention: Mention, known: set[Referent]) -> Mention:
    """A chain that is still being typed ends in a label, which the syntax takes for a terminal."""
    name = mention.lexeme.text
    symbols = (mention.referent, Referent(TERMINAL, name), Referent(LABEL, name))
    return mention._replace(
        referent=next((each for each in symbols if each in known), symbols[0]), defines=False
    )
