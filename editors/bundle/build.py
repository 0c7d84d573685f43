"""Builds, from a wheel, the extension and the Neovim plugin that have the server inside, for this platform.

Usage: python editors/bundle/build.py WHEEL OUTPUT_FOLDER, after `npm ci` in editors/vscode.
"""

import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Final

EDITORS: Final = Path(__file__).resolve().parents[1]
PYINSTALLER: Final = "pyinstaller>=6.10,<7"
MOST_BYTES: Final = 30_000_000
SAMPLES: Final = {"a.arith": "1 + 2\n", "a.lark": "start: WORD\n%import common.WORD\n"}
"""One for each reader of grammars."""


def target() -> str:
    """VS Code's name for this platform."""
    system = "alpine" if Path("/etc/alpine-release").exists() else sys.platform
    machine = platform.machine().lower()
    return system + "-" + {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)


def run(*command: str | Path, cwd: Path) -> None:
    # PYTHONPATH could put a checkout's plain modules in place of the wheel's.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    program = shutil.which(command[0]) or sys.exit(f"{command[0]} was not found.")
    if subprocess.run([program, *command[1:]], cwd=cwd, env=variables, check=False).returncode:
        sys.exit(f"This failed: {' '.join(map(str, command))}")


def freeze(wheel: Path, work: Path) -> Path:
    """In an environment of its own, so that no development tool is taken along."""
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=work)
    python = work / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    quietly = ("--quiet", "--disable-pip-version-check", "--no-compile")
    run(sys.executable, "-m", "pip", "--python", python, "install", *quietly, wheel, PYINSTALLER, cwd=work)
    run(python, "-m", "PyInstaller", "--log-level=WARN", EDITORS / "bundle" / "gig-lsp.spec", cwd=work)
    # A .vsix cannot hold links, so each becomes a copy.
    return shutil.copytree(work / "dist" / "server", work / "server")


def try_out(server: Path, work: Path) -> None:
    folder = work / "samples"
    folder.mkdir()
    for name, text in SAMPLES.items():
        (folder / name).write_text(text)
    program = server / ("gig-lsp.exe" if os.name == "nt" else "gig-lsp")
    run(program, "check", *SAMPLES, cwd=folder)
    if subprocess.run([program, "serve"], input=b"", check=False).returncode:
        sys.exit("The bundled server does not start.")


def pack_extension(server: Path, work: Path, output: Path) -> None:
    source, staged = EDITORS / "vscode", work / "extension"
    run("npm", "run", "--silent", "build", cwd=source)
    shutil.copytree(source, staged, ignore=shutil.ignore_patterns("node_modules"))
    shutil.copytree(server, staged / "server")
    vsce = source / "node_modules" / "@vscode" / "vsce" / "vsce"
    options = ("--no-dependencies", "--allow-missing-repository", "--target", target())
    run("node", vsce, "package", *options, "--out", output, cwd=staged)
    if output.stat().st_size > MOST_BYTES:
        sys.exit(f"{output.name} has {output.stat().st_size:,} bytes, and may have {MOST_BYTES:,}.")


def pack_plugin(server: Path, output: Path) -> None:
    def unowned(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        return entry

    parts = [
        *(EDITORS / "nvim" / name for name in ("doc", "lua", "plugin")),
        EDITORS.parent / "LICENSE",
        server,
    ]
    with tarfile.open(output, "w:gz") as archive:
        for part in parts:
            archive.add(part, f"gig-lsp/{part.name}", filter=unowned)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    wheel, output = (Path(each).resolve() for each in sys.argv[1:])
    if wheel.name.endswith("-none-any.whl") and os.environ.get("GIG_COMPILE") != "0":
        sys.exit(f"{wheel.name} is not compiled. Install a C compiler, or set GIG_COMPILE=0 to accept that.")
    extension, plugin = f"gig-lsp-{target()}.vsix", f"gig-lsp-{target()}.nvim.tar.gz"
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        server = freeze(wheel, work)
        try_out(server, work)
        pack_extension(server, work, work / extension)
        pack_plugin(server, work / plugin)
        output.mkdir(parents=True, exist_ok=True)
        for built in (extension, plugin):
            shutil.copyfile(work / built, output / built)
            print(f"Wrote {output / built} ({(output / built).stat().st_size / 1e6:.1f} MB).")


if __name__ == "__main__":
    main()
