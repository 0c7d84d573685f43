"""English, Dutch and Latin, and two languages that no context-free grammar describes."""

import re
import unicodedata
from itertools import permutations, product
from pathlib import Path

import pytest
from gig.grammars import named, text_of
from gig.parsed import accepts, member, messages, parse, text_under, word

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.gig import read_gig
from gig_lsp.grammar.gig.runtime import source, top
from gig_lsp.graph.node import GAP
from gig_lsp.parsing.document import Document
from gig_lsp.tree import Tree


def undone_words(name, text):
    document, undone = Document(named(name), text), []
    document.trace = lambda applied, step: None if applied else undone.append(text[step.start : step.end])
    document.parse()
    assert messages(document) == []
    return undone


@pytest.mark.parametrize(
    ("text", "undone"),
    [
        ("she gave me an apple", []),
        ("he gave trouble to us", ["trouble", "gave"]),
        ("a robin flew swiftly", ["swiftly", "flew"]),
        ("the apple was eaten by a robin", []),
        ("the outrageous idle rich", ["rich"]),
        ("she was given an apple by a robin", ["given"]),
    ],
)
def test_where_english_backtracks(text, undone):
    assert undone_words("english", text) == undone


@pytest.mark.parametrize(
    "text",
    [
        "They sent her two letters yesterday.",
        "the wealthy gave bread to the poor",
        "my brother ran into the garden",
        "the small brown sparrow flew away",
        "old friends",
        "the race was won easily by Mary",
        "What does Bob expect to eat?",
        "who did she ask to leave",
        "what do you believe that he said that they bought",
        "who saw the cat in front of the post office",
        "did the king not give her gold",
        "she thinks the dog that chased us is hungry",
        "I don't want him to give up",
        "THE CAT SAT ON THE ROOF!",
    ],
)
def test_new_english_sentences(text):
    assert messages(parse(named("english"), text)) == []


@pytest.mark.parametrize(
    "text",
    ["she gave me an", "a rich", "he gave trouble to", "a outrageous idle rich", "her saw she", "a days",
     "who do you see the cat", "who do you sleep", "who do you saw", "she gave", "she slept. she slept"],
)  # fmt: skip
def test_what_is_not_english(text):
    assert not accepts(named("english"), text)


@pytest.mark.slow
def test_english_judges_unseen_sentences_as_well_as_the_readme_says():
    here = Path(__file__).parent
    lines = (here / "english-judgements.txt").read_text(encoding="utf-8").splitlines()
    sentences = [line for line in lines if line and not line.startswith("#")]
    right = sum(accepts(named("english"), each.lstrip("*")) != each.startswith("*") for each in sentences)
    readme = (here.parents[1] / "README.md").read_text(encoding="utf-8")
    claimed, total = map(int, re.search(r"judges (\d+) of (\d+)", readme).groups())
    assert total == len(sentences)
    assert right >= claimed >= 0.9 * total


def test_many_attachments_before_an_error_take_polynomial_work():
    def work(phrases):
        document = parse(named("english"), "she saw a bird" + " on a tree" * phrases + " the")
        assert len(messages(document)) == 1
        return document.work.applied

    assert work(20) < 8 * work(10)


@pytest.mark.parametrize(
    ("module", "limit", "name", "text"),
    [
        (source, "MAX_SITES", "english", "a bird" + " on a tree" * 45),
        (top, "MAX_TIED", "english", "the" + " old" * 45 + " bird"),
        (top, "MAX_UNFINISHED", "dutch", "dat ik" + " Henk" * 45),
    ],
)
def test_a_sentence_past_a_limit_gets_one_diagnostic(module, limit, name, text, monkeypatch):
    monkeypatch.setattr(module, limit, 40)
    (diagnostic,) = diagnostics(parse(read_gig(text_of(name), name, name), text))
    assert diagnostic.code == "limit"
    assert "more than 40" in diagnostic.message


