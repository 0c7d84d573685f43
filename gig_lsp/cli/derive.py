"""`gig-lsp derive`."""

import sys

from gig_lsp.cli.inputs import STDIN, Chooser, command_error
from gig_lsp.cli.outcome import COMPLETE, complain, printable, refusal
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.derive import derive
from gig_lsp.grammar.problems import GrammarError


def run(given: str, start: str | None) -> int:
    chooser = Chooser(given, start)
    language = chooser.language(STDIN)
    assert language is not None
    grammar = chooser.grammar(language)
    source = grammar.source
    if not isinstance(source, CfgRuleSource):
        raise refusal("This is a GIG already. `derive` takes a context-free grammar, as a .lark file.", given)
    if grammar.indent:
        raise refusal("This language has significant indentation, which a .gig file cannot express.", given)
    try:
        text = derive(source.cfg)
    except GrammarError as error:
        raise command_error(error.problems) from error
    if grammar.lexer.startswith("dynamic"):
        complain("A .gig file has no dynamic lexer, so it may split some texts differently.", "warning")
    if sys.stdout.isatty():
        text = "\n".join(map(printable, text.split("\n")))
    print(text.rstrip("\n"))
    return COMPLETE
