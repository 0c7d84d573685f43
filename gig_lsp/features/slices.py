"""Long work is a generator, so that the server can answer other messages at each of its yields."""

from collections.abc import Generator
from typing import TypeVar

_Result = TypeVar("_Result")

Sliced = Generator[None, None, _Result]


def finished(work: Sliced[_Result]) -> _Result:
    """The result of work that comes in slices, done at one go."""
    try:
        while True:
            next(work)
    except StopIteration as stop:
        result: _Result = stop.value
        return result
