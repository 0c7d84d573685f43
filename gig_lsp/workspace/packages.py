"""Files inside the Python packages that a project has installed. They are looked for, and never imported."""

import glob
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Final

from gig_lsp.workspace.paths import relative

PREFIX: Final = "package:"
_ENVIRONMENTS: Final = (".venv", "venv", "env")


def environments(folder: str) -> Iterator[str]:
    """The virtual environments in or above a folder, and then the one that is active."""
    places = [
        str(parent / name) for parent in (Path(folder), *Path(folder).parents) for name in _ENVIRONMENTS
    ]
    yield from (each for each in places if os.path.isfile(os.path.join(each, "pyvenv.cfg")))
    yield from filter(None, map(os.environ.get, ("VIRTUAL_ENV", "CONDA_PREFIX")))


def resolved(written: str, folder: str) -> str:
    """A path as a configuration in a folder writes it. One in no package that is installed cannot be read."""
    # A configuration written on Windows must work elsewhere too.
    path = written.replace("\\", "/").removeprefix(PREFIX)
    if written.startswith(PREFIX):
        package = path.partition("/")[0]
        folder = next(
            (each for each in _sites(folder) if os.path.exists(os.path.join(each, package))), folder
        )
    return os.path.normpath(os.path.join(folder, path))


def as_written(path: str, folder: str) -> str:
    """The reverse. It outlasts a new version of Python, and another machine."""
    for site in _sites(folder):
        if os.path.basename(site).endswith("-packages") and Path(path).is_relative_to(site):
            return PREFIX + Path(path).relative_to(site).as_posix()
    return Path(relative(path, folder)).as_posix()


def _sites(folder: str) -> Iterator[str]:
    for environment in environments(folder):
        for pattern in ("lib/python*/site-packages", "Lib/site-packages"):
            for site in sorted(glob.glob(os.path.join(glob.escape(environment), pattern))):
                yield site
                yield from _editable(site)
    yield from filter(os.path.isabs, sys.path)


def _editable(site: str) -> Iterator[str]:
    for listing in sorted(glob.glob(os.path.join(glob.escape(site), "*.pth"))):
        with suppress(OSError, ValueError):
            lines = Path(listing).read_text(encoding="utf-8").splitlines()
            yield from (line for line in lines if os.path.isabs(line))
