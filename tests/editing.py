"""Random edits, after which every answer must be that for a fresh parse."""

import random
import re

from support import (
    observed,
    parsed,
)

from gig_lsp.features.folding import folds
from gig_lsp.features.name_problems import name_problems
from gig_lsp.features.outline import outline
from gig_lsp.features.presentation import Presentation
from gig_lsp.features.slices import finished
from gig_lsp.features.token_runs import edits, encoded
from gig_lsp.features.tokens import Highlighter
from gig_lsp.names import names_of

TYPED = [
    '"',
    "'",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    ",",
    " ",
    "\n",
    "\r\n",
    "\r",
    "#",
    "/*",
    "*/",
    ".",
    "1",
    "x",
    "  ",
]


def random_edit(chance, text, original, near):
    start = chance.randint(0, len(text)) if chance.random() < 0.5 else near + chance.randint(-6, 6)
    start = max(0, min(start, len(text)))
    roll = chance.random()
    if roll < 0.3:
        return start, start, chance.choice(TYPED)
    if roll < 0.55:
        return start, min(len(text), start + chance.choice([1, 1, 2, 5])), ""
    if roll < 0.62:
        return start, min(len(text), start + chance.randint(20, 400)), ""
    if roll < 0.7:
        line = text.rfind("\n", 0, start) + 1
        return line, line + len(re.match(" *", text[line:])[0]), " " * chance.choice([0, 2, 4, 8, 12])
    if roll < 0.75:
        return len(text), len(text), chance.choice(TYPED)
    at = chance.randrange(len(original))
    return (
        start,
        min(len(text), start + chance.choice([0, 3])),
        original[at : at + chance.choice([1, 4, 30, 300])],
    )


def answers(document):
    """What an editor asks for after a key. All of it comes from memos that outlive edits."""
    symbols = finished(outline(document, Presentation()))
    for symbol in symbols:
        symbols += symbol.children
    return (
        finished(Highlighter(document, Presentation(), "utf-16").whole()),
        finished(folds(document)),
        [(each.name, each.kind, each.span, each.name_span, len(each.children)) for each in symbols],
        resolution(document),
        finished(name_problems(document, ())),
    )


def resolution(document):
    names = finished(names_of(document))
    return [
        (
            each.span,
            each.mention.usage,
            each.phrase,
            each.scope.start,
            binding and (binding.start, binding.kind),
        )
        for each in (names.occurrences() if names else ())
        for binding in [names.binding(each)]
    ]


def check_edits(grammar, original, seed, rounds=25):
    chance = random.Random(seed)
    text, near = original, 0
    document = parsed(grammar, text)
    undo = []
    tokens = answers(document)[0]
    for _ in range(rounds):
        for _ in range(chance.choice([1, 1, 1, 3])):
            if undo and chance.random() < 0.4:
                start, end, new = undo.pop()
            else:
                start, end, new = random_edit(chance, text, original, near)
                undo.append((start, start + len(new), text[start:end]))
            before, text, near = text, text[:start] + new + text[end:], start
            document.edit(start, end, new)
            # The next edit may come in the middle of a parse.
            for _ in range(chance.choice([0, 1, 3, 8])):
                document.advance(0)
        fresh = parsed(grammar, text)
        assert observed(document) == observed(fresh), (before, start, end, new)
        cut = random.Random(start).randint(0, document.text.length)
        head = parsed(grammar, text[: document.text.to_raw(cut)])
        assert observed(document.head(cut)) == observed(head), (text, cut)
        (new_tokens, *structure), (fresh_tokens, *fresh_structure) = answers(document), answers(fresh)
        assert structure == fresh_structure, (before, start, end, new)
        data = encoded(tokens, 0, tokens.count)
        for edit in edits(tokens, new_tokens):
            data[edit.start : edit.start + edit.deleted] = edit.data
        assert data == encoded(fresh_tokens, 0, fresh_tokens.count), (before, start, end, new)
        tokens = new_tokens
