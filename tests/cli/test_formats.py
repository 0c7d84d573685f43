"""`check` in CI: as JSON, as GitHub's annotations, and as a pre-commit hook."""

import json
import shlex
from pathlib import Path

import yaml

HOOKS = Path(__file__).parents[2] / ".pre-commit-hooks.yaml"
CONFIG = '[[language]]\ngrammar = "z.lark"\nfiles = ["*.my"]\n'


def test_json_has_what_the_text_has(shell):
    shell.write({"a.arith": "1\n(1 + 😀 2\n", "b.arith": "2 *", "c.arith": "3"})
    found = json.loads(shell.run("check", "--format", "json", ".", status=1).stdout)
    lines = ["{file}:{line}:{column}: {severity}: {message} [{code}]".format(**each) for each in found]
    assert lines == shell.run("check", ".", status=1).stdout.splitlines()
    assert [found[0][key] for key in ("line", "column", "end_line", "end_column")] == [2, 6, 2, 7]
    assert json.loads(shell.run("check", "--format", "json", "c.arith").stdout) == []


def test_json_is_whole_when_a_file_cannot_be_checked(shell):
    shell.write(
        {"gig.toml": CONFIG, "z.lark": "start: nothing", "a.my": "", "b.arith": b"1 # caf\xe9 cr\xe8me"}
    )
    done = shell.run("check", "--format=json", "a.my", "b.arith", "missing.arith", status=2)
    found = [(each["file"], each["severity"], each["code"]) for each in json.loads(done.stdout)]
    assert found == [("z.lark", "error", "grammar"), ("b.arith", "warning", "encoding")]
    assert done.stderr.startswith("missing.arith: error: Cannot read it")


def test_an_annotation_is_one_line_with_the_path_from_the_top(shell):
    shell.write({"50%, a::b\n.arith": "1 +"})
    top = {"GITHUB_WORKSPACE": str(shell.folder.parent)}
    [line] = shell.run("check", "--format=github", ".", status=1, env=top).stdout.splitlines()
    _, command, message = line.split("::", 2)
    assert command == (
        f"error file={shell.folder.name}/50%25%2C a%3A%3Ab%0A.arith,line=1,endLine=1,col=3,endColumn=4,"
        "title=gig-lsp (dangling-node)"
    )
    assert message.startswith("50%25, a::b\\n.arith:1:3: Missing")


def test_the_hook_checks_the_claimed_files_and_passes_over_others(shell):
    [hook] = yaml.safe_load(HOOKS.read_text())
    program, *arguments = shlex.split(hook["entry"]) + hook["args"]
    assert (program, hook["pass_filenames"]) == ("gig-lsp", False)
    shell.write({"gig.toml": CONFIG, "z.lark": 'start: "a"\n', "a.my": "a", "notes.txt": "("})
    shell.run(*arguments)
    shell.write({"z.lark": 'start: "a" "b"\n'})
    assert shell.run(*arguments, status=1).stdout.startswith("a.my:1:")
