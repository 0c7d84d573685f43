"""Later lexemes in a phrase, reserved keywords, templates and imports."""

import subprocess
import sys

import pytest
from gig.grammars import inline
from gig.parsed import accepts, messages, notation, parse
from gig.test_loading import check, errors, load

from gig_lsp.grammar.gig import read_gig
from gig_lsp.grammar.gig.syntax import templates
from gig_lsp.grammar.problems import GrammarError

STATEMENTS = """start S
token NAME = /[a-z]+/
reserved "let" "if" "goto"
let:   next S => *S > ["let", name: Name > NAME, "=", value: E?, end: Stop > ";" | "."]
if:    next S => *S > ["if", test: E?, ":", body: S?]
call:  next S => *S > [Name > NAME, "(", ")"]
name:  next E => *E > NAME
group: next E => *E > ["(", inner: E?, ")"]
"""


def test_later_lexemes_need_no_rules():
    grammar = inline(STATEMENTS)
    assert grammar.warnings == []
    assert notation(parse(grammar, "let a = b;")) == (
        'S > ["let" > "let", name: Name > "a", "=" > "=", value: E > "b", end: Stop > ";"]'
    )
    assert messages(parse(grammar, "let a = (b;")) == ["Missing `)` after `b`."]
    assert messages(parse(grammar, "let a = b")) == ["Missing `;` or `.` after `b`."]
    assert sum(each.rule.name == '")"' for each in grammar.source.compositions) == 1


def test_a_later_lexeme_fills_only_its_own_node():
    grammar = inline('start S\na: next S => *S > [A > "a", B > "b", B?]\nc: next B => *B > "c"')
    assert [accepts(grammar, text) for text in ("a b c", "a c c", "a b b")] == [True, False, False]


def test_a_later_word_can_agree():
    grammar = inline("""start S
feature num = sg | pl
words DET = this[sg] these[pl] the
words NOUN = dog[sg] dogs[pl]
np: next S => *S > [Det > DET[?num], noun: N > NOUN[?num], more: N > NOUN[pl]]""")
    texts = ["this dog dogs", "the dogs dogs", "this dogs dogs", "these dog dogs", "this dog dog"]
    assert [accepts(grammar, text) for text in texts] == [True, True, False, False, False]


def test_a_later_word_gives_its_features_to_its_own_node():
    grammar = inline("""start S
feature num = sg | pl
words NOUN = dog[sg] dogs[pl]
np: next S => *S > [Det > "the", noun: N[?num] > NOUN[?num]]""")
    assert grammar.warnings == []
    assert len(grammar.source.compositions) == 3
    assert notation(parse(grammar, "the dogs")) == 'S > [Det > "the", noun: {N, num=pl} > "dogs"]'


def test_a_pattern_can_have_a_bare_literal():
    grammar = inline(STATEMENTS + 'unit: ["(", next E, ")"?] => *E > "-"')
    assert [accepts(grammar, text) for text in ("let a = (-);", "let a = -;")] == [True, False]


@pytest.mark.parametrize(
    ("text", "without", "reserved"),
    [
        ("let iffy = letter;", True, True),
        ("let if = a;", True, False),
        ("let a = goto;", True, False),
        ("ifa: b()", False, False),
        ("if()", False, False),
        ("if(a): b()", True, True),
    ],
)
def test_reserved_keywords(text, without, reserved):
    assert accepts(inline(STATEMENTS.replace("reserved", "#")), text) == without
    assert accepts(inline(STATEMENTS), text) == reserved


def test_a_reserved_keyword_is_a_whole_word():
    text = 'start S\na: next S => *S > ["if", /[0-9]+/]\n'
    assert accepts(inline(text), "if1")
    document = parse(inline(text + 'reserved "if"'), "if 1")
    assert messages(document) == []
    document.edit(2, 3, "")
    document.parse()
    assert messages(document) != []


FAMILY = """start S
feature form = plain | past
words SEE = see[plain] saw[past]
words SLEEP = sleep[plain] slept[past]
# Told.
template verb(WORD, MORE...): next S => *S > [N > "i", V > WORD[past], MORE]
template verb(WORD, MORE...): asked(WORD[plain], MORE)
template asked(WORD, MORE...): next S => *S > [Aux > "did", subj: N > "i", head: V > WORD, MORE]
# Any verb.
alone: verb(SEE | SLEEP)
seeing: verb(SEE, obj: N > "it", "now")
"""


def test_a_use_gives_each_rule_of_the_family():
    grammar = inline(FAMILY)
    good, bad = ["i slept", "i saw", "did i see it now"], ["i see", "did i slept", "i slept it now"]
    assert [text for text in good + bad if accepts(grammar, text)] == good
    told, asked = dict.fromkeys(
        each.rule for each in grammar.source.compositions if each.rule.name == "alone"
    )
    assert told.text == 'next S => *S > [N > "i", V > SEE[past] | SLEEP[past]]'
    assert (told.doc, told.place.line, asked.place.line) == ("Any verb.\nTold.", 10, 10)


def test_a_template_can_be_an_argument():
    grammar = inline("""start S
template twice(FAMILY): FAMILY("a", "a")
template pair(ONE, OTHER): next S => *S > [ONE, OTHER]
r: twice(pair)""")
    assert grammar.warnings == []
    assert accepts(grammar, "a a")


