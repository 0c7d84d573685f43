"""Where names are defined in `.lark` files, and the comments above them. Lark's loader keeps neither."""

import re

from gig_lsp.text.place import Place

_DEFINITION = re.compile(r"[ \t]*(?:%override\s+)?[?!]*(\w+)\s*(?:\{[^}]*\})?\s*(?:\.\s*[+-]?\d+)?\s*:")
_COMMENT = re.compile(r"\s*(?://+|#+) ?(.*)")
_RULED_LINE = re.compile(r"[-=*/#_ ]*")
# Strings, regular expressions and comments come first, so that a name inside one is passed over.
_NAME = re.compile(r'"(?:\\.|[^"\\\n])*"|(?://|#).*|/(?:\\.|[^/\\\n])+/|(\w+)')


def own_name(name: str) -> str:
    """A name without the prefix that Lark gives to imports, or a template's arguments."""
    name = name.split("{")[0]
    return name.rsplit("__", 1)[1] or name if "__" in name.lstrip("_") else name


class Definitions:
    def __init__(self) -> None:
        self._texts: dict[str, str] = {}
        self._found: dict[str, list[tuple[Place, str]]] = {}

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(self._texts)

    def add(self, path: str, text: str) -> None:
        if path in self._texts:
            return
        self._texts[path] = text
        comments: list[str] = []
        for number, line in enumerate(text.split("\n"), 1):
            if comment := _COMMENT.match(line):
                if not _RULED_LINE.fullmatch(comment[1]):
                    comments.append(comment[1].rstrip())
                continue
            if defined := _DEFINITION.match(line):
                place = Place(path, number, defined.start(1) + 1, len(defined[1]))
                self._found.setdefault(defined[1], []).append((place, "\n".join(comments)))
            comments = []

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
            for token in _NAME.finditer(text):
                if token[1] == name or (token[1] is None and name.rstrip("imslux") == token[0]):
                    line_start = text.rfind("\n", 0, token.start()) + 1
                    line = text.count("\n", 0, line_start) + 1
                    return Place(path, line, token.start() - line_start + 1, len(token[0]))
        return None
