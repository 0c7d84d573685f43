from pathlib import Path

import pytest

from gig_lsp.features import authoring
from gig_lsp.features.highlights import name_highlights
from gig_lsp.features.renaming import RenameRefused
from gig_lsp.features.slices import finished


def marked(places):
    """Each place as its file's name and its line, with the name in «»."""
    shown = []
    for place in places:
        line = Path(place.path).read_text(encoding="utf-8").split("\n")[place.line - 1]
        start, end = place.column - 1, place.column - 1 + place.length
        prefix = "" if Path(place.path).stem == "main" else f"{Path(place.path).stem}| "
        shown.append(f"{prefix}{line[:start]}«{line[start:end]}»{line[end:]}")
    return shown


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a: $0b\n?b.2: "b"', ['?«b».2: "b"']),
        ('a: B$0\nB: "B" // B', ['«B»: "B" // B']),
        ("a: $0c\nb: c", []),
        ('a: "$0b"\nb: a', []),
        ("l{x}: $0x\nm{x}: x", ["l{«x»}: x"]),
        ("a: $0l{b}\nl{x}: x", ["«l»{x}: x"]),
        ("a: $0Y\n%declare X Y", ["%declare X «Y»"]),
        ('a: $0b\nb: "b"\n%extend b: "c"', ['«b»: "b"', '%extend «b»: "c"']),
        ("a: $0X\n%import .nowhere.X", ["%import .nowhere.«X»"]),
        ("a: $0b (\nb: [c |\nc: ) )", ["«b»: [c |"]),
        ('a: ; ) $0b "\nb "b"', ['«b» "b"']),
        ("a: c \\\n  b\nc: $0b", []),
    ],
)
def test_lark_definition(at_cursor, text, expected):
    assert marked(authoring.definition(*at_cursor("lark", text))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a: $0X\n%import .one.X", ['one| «X»: "x"']),
        ("a: $0X\n%import one (y, X)", ['one| «X»: "x"']),
        ("a: $0Z\n%import .one.X -> Z", ['one| «X»: "x"']),
        ("%import .one.$0X -> Z", ['one| «X»: "x"']),
        ("%import .$0one.X", ['one| «»X: "x"']),
        ("a: $0y\n%import .one.y", ['two| «deep»: "d"']),
        ('a: $0X\n%import .one.X\n%override X: "o"', ['%override «X»: "o"', 'one| «X»: "x"']),
        ("a: $0loop\n%import .one.loop", ["one| %import .main.«loop»"]),
    ],
)
def test_definition_across_imports(at_cursor, text, expected):
    one = 'X: "x"\n%import .sub.two.deep -> y\n%import .main.loop'
    assert marked(authoring.definition(*at_cursor("lark", text, one=one, sub__two='deep: "d"'))) == expected


def test_definition_in_larks_library(at_cursor):
    [found] = marked(authoring.definition(*at_cursor("lark", "a: $0N\n%import common.CNAME -> N")))
    assert found.startswith("common| «CNAME»:")


def test_references_reach_the_files_that_import_a_name(at_cursor):
    others = {"user": "%import .main.X -> Y\na: Y Y2", "stranger": '%import common.WS\nX: "x"'}
    file, offset = at_cursor("lark", '$0X: "X"\nb: X // X', **others)
    uses = ["b: «X» // X", "user| %import .main.«X» -> Y", "user| a: «Y» Y2"]
    assert marked(authoring.references(file, offset, False)) == uses
    assert len(authoring.references(file, offset, True)) == 5


def test_highlights_stay_in_the_file_and_in_scope(at_cursor):
    file, offset = at_cursor("lark", "l{x}: $0x\nx: l{x}")
    assert name_highlights(file.names, offset) == [(2, 3, True), (6, 7, False)]


