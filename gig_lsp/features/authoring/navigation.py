"""Go to definition and find references, which in a Lark grammar follow `%import`."""

from gig_lsp.features.authoring.file import GIG, GrammarFile
from gig_lsp.features.authoring.gig_names import GigNames
from gig_lsp.features.authoring.lark_names import LarkNames
from gig_lsp.features.authoring.mention import FileNames, mention_at
from gig_lsp.text.place import Place


def names_of(file: GrammarFile) -> FileNames:
    return GigNames(file) if file.dialect == GIG else LarkNames(file)


def definition(file: GrammarFile, offset: int) -> list[Place]:
    names = names_of(file)
    mention = mention_at(names, offset)
    return [each.file.place(each.lexeme) for each in names.definitions(mention)] if mention else []


def references(file: GrammarFile, offset: int, declarations: bool = True) -> list[Place]:
    names = names_of(file)
    mention = mention_at(names, offset)
    found = names.same(mention, elsewhere=True) if mention else []
    return [each.file.place(each.lexeme) for each in found if declarations or not each.defines]