def dutch_clause(depth):
    objects = (["Henk", "haar", "de kinderen", "Piet"] * depth)[:depth]
    return objects, f"dat ik {' '.join(objects)} zag {'helpen ' * (depth - 2)}voeren"


@pytest.mark.parametrize("depth", [2, 3, 20])
def test_each_dutch_verb_is_linked_to_its_object_and_subject(depth):
    objects, text = dutch_clause(depth)
    document = parse(named("dutch"), text)
    assert messages(document) == []
    assert document.work.applied < 6 * depth + 10
    verbs = [node for node in Tree(document).root.preorder() if node.label == ("V",) and node.kind != GAP]
    governed = []
    for verb in verbs:
        (gap,) = [node for node in verb.chain() if node is not verb]
        assert gap.kind == GAP
        governed.append(member(gap.parent, "obj"))
    assert [text_under(document, node) for node in governed] == objects
    for verb, before in zip(verbs[1:], governed, strict=False):
        subject = member(verb.parent, "subj")
        assert subject.kind == GAP
        assert set(subject.chain()) == {subject, before}


@pytest.mark.parametrize("depth", [3, 20])
def test_a_dutch_clause_needs_one_verb_for_each_object(depth):
    _, text = dutch_clause(depth)
    for wrong in (text.replace("helpen ", "", 1), text.replace("zag", "zag helpen"), text + " voeren"):
        document = parse(named("dutch"), wrong)
        assert len(messages(document)) == 1
        assert document.work.applied < 20 * depth + 20


@pytest.mark.parametrize("words", list(permutations(["puella", "rosam", "amat"])), ids=" ".join)
def test_latin_functions_do_not_depend_on_order(words):
    document = parse(named("latin"), " ".join(words))
    root = Tree(document).root
    assert messages(document) == []
    assert [word(document, root, w).function for w in ("puella", "rosam", "amat")] == ["subj", "obj", "head"]


@pytest.mark.parametrize("words", list(permutations(["magnam", "puella", "rosam", "amat"])), ids=" ".join)
def test_a_latin_adjective_is_linked_to_its_noun_wherever_it_stands(words):
    text = " ".join(words)
    document = parse(named("latin"), text)
    root = Tree(document).root
    assert messages(document) == []
    modified = member(word(document, root, "magnam").parent, "subj")
    assert word(document, root, "rosam") in (modified, *modified.chain())
    assert (modified.kind == GAP) == (abs(words.index("magnam") - words.index("rosam")) > 1)
    assert not accepts(named("latin"), text.replace("magnam", "magnas"))


def test_optional_latin_complements_stand_anywhere():
    for words in permutations(["puer", "matri", "rosam albam", "in horto", "dat"]):
        assert accepts(named("latin"), " ".join(words)), words


@pytest.mark.parametrize(
    ("name", "text"),
    [("english", "Zoë saw a naïve fiancée"), ("dutch", "dat ik Daniël zag"), ("latin", "poëta cantat")],
)
def test_no_break_spaces_and_decomposed_accents(name, text):
    assert accepts(named(name), unicodedata.normalize("NFD", text).replace(" ", "\u00a0"))


def is_anbncn(string):
    third = len(string) // 3
    return third > 0 and string == "a" * third + "b" * third + "c" * third


def test_anbncn():
    strings = ["".join(letters) for length in range(7) for letters in product("abc", repeat=length)]
    strings += ["a" * i + "b" * j + "c" * k for i, j, k in product([3, 4, 5, 30], repeat=3)]
    assert [s for s in strings if accepts(named("anbncn"), s)] == [s for s in strings if is_anbncn(s)]


def test_the_copy_language():
    strings = ["".join(letters) for length in range(9) for letters in product("ab", repeat=length)]
    strings += ["abbabaab" * 6, "abbabaab" * 5 + "abbabaaa"]
    assert [s for s in strings if accepts(named("copy"), s)] == [
        s for s in strings if re.fullmatch(r"(.+)\1", s)
    ]
