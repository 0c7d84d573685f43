"""However a session went, what the editor is left with is what a new session would be told."""

import json
import random
import re

import pytest
from lsp_client import CAPABLE, ResponseError

TEXTS = {
    "a.txt": ["ab", "a", "b?"],
    "b.arith": ["1 +", "(2)"],
    "my.lark": ['start: "a"+\n', "start: L+\n%import .letters.L\n", "start: mising\n", "start: (\n"],
    "letters.lark": ['L: "a" | "b"\n', 'L: "b"\n', "L: MISING\n"],
    "gig.toml": [
        '[[language]]\ngrammar = "my.lark"\nfiles = ["*.txt"]\n',
        '[[language]]\ngrammar = "json"\nfiles = ["*.txt", "*.arith"]\n',
        "",
        "[[langauge]]\n",
    ],
}
# The last good grammar is history that may show, so a session ends with all of them good.
SOUND = {"my.lark": 2, "letters.lark": 2, "gig.toml": 3}


def shown(client):
    published = {name: client.published(client.uri(name)) for name in TEXTS}
    return {
        name: params["diagnostics"] for name, params in published.items() if params and params["diagnostics"]
    }


def put(client, name, text):
    if document := client.documents.get(client.uri(name)):
        document.edit(0, len(document.text), text)
    else:
        client.open(name, text)


@pytest.mark.parametrize("seed", range(8))
def test_history_does_not_show(client, seed):
    chance = random.Random(seed)
    last = {name: chance.choice(texts[: SOUND.get(name)]) for name, texts in TEXTS.items()}
    top, requests = client.root, []
    client.root = top / "new"
    for name, text in last.items():
        client.write(name, text)
    for name, document in [(name, client.open(name)) for name in last]:
        document.diagnostics() if name in SOUND else document.graph()
    afresh = shown(client)
    for document in list(client.documents.values()):
        document.close()

    client.root = top / "old"
    for _ in range(60):
        name = chance.choice(list(TEXTS))
        text, act = chance.choice(TEXTS[name]), chance.random()
        if act < 0.5:
            put(client, name, text)
        elif act < 0.6 and client.uri(name) in client.documents:
            client.documents[client.uri(name)].close()
        elif act < 0.75:
            client.write(name, text)
        else:
            requests.append(client.start_request("gig/graph", {"textDocument": {"uri": client.uri(name)}}))
            if act > 0.9:
                client.response(requests.pop())
    for name, text in last.items():
        put(client, name, text)
    for request in requests:
        client.response(request)
    for document in client.documents.values():
        document.graph()
    client.wait(lambda: shown(client) == afresh)


def test_values_of_a_later_protocol_are_passed_over(start_client):
    text_document = CAPABLE["textDocument"] | {
        "hover": {"contentFormat": ["html", "markdown"]},
        "documentSymbol": {"symbolKind": {"valueSet": [27, 13]}},
    }
    document = start_client(capabilities={"textDocument": text_document}).open("a.arith", "1 +")
    assert document.at_cursor("textDocument/hover")["contents"]["kind"] == "markdown"
    context = {"diagnostics": [document.diagnostics()[0] | {"tags": [3]}]}
    assert document.request("textDocument/codeAction", range=document.range(), context=context)


def test_a_second_initialize_is_refused_and_no_capability_is_empty(client):
    with pytest.raises(ResponseError, match="sent already"):
        client.request("initialize", {"processId": None, "rootUri": None, "capabilities": {}})
    assert not re.search(r"\[\]|\{\}", json.dumps(client.capabilities))


def test_workspace_folders_may_change(start_client, tmp_path_factory):
    client, other = start_client(), tmp_path_factory.mktemp("other")
    (other / "gig.toml").write_text('[[language]]\nname = "sums"\ngrammar = "arithmetic"\nfiles = []')
    (other / "a.lark").write_text('faraway: "a"')
    document = client.open("untitled:1", "1 +", language_id="sums")
    assert document.graph() is None
    event = {
        "added": [{"uri": other.as_uri(), "name": "b"}],
        "removed": [{"uri": client.root.as_uri(), "name": "a"}],
    }
    client.notify("workspace/didChangeWorkspaceFolders", {"event": event})
    assert [each["name"] for each in client.request("workspace/symbol", {"query": "far"})] == ["faraway"]
    assert len(document.diagnostics(bool)) == 1
