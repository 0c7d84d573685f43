"""Grammars where their authors keep them, loaded with the options that their own code gives."""

import shutil
import tomllib

import pytest

pytestmark = pytest.mark.slow

POUR = 'start: ("pour" NAME ";")*\nNAME: /[a-z]+/\n%import common.WS\n%ignore WS\n'
BLOCKS = r"""
module: (NAME _EOL | NAME ":" _EOL _OPEN module _SHUT | "(" NAME* ")" _EOL)*
NAME: /[a-z]+/
_EOL: /(\n *)+/
%ignore " "
%declare _OPEN _SHUT
"""


def init(shell, *arguments, status=0):
    done = shell.run("init", *arguments, "--files", "*.my", status=status)
    if status:
        return done.stderr
    shell.run("check", "a.my")
    [language] = tomllib.loads((shell.folder / "gig.toml").read_text())["language"]
    return {key: value for key, value in language.items() if key not in ("name", "files")}


@pytest.mark.parametrize(
    "source",
    [
        f'GRAMMAR = r"""\n{POUR}"""',
        f"GRAMMAR = {POUR!r}",
        f"HEAD = {POUR[:26]!r}\nGRAMMAR = (HEAD\n + {POUR[26:40]!r}  # 'joined'\n {POUR[40:]!r})",
        f"g = {POUR[:26]!r}\ng += {POUR[26:]!r}\nraise SystemExit('never run')",
        f"HEAD = {POUR[:26]!r}\nGRAMMAR = f'''{{HEAD}}{POUR[26:]}'''",
        f"def f(self):\n    self.lark = Lark(dedent('''\n {POUR}''').strip(), parser='lalr')",
        f"GRAMMAR = '\\n'.join({POUR.splitlines()!r})",
    ],
    ids=["raw", "escaped", "joined", "appended", "formatted", "dedented", "lines"],
)
def test_a_string_in_python_is_a_grammar(shell, source):
    shell.write({"drinks.py": source, "a.my": "pour tea;"})
    assert init(shell, "drinks.py") == {"grammar": "drinks.py"}


@pytest.mark.parametrize(
    ("source", "place"),
    [
        ('"é"\nG = r"""\n    start: "a" wrong\n"""', "3:16"),
        ('A = "start: \\"a\\" b\\n"\nG = A + "b: \\"\\t\\" wrong"', "2:20"),
        ('G = dedent("""\n    start: "a"\n    b: ) c\n""")', "3:8"),
        ("G = (", "1:5"),
    ],
)
def test_its_errors_are_at_their_place_in_that_file(shell, source, place):
    shell.write({"g.py": source})
    assert init(shell, "g.py", status=2).startswith(f"g.py:{place}: error:")


def test_one_of_several_is_named(shell):
    shell.write({"g.py": f"A = {POUR!r}\nB = 'start: \"b\"'", "a.my": "b"})
    assert "Name one: `g.py:A` or `g.py:B`" in init(shell, "g.py", status=2)
    assert "Nothing here is called `C`" in init(shell, "g.py:C", status=2)
    assert init(shell, "g.py:B") == {"grammar": "g.py:B"}


def test_any_file_name_will_do(shell):
    shell.write({"grammar.ebnf": POUR, "a.my": "pour tea;"})
    assert init(shell, "grammar.ebnf") == {"grammar": "grammar.ebnf"}


def test_a_grammar_or_an_import_in_an_installed_package(shell):
    site = ".venv/lib/python3.12/site-packages"
    shell.write({".venv/pyvenv.cfg": "", f"{site}/bar/pour.lark": POUR, "a.my": "pour tea;"})
    assert init(shell, f"{site}/bar/pour.lark") == {"grammar": "package:bar/pour.lark"}
    entry = '[[language]]\ngrammar = "g.lark"\nfiles = ["*.my"]\nimport_paths = ["package:bar"]'
    shell.write({"g.lark": "start: NAME\n%import pour.NAME", "gig.toml": entry, "a.my": "tea"})
    shell.run("check", "a.my")


