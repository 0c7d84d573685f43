import contextlib
import os
import subprocess
import sys

import pytest

COMMAND = (sys.executable, "-m", "gig_lsp")
# Or else a slow machine would draw a progress bar.
PATIENT = (
    sys.executable,
    "-c",
    "from gig_lsp.cli import main, progress; progress.QUIET_SECONDS = 1e9; main()",
)


class Shell:
    """Runs the real command in an empty folder."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    def read(self, name):
        return (self.folder / name).read_bytes().decode()

    def run(self, *arguments, stdin="", status=0, env=None):
        done = subprocess.run(
            [*COMMAND, *arguments],
            input=stdin if isinstance(stdin, bytes) else stdin.encode(),
            capture_output=True,
            cwd=self.folder,
            env={**os.environ, **(env or {})},
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr
        assert "Internal error" not in done.stdout + done.stderr
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def on_terminal(self, *arguments, command=PATIENT, env=None):
        """All that the command writes to a terminal."""
        ours, theirs = pytest.importorskip("pty").openpty()
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **(env or {})}
        output = b""
        with subprocess.Popen([*command, *arguments], stdout=theirs, stderr=theirs, cwd=self.folder, env=env):
            os.close(theirs)
            with contextlib.suppress(OSError):  # how Linux says that the other end has closed
                while data := os.read(ours, 4096):
                    output += data
        os.close(ours)
        return output.decode().replace("\r\n", "\n")


@pytest.fixture
def shell(tmp_path):
    return Shell(tmp_path)
