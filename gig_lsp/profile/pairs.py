"""The lexemes that enclose and part others: brackets, quotes, keyword pairs and separators."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Final

from gig_lsp.profile.lexemes import Role
from gig_lsp.profile.marks import QUOTES, SEPARATORS, is_angle, own_closers, wanted_closers
from gig_lsp.profile.shape import Shape

Pair = tuple[int, int]
"""The opening terminal and the closing one."""

_SOUNDS_LIKE_AN_END: Final = re.compile(r"end|^done$", re.IGNORECASE)


def bracket_pairs(shape: Shape) -> tuple[set[Pair], set[Pair]]:
    """Those that are always brackets, and those such as `<` and `>` that are also found apart."""
    wanted = [_agreed(map(wanted_closers, texts)) for texts in shape.spellings]
    closing = [_agreed(map(own_closers, texts)) for texts in shape.spellings]
    pairs: set[Pair] = set()
    apart: set[int] = set()
    for production in shape.productions:
        opened: list[tuple[int, ...]] = []
        for single in map(shape.single, production.rhs):
            if single and all(wanted[each] for each in single):
                opened.append(single)
            elif single and all(closing[each] for each in single):
                found = {
                    (a, b) for a in (opened[-1] if opened else ()) for b in single if wanted[a] == closing[b]
                }
                pairs |= found
                apart.update(() if found else single)
                del opened[len(opened) - bool(found) :]
            elif len(production.rhs) > 1:
                apart.update(single)
        apart.update(each for single in opened for each in single if len(production.rhs) > 1)
    # A grammar may open a bracket in one rule and close it in another.
    plain = [each.id for each in shape.terminals if len(each.spelling or "") == 1 and not each.ignored]
    pairs |= {(a, b) for a in plain for b in plain if wanted[a] and wanted[a] == closing[b] != ">"}
    doubtful = {pair for pair in pairs if is_angle(closing[pair[1]]) and apart.intersection(pair)}
    return pairs - doubtful, doubtful


def _agreed(answers: Iterator[str]) -> str:
    distinct = set(answers)
    return distinct.pop() if len(distinct) == 1 else ""


def quote_pairs(shape: Shape, brackets: set[Pair]) -> tuple[set[Pair], set[int]]:
    """The quotes that are lexemes of their own, and the terminals of the text between them."""
    openers = {opener for opener, _ in brackets}
    pairs: set[Pair] = set()
    inside: set[int] = set()
    for production in shape.productions:
        rhs = production.rhs
        marks = [
            at for at, symbol in enumerate(rhs) if any(text[-1] in QUOTES for text in shape.texts(symbol))
        ]
        if len(marks) == 2 and shape.texts(rhs[marks[0]])[0][-1] == shape.texts(rhs[marks[1]])[0]:
            pairs.add((shape.single(rhs[marks[0]])[0], shape.single(rhs[marks[1]])[0]))
            for symbol in rhs[marks[0] + 1 : marks[1]]:
                # What a bracket encloses there, as in `"${a}"`, is code again.
                reached = shape.through(symbol, lambda rhs: () if openers.intersection(rhs) else rhs)
                inside.update(filter(shape.is_terminal, reached))
    return pairs, inside


def keyword_pairs(shape: Shape) -> set[Pair]:
    """A closing keyword ends every production that has it, cannot be left out, and follows a list."""
    written = {(production.lhs, production.rhs) for production in shape.productions}
    pairs: dict[int, set[Pair]] = defaultdict(set)
    encloses: set[int] = set()
    ruled_out: set[int] = set()

    for lhs, rhs, *_ in shape.productions:
        keywords = [at for at, symbol in enumerate(rhs) if shape.has_role(symbol, Role.KEYWORD)]
        for at in keywords if len(rhs) > 1 else ():
            closers, first = shape.single(rhs[at]), keywords[0]
            sounds_so = all(map(_SOUNDS_LIKE_AN_END.search, shape.texts(rhs[at])))
            tail = rhs[at + 1 :]
            if at == first:
                ruled_out.update(() if sounds_so else closers)
            elif not sounds_so and _has_condition(shape, rhs, at) and (lhs, rhs[:at] + tail) not in written:
                for closer in closers if at == 2 else ():
                    encloses.add(closer)
                    pairs[closer] |= {(opener, closer) for opener in shape.single(rhs[0])}
            elif (lhs, rhs[:at] + tail) in written or not all(
                _trails(shape, each, sounds_so) for each in tail
            ):
                ruled_out.update(closers)
            else:
                mirrored = shape.texts(rhs[at])[0][::-1] == shape.texts(rhs[first])[0]
                if sounds_so or mirrored or shape.holds_list(rhs[at - 1]):
                    encloses.update(closers)
                for closer in closers:
                    pairs[closer] |= {(opener, closer) for opener in shape.single(rhs[first])}
    return {pair for closer in encloses - ruled_out for pair in pairs[closer]}


def _has_condition(shape: Shape, rhs: tuple[int, ...], at: int) -> bool:
    """As `repeat statements until condition` has. The statements may be left out."""
    ending = [symbol for symbol in rhs[at + 1 :] if not _trails(shape, symbol, False)]
    return (
        shape.has_role(rhs[0], Role.KEYWORD)
        and (at == 1 or (at == 2 and shape.holds_list(rhs[1], of_statements=True)))
        and len(ending) == 1
        and not shape.holds_list(ending[0])
    )


def _trails(shape: Shape, symbol: int, after_end: bool) -> bool:
    """Whether it may follow a closing keyword, as in `end;` and `end loop`."""
    if shape.is_layout(symbol) or shape.has_role(symbol, Role.MARK):
        return True
    return after_end and (shape.is_name(symbol) or shape.has_role(symbol, Role.KEYWORD))


def clause_keywords(shape: Shape, pairs: frozenset[Pair]) -> set[int]:
    """Those that a list of statements follows within some other pair, as `else` and `case` do."""
    paired = {terminal for pair in pairs for terminal in pair}
    found: set[int] = set()
    for _, rhs, *_ in shape.productions:
        keywords: list[int] = []
        for symbol in rhs:
            if not paired.isdisjoint(shape.single(symbol)) and not shape.has_role(symbol, Role.KEYWORD):
                keywords = []
            elif shape.has_role(symbol, Role.KEYWORD):
                keywords += shape.single(symbol)
            elif shape.holds_list(symbol, of_statements=True):
                found.update(keywords)
                keywords = []
    return found - paired


def separators(shape: Shape, brackets: set[Pair]) -> set[int]:
    """The usual ones, and any mark between the items of a list that only ever stands within brackets."""
    found = {each for each, texts in enumerate(shape.spellings) if texts and set(texts) <= set(SEPARATORS)}
    openers, closers = {pair[0] for pair in brackets}, {pair[1] for pair in brackets}
    exposed: set[int] = set()
    for lhs, rhs, *_ in shape.productions:
        depth = 0
        for symbol in rhs:
            depth += (symbol in openers) - (symbol in closers)
            if depth <= 0 and symbol != lhs:
                exposed.add(symbol)
    for lhs, rhs, label, *_ in shape.productions:
        if not label and lhs not in exposed and len(rhs) == 3 and rhs[0] == lhs:
            found.update(
                each for each in rhs[1:] if shape.is_terminal(each) and shape.roles[each] is Role.MARK
            )
    return found - openers - closers
