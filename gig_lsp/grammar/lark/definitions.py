"""Where names are defined in `.lark` files, and the comments above them. Lark's loader keeps neither."""

from collections.abc import Callable

from gig_lsp.grammar.lark.scanning import DEFINITION, comment_above, pieces
from gig_lsp.text.place import Place, place_of
from gig_lsp.text.store import Text


def own_name(name: str) -> str:
    """A name without the prefix that Lark gives to imports, or a template's arguments."""
    name = name.split("{")[0]
    return name.rsplit("__", 1)[1] or name if "__" in name.lstrip("_") else name


class Definitions:
    def __init__(self, located: Callable[[Place], Place]) -> None:
        self.located = located
        """For a grammar that is a string in another file."""
        self._texts: dict[str, str] = {}
        self._found: dict[str, list[tuple[Place, str]]] = {}

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(self._texts)

    def add(self, path: str, text: str) -> None:
        if path in self._texts:
            return
        self._texts[path] = text
        lines = text.split("\n")
        for number, line in enumerate(lines):
            if defined := DEFINITION.match(line):
                place = self.located(Place(path, number + 1, defined.start(1) + 1, len(defined[1])))
                comment = comment_above(lines[above] for above in reversed(range(number)))
                self._found.setdefault(defined[1], []).append((place, comment))

    def find(self, name: str) -> tuple[Place | None, str]:
        """The place of a name's definition, and its comment."""
        if found := self._found.get(name.split("{")[0]):
            return found[0]
        own = own_name(name)
        if found := self._found.get(own) or self._found.get("_" + own):
            return found[-1]
        return self.mention(own), ""

    def repeated(self, name: str) -> Place | None:
        found = self._found.get(own_name(name))
        return found[-1][0] if found else None

    def mention(self, name: str) -> Place | None:
        """Where a name, a string or a regular expression is first written."""
        for path, text in self._texts.items():
            for piece in pieces(text):
                if piece[0] == (name.rstrip("imslux") if piece[0][0] in '"/' else name):
                    indexed = Text(text)
                    return self.located(
                        place_of(path, indexed, indexed.from_raw(piece.start()), len(piece[0]))
                    )
        return None
