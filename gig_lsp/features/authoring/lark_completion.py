"""What can follow the beginning of a statement in a `.lark` file."""

from collections.abc import Iterator

from gig_lsp.features.authoring import lark_modules
from gig_lsp.features.authoring.file import GrammarFile, Statement
from gig_lsp.features.authoring.glossary import LARK_DIRECTIVES
from gig_lsp.features.authoring.lark_names import LarkNames, import_path, is_name, is_relative, kind_of
from gig_lsp.features.authoring.mention import ALIAS, PARAMETER, RULE, TERMINAL, Mention, NameKind
from gig_lsp.features.authoring.suggestion import Suggestion, bare, defined, keywords

_NOT_BEFORE_A_NAME = ("~", "..", ".")


def lark_suggestions(file: GrammarFile, before: Statement, start: int) -> Iterator[Suggestion]:
    names = LarkNames(file)
    # The name that is being typed must not suggest itself.
    mentions = [each for each in names.mentions if each.lexeme.start != start]
    texts = [lexeme.text for lexeme in before]
    if not texts:
        yield from _undefined(mentions, RULE, TERMINAL)
        yield from keywords(LARK_DIRECTIVES)
    elif texts[0] == "%import":
        yield from _importable(names, before)
    elif texts[0] == "%declare":
        yield from _undefined(mentions, TERMINAL)
    elif texts[-1] == "->":
        yield from bare(each for each in mentions if each.referent.kind == ALIAS)
    elif texts[0] == "%ignore" or ":" in texts:
        if texts[-1] not in _NOT_BEFORE_A_NAME and texts[-2:-1] != ["->"]:
            yield from bare(
                m for m in mentions if m.referent.kind == PARAMETER and m.referent.scope == before[0].start
            )
            own = next((lexeme.text for lexeme in before if is_name(lexeme)), "")
            in_rule = texts[0] != "%ignore" and kind_of(own) == RULE
            yield from _defined(names, mentions, *([RULE, TERMINAL] if in_rule else [TERMINAL]))
    elif not any(map(is_name, before)):
        if texts[0] in ("%override", "%extend"):
            yield from _defined(names, mentions, RULE, TERMINAL)
        else:
            yield from _undefined(mentions, RULE)


def _defined(names: LarkNames, mentions: list[Mention], *kinds: NameKind) -> Iterator[Suggestion]:
    for mention in mentions:
        if mention.defines and mention.referent.kind in kinds:
            yield defined(mention.referent.name, names.definitions(mention)[0])


def _undefined(mentions: list[Mention], *kinds: NameKind) -> Iterator[Suggestion]:
    known = {each.referent for each in mentions if each.defines}
    used = (each for each in mentions if each.referent.kind in kinds and each.statement[0].text != "%import")
    return bare((each for each in used if each.referent not in known), "used, but not defined yet")


def _importable(names: LarkNames, before: Statement) -> Iterator[Suggestion]:
    file, relative = names.file, is_relative(before)
    parts = [lexeme.text for lexeme in import_path(before)]
    last = before[-1].text
    if last in ("%import", "."):
        for module in lark_modules.modules_under(file, parts, relative):
            yield Suggestion(module, "Module", "grammar")
    if parts and last in (".", "(", ","):
        listed = {lexeme.text for lexeme in before}.difference(parts)
        offered = names.in_file(lark_modules.locate(file, parts, relative))
        yield from _defined(
            names, [each for each in offered if each.referent.name not in listed], RULE, TERMINAL
        )