def test_the_options_come_from_the_projects_own_call(shell):
    code = """
OPTIONS = dict(parser="lalr", start=["module"], g_regex_flags=re.I | re.UNICODE)
def parser():
    return Lark.open("syntax.g", rel_to=__file__, postlex=Blocks(), **OPTIONS)
"""
    indenter = """
class Base(Indenter):
    tab_len = 4
    OPEN_PAREN_types, CLOSE_PAREN_types = [], []
class Blocks(Base):
    NL_type = "_EOL"
    INDENT_type: str = "_OPEN"
    OPEN_PAREN_types = ["LPAR"]
    CLOSE_PAREN_types = ["RPAR"]
    @property
    def DEDENT_type(self):
        return "_SHUT"
"""
    shell.write(
        {"pkg/load.py": code, "pkg/blocks.py": indenter, "pkg/syntax.g": BLOCKS, "a.my": "A:\n  (b\nc)\n"}
    )
    indent = {
        "newline": "_EOL",
        "indent": "_OPEN",
        "dedent": "_SHUT",
        "open": ["LPAR"],
        "close": ["RPAR"],
        "tab": 4,
    }
    assert init(shell) == {
        "grammar": "pkg/syntax.g",
        "start": "module",
        "g_regex_flags": "i",
        "indent": indent,
    }


def test_with_no_grammar_named_it_looks_for_one(shell):
    shell.write({"a.my": "pour tea;"})
    assert "No grammar was found" in init(shell, status=2)
    shell.write({"one.lark": POUR, "two.lark": POUR})
    assert "Name one: `one.lark` or `two.lark`" in init(shell, status=2)
    shell.write({"main.py": "from texts import G\nLark(G, parser='lalr')", "texts.py": f"G = {POUR!r}"})
    assert init(shell) == {"grammar": "texts.py:G"}


def test_a_computed_grammar_is_refused_and_can_be_imported(shell):
    code = f"import lark\nprint(1)\nparser = lark.Lark({POUR!r}.replace('ou', 'ee'), g_regex_flags=2)"
    shell.write({"bar.py": code, "a.my": "PEER tea;"})
    assert "`gig-lsp init --import bar:parser --files GLOB`" in init(shell, "bar.py", status=2)
    assert "No module named 'nowhere'" in init(shell, "--import", "nowhere:parser", status=2)
    expected = {"grammar": "bar.lark", "lexer": "dynamic", "g_regex_flags": "i"}
    assert init(shell, "--import", "bar:parser") == expected
    assert "bar.lark: error: It is there already" in init(shell, "--import", "bar:parser", status=2)


@pytest.mark.parametrize(
    ("files", "key"),
    [
        ({"g.lark": POUR, "a.my": "POUR Tea;"}, {"g_regex_flags": "i"}),
        (
            {"g.lark": "start: X\n%import cups.X", "lib/cups.lark": 'X: "x"', "a.my": "x"},
            {"import_paths": ["lib"]},
        ),
        ({"g.lark": "start: /\\w+/", "a.my": "नमस्ते"}, {"regex": True}),
        ({"g.lark": 'start: /[a-z]+/ "s"', "a.my": "cats"}, {"lexer": "dynamic_complete"}),
    ],
)
def test_larks_options_have_keys_and_are_tried(shell, files, key):
    shell.write(files)
    assert init(shell, "g.lark") == {"grammar": "g.lark", **key}


def test_it_says_so_when_no_file_parses(shell):
    shell.write({"g.lark": 'start: "a" MADE\n%declare MADE', "a.my": "a b"})
    said = shell.run("init", "g.lark", "--files", "*.my").stdout
    assert (
        "None of the files parse" in said and "a.my:1:" in said and "`MADE`, which only a post-lexer" in said
    )


@pytest.mark.parametrize(
    ("template", "status"),
    [
        ('x | x "," list{list{x}}', 2),
        ("x | other{x}\nother{y}: list{other{y}}", 2),
        ('x | x "," list{x} | list{"b"}', 0),
    ],
)
def test_a_template_with_no_end_is_refused(shell, template, status):
    shell.write({"g.lark": f'start: list{{"a"}}\nlist{{x}}: {template}', "a.my": "a"})
    done = shell.run("check", "--grammar", "g.lark", "a.my", status=status)
    assert ("uses itself with ever larger arguments" in done.stderr) == bool(status)


