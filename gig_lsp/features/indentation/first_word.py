"""Which keys move a line: those that make its first word a keyword or a mark, and those that unmake it."""

from typing import Final

from gig_lsp.features.indentation import offside
from gig_lsp.features.indentation.above import Above
from gig_lsp.features.indentation.leading_lexeme import place_of
from gig_lsp.features.indentation.new_line import new_line
from gig_lsp.profile import Role

_LONGEST_SPELLING: Final = 24


def after_enter(above: Above, rest: str) -> int:
    """`rest` is what the new line has on it already."""
    return new_line(above) if _is_an_added_closer(above, rest) else as_it_stands(above, rest)


def _is_an_added_closer(above: Above, rest: str) -> bool:
    """After `f(a,` or `each { |a|`, Enter takes along the editor's closer, and more is typed before that."""
    found = _leading(above, rest)
    if found is None or found[0] not in above.profile.closers or above.last is None:
        return False
    opener = above.open_bracket(above.end)
    is_split = above.line_start(above.last.end) == above.line_start(above.end - 1)
    if not is_split or opener is None or above.role(opener) is not Role.MARK:
        return False
    is_for_another = (opener.terminal, found[0]) not in above.profile.pairs
    return is_for_another or not above.ends_line(opener)


def as_it_stands(above: Above, text: str) -> int:
    found = _leading(above, text)
    placed = None if found is None else place_of(above, *found)
    return new_line(above) if placed is None else placed


def after_key(above: Above, typed: str, blanks: str) -> int | None:
    """`typed` is the line from its indentation to the cursor."""
    if len(typed.split()) != 1:
        return None
    current = above.unit.columns(blanks)
    found = _leading(above, typed)
    if found is None or len(typed) > len(found[1]) + 1:
        return _outgrown(above, typed, current)
    terminal, spelling = found
    profile, is_whole = above.profile, typed != spelling
    is_keyword = profile.roles[terminal] is Role.KEYWORD
    if profile.blocks.closes(terminal):
        return place_of(above, terminal, spelling)
    if profile.grammar.indent is not None:
        # Only once the word is whole, since there would be no telling where to put `elsewhere` back.
        return offside.dedented(above, terminal, blanks) if is_keyword and is_whole else None
    if not (is_keyword or is_whole or terminal in profile.openers):
        return None  # it may yet become a comment
    placed = place_of(above, terminal, spelling)
    if placed is None:
        return _outgrown(above, typed, current)
    # A line that its author has moved stays there.
    may_move = placed == current or terminal in profile.blocks.clauses or current == new_line(above)
    return placed if may_move else None


def _outgrown(above: Above, typed: str, current: int) -> int | None:
    """A line that moved for `end` goes back for `endless`."""
    if not _is_word(typed):
        return None
    keywords = above.profile.blocks.keywords
    word = typed.lower()
    if not any(each.startswith(word[:-1]) for each in keywords):
        return None

    def goes_here(text: str) -> bool:
        found = _leading(above, text)
        return found is not None and place_of(above, *found) == current

    has_moved = any(goes_here(typed[:length]) for length in range(1, len(typed)))
    # `elsei` may yet become `elseif`.
    longer = (keywords[each] for each in keywords if each.startswith(word) and each != word)
    return new_line(above) if has_moved and not any(map(goes_here, longer)) else None


def _leading(above: Above, text: str) -> tuple[int, str] | None:
    """The longest keyword or mark that a text begins with."""
    if above.is_comment(text):
        return None
    for length in range(min(len(text), _LONGEST_SPELLING), 0, -1):
        if length == len(text) or not _is_word(text[length - 1 : length + 1]):
            for terminal in above.profile.spelt(text[:length]):
                if above.profile.roles[terminal] in (Role.KEYWORD, Role.MARK):
                    return terminal, text[:length]
    return None


def _is_word(text: str) -> bool:
    return text.replace("_", "a").isalnum()
