"""The definition of the name at the cursor, or the meaning of the keyword there."""

import os
from typing import Final

from gig_lsp.features.authoring import glossary
from gig_lsp.features.authoring.file import GIG, GrammarFile, Lexeme
from gig_lsp.features.authoring.gig_names import keyword_of
from gig_lsp.features.authoring.mention import (
    ALIAS,
    FUNCTION,
    INDEX,
    LABEL,
    MODULE,
    PARAMETER,
    RULE,
    VARIABLE,
    FileNames,
    Mention,
    mention_at,
)
from gig_lsp.features.authoring.navigation import names_of
from gig_lsp.features.hover import Hover
from gig_lsp.features.markup import Markup
from gig_lsp.text.visible import shortened, visible

MOST_LINES: Final = 12
MOST_COLUMNS: Final = 120
MOST_DOC: Final = 600

_UNDOCUMENTED = (LABEL, FUNCTION, INDEX, PARAMETER, VARIABLE, ALIAS)
"""The comment above their statement is about something else."""
_GIG_KEYWORDS = {**glossary.GIG_DECLARATIONS, **glossary.GIG_PRIORITY, **glossary.GIG_POSITIONS}


def hover(file: GrammarFile, offset: int, markdown: bool = True) -> Hover | None:
    markup = Markup(markdown)
    names = names_of(file)
    mention = mention_at(names, offset)
    for lexeme in file.lexemes_at(offset):
        if mention and mention.lexeme.start == lexeme.start:
            parts = _about(names, mention, markup)
        elif entries := _entries(file, lexeme):
            parts = [markup.block([each.usage for each in entries])]
            parts += [markup.prose(each.meaning) for each in entries]
        else:
            continue
        return Hover("\n\n".join(filter(None, parts)), lexeme.start, lexeme.end)
    return None


def _entries(file: GrammarFile, lexeme: Lexeme) -> list[glossary.Term]:
    if lexeme.terminal == "RULE_MODIFIER":
        return [glossary.LARK_MODIFIERS[mark] for mark in lexeme.text]
    table = glossary.LARK_DIRECTIVES
    if file.dialect == GIG:
        is_keyword = lexeme.text.isalpha() and lexeme.terminal.startswith("_")
        table = _GIG_KEYWORDS if is_keyword else glossary.GIG_MARKS
    return [table[lexeme.text]] if lexeme.text in table else []


def _about(names: FileNames, mention: Mention, markup: Markup) -> list[str]:
    referent = mention.referent
    title = f"{referent.kind.capitalize()} {markup.code(referent.name)}"
    definitions = names.definitions(mention)
    if not definitions:
        fault = {MODULE: "cannot be read", LABEL: "is built by no rule"}.get(referent.kind, "is not defined")
        return [f"{title} {fault}."]
    if referent.kind == MODULE:
        return [f"{title}: {markup.code(referent.path)}"]
    if mention.file.dialect == GIG:
        if referent.kind == RULE:
            definitions = [mention]
        title += _displayed(names, mention, markup)
    first = definitions[0]
    if first.file is not mention.file:
        title += f", from {markup.code(os.path.basename(first.file.path))}"
    statements = {(each.file, each.statement[0].start): each.statement for each in definitions}
    lines = [line for (file, _), each in statements.items() for line in file.source(each).split("\n")]
    docs = [file.comment_above(each) for (file, _), each in statements.items()]
    doc = next(filter(None, docs), "") if referent.kind not in _UNDOCUMENTED else ""
    return [title, markup.block(_abridged(lines)), markup.prose(shortened(doc, MOST_DOC))]


def _displayed(names: FileNames, mention: Mention, markup: Markup) -> str:
    for each in names.same(mention, elsewhere=True):
        last = each.statement[-1]
        if (
            keyword_of(each.statement) == "display"
            and each.lexeme.start == each.statement[1].start != last.start
        ):
            return f", called {markup.code(last.text)} in messages"
    return ""


def _abridged(lines: list[str]) -> list[str]:
    shown = [visible(shortened(line.expandtabs(4), MOST_COLUMNS)) for line in lines[:MOST_LINES]]
    if len(lines) > MOST_LINES:
        shown[-1] = f"… {len(lines) - MOST_LINES + 1} more lines"
    return shown
