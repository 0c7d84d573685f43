import re

import pytest
from lsp_client import CAPABLE, ResponseError
from names.project import RULES, Project

CONFIRMING = {
    **CAPABLE,
    "workspace": {"workspaceEdit": {"documentChanges": True, "changeAnnotationSupport": {}}},
}


def test_only_the_one_variable_changes(project):
    document = project.script("let a = 1; fn f(a) { show a; } show $0a + a; # a")
    assert document.at_cursor("textDocument/prepareRename")["placeholder"] == "a"
    assert project.renamed(document, "né") == {"main": "let né = 1; fn f(a) { show a; } show né + né; # a"}


def test_in_broken_text(project):
    document = project.script("let $0a = 1; show a a; show (a")
    assert project.renamed(document, "b") == {"main": "let b = 1; show b b; show (b"}


@pytest.mark.parametrize(
    ("text", "new", "reason"),
    [
        ("let $0a = 1;", "1b", "`1b` cannot be such a name"),
        ("let $0a = 1;", "b c", "`b c` cannot be such a name"),
        ("let $0a = 1;", "", "cannot be such a name"),
        ("let $0a = 1;", "show", "`show` is a keyword"),
        ("let $0a = 1;\nlet b = 2;", "b", "`b` is declared already, on line 2 of main.txt"),
        ("let $0a = 1;\nfn f(b) { show a; }", "b", "The `a` on line 2 of main.txt would then mean something"),
        ("let b = 1;\nfn f($0a) {\nshow b; }", "b", "The `b` on line 3 of main.txt would then mean"),
        ("fn f($0a) { show size; }", "size", "The `size` on line 1"),
        ("let $0a = 1;", "far", "`far` is declared already, on line 1 of other.txt"),
        ("let $0a = 1;", "size", "The `size` on line 1 of other.txt"),
        ("fn f($0a) { show far; }", "far", "The `far` on line 1 of main.txt"),
        ("class A { fn $0m() { } } class B { fn n() { } }", "n", "main.txt has a member `n` already"),
        ("show $0size;", "b", "`size` is built in"),
        ("show $0nowhere;", "b", "`nowhere` is not declared in any file"),
        ("let a = 1; show a.$0nowhere;", "b", "`nowhere` is not declared in any file"),
        ("$0show 1;", "b", "There is no name here"),
    ],
)
def test_it_refuses_and_says_why(project, text, new, reason):
    document = project.script(text, RULES, other="let far = size;")
    with pytest.raises(ResponseError, match=re.escape(reason)):
        project.renamed(document, new)


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n"), ("utf-8", "\r")],
)
def test_unopened_files_as_people_save_them(project, encoding, line_end):
    text = "show é + a;\n# é\nshow é + a;\n".replace("\n", line_end)
    document = project.script("let $0a = 1;", other=text.encode(encoding))
    assert project.renamed(document, "bb")["other"] == text.replace("a;", "bb;")


def test_it_refuses_what_a_files_encoding_cannot_hold(project):
    document = project.script("let $0a = 1;", other="show é + a;".encode("cp1252"))
    with pytest.raises(ResponseError, match="cannot be written in cp1252"):
        project.renamed(document, "λ")


def test_imports_follow_and_strangers_stay(project):
    others = {
        "user": "import main\nfrom main import area, area as size\narea(main.area, size, size.area)\n",
        "stranger": "from math import area\narea()\n",
    }
    assert project.renamed(project.python("def $0area(): pass\n", **others), "span") == {
        "main": "def span(): pass\n",
        "user": "import main\nfrom main import span, span as size\nspan(main.span, size, size.area)\n",
    }


def test_a_parameter_takes_its_named_arguments_along(project):
    user = "from main import Box\nBox(side=1)\ndict(side=Box(2))\n"
    document = project.python(
        "class Box:\n    def __init__(self, $0side):\n        self.side = side\n", user=user
    )
    assert project.renamed(document, "n") == {
        "main": "class Box:\n    def __init__(self, n):\n        self.side = n\n",
        "user": user.replace("Box(side", "Box(n"),
    }


def test_it_asks_for_confirmation_where_it_rests_on_a_guess_or_a_members_name(start_client):
    project = Project(start_client(capabilities=CONFIRMING))

    def doubt(text, rules):
        document = project.script(text, rules)
        edit = document.at_cursor("textDocument/rename", newName="z")
        document.close()
        [change] = edit["documentChanges"]
        assert change["textDocument"]["version"] == 1
        [annotation] = {each.get("annotationId") for each in change["edits"]}
        assert annotation is None or edit["changeAnnotations"][annotation]["needsConfirmation"]
        return annotation and edit["changeAnnotations"][annotation]["description"]

    assert "guessed" in doubt("let $0a = 1; show a;", "")
    assert doubt("let $0a = 1; show a;", RULES) is None
    assert "every member called `m`" in doubt("class A { fn m() { } } show A.$0m;", RULES)


@pytest.mark.parametrize(
    ("name", "text", "new", "expected"),
    [
        ("main.lark", 'a: $0b l{b}\nb: "b" -> b\nl{b}: b', "c", 'a: c l{c}\nc: "b" -> b\nl{b}: b'),
        ("main.lark", "a: $0N\n%import common.INT -> N", "M", "a: M\n%import common.INT -> M"),
        (
            "main.gig",
            "words N = N\na: next $0N => *N > [N: A > N]",
            "M",
            "words N = N\na: next M => *M > [N: A > N]",
        ),
        (
            "main.gig",
            "words N = N\na: next N => *N > [$0N: A > N]",
            "f",
            "words N = N\na: next N => *N > [f: A > N]",
        ),
    ],
)
def test_in_a_grammar(project, client, name, text, new, expected):
    assert project.renamed(client.open(name, text), new) == {"main": expected}


def test_in_the_grammars_that_import_a_name(project, client):
    client.write("user.lark", "%import .main.X\n%import .main.X -> Y\na: X Y")
    client.write("main.lark", "")
    assert project.renamed(client.open("main.lark", '$0X: "x"'), "Z") == {
        "main": 'Z: "x"',
        "user": "%import .main.Z\n%import .main.Z -> Y\na: Z Y",
    }


@pytest.mark.parametrize(
    ("text", "new", "reason"),
    [
        ('$0a: b\nb: "b"', "b", "declared already"),
        ('$0a: "a"', "A", "cannot be such a name"),
        ("a: $0INT\n%import common.INT", "N", "Lark's own"),
    ],
)
def test_it_refuses_in_a_grammar(project, client, text, new, reason):
    with pytest.raises(ResponseError, match=reason):
        project.renamed(client.open("main.lark", text), new)
