"""What labels are made of, and how they match.

A label is its type atoms, sorted, and then an atom for each feature, also sorted: `("NP", "case=nom|acc",
"num=sg")`. Such an atom lists the values that are still possible. A feature with no atom may have any.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Final

from gig_lsp.graph.node import Label

Values = Mapping[str, tuple[str, ...]]
"""The possible values of some features, each in the order declared."""

_REMEMBERED: Final = 1 << 16


def spells_lexeme(atom: str) -> bool:
    """Whether it is that of a bare or awaited lexeme, such as `")"`. Such an atom may hold a `=` too."""
    return any(mark in atom for mark in '"/ ')


@lru_cache(_REMEMBERED)
def _split(label: Label) -> tuple[Label, Values]:
    types, values = [], {}
    for atom in label:
        name, equals, listed = atom.partition("=")
        if equals and not spells_lexeme(name):
            values[name] = tuple(listed.split("|"))
        else:
            types.append(atom)
    return tuple(types), values


def types_of(label: Label) -> Label:
    return _split(label)[0]


def values_of(label: Label) -> Values:
    return _split(label)[1]


def make_label(types: Iterable[str], values: Values) -> Label:
    return (*sorted(set(types)), *(f"{name}={'|'.join(values[name])}" for name in sorted(values)))


def label_text(label: Label) -> str:
    """A label as a `.gig` file spells it."""
    types = types_of(label)
    text = types[0] if len(types) == 1 else "{" + ", ".join(types) + "}"
    return f"{text}[{', '.join(label[len(types) :])}]" if values_of(label) else text


def clashes(one: Values, other: Values) -> list[str]:
    """The features for which the two have no value in common."""
    return [name for name, values in one.items() if name in other and set(values).isdisjoint(other[name])]


def narrowed(one: Values, other: Values) -> Values:
    """The values that both allow. A feature on which they clash is left with none."""
    both = {name: tuple(v for v in values if v in other.get(name, values)) for name, values in one.items()}
    return {**other, **both}


@lru_cache(_REMEMBERED)
def has_atoms(label: Label, required: Label) -> bool:
    """Subtype matching: a label satisfies any subset of its type atoms, with features that do not clash."""
    (types, values), (wanted, allowed) = _split(label), _split(required)
    return all(atom in types for atom in wanted) and not clashes(values, allowed)


@lru_cache(_REMEMBERED)
def inherited(own: Label, anchor: Label, context: Label, types: bool, features: frozenset[str]) -> Label:
    """`own`, with some of what an anchor has once the pattern's label `context` has narrowed it."""
    known = narrowed(values_of(anchor), values_of(context))
    values = narrowed({name: known[name] for name in features if name in known}, values_of(own))
    return make_label(types_of(own) + types_of(anchor) * types, values)