GIG = """start E
token N = /[0-9]+/
display N = "a number"
n: next E => *E > {T, U} > N
n: next T => *T > N
"""


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("x: next F => *F > $0N", ["token «N» = /[0-9]+/"]),
        ("display $0N", ["token «N» = /[0-9]+/"]),
        ("ignore N$0", ["token «N» = /[0-9]+/"]),
        ('x: ancestor E => *E > [*E, S > "+", {$0U, V}?]', ["n: next E => *E > {T, «U»} > N"]),
        ("x: next $0T", ["n: next E => *E > {«T», U} > N", "n: next T => *«T» > N"]),
        ('x: next F => *F > "a" $0N', ["token «N» = /[0-9]+/"]),
        ("x: next F => *F > $0U", ["n: next E => *E > {T, «U»} > N"]),
        ('x: ancestor U => *S > [*$0U, V > "v"]', ["n: next E => *E > {T, «U»} > N"]),
        ("x: next $0Q", []),
    ],
)
def test_gig_definition(at_cursor, line, expected):
    assert marked(authoring.definition(*at_cursor("gig", GIG + line))) == expected


def test_gig_labels_terminals_and_functions_are_apart(at_cursor):
    text = "words N = N\na: next N => *N > [N: A > N, B?]\nb: next B => *B > (N: A > N, c: C?; N < c)"
    counts = {"words $0N": 3, "next $0N": 2, "[$0N:": 3}
    for cursor, count in counts.items():
        assert (
            len(authoring.references(*at_cursor("gig", text.replace(cursor.replace("$0", ""), cursor))))
            == count
        )


def test_a_coreference_index_belongs_to_its_rule(at_cursor):
    text = 'a: next A@$0x => *A > [B > "b", C@x > _]\nb: next A@x => *A > "a"'
    assert [place.line for place in authoring.references(*at_cursor("gig", text))] == [1, 1]


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("lark", '?a{x}.1: x "s" -> b\n | [C]\n%import .m (A, b)\n%import common.WS -> W\n%ignore W'),
        ("gig", 'start {A}\ndisplay A = "a"\nr: next A@i => *& > (f: B > "b" | T, g: C?; f < g)'),
    ],
)
def test_every_feature_answers_at_each_stage_of_typing(at_cursor, dialect, text):
    for size in range(len(text) + 1):
        file, offset = at_cursor(dialect, text[:size] + "$0")
        assert all(item.start <= item.end == offset for item in authoring.completion(file, offset))
        found = authoring.hover(file, offset)
        assert found is None or found.start <= offset <= found.end
        assert len(authoring.references(file, offset)) >= len(name_highlights(file.names, offset))
        assert all(place.line >= 1 for place in authoring.definition(file, offset))


WORDS = """feature num = sg | pl
words NOUN = dog[sg]
template noun(WORD, L): next L[?num] => *& > WORD[num=?num]"""


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("r: $0noun(NOUN, N)", "words| template «noun»(WORD, L): next L[?num] => *& > WORD[num=?num]"),
        ("r: noun($0NOUN, N)", "words| words «NOUN» = dog[sg]"),
        ("r: noun(NOUN[$0pl], N)", "words| feature num = sg | «pl»"),
        ("r: next N[?$0num] => *N > NOUN[?num]", "words| feature «num» = sg | pl"),
        ("template t(NOUN): next N => *N > $0NOUN", "template t(«NOUN»): next N => *N > NOUN"),
        ('import "$0words.gig"', "words| «»feature num = sg | pl"),
    ],
)
def test_gig_definition_across_imports(at_cursor, line, expected):
    file, offset = at_cursor("gig", f'import "words.gig"\n{line}', words=WORDS)
    assert marked(authoring.definition(file, offset)) == [expected]


def test_gig_rename_reaches_the_file_that_imports_this_one(at_cursor):
    whole = 'import "main.gig"\nfeature case = nom\nr: next N[num=sg] => *N > NOUN'
    mentions = authoring.renamable(
        *at_cursor("gig", WORDS.replace("num", "$0num", 1), whole=whole, other=WORDS)
    )
    places = finished(authoring.renamed(mentions, "number"))
    assert [Path(place.path).stem for place in places] == ["main"] * 4 + ["whole"]
    with pytest.raises(RenameRefused, match=r"declared already, in whole\.gig"):
        finished(authoring.renamed(mentions, "case"))


def test_the_names_of_a_bundled_gig_are_not_renamed(at_cursor):
    with pytest.raises(RenameRefused, match="bundled"):
        authoring.renamable(*at_cursor("gig", "import arithmetic\nreserved $0NUMBER"))
