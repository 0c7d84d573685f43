"""`gig-lsp parse --all` and `--explain`."""

import json

SUM = """start E
barrier "\\n"
one: next E => *E > "1"
plus: ancestor E => *E > [left: *E, Plus > "+", right: E?]
"""


def parse(shell, text, *options, status=0):
    shell.write({"sum.gig": SUM})
    return shell.run("parse", "--grammar", "sum.gig", "-", *options, stdin=text, status=status)


def test_all_readings_sentence_by_sentence(shell):
    lines = parse(shell, "1+1+1\n1\n1+\n+\n", "--all", status=1).stdout.splitlines()
    assert [line for line in lines if line[:1].isdigit()] == [
        "1:1: reading 1 of 2",
        "1:1: reading 2 of 2",
        "2:1: reading 1 of 1",
        "3:1: no reading, but this repair",
    ]


def test_all_readings_as_graphs(shell):
    graphs = json.loads(parse(shell, "1+1+1\n1+1+1\n", "--all", "--format", "json").stdout)
    assert len({str(each["nodes"]) for each in graphs if each["complete"]}) == 4
    assert graphs[0] == json.loads(parse(shell, "1+1+1\n1+1+1\n", "--format", "json").stdout)
    assert parse(shell, "1+1+1", "--all", "--format", "dot").stdout.count("digraph") == 2
    assert "--format dot" in parse(shell, "1", "--all", "--format", "svg", status=2).stderr


def test_too_many_readings(shell):
    done = parse(shell, "1" + "+1" * 6, "--all")
    assert "1:1: reading 100 of at least 100" in done.stdout
    assert "stopped at 100" in done.stderr


def test_explain(shell):
    assert parse(shell, "11\n", "--explain", status=1).stdout.splitlines()[-3:] == [
        "1:2: No rule takes `1` after `1`.",
        "  Rule `one` (sum.gig:3:6), at `next E`",
        "    No `E` is dangling, nor is anything else.",
    ]
    assert parse(shell, "1\n", "--explain").stdout == parse(shell, "1\n").stdout


def test_explain_for_programs(shell):
    [diagnostic] = json.loads(parse(shell, "1+", "--explain", "--format", "json", status=1).stdout)[
        "diagnostics"
    ]
    assert diagnostic["explanation"]["offset"] == 2
    assert [each["rules"] for each in diagnostic["explanation"]["nearest"]] == [["plus"]]
    assert "cannot end" in parse(shell, "1+", "--explain", "--format", "dot", status=1).stderr
