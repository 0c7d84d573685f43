import pytest

ONLY_A = 'start: "a"+\n'
A_OR_B = 'start: ("a" | "b")+\n'


def none(diagnostics):
    return not diagnostics


def codes(diagnostics):
    return [each["code"] for each in diagnostics]


@pytest.fixture
def document(client):
    """Has one error under ONLY_A, which is its grammar, and none under A_OR_B."""
    client.configure("my.lark")
    client.write("my.lark", ONLY_A)
    document = client.open("a.txt", "ab")
    assert codes(document.diagnostics()) == ["unknown-lexeme"]
    return document


def test_an_unsaved_grammar_counts_until_it_is_closed(client, document):
    grammar = client.open("my.lark")
    grammar.replace(ONLY_A, A_OR_B)
    assert document.graph()["complete"]
    assert document.diagnostics(none) == []
    grammar.close()
    assert not document.graph()["complete"]


def test_a_change_on_disk_is_noticed_without_the_clients_help(client, document):
    client.write("my.lark", A_OR_B)
    assert document.diagnostics(none) == []


def test_a_watching_client_has_a_change_taken_at_once(start_client):
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    client = start_client(capabilities=watching)
    client.configure("my.lark")
    client.write("my.lark", ONLY_A)
    document = client.open("a.txt", "ab")
    assert document.diagnostics()
    (registration,) = client.sent("client/registerCapability")[0]["registrations"]
    assert {"globPattern": "**/*.lark"} in registration["registerOptions"]["watchers"]
    changes = [{"uri": client.write("my.lark", A_OR_B).as_uri(), "type": 2}]
    client.notify("workspace/didChangeWatchedFiles", {"changes": changes})
    assert document.graph()["complete"]
    assert not [message for message in client.received if message["method"].endswith("/refresh")]


def test_the_client_is_asked_to_refresh(client, document):
    grammar = client.open("my.lark")
    grammar.diagnostics()
    assert client.sent("workspace/semanticTokens/refresh") == []
    grammar.replace(ONLY_A, A_OR_B)
    document.graph()
    assert len(client.sent("workspace/semanticTokens/refresh")) == 1
    assert len(client.sent("workspace/inlayHint/refresh")) == 1


def test_an_imported_file(client):
    client.configure("my.lark")
    client.write("my.lark", "start: LETTER+\n%import .letters.LETTER\n")
    document = client.open("a.txt", "ab")
    assert codes(document.diagnostics()) == ["grammar"]
    client.write("letters.lark", 'LETTER: "a"\n')
    document.diagnostics(lambda found: codes(found) == ["unknown-lexeme"])
    letters = client.open("letters.lark")
    letters.replace('"a"', '"a" | "b"')
    assert document.diagnostics(none) == []
    letters.replace('"b"', "MISING")
    assert [letters.slice(each["range"]) for each in letters.diagnostics()] == ["MISING"]


def test_an_imported_gig(client):
    client.configure("my.gig")
    client.write("my.gig", 'start S\nimport "letters.gig"\n')
    document = client.open("a.txt", "b")
    assert codes(document.diagnostics()) == ["grammar"]
    client.write("letters.gig", 'letter: next S => *S > "a"\n')
    document.diagnostics(lambda found: codes(found) == ["unknown-lexeme"])
    letters = client.open("letters.gig")
    assert letters.diagnostics() == []
    letters.replace('"a"', '"a" | "b"')
    assert document.diagnostics(none) == []
    letters.replace('"b"', "MISING")
    assert [letters.slice(each["range"]) for each in letters.diagnostics()] == ["MISING"]


def test_a_broken_grammar_leaves_the_last_good_one(client, document):
    grammar = client.open("my.lark")
    grammar.replace('"a"+', '"a"+ mising')
    (problem,) = grammar.diagnostics()
    assert (problem["code"], grammar.slice(problem["range"])) == ("grammar", "mising")
    document.replace("b", "a")
    assert document.diagnostics() == []
    grammar.replace("mising", '"!"')
    assert grammar.diagnostics() == []
    assert codes(document.diagnostics(bool)) == ["dangling-node"]


