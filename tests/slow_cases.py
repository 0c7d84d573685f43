"""Which cases of a property test wait for `make test-slow`, so that `make test` stays quick."""

import pytest

COSTLY_GRAMMARS = {"english", "latin", "gig", "lark", "hcl2", "mini-c", "lox", "random-3", "random-4"}


def slow_if_costly(grammars):
    return [pytest.param(name, marks=[pytest.mark.slow] * (name in COSTLY_GRAMMARS)) for name in grammars]


def slow_after(count, seeds):
    return [
        pytest.param(seed, marks=[pytest.mark.slow] * (index >= count)) for index, seed in enumerate(seeds)
    ]
