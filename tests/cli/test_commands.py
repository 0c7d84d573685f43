import json
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gig_lsp


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["check", "--help"], ["serve", "--help"]])
def test_help_and_version_import_neither_pygls_nor_the_engine(shell, arguments):
    done = shell.run(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "gig_lsp.cli" in done.stderr
    assert not re.search(r"pygls|lsprotocol|lark|rich|gig_lsp\.parsing", done.stderr)
    assert done.stdout.startswith(("Usage: gig-lsp", f"gig-lsp {gig_lsp.__version__}"))


@pytest.mark.parametrize(
    "arguments", [["chekc"], ["check"], ["parse", "a", "\x1b[2J"], ["parse", "a", "--format", "xml"], ["--x"]]
)
def test_a_wrong_call(shell, arguments):
    done = shell.run(*arguments, status=2)
    assert "gig-lsp: error: " in done.stderr
    assert "\x1b" not in done.stderr


def test_parse_prints_the_graph_of_broken_text(shell):
    done = shell.run("parse", "--grammar", "report-arithmetic", "-", stdin="1 +", status=1)
    assert '"+"' in done.stdout
    assert "⟨T⟩" in done.stdout
    assert done.stderr.startswith("<stdin>:1:3: error: Missing a term")


def test_json_offsets_count_the_files_own_line_ends(shell):
    text = "1\r\n22 +\r\n"
    shell.write({"a.arith": text})
    graph = json.loads(shell.run("parse", "a.arith", "--format", "json", status=1).stdout)
    assert not graph["complete"]
    assert [text[each["start"] : each["end"]] for each in graph["diagnostics"]] == ["+"]


def test_pictures(shell):
    shell.write({"a.json": '["<script>"]'})
    arguments = ("parse", "a.json", "--grammar", "json", "--format")
    assert shell.run(*arguments, "dot").stdout.startswith("digraph")
    picture = ElementTree.fromstring(shell.run(*arguments, "svg").stdout)
    assert "<script>" in "".join(picture.itertext())


def test_the_trace_agrees_with_the_work_counts(shell):
    shell.write({"a.english": "he gave trouble to us"})
    done = shell.run("parse", "a.english", "--trace", "--format", "json")
    work = json.loads(done.stdout)["work"]
    acts = [line.split()[0] for line in done.stderr.splitlines() if line]
    assert acts.count("apply") == work["applied"]
    assert acts.count("undo") == work["undone"] > 0
    assert re.match(r'apply +1:1 +"he" +\S', shell.run("parse", "a.english", "--trace").stdout)


def test_piped_output_is_utf8_in_any_locale(shell):
    env = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert '"é"' in shell.run("parse", "--grammar", "json", "-", stdin='["é"]', env=env).stdout


def test_a_reader_that_stops_early_gets_no_complaint(shell):
    shell.write({"a.arith": "1 + 2\n" * 3000})
    command = [sys.executable, "-m", "gig_lsp", "parse", "a.arith"]
    with subprocess.Popen(
        command, cwd=shell.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


def test_an_internal_error_is_one_line():
    broken = "from gig_lsp.cli import main, languages; languages.Project = None; main()"
    done = subprocess.run([sys.executable, "-c", broken, "languages"], capture_output=True, text=True)
    assert done.returncode == 2
    assert re.fullmatch(r"gig-lsp: error: Internal error: TypeError.*\n", done.stderr)


def test_derive_prints_a_grammar_that_loads_back(shell):
    shell.write({"sum.lark": 'sum: sum "+" "1" | "1"\n'})
    assert "`sum`" in shell.run("derive", "sum.lark", status=2).stderr
    shell.write({"sum.gig": shell.run("derive", "sum.lark", "--start", "sum").stdout})
    shell.run("check", "--grammar", "sum.gig", "-", stdin="1+1+1")
    shell.run("check", "--grammar", "sum.gig", "-", stdin="1+1+", status=1)
    assert "already" in shell.run("derive", "sum.gig", status=2).stderr


def test_derive_says_what_a_gig_file_cannot_express(shell):
    entry = '[[language]]\ngrammar = "my.lark"\nfiles = []\n'
    shell.write({"my.lark": 'start: "a"\n', "gig.toml": entry + 'lexer = "dynamic"'})
    assert "dynamic lexer" in shell.run("derive", "my").stderr
    blocks = 'start: NL IN "a" NL OUT\nNL: /\\n */\n%declare IN OUT\n'
    shell.write({"my.lark": blocks, "gig.toml": entry + 'indent = {newline="NL", indent="IN", dedent="OUT"}'})
    assert "indentation" in shell.run("derive", "my.lark", status=2).stderr


def test_languages(shell):
    shell.write({"gig.toml": '[[language]]\nname = "my"\ngrammar = "my.lark"\nfiles = ["*.my"]\n'})
    assert shell.run("languages").stdout.splitlines()[1].split() == ["my", "*.my", "my.lark"]
    listed = json.loads(shell.run("languages", "--format", "json").stdout)
    paths = {"grammar": str(shell.folder / "my.lark"), "config": str(shell.folder / "gig.toml")}
    editing = {each["name"]: each.pop("editing") for each in listed}
    assert editing["my"] == {
        "line_comment": None,
        "block_comment": None,
        "brackets": [],
        "quotes": [],
        "word": None,
    }
    assert (editing["arithmetic"]["brackets"], editing["lark"]["line_comment"]) == ([["(", ")"]], "//")
    assert listed[0] == {"name": "my", "files": ["*.my"], **paths}
    assert {"name": "arithmetic", "files": ["*.arith"], "grammar": "arithmetic", "config": None} in listed


def test_the_language_of_one_file(shell):
    def names(path):
        return [
            each["name"]
            for each in json.loads(shell.run("languages", "--format=json", "--file", path).stdout)
        ]

    shell.write({"sub/gig.toml": '[[language]]\nname = "my"\ngrammar = "json"\nfiles = ["*.my"]\n'})
    assert names("sub/new/a.my") == ["my"]
    assert names("a.my") == []
    shell.write({"gig.toml": "broken"})
    assert names("gig.toml") == ["gig-config"]
    assert "gig.toml:1:" in shell.run("languages", status=2).stderr


def test_the_documented_session(shell):
    page = (Path(__file__).parents[2] / "docs/cli.md").read_text(encoding="utf-8")
    stdin, arguments, output = re.search(r"\$ echo '(.*)' \| gig-lsp (.*)\n([^$]*?)```", page).groups()
    assert shell.run(*arguments.split(), stdin=stdin + "\n", status=1).stdout == output
