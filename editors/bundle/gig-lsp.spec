# PyInstaller's recipe for the server, as a folder. One file would be unpacked again at every start.

import sys
import sysconfig
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

LEFT_OUT = [
    "pygraphviz",  # 108 MB. `parse --format svg` then uses the `dot` on PATH.
    "pygments",  # rich can use these three, but not for a progress bar
    "markdown_it",
    "mdurl",
    "ssl",  # the server makes no connections, and OpenSSL is large and slow to load
    "_ssl",
    "_hashlib",
    "multiprocessing",  # PyInstaller would import it at every start
    "readline",
    "setuptools",
    "tkinter",
]
# The metadata holds each library's licence.
metadata = [each for each in copy_metadata("gig-lsp", recursive=True) if not each[1].startswith(tuple(LEFT_OUT))]
licenses = [Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]

analysis = Analysis(
    [str(Path(sysconfig.get_path("platlib"), "gig_lsp", "__main__.py"))],
    hiddenimports=collect_submodules("gig_lsp") + collect_submodules("rich._unicode_data"),
    datas=collect_data_files("gig_lsp") + collect_data_files("lark") + metadata
    + [(str(path), "python-license") for path in licenses if path.exists()],
    excludes=LEFT_OUT,
)
strip = sys.platform == "linux"
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="gig-lsp", strip=strip, upx=False)
COLLECT(program, analysis.binaries, analysis.datas, name="server", strip=strip, upx=False)
