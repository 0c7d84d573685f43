"""`gig-lsp serve`."""

import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from gig_lsp.cli.outcome import printable, refusal
from gig_lsp.cli.reporting import problem_line
from gig_lsp.server import lazy_types
from gig_lsp.workspace import problems
from gig_lsp.workspace.config import TOOL_TABLE
from gig_lsp.workspace.decoding import reason
from gig_lsp.workspace.project import Project


def run(configs: Sequence[str]) -> NoReturn:
    # Few editors start a server through a shell, which would have expanded the `~`.
    paths = [os.path.abspath(os.path.expanduser(path)) for path in configs]
    project = Project(paths)
    for path in paths:
        _check(project, path)
    if sys.stdin.isatty():
        print("gig-lsp: waiting for an editor. Press Ctrl-C, and try `gig-lsp --help`.", file=sys.stderr)
    lazy_types.install()
    from gig_lsp.server import main

    main.serve(project)


def _check(project: Project, path: str) -> None:
    """A mistake in the file is only reported: other languages must go on working, and it can be mended."""
    try:
        project.files.read(path)
    except OSError as error:
        raise refusal(f"Cannot read it: {reason(error)}.", path) from error
    config = project.config_at(path)
    if config is None:
        raise refusal(f"It has no `{'.'.join(TOOL_TABLE)}` table.", path)
    for problem in problems.of_config(config):
        print(printable(problem_line(problem)), file=sys.stderr)
