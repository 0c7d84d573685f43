"""A lexeme together with the nodes that it would leave dangling."""

from collections.abc import Callable, Sequence

from gig_lsp.grammar.model import Grammar
from gig_lsp.grammar.terminal import missing_lexeme
from gig_lsp.graph.interpolation import Missing
from gig_lsp.profile import Role, profile_of
from gig_lsp.profile.display import display_of
from gig_lsp.profile.marks import QUOTES
from gig_lsp.render.naming import placeholder


def preview(grammar: Grammar, lexeme: str, dangling: Sequence[Missing]) -> str:
    """As the completion list shows it: `let ⟨name⟩ = ⟨expression⟩;`."""
    return " ".join(_laid_out(grammar, lexeme, dangling, str, lambda _, name: name and f"⟨{name}⟩").split())


def snippet(grammar: Grammar, lexeme: str, dangling: Sequence[Missing]) -> str:
    """In LSP's snippet syntax: `let ${1:name} = ${2:expression};`."""
    return _laid_out(grammar, lexeme, dangling, _escaped, _tab_stop)


def _laid_out(
    grammar: Grammar,
    lexeme: str,
    dangling: Sequence[Missing],
    literal: Callable[[str], str],
    stop: Callable[[int, str], str],
) -> str:
    layout, profile = _layout(grammar), profile_of(grammar)
    result, previous, stops = literal(lexeme), lexeme, 0
    for missing in dangling:
        text = missing.literal
        blank = layout.get(missing.display, text if text and text.isspace() else None)
        if blank is not None:
            result, previous = result + blank, ""
            continue
        is_open = profile.opens(previous) or previous.endswith((*QUOTES, "."))
        is_quote = text in tuple(QUOTES)
        if is_open and text and (is_quote or profile.closes(text)):
            stops += 1
            result += stop(stops, "")  # an empty pair is there to be filled
        elif previous and not (is_open or is_quote or profile.clings_left(text or "")):
            result += "" if text == "(" and previous == "…" else " "
        if text is None:
            stops += 1
            result += stop(stops, placeholder(missing))
        else:
            result += literal(text)
        previous = text or "…"
    return result.rstrip()


def _layout(grammar: Grammar) -> dict[str, str]:
    """What to type for line ends and indentation, by their terminals' display names."""
    named = display_of(grammar).named
    blanks = {
        named(missing_lexeme(terminal)).display: "\n"
        for terminal, role in zip(grammar.terminals, profile_of(grammar).roles, strict=True)
        if role is Role.LAYOUT
        and not terminal.ignored
        and terminal.pattern
        and terminal.pattern.fullmatch("\n")
    }
    if indent := grammar.indent:
        for index, blank in ((indent.newline, "\n"), (indent.indent, "\t"), (indent.dedent, "")):
            blanks[named(missing_lexeme(grammar.terminals[index])).display] = blank
    return blanks


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace("$", "\\$")


def _tab_stop(number: int, name: str) -> str:
    inner = _escaped(name).replace("}", "\\}")
    return f"${{{number}:{inner}}}" if name else f"${number}"
