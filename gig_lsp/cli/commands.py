"""The commands and their options. Each imports its work only when it runs, so that `--help` is quick."""

import gc
import logging
import sys
from collections.abc import Callable

import click

from gig_lsp import __version__

_stdio = click.option("--stdio", is_flag=True, expose_value=False, help="Talk on stdio, as it always does.")
_grammar = click.option(
    "--grammar",
    metavar="NAME_OR_PATH",
    help="A language's name, or a .gig or .lark file. Default: by file name.",
)
_start = click.option("--start", metavar="RULE", help="The rule that a whole document must match.")


def _format(*choices: str) -> Callable[[Callable[..., int]], Callable[..., int]]:
    return click.option("--format", "form", type=click.Choice(choices), default=choices[0], show_default=True)


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="%(prog)s %(version)s")
@_stdio
@click.pass_context
def gig_lsp(context: click.Context) -> None:
    """Editor support from a Lark grammar or a Graph Interpolation Grammar.

    With no command, this is the language server.
    """
    if context.invoked_subcommand is None:
        context.invoke(serve)
    elif context.invoked_subcommand != "serve":
        # A parse makes next to no cycles, so the collector would only walk the graph again and again.
        gc.disable()
        if not sys.flags.dev_mode:
            logging.disable()


@gig_lsp.command()
@_stdio
@click.option(
    "--config",
    "configs",
    metavar="FILE",
    multiple=True,
    help="A gig.toml whose languages are served in every folder, after a project's own. May be repeated.",
)
def serve(configs: tuple[str, ...]) -> None:
    """Run the language server on standard input and output."""
    # Importing makes many objects and no garbage.
    gc.disable()
    from gig_lsp.cli.serve import run

    run(configs)


@gig_lsp.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@_grammar
@_start
@_format("text", "json", "github")
def check(paths: tuple[str, ...], grammar: str | None, start: str | None, form: str) -> int:
    """Report the errors in files or folders. `-` is standard input.

    Exits with 0 if there are none, 1 if a document has errors, and 2 if something could not be checked.
    """
    from gig_lsp.cli.check import run

    return run(paths, grammar, start, form)


@gig_lsp.command()
@click.argument("file")
@_grammar
@_start
@_format("tree", "json", "dot", "svg")
@click.option("--trace", is_flag=True, help="Show each interpolation applied and undone.")
@click.option("--all", "every", is_flag=True, help="Show every reading of an ambiguous text, up to 100.")
@click.option("--explain", is_flag=True, help="At each error, show the rules that came nearest to applying.")
def parse(
    file: str, grammar: str | None, start: str | None, form: str, trace: bool, every: bool, explain: bool
) -> int:
    """Print a file's parse graph. `-` is standard input."""
    if every and form == "svg":
        raise click.UsageError("An SVG file holds one graph. With --all, use --format dot.")
    from gig_lsp.cli.parse import run

    return run(file, grammar, start, form, trace=trace, every=every, explain=explain)


@gig_lsp.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@_grammar
@_start
@click.option("--update", is_flag=True, help="Rewrite the expected trees and errors that differ.")
def test(paths: tuple[str, ...], grammar: str | None, start: str | None, update: bool) -> int:
    """Run a grammar's examples, from files or from a folder's *.examples.

    \b
    %grammar english        the grammar, unless it has the file's name
    robins fly              a text that must parse
      ?                     below one, where --update writes its tree
    *fly robins fly         a text that must not
    ```                     opens and closes a text of several lines

    Exits with 0 if all pass, 1 if one fails, and 2 if a file could not be run.
    """
    from gig_lsp.cli.test import run

    return run(paths, grammar, start, update)


@gig_lsp.command()
@click.argument("grammar")
@click.option("--count", metavar="N", type=click.IntRange(0), default=10, show_default=True)
@click.option("--seed", metavar="S", default=0, show_default=True, help="The same seed gives the same texts.")
@_start
@_format("text", "json")
def generate(grammar: str, count: int, seed: int, start: str | None, form: str) -> int:
    """Print random texts of a grammar, each of which parses."""
    from gig_lsp.cli.generate import run

    return run(grammar, start, count, seed, form)


@gig_lsp.command()
@click.argument("grammar")
@_start
def derive(grammar: str, start: str | None) -> int:
    """Print the GIG of a Lark grammar, as .gig text."""
    from gig_lsp.cli.derive import run

    return run(grammar, start)


@gig_lsp.command(context_settings={"allow_extra_args": True})
@click.argument("grammar", required=False)
@click.option(
    "--import",
    "reference",
    metavar="MODULE:NAME",
    help="Run the project's code once, and write out the grammar of this Lark object.",
)
@click.option(
    "--files",
    metavar="GLOB",
    multiple=True,
    required=True,
    help="Such as '*.my', in quotes. May be repeated.",
)
@click.option("--name", metavar="NAME", help="The language's name. Default: the grammar's.")
@_start
@click.pass_context
def init(
    context: click.Context,
    grammar: str | None,
    reference: str | None,
    files: tuple[str, ...],
    name: str | None,
    start: str | None,
) -> int:
    """Give files a grammar, by writing or extending gig.toml."""
    if context.args:
        context.fail(f"Unexpected argument {context.args[0]!r}. Put the pattern in quotes: --files '*.my'.")
    if grammar is not None and reference is not None:
        context.fail("Give a grammar or --import, not both.")
    from gig_lsp.cli.init import run

    return run(grammar, reference, files, name, start)


@gig_lsp.command()
@click.argument("language")
@click.option("--output", metavar="DIR", required=True, help="The folder to write to. It is made if need be.")
@click.option("--force", is_flag=True, help="Replace files that are there already.")
def package(language: str, output: str, force: bool) -> int:
    """Make a language into a VS Code extension and a Neovim plugin."""
    from gig_lsp.cli.package import run

    return run(language, output, force)


@gig_lsp.command()
@_format("text", "json")
@click.option("--file", metavar="PATH", help="Show only the language that claims this file.")
def languages(form: str, file: str | None) -> int:
    """List the languages known here, and their files."""
    from gig_lsp.cli.languages import run

    return run(form, file)
