import pytest


def symbols(document):
    return [
        (each["name"], each.get("children") or []) for each in document.request("textDocument/documentSymbol")
    ]


def colors(document):
    """The token types that each text gets."""
    legend = document.client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = document.request("textDocument/semanticTokens/full")["data"]
    lines = document.text.split("\n")
    found = {}
    line = column = 0
    for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        found[lines[line][column : column + length]] = legend[kind]
    return found


def test_definition_follows_an_import_into_an_unsaved_buffer(client):
    client.write("words.lark", 'WORD: "old"\n')
    imported = client.open("words.lark", '// 😀\n\n/*😀*/\nWORD: "new"\n')
    document = client.open("main.lark", 'start: "😀" $0WORD (\n%import .words.WORD\n')
    [location] = document.at_cursor("textDocument/definition")
    assert (location["uri"], imported.slice(location["range"])) == (imported.uri, "WORD")
    hover = document.at_cursor("textDocument/hover")
    assert 'WORD: "new"' in hover["contents"]["value"]
    assert document.slice(hover["range"]) == "WORD"


def test_references_and_highlights(client):
    document = client.open(
        "a.gig", 'start $0A\r\na: next A => *A > "😀" | X # A\r\nb: next A => *A > "b"\r\n'
    )
    locations = document.at_cursor("textDocument/references", context={"includeDeclaration": True})
    assert [document.slice(each["range"]) for each in locations] == ["A"] * 5
    assert len(document.at_cursor("textDocument/references", context={"includeDeclaration": False})) == 3
    assert len(document.at_cursor("textDocument/documentHighlight")) == 5


def test_completion_while_typing(client):
    document = client.open("a.lark", "start: INT\n")
    for typed, label, replaced in [("%im", "%import", "%im"), ("port common.IN", "INT", "IN")]:
        document.type(typed)
        answer = document.at_cursor("textDocument/completion")
        [item] = answer["items"]
        assert (item["label"], document.slice(item["textEdit"]["range"])) == (label, replaced)


def test_lark_highlighting_and_outline(client):
    text = '// Note.\n?sum.2: sum "+" INT -> add\n  | pair{INT}\npair{x}: x x\nINT: /[0-9]+/\n%ignore " "\n'
    document = client.open("a.lark", text)
    assert symbols(document) == [("sum", []), ("pair", []), ("INT", [])]
    expected = {"// Note.": "comment", "sum": "function", "INT": "enumMember", '"+"': "string"}
    expected |= {"/[0-9]+/": "regexp", "%ignore": "keyword", "2": "number", "->": "operator"}
    assert colors(document).items() >= expected.items()


def test_gig_highlighting_and_outline(client):
    text = "start E\ntoken N = /1/\nwords W = robin\n# Note.\nsum: ancestor E => *E > [left: *E, S > N | W]\n"
    document = client.open("a.gig", text)
    assert symbols(document) == [("N", []), ("W", []), ("sum", [])]
    expected = {"# Note.": "comment", "token": "keyword", "ancestor": "keyword", "sum": "function"}
    expected |= {"E": "type", "N": "enumMember", "left": "property", "/1/": "regexp", "=>": "operator"}
    assert colors(document).items() >= expected.items()


@pytest.mark.parametrize(
    ("name", "text", "at_fault", "mended"),
    [
        ("a.lark", 'start: valeu\nvalue: "v"\n', "valeu", "value"),
        ("a.gig", "start A\ntoken NUM = /1/\na: next A => *A > NUN\n", "NUN", "NUM"),
    ],
)
def test_a_wrong_name_gets_a_grammar_diagnostic_until_it_is_mended(client, name, text, at_fault, mended):
    document = client.open(name, text)
    [diagnostic] = document.diagnostics(bool)
    assert (diagnostic["code"], document.slice(diagnostic["range"])) == ("grammar", at_fault)
    assert mended in diagnostic["message"]
    document.replace(at_fault, mended)
    assert document.diagnostics(lambda found: not found) == []


def test_a_byte_order_mark_does_not_shift_places(client):
    document = client.open("a.lark", '\ufeffstart: "a" $0start?\n')
    [location] = document.at_cursor("textDocument/definition")
    assert document.slice(location["range"]) == "start"


def test_an_empty_file_offers_the_keywords(client):
    items = client.open("a.gig", "").at_cursor("textDocument/completion")["items"]
    assert "start" in [item["label"] for item in items]
