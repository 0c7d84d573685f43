import codecs
import os
import sys

import pytest

LIST = 'start: item*\nitem: WORD "=" WORD "\\n"\nWORD: /[a-zé]+/\n%ignore " "\n'
CONFIG = '[[language]]\nname = "my"\ngrammar = "my.lark"\nfiles = ["*.my"]\n'
PLAIN = {"NO_COLOR": "1"}


def test_a_complete_document_is_silent(shell):
    shell.write({"a.arith": "1 + 2\n", "empty.arith": ""})
    done = shell.run("check", "a.arith", "empty.arith")
    assert done.stdout + done.stderr == ""


def test_one_line_a_diagnostic(shell):
    shell.write({"mes sommes/é.arith": "1\n\n1 +\n"})
    done = shell.run("check", "mes sommes/é.arith", status=1)
    assert done.stdout == "mes sommes/é.arith:3:3: error: Missing a term after `+`. [dangling-node]\n"


def test_standard_input(shell):
    assert shell.run("check", "--grammar", "json", "-", stdin="[1", status=1).stdout.startswith("<stdin>:1:")
    assert "--grammar" in shell.run("check", "-", status=2).stderr


def test_a_folder_gives_the_files_that_a_language_claims(shell):
    ignored = ["notes.txt", ".git/a.arith", "node_modules/a.arith", "env/a.arith", "env/pyvenv.cfg"]
    shell.write(dict.fromkeys(["b.arith", "sub/a.arith", "sub/c.my", *ignored], "1 +"))
    shell.write({"sub/gig.toml": CONFIG, "sub/my.lark": LIST})
    (shell.folder / "sub/loop").symlink_to(shell.folder)
    done = shell.run("check", ".", "b.arith", status=1)
    reported = [line.split(":")[0] for line in done.stdout.splitlines()]
    assert list(dict.fromkeys(reported)) == ["b.arith", "sub/a.arith", "sub/c.my"]
    assert reported.count("b.arith") == 1


def test_a_folder_under_a_given_grammar(shell):
    shell.write({"d/a.txt": "a =\n", "d/my.lark": LIST, "e/a.arith": "1", "e/README": "words"})
    assert shell.run("check", "--grammar", "d/my.lark", "d", status=1).stdout.count("\n") == 1
    shell.run("check", "--grammar", "arithmetic", "e")


def test_a_folder_with_nothing_to_check_says_so(shell):
    assert "No language claims" in shell.run("check", ".").stderr


def test_checking_goes_on_past_what_cannot_be_checked(shell):
    shell.write({"a.arith": "1 +", "notes.txt": "", "image.arith": b"\x89PNG\0\0\0\r\xff"})
    done = shell.run("check", "gone.arith", "gone.txt", "notes.txt", "image.arith", "a.arith", status=2)
    assert done.stdout.startswith("a.arith:1:3:")
    causes = dict(line.split(": error: ") for line in done.stderr.splitlines())
    assert "No such file" in causes["gone.arith"]
    assert "No such file" in causes["gone.txt"]
    assert "--grammar" in causes["notes.txt"]
    assert "binary" in causes["image.arith"]


def test_grammar_and_start_options(shell):
    config = CONFIG + 'start = "item"\n'
    shell.write({"gig.toml": config, "my.lark": LIST, "two.txt": "a = b\nc = d\n"})
    for grammar in ("my", "my.lark"):
        shell.run("check", "--grammar", grammar, "two.txt", status=1)
        shell.run("check", "--grammar", grammar, "--start", "start", "two.txt")
    assert "`item`" in shell.run("check", "--grammar", "my", "--start", "itme", "two.txt", status=2).stderr
    assert "`arithmetic`?" in shell.run("check", "--grammar", "arithmetc", "two.txt", status=2).stderr
    assert "No such file" in shell.run("check", "--grammar", "gone.lark", "two.txt", status=2).stderr


def test_a_bad_grammar_is_reported_once(shell):
    shell.write({"gig.toml": CONFIG, "my.lark": "start: a\na: mising\n", "a.my": "", "b.my": ""})
    for paths in (["a.my", "b.my"], ["my.lark"], ["gig.toml"], ["."]):
        done = shell.run("check", *paths, status=2)
        (line,) = (done.stdout + done.stderr).splitlines()
        assert line.startswith("my.lark:2:4: error: `mising`")
        assert line.endswith("[grammar]")


def test_a_syntax_error_in_a_grammar_is_not_doubled(shell):
    shell.write({"my.lark": 'start: ("a"\n'})
    assert shell.run("check", "my.lark", status=1).stdout.count("\n") == 1
    shell.write({"my.gig": 'start E\nnext E -> *E > "a"\n'})
    (line,) = shell.run("check", "my.gig", status=1).stdout.splitlines()
    assert "`=>`" in line


def test_under_a_given_grammar_a_grammar_file_is_only_parsed(shell):
    shell.write({"my.lark": "start: mising\n"})
    assert shell.run("check", "--grammar", "lark", "my.lark").stdout == ""


