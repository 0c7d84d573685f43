import random

import pytest

import gig_lsp


def at(line, character, end=None):
    start = {"line": line, "character": character}
    return {"start": start, "end": start if end is None else {"line": end[0], "character": end[1]}}


def assert_holds(document, text, grammar="arithmetic"):
    """The server's graph is that of this text."""
    graph, fresh = document.graph(), gig_lsp.Document(gig_lsp.load_grammar(grammar), text).graph()
    assert {**graph, "work": None} == {**fresh, "work": None}


def test_a_diagnostic_comes_and_goes_with_its_version(client):
    document = client.open("a.arith", "1")
    assert document.diagnostics() == []
    document.type(" +")
    assert document.diagnostics() == [
        {
            "range": at(0, 2, (0, 3)),
            "severity": 1,
            "code": "dangling-node",
            "source": "gig",
            "message": "Missing a term after `+`.",
        }
    ]
    document.type("2")
    assert document.diagnostics() == []
    versions = [params["version"] for params in client.sent("textDocument/publishDiagnostics")]
    assert versions == sorted(set(versions))


def test_related_information_is_sent_only_if_supported(client, start_client):
    document = client.open("a.arith", "(1 + 2")
    (related,) = document.diagnostics()[0]["relatedInformation"]
    assert related["location"] == {"uri": document.uri, "range": document.range(0, 1)}
    assert (
        "relatedInformation" not in start_client(capabilities={}).open("a.arith", "(1 + 2").diagnostics()[0]
    )


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_random_edits_in_each_encoding(start_client, encoding):
    client = start_client(encoding=encoding)
    assert client.capabilities["positionEncoding"] == encoding
    client.configure("json")
    document = client.open("a.txt", '\ufeff["é𝑥", 1]')
    pieces = ['"é"', '"𝑥"', "日", ",", "1", "[", "]", " ", "\n", "\r\n", "\r", "\f", "\u2028", ""]
    chance = random.Random(encoding)
    for _ in range(40):
        text = document.text
        places = [index for index in range(len(text) + 1) if text[index - 1 : index + 1] != "\r\n"]
        first = chance.randrange(len(places))
        document.edit(places[first], chance.choice(places[first : first + 3]), chance.choice(pieces))
        assert_holds(document, document.text, "json")
        shown = [[document.offset(end) for end in each["range"].values()] for each in document.diagnostics()]
        assert shown == [[each["start"], each["end"]] for each in document.graph()["diagnostics"]]


def test_a_byte_order_mark_is_no_error_and_takes_a_column(client):
    document = client.open("a.arith", "\ufeff1 +")
    assert [each["range"] for each in document.diagnostics()] == [at(0, 3, (0, 4))]


@pytest.mark.parametrize(
    ("text", "span", "result"),
    [
        ("1\f2\n3\n", at(1, 0), "1\f2\n93\n"),
        ("1\u20282\n3\n", at(1, 0), "1\u20282\n93\n"),
        ("123", at(0, 99), "1239"),
        ("123\n4", at(0, 4), "1239\n4"),
        ("123\r\n4", at(0, 4), "1239\r\n4"),
        ("1\r2", at(1, 0), "1\r92"),
        ("1\n2", at(7, 0), "1\n29"),
        ("1\n23", at(1, 1, (2**31, 2**31)), "1\n29"),
        ("123", at(0, 2, (0, 1)), "193"),
    ],
)
def test_positions_mean_what_lsp_says(client, text, span, result):
    document = client.open("a.arith", text)
    document.change({"range": span, "text": "9"})
    assert_holds(document, result)


def test_several_changes_in_one_message_apply_in_turn(client):
    document = client.open("a.arith", "7")
    document.change({"text": "1\n2"}, {"range": at(0, 1), "text": "\n3"}, {"range": at(2, 1), "text": " +"})
    assert_holds(document, "1\n3\n2 +")
    document.change()
    assert len(document.diagnostics()) == 1


def test_a_key_costs_little_even_when_the_whole_text_is_sent(client):
    text = "1 + 2\n" * 500
    document = client.open("a.arith", text + "3\n" + text)
    document.diagnostics()
    document.change({"text": text + "34\n" + text})
    assert document.graph()["work"]["applied"] <= 3
    assert_holds(document, text + "34\n" + text)


def test_a_key_at_the_end_applies_and_undoes_at_most_three(client):
    document = client.open("a.arith", "1 + 2 * 3\n" * 500 + "4 + 5")
    document.diagnostics()
    for removed, typed in ((0, "6"), (1, "")):
        document.edit(len(document.text) - removed, len(document.text), typed)
        work = document.graph()["work"]
        assert 0 < work["applied"] <= 3
        assert work["undone"] <= 3


def test_a_request_sees_the_text_as_it_was_when_it_was_sent(client):
    document = client.open("a.arith", "1")
    document.diagnostics()
    target = {"uri": document.uri}
    change = {"textDocument": {**target, "version": 2}, "contentChanges": [{"text": "2222"}]}
    hover = {"textDocument": target, "position": document.position(0)}
    client.send(
        {"id": "before", "method": "textDocument/hover", "params": hover},
        {"method": "textDocument/didChange", "params": change},
        {"id": "after", "method": "textDocument/hover", "params": hover},
    )
    assert client.response("before")["range"] == at(0, 0, (0, 1))
    assert client.response("after")["range"] == at(0, 0, (0, 4))


def test_closing_withdraws_the_diagnostics(client):
    document = client.open("a.arith", "1 +")
    assert document.diagnostics()
    document.close()
    assert document.graph() is None
    assert client.published(document.uri)["diagnostics"] == []


def test_an_unclaimed_document_gets_nothing(client):
    document = client.open("notes.txt", "1 +")
    document.type("+")
    assert document.graph() is None
    assert document.at_cursor("textDocument/hover") is None
    assert document.request("gig/language") is None
    assert client.published(document.uri) is None


@pytest.mark.parametrize(
    ("uri", "language_id"),
    [
        ("mes sommes/é 100%.arith", "plaintext"),
        ("file:///c%3A/Users/Zo%C3%AB/My%20Sums/a.arith", "plaintext"),
        ("file:///C:/Users/a.arith", "plaintext"),
        ("untitled:Untitled-1", "arithmetic"),
        ("untitled:a.arith", "plaintext"),
        ("git:/repo/a.arith?%7B%22ref%22%3A%22HEAD%22%7D", "plaintext"),
    ],
)
def test_uris_of_all_kinds(client, uri, language_id):
    document = client.open(uri, "1 +", language_id)
    assert len(document.diagnostics()) == 1
    assert document.request("gig/language")["name"] == "arithmetic"


def test_an_untitled_document_can_have_a_configured_language(start_client):
    client = start_client()
    client.configure("json")
    assert client.open("untitled:Untitled-1", "[]", "test").graph()["complete"]
