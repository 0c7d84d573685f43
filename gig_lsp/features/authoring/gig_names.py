"""What the names of a `.gig` file stand for."""

from gig_lsp.features.authoring.file import GrammarFile, Statement
from gig_lsp.features.authoring.mention import FUNCTION, INDEX, LABEL, RULE, TERMINAL, Mention, mentions_in
from gig_lsp.names.rules import space_of

_KINDS = {"": TERMINAL, "rule": RULE, "label": LABEL, "function": FUNCTION, "index": INDEX}


def keyword_of(statement: Statement) -> str:
    """Empty for a rule, whose name may be spelt like a keyword."""
    return "" if len(statement) > 1 and statement[1].text == ":" else statement[0].text


class GigNames:
    def __init__(self, file: GrammarFile) -> None:
        found = list(mentions_in(file, lambda each: _KINDS[space_of(each.mention.key)]))
        defined = {each.referent for each in found if each.defines}

        def settled(mention: Mention) -> Mention:
            """`display` takes a label or a terminal, and in half-typed text one is taken for the other."""
            own = mention.referent
            other = own._replace(kind={LABEL: TERMINAL, TERMINAL: LABEL}.get(own.kind, own.kind))
            return mention if own in defined or other not in defined else mention._replace(referent=other)

        self.mentions = list(map(settled, found))

    def same(self, mention: Mention, *, elsewhere: bool) -> list[Mention]:
        return [each for each in self.mentions if each.referent == mention.referent]

    def definitions(self, mention: Mention) -> list[Mention]:
        """One for each statement."""
        found: dict[int, Mention] = {}
        for each in self.same(mention, elsewhere=False):
            if each.defines:
                found.setdefault(each.statement[0].start, each)
        return list(found.values())
