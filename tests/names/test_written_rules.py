import re
import shutil
import subprocess
import sys
import tomllib

import pytest
import support
from names.marks import check
from names.project import EXAMPLE, RULES, SCRIPT

from benchmarks import python_scopes
from benchmarks.names import LIBRARY, misled, written_grammar
from gig_lsp.names.notation import CAPTURES
from gig_lsp.workspace import problems
from gig_lsp.workspace.config import read_config
from gig_lsp.workspace.project import Project

HEAD = '[[language]]\ngrammar = "script.lark"\nfiles = ["*.txt"]\n'


def language_with(folder, names, grammar=SCRIPT, file="script.lark"):
    (folder / file).write_text(grammar)
    (folder / "gig.toml").write_text(HEAD.replace("script.lark", file) + names)
    project = Project()
    return project, project.config_over(str(folder))


def grammar_with(folder, names, **options):
    project, config = language_with(folder, f"[language.names]\n{names}", **options)
    assert problems.of_config_file(project, config) == []
    return project.usable_grammar(config.languages[0])


def run(folder, *arguments):
    command = [sys.executable, "-m", "gig_lsp", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    "text",
    [
        "^1a = 1\nclass C:\n    ^2a = 2\n    b = ~2a\n    def f(self, ^3a=~2a):\n        return ~3a\n",
        "^1a = 1\nclass C:\n    a = 2\n    def f(self):\n        return ~1a\n",
        "^1a = 1\ndef f():\n    print(~2a)\n    ^2a = 2\n    ~2a += 1\n",
        "^1a = 1\ndef f():\n    global ~1a\n    ~1a = 2\n",
        "def f():\n    ^1a = 1\n    def g():\n        nonlocal ~1a\n        ~1a = 2\n",
        "^1a = []\nb = [~2a for ^2a in ~1a]\n~1a[0], ~1a.c = dict(~0a=~1a)\n",
        "match 1:\n    case [^1a, *^2b] as ^3c:\n        ~1a, ~2b, ~3c\n",
    ],
)
def test_the_example_knows_pythons_scopes(text):
    check(written_grammar(), text)


@pytest.mark.parametrize("module", ["shlex.py", "contextlib.py"])
def test_the_example_agrees_with_symtable(module):
    source = support.read_file(LIBRARY / module)
    uses = python_scopes.uses(source)
    assert len(uses) > 200
    assert misled(written_grammar(), source, uses) == []


