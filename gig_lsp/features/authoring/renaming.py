"""Rename, in a grammar and in those that import from it."""

import os

from gig_lsp.features.authoring import lark_modules
from gig_lsp.features.authoring.file import GIG, GrammarFile
from gig_lsp.features.authoring.mention import MODULE, Mention, mention_at
from gig_lsp.features.authoring.navigation import names_of
from gig_lsp.features.renaming import RenameRefused, check_meaning, check_spelling
from gig_lsp.features.slices import Sliced
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted


def renamable(file: GrammarFile, offset: int) -> list[Mention]:
    """The mention at the cursor, and then the others that change with it. An alias is a name of its own."""
    names = names_of(file)
    if (mention := mention_at(names, offset)) is None:
        return []
    name = mention.lexeme.text
    if mention.referent.kind == MODULE:
        raise RenameRefused(f"{quoted(name)} is the name of a file.")
    found = [each for each in names.same(mention, elsewhere=True) if each.lexeme.text == name]
    if any(os.path.dirname(each.file.path) == lark_modules.library() for each in found):
        raise RenameRefused(f"{quoted(name)} is Lark's own. Import it under another name, with `->`.")
    bundled = os.path.dirname(file.document.grammar.path)
    if any(each.file is not file and os.path.dirname(each.file.path) == bundled for each in found):
        raise RenameRefused(f"{quoted(name)} belongs to a bundled grammar.")
    return [mention, *(each for each in found if each != mention)]


def renamed(mentions: list[Mention], new: str) -> Sliced[list[Place]]:
    first = mentions[0]
    check_spelling(first.file.document, (first.lexeme.start, first.lexeme.end), new)
    wanted = first._replace(referent=first.referent._replace(name=new))
    for other in names_of(first.file).definitions(wanted) if first.file.dialect == GIG else ():
        if other.file is not first.file and wanted != first:
            raise RenameRefused(f"{quoted(new)} is declared already, in {os.path.basename(other.file.path)}.")
    for file in dict.fromkeys(each.file for each in mentions):
        spans = sorted((each.lexeme.start, each.lexeme.end) for each in mentions if each.file is file)
        yield from check_meaning(file.document, spans, new, os.path.basename(file.path) or "this file")
    return [each.file.place(each.lexeme) for each in mentions]
