"""Each keyword and mark of the two formats: how it is written, and what it means."""

from typing import Final, NamedTuple


class Term(NamedTuple):
    usage: str
    meaning: str


LARK_DIRECTIVES: Final = {
    "%import": Term(
        "%import common.INT -> NUMBER",
        "Brings in rules and terminals from another grammar. A leading dot means one beside this file.",
    ),
    "%ignore": Term("%ignore TERMINAL", "Text that may stand between lexemes."),
    "%declare": Term("%declare TERMINAL...", "Terminals that no pattern matches, such as those of `indent`."),
    "%override": Term("%override name: ...", "Replaces the definition of a rule or a terminal."),
    "%extend": Term("%extend name: ...", "Adds alternatives to a rule or a terminal."),
}

LARK_MODIFIERS: Final = {
    "?": Term("?rule: ...", "Where this rule has just one child, it makes no phrase of its own."),
    "!": Term("!rule: ...", "Lark keeps this rule's punctuation in its tree."),
}

GIG_DECLARATIONS: Final = {
    "start": Term(
        "start LABEL",
        "The dangling node that parsing starts from. `start LABEL | _` also accepts an empty text.",
    ),
    "token": Term('token NAME = "text" or /regex/', "Names a terminal."),
    "words": Term('words NAME = robin apple "ice cream"', "A word class: whole words in any letter case."),
    "ignore": Term("ignore TERMINAL...", "Text that may stand between lexemes."),
    "barrier": Term("barrier TERMINAL...", "Ends a sentence. The search never backtracks past it."),
    "display": Term('display LABEL = "a term"', "What messages call a label or a terminal."),
    "reserved": Term('reserved "if" "else"', "Keywords: whole words that no other terminal matches."),
    "feature": Term('feature num = sg "singular" | pl', "A feature of labels and words, and its values."),
    "endings": Term('endings noun = "" [sg], "y" > "ies" | "s" [pl]', "What a word class adds to its stems."),
    "template": Term("template name(A, B...): pattern => addendum", "One rule of a family, with parameters."),
    "import": Term('import "words.gig"', "Reads another file, or a bundled grammar, in this place."),
}

GIG_PRIORITY: Final = {
    "priority": Term("token NAME = ... priority 2", "Breaks a tie between matches of one length."),
}

GIG_POSITIONS: Final = {
    "next": Term("next LABEL", "The context anchor is the immediate successor of the previous lexeme."),
    "ancestor": Term("ancestor LABEL", "The context anchor is a complete ancestor of the previous lexeme."),
    "later": Term("later LABEL", "The context anchor comes somewhere after the previous lexeme."),
}

GIG_MARKS: Final = {
    "=>": Term("name: pattern => addendum", "Where the pattern matches, the addendum replaces its anchor."),
    ">": Term("A > B", "A parent-of edge."),
    "*": Term("*LABEL", "An addendum anchor. One makes an insertion, and two a proper interpolation."),
    "?": Term(
        "LABEL?, LABEL[?num]", "A dangling node, which a later lexeme must fill. Among features, a variable."
    ),
    "_": Term("LABEL > _", "A gap: a node that is complete with no text."),
    "&": Term("&, {&, Plural}", "The label of the node that matched the context anchor."),
    "@": Term("LABEL@x", "Nodes with the same index corefer."),
    "+": Term("words NOUN + noun = robin", "The entries are stems, which take these endings."),
    "...": Term(
        "template name(A, B...)", "The last parameter takes all further arguments, if there are any."
    ),
}
