"""A slow load holds up no other language, and a newer edit abandons it."""

import pytest
from lsp_client import instrumented

# A grammar with the word "slow" loads for ever. Two files beside it say that it began, and that it was ended.
ENDLESS = """
import pathlib, time
from gig_lsp.grammar.lark import to_cfg
from gig_lsp.server import requests

def load_lark(text, path, *more, load=to_cfg.load_lark):
    loaded = load(text, path, *more)
    if any(each.literal == "slow" for each in loaded.terminals):
        try:
            pathlib.Path(path).with_name("began").touch()
            while True:
                time.sleep(0.001)
        finally:
            pathlib.Path(path).with_name("ended").touch()
    return loaded

to_cfg.load_lark = load_lark
"""
SLOW = 'start: "slow"\n'
TWO_LANGUAGES = """
[[language]]
grammar = "my.lark"
files = ["*.txt"]

[[language]]
grammar = "other.lark"
files = ["*.other"]
"""


def wait_for(client, name):
    while not (client.root / name).exists():
        client.request("gig/language", {"textDocument": {"uri": client.uri("a.arith")}})


@pytest.fixture
def client(start_client):
    client = start_client(command=instrumented(ENDLESS))
    client.write("gig.toml", TWO_LANGUAGES)
    client.write("my.lark", SLOW)
    client.write("other.lark", 'start: ("let" NAME)+\nNAME: /[A-Z]+/\n%ignore " "')
    return client


@pytest.fixture
def document(client):
    document = client.open("a.txt", "a")
    wait_for(client, "began")
    return document


def test_other_languages_load_reload_and_answer_meanwhile(client, document):
    client.write("b.txt", "a")
    other = client.open("a.other", "let A")
    assert other.diagnostics() == []
    assert other.request("gig/language")["name"] == "other"
    assert other.at_cursor("textDocument/references", context={"includeDeclaration": True})
    client.open("other.lark").replace('"let"', '"var"')
    assert other.diagnostics(bool)
    assert client.open("my.lark").at_cursor("textDocument/completion")
    assert not client.published(document.uri)
    assert not (client.root / "ended").exists()


def test_an_edit_abandons_it(client, document):
    request = client.start_request("gig/graph", {"textDocument": {"uri": document.uri}})
    claim = client.start_request("gig/language", {"textDocument": {"uri": document.uri}})
    grammar = client.open("my.lark")
    grammar.replace("slow", "a")
    assert client.response(request)["complete"]
    assert client.response(claim)["notation"] == "lark"
    assert grammar.diagnostics() == []
    wait_for(client, "ended")


def test_a_change_on_disk_to_an_import_abandons_it(client):
    client.write("my.lark", "start: WORD\n%import .words.WORD")
    client.write("words.lark", 'WORD: "slow"')
    document = client.open("a.txt", "a")
    wait_for(client, "began")
    client.write("words.lark", 'WORD: "a"')
    assert document.diagnostics() == []
    wait_for(client, "ended")


def test_a_load_that_nothing_needs_any_more_is_abandoned(client, document):
    document.close()
    wait_for(client, "ended")


def test_a_key_in_another_file_does_not_begin_it_again(client, document):
    config = client.open("gig.toml")
    config.type("# a comment")
    assert client.open("a.arith", "1").diagnostics() == []
    assert not (client.root / "ended").exists()
    config.replace("my.lark", "other.lark")
    assert document.diagnostics()
    wait_for(client, "ended")
