"""What can follow the beginning of a statement in a `.gig` file."""

import re
from collections.abc import Iterator

from gig_lsp.features.authoring.file import GrammarFile, Statement
from gig_lsp.features.authoring.gig_names import GigNames, keyword_of
from gig_lsp.features.authoring.glossary import GIG_DECLARATIONS, GIG_POSITIONS, GIG_PRIORITY
from gig_lsp.features.authoring.mention import (
    ENDINGS,
    FEATURE,
    FUNCTION,
    INDEX,
    LABEL,
    PARAMETER,
    POSITION,
    TEMPLATE,
    TERMINAL,
    VALUE,
    VARIABLE,
    Mention,
    NameKind,
)
from gig_lsp.features.authoring.suggestion import Suggestion, bare, defined, keywords
from gig_lsp.grammar.gig.syntax.imports import bundled_gigs

_OPENERS, _CLOSERS = ("[", "(", "{"), ("]", ")", "}")
_FEATURES, _ARGUMENTS = "features", "arguments"
_DECLARED = (TERMINAL, TEMPLATE, FEATURE, VALUE, ENDINGS)
_ENDS_A_LABEL = re.compile(r'[\w"&}]$')


def gig_suggestions(file: GrammarFile, before: Statement, start: int) -> Iterator[Suggestion]:
    if not before:
        yield from keywords(GIG_DECLARATIONS)
        return
    keyword = keyword_of(before)
    if keyword == "token" and len(before) == 4:
        yield from keywords(GIG_PRIORITY)
    if keyword == "import" and len(before) == 1:
        yield from (Suggestion(name, "Module", "bundled grammar") for name in bundled_gigs())
    # The name that is being typed must not suggest itself.
    mentions = [each for each in GigNames(file).visible if (each.file, each.lexeme.start) != (file, start)]
    texts = [lexeme.text for lexeme in before]
    is_rule = not keyword or (keyword == "template" and ":" in texts)
    if _innermost(texts) == _FEATURES:
        kinds = _in_features(texts)
        mentions = _of_the_feature(mentions, texts)
    else:
        kinds = _in_rule(texts) if is_rule else _after_keyword(keyword, texts)
    for kind in [PARAMETER] * bool(kinds and is_rule) + kinds:
        yield from _of_kind(kind, mentions, file, before)


def _of_kind(
    kind: NameKind, mentions: list[Mention], file: GrammarFile, before: Statement
) -> Iterator[Suggestion]:
    own = [
        each
        for each in mentions
        if each.referent.kind == kind
        and (each.referent.scope == -1 or (each.file, each.referent.scope) == (file, before[0].start))
    ]
    if kind == POSITION:
        yield from keywords(GIG_POSITIONS)
    elif kind in _DECLARED:
        yield from (defined(each.referent.name, each) for each in own if each.defines)
    else:
        yield from bare(own)


def _after_keyword(keyword: str, texts: list[str]) -> list[NameKind]:
    if keyword in ("ignore", "barrier", "reserved"):
        return [TERMINAL]
    if keyword == "words" and texts[-1] == "+":
        return [ENDINGS]
    if keyword == "display" and len(texts) == 1:
        return [LABEL, TERMINAL]
    if keyword in ("start", "display") and (len(texts) == 1 or texts[-1] in ("{", ",")):
        return [LABEL]
    return []


def _in_features(texts: list[str]) -> list[NameKind]:
    if texts[-1] == "?":
        return [VARIABLE, FEATURE]
    return {"[": [VALUE, FEATURE], ",": [VALUE, FEATURE], "=": [VALUE], "|": [VALUE]}.get(texts[-1], [])


def _of_the_feature(mentions: list[Mention], texts: list[str]) -> list[Mention]:
    """After `num=`, only what that feature's statement declares."""
    if texts[-1] != "=":
        return mentions
    return [each for each in mentions if each.referent.kind != VALUE or each.statement[1].text == texts[-2]]


def _in_rule(texts: list[str]) -> list[NameKind]:
    last = texts[-1]
    opened = _innermost(texts)
    adds = "=>" in texts or texts[texts.index(":") :][2:3] == ["("]
    node = [LABEL] if adds else [POSITION, LABEL]
    if last == "@":
        return [INDEX]
    if last == "|":
        return [TERMINAL]
    if last == ">":
        return [*node, TERMINAL] if adds else node
    if opened == ";":
        return [FUNCTION] if last in (";", ",", "<") else []
    if opened == _ARGUMENTS and last in ("(", ","):
        return [TERMINAL, LABEL, FUNCTION]
    if last in ("*", "{", *GIG_POSITIONS) or (opened == "{" and last == ","):
        return [LABEL]
    if last in ("[", "(") or (opened and last == ","):
        return [*node, FUNCTION]
    if last == ":" and texts.count(":") == 1:
        return [*node, TEMPLATE]
    return node if last in (":", ",", "=>") else []


def _innermost(texts: list[str]) -> str:
    """The bracket that is open at the end, or what it holds, or `;` among a free phrase's constraints."""
    opened: list[str] = []
    for before, text in zip(["", *texts], texts, strict=False):
        if text in _OPENERS:
            special = {"[": _FEATURES, "(": _ARGUMENTS} if _ENDS_A_LABEL.search(before) else {}
            opened.append(special.get(text, text))
        elif text == ";":
            opened[-1:] = [text]
        elif text in _CLOSERS:
            del opened[-1:]
    return opened[-1] if opened else ""
