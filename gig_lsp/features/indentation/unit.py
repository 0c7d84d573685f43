"""One level of indentation, as the editor has it for a file."""

from typing import NamedTuple


class Unit(NamedTuple):
    width: int
    spaces: bool

    def columns(self, text: str) -> int:
        return len(text.expandtabs(self.width))

    def blanks(self, columns: int) -> str:
        return " " * columns if self.spaces else "\t" * (columns // self.width) + " " * (columns % self.width)
