import pytest
from lsp_client import ResponseError, instrumented

LONG = "1 + 2 * (3 - 4)\n" * 2_000
CANCELLED = -32800

# Work that lasts until the next edit, so that no test has to be quicker than the server.
UNTIL_EDITED = """
import time
from gig_lsp.server import requests
from gig_lsp.server.scheduler import Scheduler

class EndlessParse:
    progress = 0.5

    def advance(self):
        time.sleep(0.001)
        return False

def held_advance(scheduler, buffer, advance=Scheduler._advance):
    is_held = buffer.uri.endswith("/long.arith") and buffer.version == 1
    if not (is_held and (buffer.document or buffer.wants_graph)):
        return advance(scheduler, buffer)
    if buffer.document is None:
        buffer.begin()
        assert not buffer.document.advance(0)
    document, buffer.document = buffer.document, EndlessParse()
    advance(scheduler, buffer)
    buffer.document = document

def held_json(document, growing=requests.growing_json):
    while document.text.raw() == "1 + 999":
        yield
    return (yield from growing(document))

Scheduler._advance, requests.growing_json = held_advance, held_json
"""


@pytest.fixture
def client(start_client):
    return start_client(command=instrumented(UNTIL_EDITED))


def test_other_documents_are_answered_during_a_long_parse(client):
    short = client.open("short.arith", "1")
    short.diagnostics()
    long = client.open("long.arith", LONG)
    client.wait(lambda: client.sent("window/workDoneProgress/create"))
    short.type("+")
    assert short.diagnostics()
    assert short.at_cursor("textDocument/hover")
    assert client.published(long.uri) is None


def test_a_newer_edit_takes_over_and_progress_is_shown(client):
    document = client.open("long.arith", LONG)
    client.wait(lambda: client.sent("$/progress"))
    document.edit(0, 0, ")")
    assert [document.slice(each["range"]) for each in document.diagnostics()] == [")"]
    assert [params["version"] for params in client.sent("textDocument/publishDiagnostics")] == [2]
    (created,) = client.sent("window/workDoneProgress/create")
    reports = client.sent("$/progress")
    assert {report["token"] for report in reports} == {created["token"]}
    kinds = [report["value"]["kind"] for report in reports]
    assert kinds == ["begin", *["report"] * (len(kinds) - 2), "end"]


def test_a_request_that_waits_for_the_parse_can_be_cancelled(client):
    document = client.open("long.arith", LONG)
    request = client.start_request("gig/graph", {"textDocument": {"uri": document.uri}})
    client.notify("$/cancelRequest", {"id": request})
    with pytest.raises(ResponseError) as refused:
        client.response(request)
    assert refused.value.code == CANCELLED
    assert client.published(document.uri) is None


def test_a_long_answer_can_be_cancelled_or_overtaken(client):
    document = client.open("sum.arith", "1 + 999")
    document.diagnostics()
    target = {"textDocument": {"uri": document.uri}}
    cancelled, overtaken = (client.start_request("gig/graph", target) for _ in range(2))
    client.notify("$/cancelRequest", {"id": cancelled})
    document.edit(1, len(document.text), "")
    with pytest.raises(ResponseError) as refused:
        client.response(cancelled)
    assert refused.value.code == CANCELLED
    assert client.response(overtaken)["nodes"][0]["end"] == 1


def test_closing_ends_the_progress_and_answers_what_waits(client):
    document = client.open("long.arith", LONG)
    request = client.start_request("gig/graph", {"textDocument": {"uri": document.uri}})
    client.wait(lambda: client.sent("$/progress"))
    document.close()
    assert client.response(request) is None
    assert client.sent("$/progress")[-1]["value"] == {"kind": "end"}


PROBE = """
import gc, os, sys, threading, tracemalloc
from gig_lsp.server import requests

counts = dict(stat=0, full_collections=0)

def counted(name, function):
    def wrapper(*arguments, **more):
        counts[name] += threading.current_thread() is threading.main_thread()
        return function(*arguments, **more)
    return wrapper

def on_collection(phase, info):
    counts["full_collections"] += phase == "start" and info["generation"] == 2

os.stat, os.lstat = counted("stat", os.stat), counted("stat", os.lstat)
gc.callbacks.append(on_collection)
register = requests.register

def with_probe(server):
    register(server)
    server.scheduler.collector.rest = lambda: None
    server.feature("test/counts")(lambda params: counts)
    server.feature("test/trace")(lambda params: tracemalloc.start())
    server.feature("test/peak")(lambda params: tracemalloc.get_traced_memory()[1])
    server.feature("test/blocks")(lambda params: sys.getallocatedblocks())

requests.register = with_probe
"""


def test_a_key_touches_neither_the_disk_nor_the_whole_text_nor_the_whole_heap(start_client):
    client = start_client(command=instrumented(PROBE))
    document = client.open("long.arith", "$0\n" + ("1 # " + "-" * 1000 + "\n") * 3000)
    document.diagnostics()
    before = client.request("test/counts")
    assert before["stat"] > 0
    client.request("test/trace")
    for key in "1 + (2 * 3)\n" * 20:
        document.type(key)
        document.diagnostics()
    assert client.request("test/counts") == before
    assert client.request("test/peak") < len(document.text) / 3


def test_closing_frees_the_memory(start_client):
    client = start_client(command=instrumented(PROBE))

    def blocks_while_open_and_after(text):
        document = client.open("long.arith", text)
        document.diagnostics()
        during = client.request("test/blocks")
        document.close()
        document.request("gig/language")
        return during, client.request("test/blocks")

    _, before = blocks_while_open_and_after(LONG[:160])
    # Long enough that the few hundred blocks which come and go do not count.
    during, after = blocks_while_open_and_after(LONG * 8)
    assert after - before < (during - before) / 10
