"""No grammar and no text crashes recovery or a feature. GIG_FUZZ multiplies the number of seeds."""

import os
import random
from contextlib import contextmanager, suppress
from itertools import product
from pathlib import Path

import pytest
from editing import check_edits
from features.everything import ask_about_whole, ask_as_author, ask_at, ask_for_fixes
from features.random_languages import damaged, made_up, mutated, text_of
from names.styles import STYLES
from support import CORPUS_NAMES, bundled, corpus_grammar, corpus_samples, parsed, python_grammar, read_file

from gig_lsp.features.diagnostics import diagnostics
from gig_lsp.grammar.loading import BUNDLED, load
from gig_lsp.grammar.problems import GrammarError
from gig_lsp.workspace.decoding import normalised

TIMES = int(os.environ.get("GIG_FUZZ", "1"))
EXAMPLES = Path(__file__).parents[2] / "examples"
TIGHT_LIMITS = [("depth", 4), ("depth", 8), ("effort", 0), ("rivals", 1), ("diagnostics", 1), ("length", 20)]
TIGHT_LIMITS += [("search_steps", -100), ("shared_steps", -1000)]
MAKERS = {
    "free": lambda chance: made_up(chance, indents=False),
    "indented": lambda chance: made_up(chance, indents=True),
    "mutated": mutated,
}


@contextmanager
def noting(*facts):
    try:
        yield
    except Exception as error:
        error.add_note("\n".join(map(repr, facts)))
        raise


def ask_everything(document, chance):
    length = document.text.length
    with noting(document.text.raw()):
        ask_about_whole(document)
        errors = [each.start for each in diagnostics(document)[:1]]
        for offset in errors:
            ask_for_fixes(document, offset)
        for offset in {length, *errors, chance.randint(0, length), chance.randint(0, length)}:
            with noting(offset):
                ask_at(document, offset, chance)


FOUND_FAULTS = [("mutated", 717), ("indented", 2364), ("indented", 2337)]


@pytest.mark.parametrize(("kind", "seed"), [*product(MAKERS, range(3, 3 + 4 * TIMES)), *FOUND_FAULTS])
def test_random_grammars(kind, seed):
    chance = random.Random(f"{kind} {seed}")
    source, options, grammar = MAKERS[kind](chance)
    with noting(source, options):
        for size in (3, 8, 25):
            text = text_of(chance, grammar, size)
            for each in (text, damaged(chance, text), damaged(chance, text)):
                with noting(each):
                    ask_everything(parsed(grammar, each), chance)
        with noting(text, limits := dict(chance.sample(TIGHT_LIMITS, 2))):
            ask_everything(parsed(grammar, damaged(chance, text), **limits), chance)
        check_edits(grammar, text or " ", seed, rounds=4)


@pytest.mark.parametrize("seed", range(6 * TIMES))
def test_damaged_grammars(seed):
    """Each loads or is refused, and can be edited meanwhile."""
    chance = random.Random(seed)
    source, options, _ = mutated(chance) if seed % 2 else made_up(chance, indents=seed % 4 == 0)
    text, in_python = damaged(chance, source), damaged(chance, f"G = r'''{source}'''\nLark(G)")
    for path, each in {"g.lark": text, "g.py": in_python}.items():
        with noting(each), suppress(GrammarError):
            grammar = load(path, read=lambda _, each=each: normalised(each), **options)
            ask_about_whole(parsed(grammar, "a (b) 1"))
    document = parsed(bundled("lark"), text)
    with noting(text):
        for offset in chance.choices(range(document.text.length + 1), k=8):
            ask_as_author(document, offset)


def samples_of(name):
    if name in STYLES:
        return STYLES[name].load(), STYLES[name].plain
    if name in CORPUS_NAMES:
        return corpus_grammar(name), max(corpus_samples(name), key=lambda each: len(each) % 1500)[:1500]
    if name == "python":
        return python_grammar(), read_file(EXAMPLES / "python" / "shapes.py")
    return bundled(name), "".join(map(read_file, sorted(EXAMPLES.glob(BUNDLED[name][0]))))


QUICK = ["python", "arithmetic"]
OTHERS = [*STYLES, *CORPUS_NAMES, "english", "dutch", "latin"]


@pytest.mark.parametrize("name", [*QUICK, *(pytest.param(each, marks=pytest.mark.slow) for each in OTHERS)])
def test_every_prefix(name):
    """As it is typed. Each is parsed, and some, or with GIG_FUZZ all, are asked about."""
    grammar, text = samples_of(name)
    document, chance = parsed(grammar, ""), random.Random(name)
    for at, char in enumerate(text):
        document.edit(at, at, char)
        with noting(text[: at + 1]):
            diagnostics(document)
            if chance.random() < TIMES / 50:
                ask_everything(document, chance)
