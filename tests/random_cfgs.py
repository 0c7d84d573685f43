"""Random context-free grammars, most of them ambiguous, and texts of them."""

from lark import Lark
from lark.exceptions import GrammarError as LarkGrammarError
from support import lark_grammar

from gig_lsp.grammar.problems import GrammarError


def random_grammar(chance, terminals=('"a"', '"b"', '"a"', '"b"')):
    symbols = ["start", "p", "q", "_r", *terminals]
    lines = []
    for name in symbols[:4]:
        sizes = chance.choices([0, 1, 1, 2, 2, 3, 3], k=chance.randint(1, 3))
        parts = [
            [chance.choice(symbols) + chance.choice("         *+?") for _ in range(size)] for size in sizes
        ]
        lines.append(f"{name}: {' | '.join(dict.fromkeys(' '.join(each) for each in parts))}")
    return "\n".join(lines)


def loaded_grammar(chance, *terminals, rest="", **options):
    """The source of one that both Lark and we load, and ours."""
    while True:
        source = random_grammar(chance, *terminals) + rest
        try:
            Lark(source, lexer="basic")
            return source, lark_grammar(source, **options)
        except (LarkGrammarError, GrammarError):
            pass


def sentence(chance, grammar, size):
    """The terminals of a text of about that size, or fewer if the grammar has none so long."""
    productions, count = grammar.source.productions(), len(grammar.terminals)
    shortest = {terminal: [terminal] for terminal in range(count)}
    for _ in productions:
        for each in productions:
            if all(symbol in shortest for symbol in each.rhs):
                found = [terminal for symbol in each.rhs for terminal in shortest[symbol]]
                shortest[each.lhs] = min(shortest.get(each.lhs, found), found, key=len)
    form = [grammar.source.cfg.start]
    for _ in range(20 * size):
        places = [at for at, symbol in enumerate(form) if symbol >= count]
        if not places or sum(len(shortest[symbol]) for symbol in form) >= size:
            break
        at = chance.choice(places)
        choices = [each.rhs for each in productions if each.lhs == form[at]]
        weights = [1 + 9 * (len(places) < 3 and max(rhs, default=0) >= count) for rhs in choices]
        form[at : at + 1] = chance.choices(choices, weights)[0]
    return [grammar.terminals[terminal] for symbol in form for terminal in shortest[symbol]]
