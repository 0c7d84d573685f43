"""Each feature through a real server."""

import json

import pytest
import support
from lsp_client import ResponseError

NESTED = '{\n "é😀": {\n  "b": 1\n }\n}'


def open_let(client, text, extra=""):
    client.write("let.lark", support.LET)
    client.configure("let.lark", extra=extra)
    return client.open("a.txt", text)


def open_json(client, text):
    client.configure("json")
    return client.open("a.txt", text)


def decoded(document, answer):
    legend = document.client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    found, line, column = [], 0, 0
    for down, right, width, kind, _ in zip(*[iter(answer["data"])] * 5, strict=True):
        line, column = line + down, right if down else column + right
        span = {
            "start": {"line": line, "character": column},
            "end": {"line": line, "character": column + width},
        }
        found.append(f"{document.slice(span)}:{legend[kind]}")
    return found


def test_hover_follows_typing(client):
    document = client.open("a.arith", "0\r\n")
    document.type("1 + 2 * ")
    found = document.at_cursor("textDocument/hover")
    assert found["contents"]["kind"] == "markdown"
    assert "right: ⟨F⟩" in found["contents"]["value"]
    assert document.slice(found["range"]) == "2 *"


def test_completion_replaces_the_prefix_with_a_snippet(client):
    document = open_let(client, "le")
    [item] = document.at_cursor("textDocument/completion")["items"]
    assert (item["label"], item["detail"], item["insertTextFormat"]) == (
        "let",
        "let ⟨name⟩ = ⟨expression⟩;",
        2,
    )
    assert item["textEdit"] == {"range": document.range(), "newText": "let ${1:name} = ${2:expression};"}


def test_a_full_stop_opens_no_list(client):
    document = client.open("a.english", "a robin flew.")
    context = {"triggerKind": 2, "triggerCharacter": "."}
    assert document.at_cursor("textDocument/completion", context=context)["items"] == []


def test_inlay_hints(client):
    document = client.open("a.arith", "1 +")
    [hint] = document.request("textDocument/inlayHint", range=document.range())
    assert (hint["label"], hint["position"]) == ("⟨term⟩", document.position(3))


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("let a = (1;", "let a = (1);"),
        ("let a = 1;;", "let a = 1;"),
        ("{\r\n  let a = 1;\r\n", "{\r\n  let a = 1;\r\n}\r\n"),
    ],
)
def test_a_quick_fix_clears_its_diagnostic(client, text, mended):
    document = open_let(client, text)
    [problem] = document.diagnostics()
    context = {"diagnostics": [problem]}
    action = document.request("textDocument/codeAction", range=problem["range"], context=context)[0]
    assert (action["kind"], action["diagnostics"][0]["message"]) == ("quickfix", problem["message"])
    only = {**context, "only": ["refactor"]}
    assert not document.request("textDocument/codeAction", range=problem["range"], context=only)
    [edit] = action["edit"]["changes"][document.uri]
    document.edit(
        document.offset(edit["range"]["start"]), document.offset(edit["range"]["end"]), edit["newText"]
    )
    assert (document.text, document.diagnostics()) == (mended, [])


def test_only_the_first_quick_fix_is_preferred(client):
    document = open_let(client, "let a = b 3;")
    actions = document.request(
        "textDocument/codeAction", range=document.range(10), context={"diagnostics": []}
    )
    assert [each.get("isPreferred", False) for each in actions] == [True, False, False, False, False]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_semantic_tokens(start_client, encoding):
    text = 'let a = "é😀" + 1;\r\nlet b = "😀" + a;'
    document = open_let(start_client(encoding=encoding), text, 'colors = { NAME = "type" }')
    second = ["let:keyword", "b:type", "=:operator", '"😀":string', "+:operator", "a:type"]
    assert decoded(document, document.request("textDocument/semanticTokens/full"))[3:] == [
        '"é😀":string',
        "+:operator",
        "1:number",
        *second,
    ]
    part = document.range(text.index("b"))
    assert decoded(document, document.request("textDocument/semanticTokens/range", range=part)) == second[1:]


