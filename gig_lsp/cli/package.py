"""`gig-lsp package`."""

import os
import sys
from pathlib import Path

from gig_lsp.cli.inputs import STDIN, Chooser
from gig_lsp.cli.outcome import COMPLETE, complain, printable, refusal
from gig_lsp.cli.reporting import problem_line, short_path
from gig_lsp.packaging import identity, neovim, vscode
from gig_lsp.packaging.contents import LICENSE, Contents, PackageError, contents_of
from gig_lsp.packaging.output import differing, write_all
from gig_lsp.text.wording import quoted
from gig_lsp.workspace import problems
from gig_lsp.workspace.decoding import reason


def run(name: str, output: str, force: bool) -> int:
    contents = _contents(name)
    folder, stem = Path(output), identity.file_stem(contents.name)
    extension, plugin = folder / f"{stem}.vsix", folder / f"{stem}.nvim"
    files = {plugin / path: text.encode() for path, text in neovim.plugin(contents).items()}
    files[extension] = vscode.extension(contents)
    try:
        replaced = ", ".join(map(str, differing(files)))
        if replaced and not force:
            raise refusal(
                f"This would replace {replaced}. Add --force to allow that, or choose another --output."
            )
        write_all(folder, files)
    except OSError as error:
        raise refusal(
            f"Cannot write it: {reason(error)}.", short_path(str(error.filename or output))
        ) from error
    _warn(contents)
    if replaced:
        print(printable(f"Replaced {replaced}."))
    print(printable(f"Wrote {extension} for VS Code, and {plugin}{os.sep} for Neovim."))
    print("Each needs gig-lsp's own extension or plugin beside it.")
    return COMPLETE


def _contents(name: str) -> Contents:
    chooser = Chooser(name, None)
    # Or a bundled language of the same name could stand in for one whose table has an error.
    chooser.require_sound_config(os.getcwd())
    language = chooser.language(STDIN)
    assert language is not None
    if language.place is not None:
        chooser.require_sound_config(os.path.dirname(language.place.path))
    grammar = chooser.grammar(language)
    for warning in problems.of_language(chooser.project, language):
        print(printable(problem_line(warning)), file=sys.stderr)
    try:
        return contents_of(chooser.project, language, grammar)
    except PackageError as error:
        subject = short_path(language.place.path) if language.place else "gig-lsp"
        raise refusal(str(error), subject) from error


def _warn(contents: Contents) -> None:
    if all("/" in glob for glob in contents.shown_globs):
        complain(
            f"Only files that match {quoted(contents.shown_globs[0], 200)} will have the language."
            " For files in any folder, add a pattern with no `/` to `files`.",
            "warning",
        )
    if LICENSE not in contents.files:
        complain("The project has no LICENSE file. Open VSX takes no extension without one.", "warning")
