import pytest

from gig_lsp.features import authoring

LARK = "value: NUMBER | missing -> number\n// Digits.\nNUMBER: /[0-9]+/\n%import common.WS -> SPACE\n"
GIG = 'start Expr\ntoken NUM = /[0-9]+/\nsum: ancestor Expr => *Expr > [left: *Expr, Op > "+", Term?]\n'


def offered(at_cursor, dialect, text, **others):
    return " ".join(item.text for item in authoring.completion(*at_cursor(dialect, text, **others)))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a: $0", "value NUMBER SPACE a"),
        ("a: v$0", "value"),
        ("a: (value | [n$0", "NUMBER"),
        ("a: value\n  // or\n  | S$0\nb: a", "SPACE"),
        ("a: ) ; v$0", "value"),
        ("list{item}: $0", "item value NUMBER SPACE list"),
        ("A: $0", "NUMBER SPACE A"),
        ("%ignore $0", "NUMBER SPACE"),
        ("%extend $0", "value NUMBER SPACE"),
        ("a: value -> $0", "number"),
        ("$0", "missing %import %ignore %declare %override %extend"),
        ("?m$0", "missing"),
        ("%$0", "%import %ignore %declare %override %extend"),
        ("%i$0", "%import %ignore"),
        ("%import c$0", "common"),
        ("%import common.SIGNED_$0", "SIGNED_INT SIGNED_FLOAT SIGNED_NUMBER"),
        ("%import common (SIGNED_INT, SIGNED_$0)", "SIGNED_FLOAT SIGNED_NUMBER"),
        ("%import .$0", "other sub"),
        ("%import .sub.$0", "inner"),
        ("%import .other.$0", "theirs"),
        ("%import .nowhere.$0", ""),
        ("%import common.INT -> $0", ""),
        ('a: "v$0"', ""),
        ('a: "v$0', ""),
        ("a: /v$0", ""),
        ("a: value // v$0", ""),
        ('a: "#" v$0', "value"),
    ],
)
def test_lark(at_cursor, line, expected):
    assert offered(at_cursor, "lark", LARK + line, other='theirs: "t"', sub__inner="") == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("$0", "start token words ignore barrier display reserved feature endings template import"),
        ("t$0", "token template"),
        ("ignore $0", "NUM"),
        ("display $0", "Expr Op Term NUM"),
        ('token A = "a" $0', "priority"),
        ("words A = $0", ""),
        ("r: $0", "next ancestor later Expr Op Term"),
        ("r: next $0", "Expr Op Term"),
        ("r: next T$0", "Term"),
        ("r: next Term $0", ""),
        ("r: next Term =>\n  *$0", "Expr Op Term"),
        ("r: next Term => *Term > $0", "Expr Op Term NUM"),
        ('r: next Term => *Term > "a" | $0', "NUM"),
        ("r: next Term => *Term > [l$0", "left"),
        ("r: next Term => *{Term, $0", "Expr Op Term"),
        ("r: next Term => *Term > (a: Op > NUM, b: Op?; a < $0", "left a b"),
        ("r: next Term@x => *Term@$0", "x"),
        ("# next $0", ""),
    ],
)
def test_gig(at_cursor, line, expected):
    assert offered(at_cursor, "gig", GIG + line) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("r: next S[$0", "sg pl nom num case"),
        ("r: next S[num=$0", "sg pl"),
        ("r: next S[num=?n] => *S > W[num=?$0", "n num case"),
        ("r: next S => *S > [$0", "S"),
        ("words X + $0", "noun"),
        ("words X = a[p$0", "pl"),
        ("r: o$0", "only"),
        ("r: only($0", "W S"),
        ("template two(Left, Right): next $0", "Left Right S"),
        ("reserved $0", "W"),
        ("import d$0", "dutch"),
    ],
)
def test_gig_with_what_it_imports(at_cursor, line, expected):
    other = """feature num = sg | pl
feature case = nom
endings noun = "s"
words W = w
template only(WORD): next S => *S > WORD"""
    assert offered(at_cursor, "gig", f'import "other.gig"\n{line}', other=other) == expected


def test_an_item_replaces_what_is_typed_and_shows_its_definition(at_cursor):
    file, offset = at_cursor("lark", LARK + "a: nu$0")
    [item] = authoring.completion(file, offset)
    assert (file.text[item.start : item.end], item.detail, item.doc) == ("nu", "NUMBER: /[0-9]+/", "Digits.")
