"""Documents with the cursor marked by `$0`, or else at their end."""

import support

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


def finished(work):
    while True:
        try:
            next(work)
        except StopIteration as done:
            return done.value
