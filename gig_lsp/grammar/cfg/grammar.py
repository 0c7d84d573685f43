"""Makes a `Grammar` of a CFG and the options that it is used with."""

from collections.abc import Callable, Sequence

from gig_lsp.grammar.cfg.model import Cfg
from gig_lsp.grammar.cfg.source import CfgRuleSource
from gig_lsp.grammar.model import Grammar, Indent, IndentTerminals, LexerKind
from gig_lsp.grammar.problems import GrammarError, Problem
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
        frozenset(each.id for each in cfg.terminals if each.literal == ","),
        _demands_after(cfg, required(indent.dedent), required(indent.newline)),
    )


def _demands_after(cfg: Cfg, dedent: int, newline: int) -> bool:
    """Whether some rule has a line end that it cannot do without, right after what may end in a dedent."""
    nullable = _closure(cfg, set(), lambda found, rhs: found.issuperset(rhs))

    def begins_in(found: set[int], symbols: Sequence[int]) -> bool:
        solid = next((at for at, symbol in enumerate(symbols) if symbol not in nullable), len(symbols))
        return not found.isdisjoint(symbols[: solid + 1])

    blocks = _closure(cfg, {dedent}, lambda found, rhs: begins_in(found, rhs[::-1]))
    # What must begin with a line end: all but what can begin otherwise.
    others = {each.id for each in cfg.terminals} - {newline}
    unbound = _closure(cfg, others, begins_in) | nullable
    rules = {(each.lhs, each.rhs) for each in cfg.productions}
    for lhs, rhs in rules:
        for at in range(1, len(rhs)):
            if rhs[at] not in unbound and begins_in(blocks, rhs[at - 1 :: -1]):
                without = rhs[:at] + rhs[at + 1 :]
                if without != (lhs,) and (lhs, without) not in rules:
                    return True
    return False


def _closure(cfg: Cfg, symbols: set[int], joins: Callable[[set[int], Sequence[int]], bool]) -> set[int]:
    found, size = set(symbols), -1
    while size != len(found):
        size = len(found)
        found |= {each.lhs for each in cfg.productions if each.lhs not in found and joins(found, each.rhs)}
    return found
