"""Users' text, made fit to show on one line."""

from gig_lsp.text.store import Text

_JOINERS = "\u200c\u200d"  # part of the spelling of some scripts and emoji


def visible(text: str) -> str:
    """Spell out line ends, escape sequences, direction overrides and all else that does not print."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c in _JOINERS else c.encode("unicode_escape").decode() for c in text
    )


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def verbatim(text: Text, start: int, end: int, most: int = 40) -> str:
    """A lexeme as it was typed, reading no more of it than is shown."""
    return visible(shortened(text.slice(start, min(end, start + most + 1)), most))


def excerpt(text: Text, start: int, end: int, most: int = 40) -> str:
    """How a phrase begins, with its white space closed up."""
    stop = min(end, start + 4 * most)
    words = " ".join(text.slice(start, stop).split())
    return visible(shortened(words + "…" if stop < end else words, most))
