"""Writes expressions for TextMate's Oniguruma and for Vim. Both colour a line at a time."""

from abc import ABC, abstractmethod
from itertools import groupby

from gig_lsp.packaging.expressions import (
    Atomic,
    Characters,
    Choice,
    Edge,
    Expression,
    Group,
    Look,
    Part,
    Reference,
    Repeat,
    Untranslatable,
    is_line_end,
)


class _Writer(ABC):
    """One serves for the beginning and the end of a region, so that the end can refer to the beginning."""

    def __init__(self) -> None:
        self._groups: list[int] = []

    def write(self, expression: Expression, line_edge: str = "") -> str:
        """Raises Untranslatable. `line_edge` is where a look meets a line end: `^` behind, and `$` ahead."""
        return "".join(self._part(part, line_edge) for part in expression)

    def _part(self, part: Part, line_edge: str) -> str:
        match part:
            case Characters() if is_line_end(part):
                return self._bracketed(line_edge or "^|$")
            case Characters() if line_edge and part.has("\n"):
                return self._bracketed(f"{self._class(part)}|{line_edge}")
            case Characters():
                return self._class(part)
            case Choice(options):
                return self._bracketed("|".join(self.write(option, line_edge) for option in options))
            case Repeat(body, least, most, lazy):
                inner = self.write(body, line_edge)
                is_atom = len(body) == 1 and isinstance(body[0], Characters | Choice)
                return (inner if is_atom else self._bracketed(inner)) + self._times(least, most, lazy)
            case Look(body, behind, negated):
                sign = "<" * behind + ("!" if negated else "=")
                return self._marked(sign, self.write(body, "^" if behind else "$"))
            case Atomic(body):
                return self._marked(">", self.write(body, line_edge))
            case Group(number, body):
                self._groups.append(number)
                return self._captured(self.write(body, line_edge))
            case Reference(number):
                if number not in self._groups[:9]:
                    raise Untranslatable
                return self._bracketed(self._reference(self._groups.index(number) + 1))
            case Edge(sign):
                return self._edge(sign)

    def _class(self, characters: Characters) -> str:
        listed = characters.listed.replace("\n", "")
        if not listed:
            return "."
        if len(listed) == 1 and not characters.negated:
            return self._character(listed, False)
        members = ""
        for _, group in groupby(enumerate(listed), lambda pair: ord(pair[1]) - pair[0]):
            run = [self._character(character, True) for _, character in group]
            members += f"{run[0]}-{run[-1]}" if len(run) > 2 else "".join(run)
        return f"[^{members}{self._line_end}]" if characters.negated else f"[{members}]"

    _line_end = ""
    """What keeps a negated class on its line."""

    @abstractmethod
    def _character(self, character: str, in_class: bool) -> str: ...

    @abstractmethod
    def _bracketed(self, inner: str) -> str: ...

    @abstractmethod
    def _marked(self, sign: str, inner: str) -> str:
        """A look or an atomic group, by the sign that follows `(?` in Python."""

    @abstractmethod
    def _times(self, least: int, most: int | None, lazy: bool) -> str: ...

    def _captured(self, inner: str) -> str:
        return f"({inner})"

    def _reference(self, number: int) -> str:
        return f"\\{number}"

    def _edge(self, sign: str) -> str:
        return sign


class Oniguruma(_Writer):
    _line_end = r"\n"

    def _character(self, character: str, in_class: bool) -> str:
        # TextMate takes any backslash before a digit for a reference, even an escaped one.
        if character == "\\" or not character.isprintable():
            return f"\\x{ord(character):02x}" if character.isascii() else f"\\x{{{ord(character):x}}}"
        return "\\" + character if character in "^$.*+?()[]{}|&-" else character

    def _bracketed(self, inner: str) -> str:
        return f"(?:{inner})"

    def _marked(self, sign: str, inner: str) -> str:
        return f"(?{sign}{inner})"

    def _times(self, least: int, most: int | None, lazy: bool) -> str:
        bounds = f"{{{least},{'' if most is None else most}}}"
        return {"{0,}": "*", "{1,}": "+", "{0,1}": "?"}.get(bounds, bounds) + "?" * lazy


class Vim(_Writer):
    """For a pattern that begins with `\\v`. No character that could end a command is written as it is."""

    def __init__(self, in_region: bool) -> None:
        super().__init__()
        self._external = "z" * in_region

    def _character(self, character: str, in_class: bool) -> str:
        if character.isascii() and character.isalnum():
            return character
        code = f"x{ord(character):02x}" if character.isascii() else f"U{ord(character):08x}"
        return ("\\" if in_class else "%") + code

    def _bracketed(self, inner: str) -> str:
        return f"%({inner})"

    def _marked(self, sign: str, inner: str) -> str:
        return f"%({inner})@{sign}"

    def _times(self, least: int, most: int | None, lazy: bool) -> str:
        return f"{{{'-' * lazy}{least},{'' if most is None else most}}}"

    def _captured(self, inner: str) -> str:
        return f"\\z({inner})" if self._external else f"({inner})"

    def _reference(self, number: int) -> str:
        return f"\\{self._external}{number}"

    def _edge(self, sign: str) -> str:
        return {r"\b": "%(<|>)", r"\B": "%(<|>)@!"}.get(sign, sign)
