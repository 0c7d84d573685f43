"""Every feature, at every offset of seeded broken texts, gives ranges within the text."""

import cProfile
import pstats
import random

import pytest
import support
from features.marked import LET, marked, tokens
from slow_cases import slow_if_costly

from gig_lsp.features.completion import completions
from gig_lsp.features.highlights import highlights
from gig_lsp.features.hints import hints
from gig_lsp.features.hover import hover
from gig_lsp.features.outline import outline
from gig_lsp.features.picture import picture
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.selection import selection_ranges
from gig_lsp.features.slices import finished
from gig_lsp.features.type_definition import type_definition

PIECES = {
    "arithmetic": "1 2.5 + * ( ) \n # @",
    "english": "she gave me an apple who do you want to win \n . zzz",
    "dutch": "dat ik Henk haar zag helpen voeren \n",
    "latin": "puella rosam amat \n",
    "json": '{ } [ ] , : "a" 1 \n " @',
    "let": 'let a = 1 ; { } ( ) + \n "',
    "python": "def f ( ) : \n \n\t if else x = # '",
}


@pytest.mark.parametrize("name", slow_if_costly(PIECES))
def test_ranges_lie_within_the_text(name):
    grammar = support.python_grammar() if name == "python" else LET if name == "let" else name
    chance = random.Random(name)
    for count in range(10):
        document, length = marked(grammar, " ".join(chance.choices(PIECES[name].split(" "), k=count)))
        spans = [token[:2] for token in tokens(document, Presentation(), 0, length)]
        assert spans == sorted(spans)
        spans += [(hint.offset, hint.offset) for hint in hints(document, 0, length)]
        spans += [symbol.span for symbol in finished(outline(document, Presentation()))]
        for offset in range(length + 1):
            spans += highlights(document, offset) + selection_ranges(document, offset)
            spans += [(item.start, offset) for item in completions(document, offset)]
            type_definition(document, offset)
            if found := hover(document, offset):
                spans.append((found.start, found.end))
                spans += picture(document, offset, step=chance.randint(1, 6)).ranges.values()
        assert all(0 <= start <= end <= length for start, end in spans), document.text.raw()


@pytest.mark.parametrize("feature", [hover, completions, highlights, picture, selection_ranges])
def test_work_at_the_cursor_does_not_grow_with_the_document(feature):
    def calls(statements):
        half = "let abc = (1 + 2);\n" * statements
        document, offset = marked(LET, half + "let a = $0(abc);\n" + half)
        with cProfile.Profile() as profile:
            assert feature(document, offset)
        return pstats.Stats(profile).total_calls

    assert calls(3000) <= 1.5 * calls(300)
