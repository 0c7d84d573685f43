"""Builds Markdown and plain text alike. Whatever it is given stays text."""

import re

from gig_lsp.text.visible import visible

_TICKS = re.compile(r"`+")
_ACTIVE = re.compile(r"[\\`*_\[\]<>&!#|~$]|^[-+=]|(?<=\d)[.)](?= )|:(?=//)")
_CODE = re.compile(r"`([^`]+)`")


class Markup:
    def __init__(self, markdown: bool) -> None:
        self.markdown = markdown

    def code(self, text: str) -> str:
        text = visible(text)
        if not self.markdown:
            return text
        ticks = "`" * (_longest_ticks(text) + 1)
        pad = " " if "`" in text else ""
        return f"{ticks}{pad}{text}{pad}{ticks}"

    def block(self, lines: list[str]) -> str:
        text = "\n".join(lines)
        if not self.markdown:
            return text
        fence = "`" * max(3, _longest_ticks(text) + 1)
        return f"{fence}text\n{text}\n{fence}"

    def prose(self, text: str) -> str:
        """One paragraph, in which only `code spans` keep their meaning."""
        text = visible(" ".join(text.split()))
        if not self.markdown:
            return text
        parts = _CODE.split(text)
        return "".join(
            self.code(part) if index % 2 else _ACTIVE.sub(r"\\\g<0>", part)
            for index, part in enumerate(parts)
        )

    def lines(self, lines: list[str]) -> str:
        return ("  \n" if self.markdown else "\n").join(lines)


def _longest_ticks(text: str) -> int:
    return max(map(len, _TICKS.findall(text)), default=0)
