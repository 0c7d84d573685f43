"""Reads a file of examples, and rewrites what they expect while leaving all else as it is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Final

from gig_lsp.grammar.problems import ProblemError
from gig_lsp.text.place import Place
from gig_lsp.text.wording import quoted, suggestion

SUFFIX: Final = ".examples"
ERROR: Final = "!"
"""Begins an expected line that is a diagnostic."""
WANTED: Final = "?"
"""An expected line that only asks `--update` to write the real ones."""

_SETTINGS: Final = ("%grammar", "%start")
_LINE: Final = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_FENCE: Final = re.compile(r"(`{3,})\w*")
_BRANCH: Final = re.compile(r"[├└│]|\[\d+ deep\]")
_ROOT: Final = re.compile(r"\S+|.*[›∅⟨#].*")


@dataclass(frozen=True)
class Setting:
    value: str
    place: Place


@dataclass(eq=False)
class Example:
    text: str
    starred: bool
    place: Place
    """Where its text begins."""
    grammar: Setting | None
    start: Setting | None
    end: int
    """The index of the line after its text, where the expected lines begin."""
    expected: list[str] = field(default_factory=list)
    indent: str = ""

    def place_of(self, line: int, column: int) -> Place:
        """In the file, for a line and a column of the text that count from 0."""
        return Place(self.place.path, self.place.line + line, self.place.column + column)


class ExampleFile:
    """Raises ProblemError."""

    def __init__(self, text: str, path: str) -> None:
        self._path = path
        self._raw: list[str] = _LINE.findall(text)
        self._lines = [line.rstrip("\r\n") for line in self._raw]
        self._settings: dict[str, Setting] = {}
        self.examples: list[Example] = []
        at = 0
        while at < len(self._lines):
            line = self._lines[at]
            if not line.strip() or line.lstrip().startswith("#"):
                at += 1
            elif line[0].isspace():
                raise self._stray(at)
            elif line[0] == "%":
                self._set(at)
                at += 1
            else:
                example = self._example(at)
                self._read_expected(example)
                self.examples.append(example)
                at = example.end + len(example.expected)

    def rewritten(self, expected: Mapping[Example, Sequence[str]]) -> str:
        """The file's text, with new expected lines for some examples that have any."""
        lines = list(self._raw)
        for example in sorted(expected, key=lambda each: -each.end):
            first, last = example.end, example.end + len(example.expected) - 1
            between, after = (self._raw[at][len(self._lines[at]) :] for at in (first - 1, last))
            lines[first : last + 1] = [
                between.join(example.indent + each for each in expected[example]) + after
            ]
        return "".join(lines)

    def _set(self, at: int) -> None:
        name = self._lines[at].split()[0]
        value = self._lines[at].removeprefix(name).strip()
        place = Place(self._path, at + 1)
        if name not in _SETTINGS:
            advice = f"{suggestion(name, _SETTINGS)} A text that begins with `%` goes between lines of ```."
            raise ProblemError(place, f"There is no setting {quoted(name)}. {advice}")
        if not value:
            raise ProblemError(place, f"`{name}` needs a name after it.")
        if name == "%grammar":
            self._settings.clear()
        self._settings[name] = Setting(value, place)

    def _example(self, at: int) -> Example:
        line = self._lines[at].rstrip()
        text = line.removeprefix("*").lstrip()
        place, end = Place(self._path, at + 1, len(line) - len(text) + 1), at + 1
        if not text:
            raise ProblemError(place, "No text follows this star. An empty text is two lines of ```.")
        if fence := _FENCE.fullmatch(text):
            closing = (
                index for index in range(end, len(self._lines)) if self._lines[index].rstrip() == fence[1]
            )
            last = next(closing, None)
            if last is None:
                raise ProblemError(place, f"This text is not closed: it needs a line of {fence[1]}.")
            text, place, end = "\n".join(self._lines[end:last]), Place(self._path, at + 2), last + 1
        grammar, start = map(self._settings.get, _SETTINGS)
        return Example(text, line[0] == "*", place, grammar, start, end)

    def _read_expected(self, example: Example) -> None:
        lines = []
        for at in range(example.end, len(self._lines)):
            line = self._lines[at].rstrip()
            if not line[:1].isspace() or line.lstrip().startswith("#"):
                break
            lines.append(line)
        for index, line in enumerate(lines):
            # An update would overwrite a sentence that was indented by mistake.
            shape = _BRANCH.match if index else _ROOT.fullmatch
            if not (line.lstrip().startswith(ERROR) or shape(line.lstrip())):
                raise self._stray(example.end + index)
        if lines:
            example.indent = lines[0][: -len(lines[0].lstrip())]
            example.expected = [line.removeprefix(example.indent) for line in lines]

    def _stray(self, at: int) -> ProblemError:
        return ProblemError(
            Place(self._path, at + 1),
            "An indented line is a tree or an error, straight below its example, as `--update` writes it "
            f"in place of `{WANTED}`. An example begins in the first column.",
        )