def test_folding_and_outline_follow_edits(client):
    document = open_json(client, NESTED)
    assert document.request("textDocument/foldingRange") == [
        {"startLine": 0, "endLine": 3},
        {"startLine": 1, "endLine": 2},
    ]
    document.replace('"b"', '"c"')
    [symbol] = document.request("textDocument/documentSymbol")
    assert (document.slice(symbol["selectionRange"]), symbol["children"][0]["name"]) == ('"é😀"', "c")


def test_outline_from_gig_toml(client):
    document = open_let(client, "let a = f(1);", 'outline = ["atom"]')
    assert [each["name"] for each in document.request("textDocument/documentSymbol")] == ["f(1)"]


def test_folds_that_a_key_overtakes_are_still_answered_and_a_cancelled_request_spares_the_other(client):
    document = open_json(client, json.dumps([{"name": "x" * 60}] * 900, indent=1))
    params = {"textDocument": {"uri": document.uri}}
    document.diagnostics()
    overtaken = client.start_request("textDocument/foldingRange", params)
    document.edit(0, 0, " ")
    assert len(client.response(overtaken)) == 901
    cancelled = client.start_request("textDocument/documentSymbol", params)
    kept = client.start_request("textDocument/foldingRange", params)
    client.notify("$/cancelRequest", {"id": cancelled})
    assert len(client.response(kept)) == 901


def test_a_huge_document_gets_every_answer(client):
    document = open_json(client, "[1,\n\n" + " " * 2_600_000 + "2]")
    assert document.request("textDocument/semanticTokens/full")["data"][5:8] == [2, 2_600_000, 1]
    assert document.request("textDocument/foldingRange") == [{"startLine": 0, "endLine": 2}]
    answer = document.request("textDocument/semanticTokens/range", range=document.range(0, 50))
    assert decoded(document, answer) == ["1:number"]


def test_a_token_delta_has_only_what_changed(client):
    document = open_let(client, "let a = 1;\n" * 300)
    assert client.capabilities["semanticTokensProvider"]["full"] == {"delta": True}
    first = document.request("textDocument/semanticTokens/full")
    document.edit(1108, 1109, '"é" + b')
    delta = document.request("textDocument/semanticTokens/full/delta", previousResultId=first["resultId"])
    [edit] = delta["edits"]
    data = first["data"]
    data[edit["start"] : edit["start"] + edit["deleteCount"]] = edit["data"]
    assert (len(edit["data"]), edit["deleteCount"]) == (15, 5)
    unknown = document.request("textDocument/semanticTokens/full/delta", previousResultId="gone")
    assert data == unknown["data"]


def test_where_the_editor_has_colours_only_the_chosen_ones_are_added(client):
    document = open_let(client, "let a = 1;", 'colors = { NAME = "type" }')
    client.notify("gig/editorColors", {"textDocument": {"uri": document.uri}, "colored": True})
    assert decoded(document, document.request("textDocument/semanticTokens/full")) == ["a:type"]
    client.notify("gig/editorColors", {"textDocument": {"uri": document.uri}, "colored": False})
    assert len(decoded(document, document.request("textDocument/semanticTokens/full"))) == 4


def test_selection_ranges(client):
    document = client.open("a.arith", "1 + $02 * 3")
    [found] = document.request("textDocument/selectionRange", positions=[document.position(document.cursor)])
    assert [document.slice(each["range"]) for each in (found, found["parent"])] == ["2", "2 * 3"]


def test_highlights_and_references(client):
    document = client.open("a.arith", "$0(1)")
    assert [
        document.slice(each["range"]) for each in document.at_cursor("textDocument/documentHighlight")
    ] == [*"()"]
    document = client.open("a.dutch", "dat ik $0Henk haar zag voeren")
    for declaration, expected in ((True, ["Henk", ""]), (False, [""])):
        found = document.at_cursor("textDocument/references", context={"includeDeclaration": declaration})
        assert [document.slice(each["range"]) for each in found] == expected


