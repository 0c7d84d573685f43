"""The TextMate grammars of a language: its own, and the one that puts it into Markdown's fences."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, Final

from gig_lsp.packaging.coloring import ColorRule
from gig_lsp.packaging.dialects import Oniguruma
from gig_lsp.packaging.expressions import Untranslatable, expression_of

Json = dict[str, Any]

_SCOPES: Final = {
    "keyword": "keyword.control",
    "string": "string.quoted",
    "number": "constant.numeric",
    "comment": "comment",
    "operator": "keyword.operator",
    "variable": "variable.other.readwrite",
    "function": "entity.name.function",
    "type": "entity.name.type",
    "property": "variable.other.property",
    "parameter": "variable.parameter",
    "namespace": "entity.name.namespace",
    "class": "entity.name.type.class",
    "enum": "entity.name.type.enum",
    "enumMember": "variable.other.enummember",
    "interface": "entity.name.type.interface",
    "struct": "entity.name.type.struct",
    "typeParameter": "entity.name.type.parameter",
    "method": "entity.name.function.member",
    "event": "variable.other.event",
    "macro": "entity.name.function.preprocessor",
    "modifier": "storage.modifier",
    "regexp": "constant.regexp",
    "decorator": "entity.name.function.decorator",
}
"""Those by which VS Code colours each semantic token, so that little changes when the server's come."""


def scope_of(language_id: str) -> str:
    """Not `source.ID`, which another extension may have for a language with another id."""
    return f"source.gig.{language_id}"


def grammar(language_id: str, rules: Iterable[ColorRule]) -> Json:
    patterns = []
    for rule in rules:
        with suppress(Untranslatable):
            name = {"name": f"{_SCOPES[rule.color]}.{language_id}"} if rule.color in _SCOPES else {}
            patterns.append(name | _pattern(rule))
    return {"scopeName": scope_of(language_id), "patterns": patterns}


def _pattern(rule: ColorRule) -> Json:
    writer = Oniguruma()
    if not rule.end:
        return {"match": writer.write(rule.begin)}
    region: Json = {"begin": writer.write(rule.begin), "end": writer.write(rule.end)}
    with suppress(Untranslatable):
        if rule.skip:
            region["patterns"] = [{"match": Oniguruma().write(rule.skip)}]
    return region


def fence_scope_of(language_id: str) -> str:
    return f"markdown.gig.{language_id}.codeblock"


def embedded_scope(language_id: str) -> str:
    return f"meta.embedded.block.{language_id}"


def fence_grammar(language_id: str, names: Iterable[str]) -> Json:
    """`names` may follow the fence that opens a block of the language."""
    any_name = Oniguruma().write(expression_of(f"(?i:{'|'.join(map(re.escape, names))})"))
    punctuation = {"name": "punctuation.definition.markdown"}
    text = {
        "begin": r"(^|\G)(\s*)(.*)",
        # Unlike an `end`, this also stops a comment or a string that the block leaves open.
        "while": r"(^|\G)(?!\s*([`~]{3,})\s*$)",
        "contentName": embedded_scope(language_id),
        "patterns": [{"include": scope_of(language_id)}],
    }
    fence = {
        "name": "markup.fenced_code.block.markdown",
        "begin": rf"(^|\G)(\s*)(`{{3,}}|~{{3,}})\s*({any_name})(?:[\s:,{{?][^`]*)?$",
        "beginCaptures": {"3": punctuation, "4": {"name": "fenced_code.block.language.markdown"}},
        "end": r"(^|\G)(\2|\s{0,3})(\3)\s*$",
        "endCaptures": {"3": punctuation},
        "patterns": [text],
    }
    return {
        "scopeName": fence_scope_of(language_id),
        "injectionSelector": "L:text.html.markdown -markup.fenced_code",
        "patterns": [fence],
    }
