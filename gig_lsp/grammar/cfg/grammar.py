"""Makes a `Grammar` of a CFG and the options that it is used with."""

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.model import Grammar, Indent, IndentTerminals, LexerKind
from gig_lsp.grammar.problems import GrammarError, Problem
from gig_lsp.graph.interpolation import END_OF_TEXT
from gig_lsp.text.place import Place
from gig_lsp.text.wording import did_you_mean, quoted

_LEXERS: dict[str, LexerKind] = {
    "contextual": "contextual",
    "basic": "basic",
    "dynamic": "dynamic",
    "dynamic_complete": "dynamic_complete",
}


def grammar_of(cfg: Cfg, name: str, lexer: str | None, indent: Indent | None) -> Grammar:
    kind = _LEXERS.get(lexer or "contextual")
    if kind is None:
        raise _refusal(cfg, f"There is no lexer {quoted(lexer or '')}. Use {', '.join(_LEXERS)}.")
    resolved = _resolve(cfg, indent) if indent else None
    return Grammar(
        name,
        cfg.path,
        cfg.terminals,
        CfgRuleSource(cfg),
        kind,
        resolved,
        files=cfg.files,
        warnings=cfg.warnings,
    )


def _refusal(cfg: Cfg, message: str) -> GrammarError:
    return GrammarError([Problem(Place(cfg.path), message)], cfg.files)


def _resolve(cfg: Cfg, indent: Indent) -> IndentTerminals:
    def required(name: str) -> int:
        if name not in cfg.symbols:
            hint = did_you_mean(name, [known for known in cfg.symbols if known.isupper()])
            message = f"`indent` names the terminal {quoted(name)}, which no rule uses. {hint}"
            raise _refusal(cfg, message.rstrip())
        return cfg.symbols[name]

    def present(names: tuple[str, ...]) -> frozenset[int]:
        # Lark's Indenter lets its lists name brackets that a grammar lacks.
        return frozenset(cfg.symbols[name] for name in names if name in cfg.symbols)

    return IndentTerminals(
        required(indent.newline),
        required(indent.indent),
        required(indent.dedent),
        present(indent.open),
        present(indent.close),
        indent.tab,
        _followers(cfg, required(indent.dedent)) == {required(indent.newline)},
    )


def _followers(cfg: Cfg, terminal: int) -> set[int]:
    """Its FOLLOW set."""
    nullable: set[int] = set()
    size = -1
    while size != len(nullable):
        size = len(nullable)
        nullable |= {each.lhs for each in cfg.productions if nullable.issuperset(each.rhs)}

    def leading(symbols: tuple[int, ...]) -> list[int]:
        solid = next((at for at, symbol in enumerate(symbols) if symbol not in nullable), len(symbols))
        return list(symbols[: solid + 1])

    ending, following = [terminal], set[int]()
    for last in ending:
        for each in (each for each in cfg.productions if last in each.rhs):
            for rest in (each.rhs[at + 1 :] for at, symbol in enumerate(each.rhs) if symbol == last):
                following.update(leading(rest))
                if nullable.issuperset(rest) and each.lhs not in ending:
                    ending.append(each.lhs)
    following |= {END_OF_TEXT} if cfg.start in ending else set()
    size = -1
    while size != len(following):
        size = len(following)
        following.update(*[leading(each.rhs) for each in cfg.productions if each.lhs in following])
    return set(filter(cfg.is_terminal, following))
