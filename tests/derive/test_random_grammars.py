"""Derived grammars against the direct parse, and against every bracketing that the productions allow."""

import itertools
import random

import pytest

from gig_lsp.grammar.problems import GrammarError

LONGEST = 4
TEXTS = ["".join(letters) for size in range(LONGEST + 1) for letters in itertools.product("ab", repeat=size)]


def random_source(chance):
    names = ["start", *chance.sample(["p", "q", "_r"], chance.randint(0, 3))]

    def item():
        return chance.choice([*names, '"a"', '"b"', '"a"', '"b"']) + chance.choice(
            ["?", "*", "+", *[""] * 12]
        )

    def alternatives():
        sizes = chance.choices([0, 1, 2, 3], [1, 3, 4, 2], k=chance.randint(1, 3))
        return " | ".join(" ".join(item() for _ in range(size)) for size in sizes)

    return "\n".join(f"{name}: {alternatives()}" for name in names)


def bracketings(cfg):
    """For each short text of the language, all its sets of brackets."""
    found = {terminal.id: {(terminal.literal, frozenset())} for terminal in cfg.terminals[1:]}
    size = -1
    while size != (size := sum(map(len, found.values()))):
        for production in cfg.productions:
            parts = {("", frozenset())}
            for symbol in production.rhs:
                parts = {
                    (text + more, spans | {(start + len(text), end + len(text)) for start, end in inner})
                    for text, spans in parts
                    for more, inner in found.get(symbol, ())
                    if len(text + more) <= LONGEST
                }
            found.setdefault(production.lhs, set()).update(
                (text, spans | {(0, len(text))} if production.label and len(text) > 1 else spans)
                for text, spans in parts
            )
    by_text = {}
    for text, spans in found[cfg.start]:
        by_text.setdefault(text, []).append(spans)
    return by_text


@pytest.mark.parametrize("seed", range(40))
def test_same_acceptance_and_bracketing(derived, seed):
    chance = random.Random(seed)
    while True:
        source = random_source(chance)
        try:
            grammar = derived(source)
        except GrammarError as error:
            # Lark refuses a rule with two equal alternatives, and the reader one that never ends.
            assert "are the same" in str(error) or "never be complete" in str(error), source
            continue
        allowed = bracketings(grammar.cfg)
        if len(allowed) > 2:
            break
    others = [text for text in TEXTS if text not in allowed]
    for text in [*allowed, *chance.sample(others, min(len(others), 8))]:
        printed, direct = grammar.brackets(text), grammar.direct_brackets(text)
        assert (printed is None) == (direct is None) == (text not in allowed), (source, text)
        # Where the grammar is unambiguous, this makes the two equal.
        assert printed is None or (printed in allowed[text] and direct in allowed[text]), (source, text)
