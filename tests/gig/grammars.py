"""Grammars that the tests share: the bundled ones, small ones that each show a device, and random ones."""

from functools import cache

from gig.random_rules import random_grammar

from gig_lsp.grammar.gig import read_gig
from gig_lsp.grammar.loading import bundled_path

BUNDLED = ("arithmetic", "report-arithmetic", "subtyped-arithmetic", "english", "dutch", "latin")

RANDOM = tuple(f"random-{seed}" for seed in range(6))

SMALL = {
    # Each `a` after the first adds a B and a C further on, by a triple interpolation.
    "anbncn": """
start S
first: next S => *S > [As > A > "a", bs: {Bs, First}?, cs: Cs?]
more: ancestor As, later First, later Cs =>
    *As > [head: *A, more: A > "a"], *X > [B?, more: {Bs, First}?], *X > [C?, more: Cs?]
b: next B => *& > "b"
b: next Bs => *B > "b"
c: next C => *& > "c"
c: next Cs => *C > "c"
""",
    # Each letter of the first half adds its twin at the far end of the second.
    "copy": """
start S
a: next S => *S > [Half > "a", copy: {A, Last}?]
b: next S => *S > [Half > "b", copy: {B, Last}?]
a: ancestor Half, later {A, Last} => *Half > [head: *Part, more: Part > "a"], *X > [A?, more: {A, Last}?]
a: ancestor Half, later {B, Last} => *Half > [head: *Part, more: Part > "a"], *X > [B?, more: {A, Last}?]
b: ancestor Half, later {A, Last} => *Half > [head: *Part, more: Part > "b"], *X > [A?, more: {B, Last}?]
b: ancestor Half, later {B, Last} => *Half > [head: *Part, more: Part > "b"], *X > [B?, more: {B, Last}?]
a: next A => *Twin > "a"
b: next B => *Twin > "b"
""",
    # `a` before `c`; `b` anywhere, and in two parts that nothing may come between.
    "partial-order": """
start S
open: next S => *S > [O > "o",
    body: Body > (head: A?, second: B > (head: X?, other: Y?), third: C?; head < third)]
a: next A => *& > "a"
c: next C => *& > "c"
x: next X => *& > "x"
y: next Y => *& > "y"
""",
    # `v` needs a chain that leads to a `d`, deep in a phrase that is long finished; `j` joins two chains.
    "far-chain": """
start S
d: next S => *S > [P > Q > [D > "d", ref: R@x > _], rest: V@x?]
e: next S => *S > [P > Q > [E > "e", ref: R@x > _], rest: V@x?]
keep: next V => *V@x > [K > "k", rest: V@x?]
lose: next V => *V > [L > "l", own: R@y > _, rest: V@y?]
join: V@x > [L, next V] => *V@x > [J > "j", rest: V@x?]
v: Q > [D, ref: R@x], next V@x => *V > "v"
w: Q > [E > "e", ref: R@x], next V@x => *V > "w"
""",
}


def text_of(name):
    if name.startswith("random-"):
        return random_grammar(name)
    return SMALL[name] + "ignore /\\s+/" if name in SMALL else bundled_path(name).read_text(encoding="utf-8")


@cache
def named(name):
    return read_gig(text_of(name), f"{name}.gig", name)


def inline(text, start=None):
    """A grammar in which spaces are ignored."""
    return read_gig(f"{text}\nignore /\\s+/\n", "test.gig", "test", start)
