"""Seeded random grammars that use every device of the formalism, in combinations that no one would write."""

import random

from gig_lsp.grammar.gig import read_gig
from gig_lsp.grammar.problems import GrammarError

HEADER = """start A
ignore " "
open: next A => *A > [B > "a", f: A@x?, g: B@x?]
open: next B => *B > (f: A?, g: B@x > _, A@x > "b")
"""
FOOTER = 'fill: next A => *& > "a"\nfill: next B => *& > "b"\n'


def random_grammar(seed, size=8):
    rng = random.Random(seed)
    # Complements need a head that dangles, and a shift needs a member beside it.
    members = [f'h: {_label(rng)} > "{rng.choice("ab")}"', *_phrase_members(rng)]
    rules = [f"open: next A => *A > {rng.choice(['[{}]', '({})']).format(', '.join(members))}\n"]
    while len(rules) < size:
        positions = [rng.choice(["next", "ancestor"]), *rng.choice([[], [], [], ["later"], ["ancestor"]])]
        parts = [_pattern(rng, position) for position in positions]
        parts += [f"{_label(rng)} > [{_label(rng)}@x]"] * (rng.random() < 0.15)
        addenda = [_addendum(rng, has_lexeme=at == 0) for at in range(len(positions))]
        rule = f"r{len(rules)}: {', '.join(parts)} => {', '.join(addenda)}\n"
        try:
            read_gig(HEADER + rule, "random.gig", "random")
        except GrammarError:
            continue
        rules.append(rule)
    return HEADER + "".join(rules) + FOOTER


def _label(rng):
    return rng.choice("AB")


def _index(rng):
    return "@x" * (rng.random() < 0.3)


def _phrase_members(rng):
    members = [f"{_label(rng)}?", f"f: {_label(rng)}?", f"g: {_label(rng)}{rng.choice(['?', ' > _'])}"]
    return rng.sample(members, 3)


def _phrase(rng, members):
    rng.shuffle(members)
    return rng.choice(["[{}]", "[{}]", "({})"]).format(", ".join(members))


def _pattern(rng, position):
    anchor = f"{position} {_label(rng)}{_index(rng)}"
    other = (
        rng.choice(["", "f: ", "g: "])
        + _label(rng)
        + _index(rng)
        + rng.choice(["", "", "?", " > _", " > [B]"])
    )
    above = f"{_label(rng)} > {rng.choice([anchor, f'[{anchor}]', _phrase(rng, [anchor, other])])}"
    return rng.choice([*[anchor] * 3, _phrase(rng, [anchor, other]), f"{anchor} > [{other}]", above])


def _addendum(rng, has_lexeme):
    def node(star=""):
        return f"{star}{rng.choice('AB&')}{_index(rng)}"

    def marked(leaves):
        return [f"{function}: {leaf}" for function, leaf in zip(rng.sample("fgh", 3), leaves, strict=False)]

    leaves = [f'{node()} > "{rng.choice("ab")}"'] * has_lexeme
    leaves += rng.sample(
        [node("*"), f"{node()} > [{node('*')}]", f"{node()}?", f"{node()} > _"], rng.randrange(3)
    )
    shape = rng.random()
    if shape < 0.3 or not leaves:
        return _phrase(rng, [node("*"), *marked(leaves)])
    if shape < 0.6:
        return f"{node('*')} > {_phrase(rng, [leaves[0], *marked(leaves[1:])])}"
    # A source anchor with a phrase of its own, and complements that may push others down into it.
    below = _phrase(rng, [node("*"), *marked(leaves[:1])]) if shape < 0.85 else f"[{leaves[0]}]"
    return _phrase(rng, [f"{node('*')} > {below}", *marked([f"{node()}{rng.choice(['?', ' > _'])}"])])
