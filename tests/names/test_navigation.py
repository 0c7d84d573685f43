import pytest
from lsp_client import instrumented
from names.project import RULES, Project

AT_ONCE = """
from gig_lsp.server import indexing, progress
indexing.SLICE_SECONDS = progress.QUIET_SLICES = 0
progress._granted = lambda created: True
"""
EITHER = pytest.mark.parametrize("rules", ["", RULES], ids=["guessed", "written"])


@EITHER
def test_one_file(project, rules):
    document = project.script("let width = 1;\n{ let width = 2; }\nshow $0width;", rules)
    assert project.definition(document) == ["let «width» = 1;"]
    assert project.references(document) == ["let «width» = 1;", "show «width»;"]
    assert project.references(document, declarations=False) == ["show «width»;"]
    found = document.at_cursor("textDocument/documentHighlight")
    assert [(each["range"]["start"]["line"], each["kind"]) for each in found] == [(0, 3), (2, 2)]


@EITHER
def test_across_files_open_or_not(project, client, rules):
    others = {"lib__shapes": "# é\r\nfn area(side) { }", "user": "show area(1);\nfn f(area) { show area; }"}
    document = project.script("show $0area(2);", rules, **others)
    assert project.definition(document) == ["shapes| fn «area»(side) { }"]
    uses = ["show «area»(2);", "shapes| fn «area»(side) { }", "user| show «area»(1);"]
    assert project.references(document) == uses
    client.open("user.txt").type("\nshow area;")
    assert project.references(document) == [*uses, "user| show «area»;"]


def test_the_index_follows_files_that_change_appear_and_vanish(project, client):
    document = project.script("show $0area;", one="let area = 1;")
    assert project.definition(document) == ["one| let «area» = 1;"]
    client.write("one.txt", "\n\nlet area = 22;")
    client.write("two.txt", "fn area() { }")
    assert project.definition(document) == ["one| let «area» = 22;", "two| fn «area»() { }"]
    (client.root / "one.txt").unlink()
    assert project.definition(document) == ["two| fn «area»() { }"]
    opened = client.open("two.txt")
    opened.replace("area", "volume")
    assert project.definition(document) == []
    opened.close()
    assert project.definition(document) == ["two| fn «area»() { }"]


def test_a_bad_file_costs_only_its_own_names(project, client):
    document = project.script("show $0area;", binary=b"\0\xff\xfe\x01" * 99, broken="fn ( { let area = 1; ?")
    (client.root / "gone.txt").symlink_to("nowhere")
    client.write("good.txt", "let area = 2;")
    assert "good| let «area» = 2;" in project.definition(document)


def test_a_member_leads_to_the_members_of_its_name_this_files_first(project):
    other = "class Box { fn area() { } }"
    document = project.script("class Disc { fn area() { } }\nfn f(area) { show area.$0area(); }", a=other)
    assert project.definition(document) == [
        "class Disc { fn «area»() { } }",
        "a| class Box { fn «area»() { } }",
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from shapes import area\n$0area()", ["shapes| def «area»(): pass"]),
        ("from shapes import $0area as size", ["shapes| def «area»(): pass"]),
        ("from shapes import *\n$0area()", ["shapes| def «area»(): pass"]),
        ("import shapes\nshapes.$0area()", ["shapes| def «area»(): pass"]),
        ("import shapes as s\ns.$0area()", ["shapes| def «area»(): pass"]),
        ("import shapes\n$0shapes", ["shapes| «»def area(): pass"]),
        ("from lands import area\n$0area", ["plots| «area» = 1"]),
        ("from math import area\n$0area", ["from math import «area»"]),
        ("$0area", []),
    ],
)
def test_an_import_says_which_file(project, text, expected):
    document = project.python(text + "\n", shapes="def area(): pass\n", lands__plots="area = 1\n")
    assert project.definition(document) == expected


def test_workspace_symbols(start_client):
    project = Project(start_client())
    project.script("let wide = 1; fn f(width) { let window = 1; }", other="class Widget { fn wid() { } }")
    assert project.symbols("wid") == [
        "other| class Widget { fn «wid»() { } }",
        "let «wide» = 1; fn f(width) { let window = 1; }",
        "other| class «Widget» { fn wid() { } }",
    ]
    assert project.symbols("wgt") == ["other| class «Widget» { fn wid() { } }"]
    assert project.client.request("workspace/symbol", {"query": "wid"})[0]["containerName"] == "Widget"
    assert project.symbols("]^\\") == []


