"""Figures, their verdicts, and the Markdown that shows them."""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Final

Row = Sequence[str]
Unit = Callable[[float], str]

COLUMNS: Final = ("Figure", "Measured", "Peer", "Ratio", "Target", "Result")


def number(value: float) -> str:
    """Three significant digits, and no exponent."""
    decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0
    return f"{value:,.{decimals}f}"


def count(value: float) -> str:
    return f"{value:,.0f}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(seconds * 1000)} ms"


def weight(size: float) -> str:
    for unit, factor in (("MB", 1e6), ("KB", 1e3)):
        if abs(size) >= factor:
            return f"{number(size / factor)} {unit}"
    return f"{size:.0f} B"


def percentile(values: Iterable[float], share: float) -> float:
    """By nearest rank, so that it is a value that was measured."""
    ordered = sorted(values)
    return ordered[math.ceil(share * len(ordered)) - 1]


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def compared(
    figure: str, ours: float, peer: str, theirs: float, most: float | Fraction | None, unit: Unit = duration
) -> Row:
    """A figure whose target, if it has one, is a ratio to the peer's."""
    ratio = ours / theirs
    target = ("", "") if most is None else (f"≤ {most} ×", verdict(ratio <= most))
    return (figure, unit(ours), f"{peer}: {unit(theirs)}", f"{number(ratio)} ×", *target)


def bounded(figure: str, ours: float, most: float, unit: Unit, peer: tuple[str, float] | None = None) -> Row:
    """A figure whose target is in its own unit."""
    beside = ("", "") if peer is None else (f"{peer[0]}: {unit(peer[1])}", f"{number(ours / peer[1])} ×")
    return (figure, unit(ours), *beside, f"≤ {unit(most)}", verdict(ours <= most))


def table(rows: Iterable[Row], columns: Row = COLUMNS) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (columns, *rows)]
    lines.insert(1, "|---" * len(columns) + "|")
    return "\n".join(lines)


def section(title: str, *parts: str) -> str:
    return "\n\n".join([f"### {title}", *filter(None, parts)])


def progress(message: str) -> None:
    print(f"bench: {message}", file=sys.stderr, flush=True)