def test_a_package_has_the_grammar_and_its_imports_but_no_code(shell):
    code = 'SECRET = 1\nA = "start: X\\n%import cups.X"\nB = "start: \\"b\\""'
    shell.write({"g.py": code, "lib/cups.lark": 'X: "x"', "a.my": "x"})
    init(shell, "g.py:A", "--name", "my")
    shell.run("package", "my", "--output", "out")
    [config] = (shell.folder / "out").rglob("gig.toml")
    assert not [each for each in config.parent.rglob("*.*") if "SECRET" in each.read_text()]
    shutil.rmtree(shell.folder / "lib")
    shutil.copy(shell.folder / "a.my", config.parent)
    shell.run("check", str(config.parent / "a.my"))


LALR = "parser='lalr', g_regex_flags=re.I"


@pytest.mark.parametrize(
    ("files", "grammar"),
    [
        ({"p.py": f"from lark import Lark as L\nL({POUR!r}, {LALR})"}, "p.py"),
        (
            {"p.py": f"G = {POUR!r}\ndef f(g=G, *, kind='lalr'):\n Lark(g, parser=kind, g_regex_flags=I)"},
            "p.py",
        ),
        ({"p.py": f"class P(Lark):\n def __init__(self):\n  super().__init__({POUR!r}, {LALR})"}, "p.py"),
        ({"p.py": f"make = functools.partial(Lark, {POUR!r}, {LALR})"}, "p.py"),
        ({"p.py": f"def text():\n 'Doc.'\n return {POUR!r}\nLark(text(), {LALR})"}, "p.py"),
        ({"p.py": f"{POUR!r}\nLark(__doc__, {LALR})"}, "p.py"),
        ({"p.py": f"type A[T] = int\ndef f[T](x):\n Lark({POUR!r}, {LALR})"}, "p.py"),
        ({"p.py": f"with open('g.txt') as f:\n g = f.read()\nLark(g, {LALR})", "g.txt": POUR}, "g.txt"),
        ({"p.py": f"from g import G as H\nLark(H, {LALR})", "g.py": f"G = {POUR!r}"}, "g.py:G"),
        ({"p.py": f"Lark({POUR!r}, {LALR})", "tests/test_p.py": f"Lark({POUR!r})"}, "p.py"),
        ({"p.py": f"A = Lark('start: /x/')\nB = Lark({POUR!r}, {LALR})"}, "p.py:B"),
    ],
    ids=[
        "alias",
        "default",
        "subclass",
        "partial",
        "function",
        "docstring",
        "newer",
        "with",
        "imported",
        "tests",
        "two",
    ],
)
def test_the_call_is_found_as_people_write_it(shell, files, grammar):
    shell.write({**files, "a.my": "pour tea;"})
    assert init(shell) == {"grammar": grammar, "g_regex_flags": "i"}


@pytest.mark.parametrize(
    ("files", "grammar"),
    [
        ({"g.py": f"GRAMMAR = {POUR!r}", "other.py": "start = 1"}, "g.py"),
        ({"g.ebnf": POUR, "other.ebnf": "a = b;"}, "g.ebnf"),
        ({"g.lark": POUR, "words.lark": "WORD: /x/"}, "g.lark"),
    ],
)
def test_with_no_call_it_takes_what_looks_like_a_grammar_and_parses(shell, files, grammar):
    shell.write({**files, "a.my": "pour tea;"})
    assert init(shell) == {"grammar": grammar}


def test_a_grammar_opened_from_an_installed_package(shell):
    call = (
        "Lark.open_from_package('lark', 'python.lark', ['grammars'], parser='lalr', postlex=PythonIndenter())"
    )
    shell.write({"p.py": call, "a.my": "if a:\n  b\n"})
    assert init(shell, "--start", "file_input")["grammar"] == "package:lark/grammars/python.lark"


def test_the_command_that_a_refusal_names_works(shell):
    code = f"import lark\nclass Reader:\n def __init__(self):\n  self.lark = lark.Lark({POUR!r}.expandtabs())"
    shell.write({"src/bar/__init__.py": "", "src/bar/reading.py": code, "a.my": "pour tea;"})
    assert "init --import bar.reading:Reader --files" in init(shell, status=2)
    assert init(shell, "--import", "bar.reading:Reader")["grammar"] == "bar.lark"
