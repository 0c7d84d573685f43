"""The `gig-lsp` command."""

import io
import os
import sys
from contextlib import suppress
from typing import NoReturn

import click

from gig_lsp.cli.commands import gig_lsp
from gig_lsp.cli.outcome import CANNOT, CommandError, complain, printable

_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main() -> NoReturn:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by whoever started this
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Other programs read what is piped, and expect UTF-8 whatever the locale.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    status = _run()
    try:
        sys.stdout.flush()
    except OSError:
        # Or else Python would try again at exit, and print why it could not.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.exit(status)


def _run() -> int:
    try:
        with gig_lsp.make_context("gig-lsp", sys.argv[1:]) as context:
            status: int = gig_lsp.invoke(context) or 0
        sys.stdout.flush()
        return status
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.UsageError as error:
        if error.ctx is not None:
            print(
                error.ctx.get_usage(), f"Try '{error.ctx.command_path} --help'.\n", sep="\n", file=sys.stderr
            )
        complain(error.format_message())
    except CommandError as error:
        for line in error.lines:
            print(printable(line), file=sys.stderr)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except OSError as error:
        complain(f"{error.strerror or error}.")
    except MemoryError:
        complain("Out of memory.")
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        complain(f"Internal error: {error!r}. `python -X dev -m gig_lsp` shows where.")
    return CANNOT
