"""A language's colours as a Vim syntax file."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Final

from gig_lsp.packaging.coloring import ColorRule
from gig_lsp.packaging.dialects import Vim
from gig_lsp.packaging.expressions import Untranslatable
from gig_lsp.profile.colors import NO_COLOR

_LINES_LOOKED_BACK: Final = 300
"""For the beginning of a comment or a string."""


def syntax_file(language_id: str, rules: Sequence[ColorRule]) -> str:
    prefix = "gig_" + language_id.replace("-", "_")
    lines = ["if exists('b:current_syntax')", "  finish", "endif", "", "syntax case match"]
    # In Vim the last rule wins.
    for rule in reversed(rules):
        with suppress(Untranslatable):
            lines.append(_command(f"{prefix}_{rule.color}", rule))
    lines += [f"syntax sync minlines={_LINES_LOOKED_BACK}", ""]
    # The groups of the server's own tokens, so that little changes when those come.
    colors = sorted({rule.color for rule in rules} - {NO_COLOR})
    lines += [f"highlight default link {prefix}_{color} @lsp.type.{color}" for color in colors]
    return "\n".join([*lines, "", f"let b:current_syntax = 'gig-{language_id}'", ""])


def _command(group: str, rule: ColorRule) -> str:
    writer = Vim(in_region=bool(rule.end))
    begin = writer.write(rule.begin)
    if not rule.end:
        return rf"syntax match {group} /\v{begin}/"
    if r"\z1" in begin:
        raise Untranslatable  # only a region's end can refer to its beginning
    skip = rf" skip=/\v{writer.write(rule.skip)}/" if rule.skip else ""
    return rf"syntax region {group} start=/\v{begin}/{skip} end=/\v{writer.write(rule.end)}/"
