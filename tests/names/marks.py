"""Texts in which `^1` marks a declaration, `~1` a use that leads to it, and `~0` one that leads nowhere."""

import re

import support

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.features.slices import finished
from gig_lsp.names import names_of
from gig_lsp.workspace.name_search import NamedFile, Neighbors, definitions

MARK = re.compile(r"([\^~])(\d)")


def named(grammar, text, path="a.txt"):
    document = support.parsed(grammar, text)
    return NamedFile(path, document, finished(names_of(document)))


def check(grammar, marked, broken=False):
    file = named(grammar, MARK.sub("", marked))
    assert bool(diagnostics(file.document)) == broken, diagnostics(file.document)
    marks = {each.start() - 2 * index: each[0] for index, each in enumerate(MARK.finditer(marked))}

    def found(offset):
        name = file.names and file.names.at(offset)
        sites = definitions(file, name, Neighbors("utf-32")) if name else []
        if not sites:
            return "~0"
        target = file.document.text.offset(sites[0].line, sites[0].start, "utf-32")
        return ("^" if target == offset else "~") + marks.get(target, "??")[1]

    answers = map(found, marks)
    answered = MARK.sub(lambda _: next(answers), marked)
    assert answered == marked, [line for line in answered.splitlines() if line not in marked]
