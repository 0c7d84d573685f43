"""The bundled grammars' examples, which also feed random edits.

`gig-lsp test --update tests/gig/corpus` rewrites their trees.
"""

import random
import re
from pathlib import Path

import pytest
from gig.grammars import BUNDLED, named
from gig.parsed import messages, parse

from gig_lsp.cli.test import run
from gig_lsp.features.graph_json import graph_json
from gig_lsp.workbench.example_files import ExampleFile

CORPUS = Path(__file__).parent / "corpus"
EXAMPLES = {".arith": "arithmetic", ".english": "english", ".dutch": "dutch", ".latin": "latin"}


def texts(name):
    path = CORPUS / f"{name}.examples"
    return [example.text for example in ExampleFile(path.read_text(encoding="utf-8"), str(path)).examples]


@pytest.mark.parametrize("name", BUNDLED)
def test_corpus(name, capsys):
    status = run([str(CORPUS / f"{name}.examples")], None, None, update=False)
    printed = "".join(capsys.readouterr())
    assert status == 0, printed
    assert "warning" not in printed
    assert "No example uses" not in printed


@pytest.mark.parametrize("suffix", EXAMPLES)
def test_the_example_document_is_complete(suffix):
    (path,) = (Path(__file__).parents[2] / "examples").glob(f"*{suffix}")
    assert messages(parse(named(EXAMPLES[suffix]), path.read_text(encoding="utf-8"))) == []


def graph(document):
    return {key: value for key, value in graph_json(document).items() if key != "work"}


def check_edits(grammar, sources, seed, separator, edits=25):
    rng = random.Random(seed)
    pieces = [*(piece for source in sources for piece in re.findall(r"\w+ ?|\W", source)), "", "", "\n"]
    text = separator.join(rng.choices(sources, k=3))
    document = parse(grammar, text)
    for _ in range(edits):
        bounds = [found.start() for found in re.finditer(r"\b|$" if rng.random() < 0.7 else "", text)]
        at = rng.randrange(len(bounds))
        start, end = bounds[at], bounds[min(at + rng.choice([0, 0, 1, 2, 5]), len(bounds) - 1)]
        new = rng.choice(sources if rng.random() < 0.1 else pieces)
        before, text = text, text[:start] + new + text[end:]
        document.edit(start, end, new)
        document.parse()
        assert graph(document) == graph(parse(grammar, text)), (before, start, end, new)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", BUNDLED)
def test_edits_give_what_a_fresh_parse_gives(name, seed):
    separator = "+" if name.endswith("-arithmetic") else "\n"
    check_edits(named(name), texts(name), seed, separator)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "sources"), [("anbncn", ["a a b b c c", "a b c"]), ("copy", ["a b a b", "b a a b a a"])]
)
def test_edits_under_multiple_interpolation(name, sources, seed):
    check_edits(named(name), sources, seed, " ", edits=12)
