"""Each keyword and mark of the two formats: how it is written, and what it means."""

from typing import Final, NamedTuple


class Entry(NamedTuple):
    usage: str
    meaning: str


LARK_DIRECTIVES: Final = {
    "%import": Entry(
        "%import common.INT -> NUMBER",
        "Brings in rules and terminals from another grammar. A leading dot means one beside this file.",
    ),
    "%ignore": Entry("%ignore TERMINAL", "Text that may stand between lexemes."),
    "%declare": Entry(
        "%declare TERMINAL...", "Terminals that no pattern matches, such as those of `indent`."
    ),
    "%override": Entry("%override name: ...", "Replaces the definition of a rule or a terminal."),
    "%extend": Entry("%extend name: ...", "Adds alternatives to a rule or a terminal."),
}

LARK_MODIFIERS: Final = {
    "?": Entry("?rule: ...", "Where this rule has just one child, it makes no phrase of its own."),
    "!": Entry("!rule: ...", "Lark keeps this rule's punctuation in its tree."),
}

GIG_DECLARATIONS: Final = {
    "start": Entry(
        "start LABEL",
        "The dangling node that parsing starts from. `start LABEL | _` also accepts an empty text.",
    ),
    "token": Entry('token NAME = "text" or /regex/', "Names a terminal."),
    "words": Entry('words NAME = robin apple "ice cream"', "A word class: whole words in any letter case."),
    "ignore": Entry("ignore TERMINAL...", "Text that may stand between lexemes."),
    "barrier": Entry("barrier TERMINAL...", "Ends a sentence. The search never backtracks past it."),
    "display": Entry('display LABEL = "a term"', "What messages call a label or a terminal."),
}

GIG_PRIORITY: Final = {
    "priority": Entry("token NAME = ... priority 2", "Breaks a tie between matches of one length."),
}

GIG_POSITIONS: Final = {
    "next": Entry("next LABEL", "The context anchor is the immediate successor of the previous lexeme."),
    "ancestor": Entry("ancestor LABEL", "The context anchor is a complete ancestor of the previous lexeme."),
    "later": Entry("later LABEL", "The context anchor comes somewhere after the previous lexeme."),
}

GIG_MARKS: Final = {
    "=>": Entry("name: pattern => addendum", "Where the pattern matches, the addendum replaces its anchor."),
    ">": Entry("A > B", "A parent-of edge."),
    "*": Entry("*LABEL", "An addendum anchor. One makes an insertion, and two a proper interpolation."),
    "?": Entry("LABEL?", "A dangling node, which a later lexeme must fill."),
    "_": Entry("LABEL > _", "A gap: a node that is complete with no text."),
    "&": Entry("&, {&, Plural}", "The label of the node that matched the context anchor."),
    "@": Entry("LABEL@x", "Nodes with the same index corefer."),
}
