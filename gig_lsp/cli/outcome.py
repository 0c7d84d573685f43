"""How a command ends. This imports none of the engine, since `--help` needs it too."""

import sys
from typing import Final

COMPLETE: Final = 0
HAS_ERRORS: Final = 1
CANNOT: Final = 2
"""A wrong call, an unreadable file, or a bad grammar or configuration."""


class CommandError(Exception):
    """The command cannot do its work. The lines are printed as they are."""

    def __init__(self, *lines: str) -> None:
        super().__init__(*lines)
        self.lines = lines


def refusal(message: str, subject: str = "gig-lsp") -> CommandError:
    return CommandError(f"{subject}: error: {message}")


def complain(message: str, severity: str = "error") -> None:
    print(printable(f"gig-lsp: {severity}: {message}"), file=sys.stderr)


def printable(line: str) -> str:
    """With nothing that a terminal would obey."""
    if line.isprintable():
        return line
    from gig_lsp.text.visible import visible

    return visible(line)