def test_type_definition_opens_the_grammar(client):
    found = open_let(client, "$0let a = 1;").at_cursor("textDocument/typeDefinition")
    assert found["uri"] == client.uri("let.lark")
    assert client.open("let.lark").slice(found["range"]) == "stmt"


def test_picture(client):
    document = client.open("a.arith", "1 + $022")
    found = document.at_cursor("gig/picture", theme="dark")
    assert document.slice(found["lines"][found["current"]]["range"]) == "22"
    assert all(f'id="{name}"' in found["dot"] for name in found["ranges"])
    assert (found["step"], found["steps"]) == (3, 3)
    assert "⟨T⟩" in document.at_cursor("gig/picture", step=2)["dot"]
    with pytest.raises(ResponseError, match="`theme`"):
        document.at_cursor("gig/picture", theme="pink")


def test_readings_are_searched_for_only_when_asked(client):
    client.write("sum.lark", '?start: start "+" start | "1"')
    client.configure("sum.lark")
    document = client.open("a.txt", "1+$01+1")
    assert "`1+1+1` has 2 readings" in document.at_cursor("textDocument/hover")["contents"]["value"]
    assert "readings" not in document.at_cursor("gig/glance")["contents"]["value"]
    plain, first, last = (document.at_cursor("gig/picture", reading=each) for each in (None, 1, 9))
    assert first == plain | {"reading": 1, "readings": 2, "more": False}
    assert (last["reading"], last["dot"] != first["dot"]) == (2, True)
    with pytest.raises(ResponseError, match="`reading`"):
        document.at_cursor("gig/picture", reading="all")


def test_the_picture_of_a_gig_file_is_that_of_the_rule_at_the_cursor(client):
    found = client.open("a.gig", 'start S\nr: next $0S => *S > "a"\n').at_cursor("gig/picture", reading=1)
    assert (found["kind"], found["readings"], found["lines"][found["current"]]["text"]) == ("rule", 1, "← S")
    assert client.open("b.gig", "start $0S\n").at_cursor("gig/picture")["kind"] == "graph"


def test_grammar_files_get_the_authors_features(client):
    document = client.open("g.lark", 'start: it$0em\n// One thing.\nitem: "a"\n')
    assert "One thing" in document.at_cursor("textDocument/hover")["contents"]["value"]
    [found] = document.at_cursor("textDocument/definition")
    assert (found["uri"], found["range"]["start"]["line"]) == (document.uri, 2)
    assert len(document.at_cursor("textDocument/references", context={"includeDeclaration": True})) == 2
    assert len(document.at_cursor("textDocument/documentHighlight")) == 2
    assert "item" in [item["label"] for item in document.at_cursor("textDocument/completion")["items"]]


@pytest.mark.parametrize(
    "method", ["hover", "completion", "documentHighlight", "foldingRange", "documentSymbol"]
)
def test_an_unclaimed_document_gets_null(client, method):
    assert client.open("a.unknown", "1 +").at_cursor(f"textDocument/{method}") is None


def test_a_simple_client_gets_only_what_it_supports(start_client):
    limits = {
        "foldingRange": {"rangeLimit": 1},
        "semanticTokens": {"requests": {}, "tokenTypes": ["number"], "tokenModifiers": [], "formats": []},
    }
    document = open_json(start_client(capabilities={"textDocument": limits}), NESTED)
    contents = document.at_cursor("textDocument/hover")["contents"]
    assert contents["kind"] == "plaintext" and "`" not in contents["value"]
    assert document.request("textDocument/foldingRange") == [{"startLine": 0, "endLine": 3}]
    assert decoded(document, document.request("textDocument/semanticTokens/full")) == ["1:number"]
    symbols = document.request("textDocument/documentSymbol")
    assert [(each["name"], each["containerName"]) for each in symbols] == [("é😀", ""), ("b", "é😀")]
    document.edit(0, len(document.text), "[")
    items = document.at_cursor("textDocument/completion")["items"]
    assert (
        all(item["textEdit"]["newText"] == item["label"] and item["kind"] <= 18 for item in items) and items
    )
    assert (
        document.request("textDocument/codeAction", range=document.range(), context={"diagnostics": []})
        is None
    )
