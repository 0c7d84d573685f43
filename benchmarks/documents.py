"""The documents, which are the same in every run, and the new item that is typed into each."""

import ast
import itertools
import json
import random
import re
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Final

from benchmarks.languages import ARITHMETIC, JSON, PYTHON, Language, corpus, read_file

SMALL: Final = 10_000
MEDIUM: Final = 100_000
LARGE: Final = 1_000_000
HUGE: Final = 10_000_000
SIZE_NAMES: Final = {SMALL: "10 KB", MEDIUM: "100 KB", LARGE: "1 MB", HUGE: "10 MB"}

_SEED: Final = 1998
_WORDS: Final = ("amber", "birch", "cedar", "delta", "ember", "fjord", "grove", "heath", "inlet", "jetty")


@dataclass(frozen=True)
class Sample:
    text: str
    gaps: list[int]
    """The offset after each item. The text stays valid with `new_item` at any of them."""
    new_item: str
    breaks: bool = True
    """Whether the text has errors while the item is half typed."""

    @property
    def strokes(self) -> list[str]:
        """What each key adds. Enter brings the next line's indentation with it."""
        return re.findall(r"\n *|.", self.new_item)

    @property
    def carets(self) -> tuple[int, int, int]:
        """At the top, in the middle and at the end."""
        middle = min(self.gaps[1:-1], key=lambda gap: abs(gap - len(self.text) // 2))
        return self.gaps[0], middle, self.gaps[-1]


@dataclass(frozen=True)
class Kind:
    """A family of documents that differ only in how many items they have."""

    name: str
    language: Language
    items: Callable[[], Iterator[str]]
    new_item: str
    separator: str = "\n"
    opening: str = ""
    closing: str = "\n"

    def sample(self, size: int) -> Sample:
        items, gaps = [], []
        end = len(self.opening) - len(self.separator)
        for item in self.items():
            end += len(self.separator) + len(item)
            items.append(item)
            gaps.append(end)
            if end >= size and len(items) >= 3:
                break
        text = self.opening + self.separator.join(items) + self.closing
        return Sample(text, gaps, self.separator + self.new_item)

    def sizes(self, quick: bool) -> list[int]:
        if self.language != JSON:
            return [SMALL, LARGE]
        return [SMALL, MEDIUM, LARGE] if quick else [SMALL, MEDIUM, LARGE, HUGE]

    def title(self, size: int) -> str:
        return f"{self.name}, {SIZE_NAMES[size]}"


class _WithinStrings(Kind):
    """Typing that leaves the records valid, which is the best case for a parser whose recovery is slow."""

    def sample(self, size: int) -> Sample:
        text = INDENTED_JSON.sample(size).text
        gaps = [name.end() for name in re.finditer(r'"name": "[^"]*', text)]
        return Sample(text, gaps, self.new_item, breaks=False)

    def sizes(self, quick: bool) -> list[int]:
        return [SMALL, LARGE]


def _records() -> Iterator[object]:
    chance = random.Random(_SEED)
    for number in itertools.count():
        yield {
            "id": number,
            "name": " ".join(chance.sample(_WORDS, 2)),
            "active": chance.choice([True, False, None]),
            "tags": chance.sample(_WORDS, chance.randint(0, 3)),
            "place": {"x": round(chance.uniform(-90, 90), 2), "y": chance.randrange(1000)},
        }


def _indented(record: object) -> str:
    return textwrap.indent(json.dumps(record, indent=2), "  ")


def _expressions() -> Iterator[str]:
    chance = random.Random(_SEED)
    shapes = [
        "{} + {} * {}",
        "({} - {}) / {}.5",
        "-{} * ({} + {})",
        "{} * ({} + ({} - {})) - {}",
        "{}.25 / {}",
    ]
    while True:
        yield chance.choice(shapes).format(*(chance.randrange(1, 1000) for _ in range(5)))


def _terms() -> Iterator[str]:
    chance = random.Random(_SEED)
    while True:
        yield str(chance.randrange(1000))


def _statements() -> Iterator[str]:
    """The top-level statements of the standard library's modules, each with the comments above it."""
    for path in itertools.cycle(PYTHON.samples):
        source = read_file(path)
        lines = source.split("\n")
        ends = sorted({0} | {node.end_lineno or 0 for node in ast.parse(source).body})
        for first, last in itertools.pairwise(ends):
            yield "\n".join(lines[first:last])


def _repeated(language: Language) -> Iterator[str]:
    return itertools.cycle(read_file(path).strip() for path in language.samples)


_NEW_RECORD: Final = {"id": 7, "name": "new one", "tags": ["a", "b"]}

INDENTED_JSON: Final = Kind(
    "JSON", JSON, lambda: map(_indented, _records()), _indented(_NEW_RECORD), ",\n", "[\n", "\n]\n"
)
ONE_LINE_JSON: Final = Kind(
    "JSON on one line", JSON, lambda: map(json.dumps, _records()), json.dumps(_NEW_RECORD), ", ", "[", "]\n"
)
WITHIN_STRINGS: Final = _WithinStrings("JSON, within a string", JSON, INDENTED_JSON.items, " and more words")
LINES: Final = Kind("Lines of arithmetic", ARITHMETIC, _expressions, "(12.5 + 3) * (4 - (1 + 20)) / 7")
SUM: Final = Kind("One sum", ARITHMETIC, _terms, "(12.5 * (30 - 4) / 7)", " + ")
PYTHON_FILE: Final = Kind("Python", PYTHON, _statements, 'def area(w, h=2):\n    return {"a": [w * h]}')


def hcl_file() -> Kind | None:
    language = corpus().get("hcl2")
    new_item = 'bucket "logs" {\n  size = max(1, 2)\n  tags = ["a", "b"]\n}'
    return Kind("HCL", language, partial(_repeated, language), new_item) if language else None


def kinds() -> list[Kind]:
    return [kind for kind in (INDENTED_JSON, ONE_LINE_JSON, LINES, SUM, hcl_file(), PYTHON_FILE) if kind]


def left_out() -> str:
    """A note for under a table, or nothing."""
    return "" if hcl_file() else "HCL is left out: GIG_CORPUS does not name a folder that has `hcl2`."