def test_an_index_or_variable_that_links_nothing_drops_out_of_a_templates_rule():
    grammar = inline("""start S
feature num = sg | pl
words IS = is[sg] are[pl]
template clause(REST...): next S => *S > [subj: N[?num]@x > "they", REST]
plain: clause(V > "go")
linked: clause(V > IS[?num], obj: N@x > _)""")
    assert notation(parse(grammar, "they go")) == 'S > [subj: N > "they", V > "go"]'
    assert notation(parse(grammar, "they are")) == (
        'S > [subj: {N, num=pl}@1 > "they", {V, num=pl} > "are", obj: N@1 > _]'
    )


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ('template u(A): next S => *S > [A]\nr: u($0B@x > "b")', "links nothing"),
        ("r: $0tt(A)", "Did you mean `t`?"),
        ("r: $0t(A, B)", "`t` takes 1 argument, not 2."),
        ("r: t($0NOPE)", "In rule `r`, no terminal is called `NOPE`"),
        ('template u(W): next S => *S > [$0B?, A > W]\nr: u("a")\ns: u("b")', "In rule `r` on line 4, the"),
        ('template $0t(A, B): next S => *S > "a"', "takes 1 argument on line 2, and so must here."),
        ("template u(A, $0A): t(A)", "already a parameter"),
        ("template u(A...$0, B): t(A)", "takes the rest"),
        ("template u(A): next S $0-> A", "Write `=>`"),
        ("template u(A): v(A)\ntemplate v(A): $0u(A)\nr: u(B)", "uses itself"),
        ("template u(A...): next S => *S > $0A\nr: u()", "is given nothing"),
        ("r: t(A $0B)", "Expected `,` or `)`"),
        ("reserved $0IF", "No terminal is called `IF`"),
        ('import $0"words.txt"', "Only a `.gig` file"),
        ('import $0"nowhere.gig"', "Cannot import `nowhere.gig`"),
        ("import $0englsh", "Did you mean `english`?"),
    ],
)
def test_mistakes(more, cause):
    marked = f"start S\ntemplate t(W): next S => *S > W\n{more}"
    check(errors(marked), marked, cause)


def test_an_argument_may_be_a_value_or_a_variable():
    grammar = inline(r"""start S
ignore /\s+/
feature num = sg | pl
words N = dog[sg] dogs[pl]
template noun(CONTEXT, NUMBER): next CONTEXT => *N > N[NUMBER]
these: next S => *S > ["these", Noun[pl]?]
alone: noun(S, sg)
awaited: noun(Noun[?num], ?num)
""")
    good, bad = ["dog", "these dogs"], ["dogs", "these dog"]
    assert [text for text in good + bad if accepts(grammar, text)] == good


def test_an_unused_template_is_warned_of():
    marked = 'start S\na: next S => *S > "a"\ntemplate $0t(W): next S => *S > W'
    check(load(marked).warnings, marked, "No rule uses the template `t`.")


def test_templates_that_multiply_are_stopped(monkeypatch):
    monkeypatch.setattr(templates, "MAX_TOKENS", 1000)
    levels = "".join(f"template t{at + 1}(W): t{at}(W)\n" * 2 for at in range(40))
    marked = f'start S\ntemplate t0(W): next S => *S > W\n{levels}$0r: t40("a")\ns: t40("b")'
    check(errors(marked), marked, "more than 1,000 tokens")


def with_files(**files):
    texts = {f"{name}.gig": text for name, text in files.items()}
    return read_gig(texts["main.gig"], "main.gig", "main", read=texts.__getitem__)


def test_an_import_stands_in_its_place_once_and_gives_way_to_a_start():
    grammar = with_files(
        main='start S\nfirst: next S => *S > "a"\nimport "one.gig"\nimport "./two.gig"\nlast: t("d")',
        one='start T\nimport "two.gig"\none: next S => *S > "b"\ntoken SPARE = "x"',
        two='import "main.gig"\ntwo: next S => *S > "c"\ntemplate t(W): next S => *S > W',
    )
    assert [each.rule.name for each in grammar.source.compositions] == ["first", "two", "one", "last"]
    assert (grammar.files, grammar.warnings) == (("main.gig", "one.gig", "two.gig"), [])


def test_a_problem_is_placed_in_the_file_that_has_it():
    with pytest.raises(GrammarError) as caught:
        with_files(main='start S\ntoken A = "a"\nimport "one.gig"', one='\ntoken A = "b"')
    assert str(caught.value) == "one.gig:2:7: error: `A` is already declared, on line 2 of main.gig."
    assert caught.value.files == ("main.gig", "one.gig")


def test_a_bundled_grammar_can_be_extended():
    grammar = load("import english\nwords NAME = Ada")
    assert grammar.warnings == []
    assert accepts(grammar, "Ada saw Bob")


def test_a_part_is_checked_and_packaged_with_the_whole(tmp_path):
    def run(*arguments):
        done = subprocess.run([sys.executable, "-m", "gig_lsp", *arguments], cwd=own, capture_output=True)
        return done.returncode, (done.stdout + done.stderr).decode()

    own = tmp_path / "own"
    own.mkdir()
    (own / "whole.gig").write_text('start S\nimport "part.gig"\nimport "../part.gig"\n')
    (own / "part.gig").write_text("a: next S => *S > A\n")
    (tmp_path / "part.gig").write_text('token A = "a"\n')
    assert run("check", "part.gig")[0] == 0
    (own / "gig.toml").write_text('[[language]]\nname = "my"\ngrammar = "whole.gig"\nfiles = ["*.my"]\n')
    assert run("package", "my", "--output", "out")[0] == 0
    (tmp_path / "part.gig").unlink()
    assert "Cannot import `../part.gig`" in run("check", "part.gig")[1]
    assert run("check", "out/my.nvim/language/gig.toml") == (0, "")
