"""What users stored with a release still loads, and gives the graphs that it gave then.

Each folder is named after a release's commit. Its `graphs.jsonl` is that release's output of
`gig-lsp parse --format json`, less `work`. Nothing in these folders may change.
"""

import json
import subprocess
import sys
from pathlib import Path

import pytest

RECORDS = {
    f"{path.parent.name}/{record['file']}": (path.parent, record)
    for path in sorted(Path(__file__).parent.glob("*/graphs.jsonl"))
    for record in map(json.loads, path.read_text(encoding="utf-8").splitlines())
}


def run(folder, *arguments):
    return subprocess.run([sys.executable, "-m", "gig_lsp", *arguments], cwd=folder, capture_output=True)


@pytest.mark.parametrize("name", RECORDS)
def test_a_released_grammar_and_configuration_give_the_same_graph(name):
    folder, record = RECORDS[name]
    graph = json.loads(run(folder, "parse", "--format", "json", record["file"]).stdout)
    assert {field: graph[field] for field in record["graph"]} == record["graph"]


@pytest.mark.parametrize(
    "folder", sorted({folder for folder, _ in RECORDS.values()}), ids=lambda folder: folder.name
)
def test_a_released_configuration_has_no_problems(folder):
    done = run(folder, "check", "gig.toml")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
