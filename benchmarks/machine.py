"""What the figures were measured on."""

import datetime
import platform
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.metadata import version
from pathlib import Path

import psutil

import gig_lsp
from benchmarks import vscode
from benchmarks.table import section, table


def report() -> str:
    memory = psutil.virtual_memory().total / 2**30
    peers = [f"{name} {version(name)}" for name in ("lark", "tree-sitter", "tree-sitter-json")]
    rows = [
        ("Date", datetime.date.today().isoformat()),
        ("Hardware", f"{_processor()}, {psutil.cpu_count()} logical cores, {memory:.0f} GiB"),
        ("System", f"{platform.system()} {platform.machine()}"),
        ("Load average at the start", f"{psutil.getloadavg()[0]:.1f}"),
        ("Python", f"{platform.python_implementation()} {platform.python_version()}"),
        ("gig-lsp", f"{gig_lsp.__version__}, {_compiled()}"),
        ("Peers", ", ".join([*peers, vscode.description()])),
    ]
    return section("Machine", table(rows, ("Item", "Value")))


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    for line in details.read_text().splitlines() if details.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or "unknown processor"


def _compiled() -> str:
    """Python imports an extension module in preference to the source beside it."""
    sources = Path(gig_lsp.__file__).parent.rglob("*.py")
    compiled = sum(any(path.with_suffix(each).exists() for each in EXTENSION_SUFFIXES) for path in sources)
    return f"{compiled} modules compiled" if compiled else "not compiled"
