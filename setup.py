"""Compiles the hot modules with mypyc. Without a C compiler, the same source runs as it is.

Set GIG_COMPILE=0 to skip it. An editable install skips it too, as compiled modules would hide later edits.
"""

import os
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

HOT_MODULES = [
    "graph/[a-z]*.py",
    "parsing/**/[a-z]*.py",
    "profile/layout.py",
    "profile/slips.py",
    "text/store.py",
    "text/wording.py",
    "tree/[a-z]*.py",
    "names/[a-z]*.py",
    "features/declared_by.py",
    "features/block_ends.py",
    "features/diagnostics.py",
    "features/errors.py",
    "features/folding.py",
    "features/ink.py",
    "features/name_colors.py",
    "features/outline.py",
    "features/run_ons.py",
    "features/token_runs.py",
    "features/tokens.py",
    "grammar/regex/pattern.py",
    "grammar/cfg/addendum.py",
    "grammar/cfg/attachments.py",
    "grammar/cfg/inclusion.py",
    "grammar/cfg/lr0.py",
    "grammar/cfg/reductions.py",
    "grammar/cfg/shortest_completion.py",
    "grammar/cfg/source.py",
]
BUILDING_COMMANDS = {"bdist_wheel", "build", "build_ext"}


class BuildIfPossible(build_ext):
    """All the modules or none: they share one library."""

    def run(self) -> None:
        try:
            super().run()
        except Exception as error:
            print(f"gig-lsp: not compiling ({error}); it will run as plain Python.", file=sys.stderr)
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)
            self.extensions = []


def extensions() -> list[Extension]:
    if os.environ.get("GIG_COMPILE") == "0" or not BUILDING_COMMANDS.intersection(sys.argv):
        return []
    paths = sorted(path.as_posix() for pattern in HOT_MODULES for path in Path("gig_lsp").glob(pattern))
    try:
        from mypyc.build import mypycify

        # The project's own mypy settings name packages, which mypyc does not take.
        with tempfile.TemporaryDirectory() as cache:
            options = [
                "--config-file=",
                f"--cache-dir={cache}",
                "--follow-imports=silent",
                "--ignore-missing-imports",
            ]
            return mypycify([*options, *paths], opt_level="1", debug_level="0", group_name="gig_lsp.compiled")
    except (Exception, SystemExit) as error:
        print(f"gig-lsp: mypyc failed ({error}); it will run as plain Python.", file=sys.stderr)
        return []


setup(ext_modules=extensions(), cmdclass={"build_ext": BuildIfPossible})
