"""Documents with the cursor marked by `$0`, or else at their end."""

import support

from gig_lsp.features.presentation import TOKEN_TYPES
from gig_lsp.features.slices import finished
from gig_lsp.features.tokens import Highlighter

LET = support.lark_grammar(support.LET)


def marked(grammar, text):
    grammar = support.bundled(grammar) if isinstance(grammar, str) else grammar
    plain = text.replace("$0", "")
    return support.parsed(grammar, plain), text.index("$0") if "$0" in text else len(plain)


def underlined(document, spans):
    """The text with each span in «»."""
    text = document.text.raw()
    for start, end in sorted(spans, reverse=True):
        text = f"{text[:start]}«{text[start:end]}»{text[end:]}"
    return text


def decoded(document, data):
    """Semantic tokens as start, end and colour."""
    line = column = 0
    for down, right, width, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        start = document.text.offset(line, column, "utf-32")
        yield start, start + width, TOKEN_TYPES[kind]


def tokens(document, presentation, start, end, **options):
    return list(
        decoded(document, finished(Highlighter(document, presentation, **options).within(start, end)))
    )
