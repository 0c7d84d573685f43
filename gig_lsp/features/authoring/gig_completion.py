"""What can follow the beginning of a statement in a `.gig` file."""

from collections.abc import Iterator

from gig_lsp.features.authoring.file import GrammarFile, Statement
from gig_lsp.features.authoring.gig_names import GigNames, keyword_of
from gig_lsp.features.authoring.glossary import GIG_DECLARATIONS, GIG_POSITIONS, GIG_PRIORITY
from gig_lsp.features.authoring.mention import FUNCTION, INDEX, LABEL, POSITION, TERMINAL, Mention, NameKind
from gig_lsp.features.authoring.suggestion import Suggestion, bare, defined, keywords

_PARTNERS = {"]": "[", ")": "(", "}": "{"}


def gig_suggestions(file: GrammarFile, before: Statement, start: int) -> Iterator[Suggestion]:
    if not before:
        yield from keywords(GIG_DECLARATIONS)
        return
    keyword = keyword_of(before)
    if keyword == "token" and len(before) == 4:
        yield from keywords(GIG_PRIORITY)
    # The name that is being typed must not suggest itself.
    mentions = [each for each in GigNames(file).mentions if each.lexeme.start != start]
    texts = [lexeme.text for lexeme in before]
    for kind in _after_keyword(keyword, texts) if keyword else _in_rule(texts):
        yield from _of_kind(kind, mentions, before)


def _of_kind(kind: NameKind, mentions: list[Mention], before: Statement) -> Iterator[Suggestion]:
    own = [
        each
        for each in mentions
        if each.referent.kind == kind and each.referent.scope in (-1, before[0].start)
    ]
    if kind == POSITION:
        yield from keywords(GIG_POSITIONS)
    elif kind == TERMINAL:
        yield from (defined(each.referent.name, each) for each in own if each.defines)
    else:
        yield from bare(own)


def _after_keyword(keyword: str, texts: list[str]) -> list[NameKind]:
    if keyword in ("ignore", "barrier"):
        return [TERMINAL]
    if keyword == "display" and len(texts) == 1:
        return [LABEL, TERMINAL]
    if keyword in ("start", "display") and (len(texts) == 1 or texts[-1] in ("{", ",")):
        return [LABEL]
    return []


def _in_rule(texts: list[str]) -> list[NameKind]:
    last = texts[-1]
    opened = _innermost(texts)
    node = [LABEL] if "=>" in texts else [POSITION, LABEL]
    if last == "@":
        return [INDEX]
    if last == "|":
        return [TERMINAL]
    if last == ">":
        return [*node, TERMINAL] if "=>" in texts else node
    if opened == ";":
        return [FUNCTION] if last in (";", ",", "<") else []
    if last in ("*", "{", *GIG_POSITIONS) or (opened == "{" and last == ","):
        return [LABEL]
    if last in ("[", "(") or (opened and last == ","):
        return [*node, FUNCTION]
    return node if last in (":", ",", "=>") else []


def _innermost(texts: list[str]) -> str:
    """The bracket that is open at the end, or `;` among a free phrase's constraints."""
    opened: list[str] = []
    for text in texts:
        if text in _PARTNERS.values():
            opened.append(text)
        elif text == ";":
            opened[-1:] = [text]
        elif text in _PARTNERS:
            del opened[-1:]
    return opened[-1] if opened else ""
