"""Installs the project as a user would, each time in a new environment away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from lsp_client import Client

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
SAMPLES = {"a.arith": "1 + 2", "a.english": "she gave me an apple", "a.lark": 'start: "a"'}


def run(*command, cwd=None, **variables):
    done = subprocess.run(command, cwd=cwd, env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the working tree, so that changes count before they are committed."""
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split(
        "\0"
    ):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    settings = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for command in (["init"], ["add", "."], [*settings, "commit", "--no-verify", "-m", "Copy"]):
        run("git", *command, cwd=copy)
    return copy


@pytest.fixture
def wheel():
    if "GIG_TEST_DIST" not in os.environ:
        pytest.skip("needs what `make dist` builds: run `make test-slow`")
    [found] = Path(os.environ["GIG_TEST_DIST"]).glob("*.whl")
    return found


def test_the_wheel_has_every_module_and_grammar(wheel, repository):
    wanted = {path.relative_to(repository).as_posix() for path in repository.glob("gig_lsp/**/*.py")}
    wanted |= {f"gig_lsp/grammars/{path.name}" for path in (repository / "grammars").iterdir()}
    with zipfile.ZipFile(wheel) as archive:
        assert (wanted | {"gig_lsp/py.typed"}) - set(archive.namelist()) == set()


@pytest.mark.parametrize("source", ["wheel", "repository"])
def test_an_installed_copy_checks_and_serves(source, request, tmp_path):
    location = request.getfixturevalue(source)
    scripts = tmp_path / "env" / SCRIPTS
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "env")
    requirement = location if source == "wheel" else f"git+{location.as_uri()}"
    # The wheel is built already. The repository is built here, as on a machine with no C compiler.
    pip = (sys.executable, "-m", "pip", "--python", tmp_path / "env")
    run(*pip, "install", "--no-compile", "--no-cache-dir", requirement, CC="no-such-compiler")
    parser = run(
        scripts / "python", "-c", "import gig_lsp.parsing.parser as p; print(p.__file__)", cwd=tmp_path
    )
    assert parser.strip().endswith(".py") == (source == "repository" or not shutil.which("cc"))

    for name, text in SAMPLES.items():
        (tmp_path / name).write_text(text)
    assert run(scripts / "gig-lsp", "check", *SAMPLES, cwd=tmp_path) == ""
    assert "<svg" in run(
        scripts / "python", "-m", "gig_lsp", "parse", "--format=svg", "a.arith", cwd=tmp_path
    )
    with Client(tmp_path, command=[scripts / "gig-lsp", "--stdio"]) as client:
        document = client.open("b.arith", "1$0 +")
        assert [each["message"] for each in document.diagnostics()] == ["Missing a term after `+`."]
        assert document.at_cursor("textDocument/hover")