def test_a_grammar_that_is_there_to_be_imported_needs_no_start(shell):
    shell.write({"rules.lark": 'pair: "a" "b"\n', "terminals.lark": 'A: "a"\n'})
    assert shell.run("check", ".").stdout == ""
    assert "`pair`" in shell.run("check", "rules.lark", "--start", "piar", status=2).stdout


def test_a_bad_configuration(shell):
    shell.write({"gig.toml": CONFIG + 'strat = "x"\n', "a.arith": "1"})
    line = "gig.toml:5:1: error: Unknown key `strat`. Did you mean `start`? [config]\n"
    assert shell.run("check", "gig.toml", status=2).stdout == line
    assert shell.run("check", "a.arith", status=2).stderr == line
    shell.write({"gig.toml": CONFIG})
    assert shell.run("check", ".", status=2).stdout.startswith("gig.toml:3:1: error: Cannot read the grammar")


def test_names_that_the_grammar_lacks_are_warned_of(shell):
    names = 'colors = { word = "type", "=" = "none" }\noutline = ["item", "itme"]\n'
    shell.write({"gig.toml": CONFIG + names, "my.lark": LIST})
    assert shell.run("check", "gig.toml").stdout.splitlines() == [
        "gig.toml:5:12: warning: No terminal is called `word`. Did you mean `WORD`? [config]",
        "gig.toml:6:20: warning: No phrase is called `itme`. Did you mean `item`? [config]",
    ]


SAVED = {
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": lambda text: text.rstrip("\n"),
    "cp1252": lambda text: text.encode("cp1252"),
}


@pytest.mark.parametrize("saved", SAVED)
def test_files_as_people_save_them(shell, saved):
    files = {"gig.toml": "# é\n" + CONFIG, "my.lark": LIST, "a.my": "a = é\né b\nc = d\n"}
    shell.write({name: SAVED[saved](text) for name, text in files.items()})
    done = shell.run("check", "a.my", status=1)
    (line,) = done.stdout.splitlines()
    assert line.startswith("a.my:2:1: error: Missing `=`")
    assert ("cp1252" in done.stderr) == (saved == "cp1252")


def test_a_terminal_gets_an_excerpt(shell):
    shell.write({"a.json": '["日本",\t1 ?]'})
    lines = shell.on_terminal("check", "--grammar", "json", "a.json", env=PLAIN).splitlines()
    assert lines[1:] == ['   1 | ["日本",    1 ?]', "     |               ^", "1 error in 1 file."]
    assert "\x1b[31m" in shell.on_terminal("check", "--grammar", "json", "a.json")


def test_a_terminal_gets_related_places_and_only_part_of_a_long_line(shell):
    shell.write({"a.arith": "(" + "1 + " * 2000 + "1"})
    output = shell.on_terminal("check", "a.arith", env=PLAIN)
    assert "a.arith:1:1: note:" in output
    assert max(map(len, output.splitlines()[-7:-1])) < 130


def test_a_terminal_gets_a_progress_bar(shell):
    shell.write({"[bold]long.arith": "1 + 2\n" * 5000})
    at_once = "from gig_lsp.cli import main, progress; progress.QUIET_SECONDS = 0; main()"
    output = shell.on_terminal("check", ".", command=(sys.executable, "-c", at_once))
    assert "%" in output
    assert "[bold]long.arith" in output


@pytest.mark.skipif(os.name == "nt", reason="needs control characters in a file name")
@pytest.mark.parametrize(
    "command", [["check"], ["parse"], ["parse", "--trace"], ["parse", "--format", "json"]]
)
def test_a_terminal_never_obeys_users_text(shell, command):
    name = "\x1b[2J.arith"
    shell.write({name: "1 + \x1b]0;title\x07 \x9b2J \u202e 2\n"})
    output = shell.on_terminal(*command, name, env=PLAIN)
    assert "title" in output
    assert output.replace("\n", "").isprintable()


def test_a_grammars_warnings_are_said_once_on_stderr(shell):
    shell.write({"d.lark": 'start: "a" X?\n%declare X\n', "one": "a", "two": "a"})
    done = shell.run("check", "--grammar", "d.lark", "one", "two")
    assert (done.stdout, done.stderr.count("`X` is declared, but nothing produces it")) == ("", 1)


def test_an_internal_error_names_its_file_and_the_rest_are_checked(shell):
    shell.write({"a.arith": "7", "b.arith": "1 +"})
    setup = """
from gig_lsp.cli import check, main
real = check.diagnostics
check.diagnostics = lambda document: 1 // 0 if document.text.raw() == "7" else real(document)
main()"""
    output = shell.on_terminal("check", ".", command=(sys.executable, "-c", setup), env=PLAIN)
    assert "a.arith: error: Internal error: ZeroDivisionError" in output
    assert "b.arith:1:" in output
