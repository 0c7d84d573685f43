"""`python -m benchmarks`: Markdown on standard output, progress on standard error."""

import sys
import time
import traceback
from collections.abc import Callable
from typing import Final

import click

from benchmarks import (
    first_parse,
    grammars,
    indentation,
    keystroke,
    long_work,
    machine,
    memory,
    names,
    recovery,
    requests,
    traffic,
    work,
)
from benchmarks.languages import corpus_folder
from benchmarks.table import progress

SUITES: Final[dict[str, Callable[[bool], str]]] = {
    "keystroke": keystroke.report,
    "work": work.report,
    "requests": lambda quick: requests.report(),
    "traffic": lambda quick: traffic.report(),
    "names": names.report,
    "first-parse": first_parse.report,
    "grammars": lambda quick: grammars.report(),
    "memory": memory.report,
    "long-work": lambda quick: long_work.report(),
    "recovery": lambda quick: recovery.report(),
    "indentation": lambda quick: indentation.report(),
}


@click.command()
@click.argument("suites", nargs=-1, type=click.Choice(list(SUITES)))
@click.option("--quick", is_flag=True, help="Leave out the 10 MB documents.")
def main(suites: tuple[str, ...], quick: bool) -> None:
    """Run the suites named, or all. The status is 1 if one cannot run; a missed target is only reported."""
    folder = corpus_folder()
    if folder is not None and not any(folder.glob("*/meta.json")):
        raise click.UsageError(f"GIG_CORPUS names {folder}, which has no folder with a meta.json.")
    click.echo(machine.report())
    failed = False
    for name in suites or SUITES:
        began = time.perf_counter()
        try:
            click.echo("\n" + SUITES[name](quick))
        except Exception as error:
            # The other suites' figures are still worth having.
            traceback.print_exc()
            click.echo(f"\n### {name}\n\nThis suite failed: {error}")
            failed = True
        progress(f"{name} took {time.perf_counter() - began:.0f} s")
    sys.exit(failed)


if __name__ == "__main__":
    main(prog_name="python -m benchmarks")