def test_the_example_works_wherever_it_is_copied(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    assert run(tmp_path, "check", ".").returncode == 0
    (tmp_path / "wrong.py").write_text("def f(width, width):\n    return widht\n")
    done = run(tmp_path, "check", ".")
    assert (done.returncode, done.stdout.splitlines()) == (
        1,
        [
            "wrong.py:1:14: error: `width` is declared already in this scope. [duplicate-name]",
            "wrong.py:2:12: error: Unknown name `widht`. Did you mean `width`? [unknown-name]",
        ],
    )


def test_order_case_and_spaces(tmp_path):
    rules = '(let . "let" . (NAME) @variable @after) (class (NAME) @type @space.a) (field (NAME) @space.a .)'
    grammar = grammar_with(tmp_path, f"ignore_case = true\nrules = '{rules}'")
    check(grammar, "show ~0a; let ^1a = 1; let ^2A = ~1A; class ^3a { } show ~2a.~3A;")


def test_rules_for_a_gig(tmp_path):
    grammar = """start S
token NAME = /[a-z]+/
token SPACE = / +/
ignore SPACE
let: next S => *S > [Let > "let", name: N?, value: N?]
more: ancestor S => *S > [first: *S, And > ";", rest: S?]
name: next N => *N > NAME
"""
    written = grammar_with(tmp_path, "rules = '(S name: (N) @variable)'", grammar=grammar, file="lets.gig")
    check(written, "let ^1a ~0b; let c ~1a")


@pytest.mark.parametrize(
    ("names", "place", "message"),
    [
        (
            "rules = '''\n(block) @scope\n (fnction) @scope'''",
            (7, 3),
            "No phrase is called `fnction`. Did you mean `function`?",
        ),
        (
            r'rules = "(let \"let\" (NAM) @variable)"',
            (5, 24),
            "No phrase is called `NAM`. Did you mean `NAME`?",
        ),
        ("rules = '(block) @scop'", (5, 18), "Unknown capture `@scop`. Did you mean `@scope`?"),
        (
            "rules = '(block @scope'",
            (5, 17),
            "Expected `(`, `[`, `_` or text in double quotes, but found `@scope`.",
        ),
        ("rules = '(block)'", (5, 11), "This rule has no capture, such as `@variable`."),
        ("rules = 1", (5, 1), "`rules` must be text, as in `rules = '(block) @scope'`."),
        ("report = ['unknown-name']", (5, 1), "`report` needs `rules`, since a guess must not cause errors."),
        ("rules = ''\nreport = ['unknown']", (6, 11), "Unknown code `unknown`. Did you mean `unknown-name`?"),
        ("ignore_case = 'yes'", (5, 1), "`ignore_case` must be `true` or `false`."),
    ],
)
def test_a_wrong_rule_is_an_error_at_its_place(tmp_path, names, place, message):
    [problem] = problems.of_config_file(*language_with(tmp_path, f"[language.names]\n{names}"))
    assert (problem.severity, (problem.place.line, problem.place.column), problem.message) == (
        "error",
        place,
        message,
    )


def test_init_shows_the_guess_ready_to_correct(tmp_path):
    (tmp_path / "script.lark").write_text(SCRIPT)
    shown = run(tmp_path, "init", "script.lark", "--files", "*.txt").stdout
    table = shown[shown.index("[language.names]") :]
    assert "(block) @scope" in tomllib.loads(table)["language"]["names"]["rules"]
    check(grammar_with(tmp_path, table.partition("\n")[2]), "fn ^1f(^2a) { show ~1f(~2a); }")


def codes(diagnostics):
    return [(each["code"], each["range"]["start"]["line"]) for each in diagnostics]


def test_a_guess_gives_no_diagnostic(project):
    document = project.script("show nowhere; fn f() { } fn f() { }")
    assert project.references(document) == []
    assert document.diagnostics() == []


def test_diagnostics_follow_the_text_and_never_blink(project, client):
    document = project.script(
        "fn f() { }\nfn f() { }\nshow nowhere + size + far;", RULES, other="let far = 1;"
    )
    assert codes(document.diagnostics()) == [("duplicate-name", 1), ("unknown-name", 2)]
    client.received.clear()
    document.edit(0, 0, "\n")
    document.diagnostics(lambda found: len(found) == 2)
    sent = client.sent("textDocument/publishDiagnostics")
    assert all(("unknown-name", 3) in codes(each["diagnostics"]) for each in sent)
    document.edit(0, 0, "let nowhere = 1;")
    document.diagnostics(lambda found: codes(found) == [("duplicate-name", 2)])


def test_diagnostics_follow_other_files(project, client):
    document = project.script("show far;", RULES, other="let far = 1;")
    assert document.diagnostics() == []
    other = client.open("other.txt")
    other.replace("far", "near")
    document.diagnostics(lambda found: codes(found) == [("unknown-name", 0)])
    other.close()
    document.diagnostics(lambda found: not found)
    (client.root / "other.txt").unlink()
    assert codes(document.diagnostics(bool)) == [("unknown-name", 0)]


def test_a_near_miss_has_a_quick_fix(project):
    document = project.script("let width = 1;\nshow widht;", RULES)
    [diagnostic] = document.diagnostics()
    context = {"diagnostics": [diagnostic]}
    [action] = document.request("textDocument/codeAction", range=diagnostic["range"], context=context)
    assert action["edit"]["changes"] == {document.uri: [{"range": diagnostic["range"], "newText": "width"}]}


def test_the_manual_has_every_capture_and_a_sound_example():
    page = support.read_file(EXAMPLE.parents[1] / "docs" / "names.md")
    assert set(re.findall(r"`@([\w.]+)`", page)) == {*CAPTURES, "space.NAME"}
    config = read_config(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1], "/p/gig.toml")
    assert (config.problems, len(config.languages)) == ((), 1)