def test_a_syntax_error_in_a_grammar_is_told_once(client, document):
    grammar = client.open("my.lark")
    grammar.replace('"a"', '("a"')
    assert codes(grammar.diagnostics()) == ["dangling-node"]
    assert codes(client.open("my.gig", 'start E\nnext E -> *E > "a"\n').diagnostics()) == ["grammar"]


def test_errors_show_in_a_grammar_that_is_not_open(client, document):
    client.write("my.lark", "\nstart: mising\n".encode("utf-16"))
    (problem,) = client.diagnostics("my.lark", bool)
    assert problem["range"]["start"] == {"line": 1, "character": 7}
    assert codes(document.diagnostics()) == ["unknown-lexeme"]
    document.close()
    assert client.diagnostics("my.lark", none) == []


def test_a_deleted_grammar(client, document):
    (client.root / "my.lark").unlink()
    (problem,) = client.diagnostics("gig.toml", bool)
    assert (problem["code"], problem["range"]["start"]["line"]) == ("config", 2)
    document.type("a")
    assert codes(document.diagnostics()) == ["unknown-lexeme"]
    client.write("my.lark", A_OR_B)
    assert document.diagnostics(none) == client.diagnostics("gig.toml", none) == []


@pytest.mark.parametrize("grammar", ["start: mising\n", "start: A+\nA: /a*/\n"])
def test_a_document_that_never_had_a_grammar_says_why(client, grammar):
    client.configure("my.lark")
    client.write("my.lark", grammar)
    document = client.open("a.txt", "a")
    (problem,) = document.diagnostics()
    assert problem["code"] == "grammar"
    assert problem["relatedInformation"][0]["location"]["uri"] == client.uri("my.lark")
    document.type("b")
    client.write("my.lark", A_OR_B)
    assert document.diagnostics(none) == []
    assert document.graph()["nodes"][0]["end"] == 2


def test_a_warning_shows_in_the_open_grammar(client):
    grammar = client.open("my.lark", "start: A\n%declare A\n")
    assert [(each["code"], each["severity"]) for each in grammar.diagnostics()] == [("grammar", 2)]


def test_editing_the_configuration(client, document):
    client.write("other.lark", A_OR_B)
    config = client.open("gig.toml")
    assert config.diagnostics() == []
    assert config.request("gig/language")["name"] == "gig-config"
    config.replace("files", "flies")
    (problem,) = config.diagnostics()
    assert (problem["code"], config.slice(problem["range"])) == ("config", "flies")
    assert not document.graph()["complete"]
    config.replace("flies", "files")
    config.replace("my.lark", "other.lark")
    assert document.graph()["complete"]
    config.replace("*.txt", "*.other")
    assert document.graph() is None


def test_the_configuration_shows_that_its_grammar_is_broken(client):
    client.configure("my.lark", extra='start = "strat"')
    client.write("my.lark", ONLY_A)
    config = client.open("gig.toml")
    (problem,) = config.diagnostics()
    assert config.slice(problem["range"]) == "grammar"
    assert "`strat`" in problem["message"]


def test_a_configuration_that_comes_and_goes(client):
    document = client.open("sub/a.txt", "1 +")
    assert document.graph() is None
    client.configure("arithmetic")
    assert codes(document.diagnostics()) == ["dangling-node"]
    (client.root / "gig.toml").unlink()
    assert document.diagnostics(none) == []


def test_the_client_hears_when_a_file_that_it_asked_about_is_claimed(client):
    asked = {"textDocument": {"uri": client.uri("a.txt")}}
    assert client.request("gig/language", asked) is None
    client.received.clear()
    client.configure("json")
    client.wait(lambda: client.sent("gig/languagesChanged"))
    assert client.request("gig/language", asked)["name"] == "test"


def test_a_grammar_in_python_follows_its_file_saved_or_not(client):
    source = client.write("g.py", 'GRAMMAR = """\nstart: "a"\n"""')
    client.configure("g.py")
    document = client.open("a.txt", "b")
    assert document.diagnostics()
    source.write_text('GRAMMAR = """\nstart: "b" wrong\n"""')
    [error] = client.diagnostics("g.py", bool)
    assert error["range"]["start"] == {"line": 1, "character": 11}
    client.open("g.py").replace(" wrong", "")
    assert document.diagnostics(lambda found: not found) == []
