"""Terminals that do not behave here as they do in Lark, for a warning at load."""

from collections.abc import Iterator

from gig_lsp.grammar.regex.examples import examples
from gig_lsp.grammar.terminal import Terminal
from gig_lsp.text.wording import quoted


def differences(
    terminals: list[Terminal], used: set[int], lexer: str | None
) -> Iterator[tuple[Terminal, str]]:
    """Of those that rules use. Each message goes on from the terminal's name."""
    ignored = [each for each in terminals if each.ignored and each.pattern]
    for terminal in (each for each in terminals if each.id in used and not each.ignored):
        if _needs_return(terminal) and not _stands_beside_line_feed(terminal, terminals):
            yield terminal, "never matches: it needs a `\\r`, and every line end is one `\\n` here."
        elif lexer in (None, "contextual") and (host := _ignored_host(terminal, ignored)):
            named = quoted(host.name) if host.name else "an `%ignore` pattern"
            advice = 'For a grammar that Earley parses, set `lexer = "dynamic"`.'
            yield terminal, f"is read here, but Lark's LALR parser would ignore it as {named}. {advice}"


def _needs_return(terminal: Terminal) -> bool:
    pattern = terminal.pattern
    if pattern is None:
        return "\r" in (terminal.literal or "")
    texts = examples(pattern.source) if "\r" in pattern.source or "\\r" in pattern.source else []
    return bool(texts) and all(
        "\r" in text and not pattern.fullmatch(text.replace("\r", "\n")) for text in texts
    )


def _stands_beside_line_feed(terminal: Terminal, terminals: list[Terminal]) -> bool:
    """A grammar that lists each kind of line end loses nothing."""
    return _matches(terminal, "\r") and any(_matches(each, "\n") and not each.ignored for each in terminals)


def _ignored_host(terminal: Terminal, ignored: list[Terminal]) -> Terminal | None:
    literal = terminal.literal
    rivals = (each for each in ignored if each.priority == terminal.priority)
    return next((each for each in rivals if _matches(each, literal)), None) if literal else None


def _matches(terminal: Terminal, text: str) -> bool:
    pattern = terminal.pattern
    return pattern.can_start(text[0]) and pattern.fullmatch(text) if pattern else terminal.literal == text