def test_indexing_shows_progress(start_client):
    project = Project(start_client(command=instrumented(AT_ONCE)))
    document = project.script("show $0a7;", **{f"f{n}": f"let a{n} = 1;" for n in range(10)})
    assert project.definition(document)
    values = [each["value"] for each in project.client.sent("$/progress")]
    assert ("Indexing" in [each.get("title") for each in values], values[-1]["kind"]) == (True, "end")


def test_completion_offers_the_names_in_scope_nearest_first_with_their_kinds(project):
    text = "let sum = 1; fn step() { let secret = 1; }\nfn scale(side) { let small = 1; show s$0; }"
    items = project.script(text, RULES).at_cursor("textDocument/completion")["items"]
    function, variable = 3, 6
    assert [(each["label"], each["kind"]) for each in items] == [
        ("small", variable),
        ("side", variable),
        ("scale", function),
        ("step", function),
        ("sum", variable),
        ("size", function),
        ("secret", variable),
    ]
    assert items[2]["detail"].startswith("fn scale(side)")


def test_completion_after_an_accessor_offers_members_first(project):
    document = project.script("let apple = 1; class A { fn area() { } } show apple.$0;")
    assert document.at_cursor("textDocument/completion")["items"][0]["label"] == "area"


def test_a_name_has_the_colour_of_what_it_refers_to(project, client):
    document = project.script("class A { let p = 1; } fn f(x) { show f(x.p + A); }")
    legend = client.capabilities["semanticTokensProvider"]["legend"]
    data, at, found = document.request("textDocument/semanticTokens/full")["data"], 0, []
    for _, right, width, kind, modifiers in zip(*[iter(data)] * 5, strict=True):
        at += right
        if width == 1 and document.text[at].isalpha():
            found.append(f"{document.text[at]}:{legend['tokenTypes'][kind]}{'!' * modifiers}")
    assert legend["tokenModifiers"] == ["declaration"]
    assert found[:4] == ["A:class!", "p:property!", "f:function!", "x:parameter!"]
    assert found[4:] == ["f:function", "x:parameter", "p:property", "A:class"]


def test_the_outline_follows_written_rules(project):
    document = project.script("fn f() { }\nshow a;", "[language.names]\nrules = '(show (NAME) @class)'")
    found = document.request("textDocument/documentSymbol")
    assert [(each["name"], each["kind"]) for each in found][-1] == ("a", 5)


def test_a_hover_starts_with_the_declaration_and_its_comment(project):
    document = project.script(
        "# Of a *square*.\nfn area(side) {\n}\nshow $0area(pi);", lib="# Nearly.\nlet pi = 3;"
    )
    text = document.at_cursor("textDocument/hover")["contents"]["value"]
    assert text.startswith("```text\nfn area(side) {\n```\n\nOf a \\*square\\*.\n\n```text\n")
    document.cursor += len("area(")
    assert project.definition(document)
    text = document.at_cursor("textDocument/hover")["contents"]["value"]
    assert text.startswith("```text\nlet pi = 3;\n```\n\nNearly.\n\nIn `lib.txt`")


def test_the_graph_links_a_use_to_its_declaration(project):
    def links(text):
        document = project.script(text)
        found = document.at_cursor("gig/picture")["dot"].count("constraint=")
        document.close()
        return found

    assert (links("fn f(a) { show $0a; }"), links("fn f(b) { show $0a; }")) == (1, 0)


BLOCKS = r"""
start: (block | attribute)*
block: NAME STRING* "{" (block | attribute)* "}"
attribute: NAME "=" value
?value: NAME | STRING | value "." NAME -> member
%import common.CNAME -> NAME
%import common.ESCAPED_STRING -> STRING
%ignore /\s+/
"""


def test_what_comes_before_a_member_may_tell_which_it_is(project, client):
    client.write("blocks.lark", BLOCKS)
    client.configure("blocks.lark")
    client.write("inputs.txt", 'variable "zone" { }\nlocals { size = "1" }')
    document = client.open("main.txt", 'disk "a" { zone = var.$0zone size = local.size }')
    assert project.definition(document) == ['inputs| variable "«zone»" { }']
    assert project.renamed(document, "area") == {
        "main": 'disk "a" { zone = var.area size = local.size }',
        "inputs": 'variable "area" { }\nlocals { size = "1" }',
    }
    document.cursor = document.text.rindex("size")
    assert project.definition(document)[0] == 'inputs| locals { «size» = "1" }'
