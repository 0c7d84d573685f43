"""The one place where a file's bytes become text."""

import codecs
import errno
import os
from typing import BinaryIO, Final, NamedTuple

from gig_lsp.grammar.problems import Problem
from gig_lsp.parsing.limits import USUAL_LIMITS
from gig_lsp.text.place import BOM, Place
from gig_lsp.text.store import Text

MOST_BYTES: Final = 4 * USUAL_LIMITS.length
"""Room for the longest document in any encoding. A pipe may have no end."""

# The mark of UTF-32 LE begins with that of UTF-16 LE, so it comes first.
_MARKS: Final = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WESTERN: Final = "cp1252"
_CODE_PAGES: Final = [_WESTERN, "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
_SAMPLE: Final = 4096


class Decoded(NamedTuple):
    text: str
    """Without a byte-order mark, and with the file's own line ends."""
    guess: Problem | None = None
    """A warning, if the encoding had to be guessed."""
    encoding: str = "utf-8"
    mark: bytes = b""


def read_file(path: str) -> Decoded:
    try:
        file = open(path, "rb")  # noqa: SIM115
    except ValueError as error:  # a NUL or a lone surrogate in the name
        raise OSError(errno.EINVAL, "Not a possible file name", path) from error
    with file:
        return read_stream(file, path)


def read_stream(stream: BinaryIO, path: str) -> Decoded:
    data = bytearray()
    while chunk := stream.read(1 << 20):
        data += chunk
        if len(data) > MOST_BYTES:
            raise OSError(errno.EFBIG, f"It is over the limit of {MOST_BYTES >> 20} MB", path)
    return decode(bytes(data), path)


def decode(data: bytes, path: str) -> Decoded:
    """Raises OSError if the bytes are not text."""
    marked = (pair for pair in _MARKS if data.startswith(pair[0]))
    mark, encoding = next(marked, None) or (b"", _unmarked_encoding(data))
    data = data[len(mark) :]
    try:
        return Decoded(data.decode(encoding), None, encoding, mark)
    except UnicodeDecodeError as error:
        before = normalised(data[: error.start].decode(encoding))
        place = Place(path, before.count("\n") + 1, len(before) - before.rfind("\n"), 1)
        cause = f"Its encoding is not valid {encoding.upper()} (line {place.line})"
    if encoding != "utf-8":
        raise OSError(errno.EILSEQ, f"{cause}. Save it as UTF-8", path)
    if b"\0" in data:
        raise OSError(errno.EILSEQ, f"{cause}, and it looks like binary data", path)
    text = data.decode(encoding, "replace")
    damaged = text.count("\ufffd")
    # Text in a code page is seldom valid UTF-8 by chance, so this is UTF-8 with a stray byte here and there.
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * damaged:
        message = "A byte here is not valid in the file's encoding, UTF-8. It was read as U+FFFD."
        return Decoded(text, Problem(place, message, "warning"))
    code_page = _code_page(data)
    message = (
        f"The file's encoding is not UTF-8. It was read as {code_page}, which is a guess. Save it as UTF-8."
    )
    return Decoded(data.decode(code_page, "replace"), Problem(place, message, "warning"), code_page)


def normalised(text: str) -> str:
    """As grammars and configuration are read: no byte-order mark, and `\\n` line ends."""
    return text.removeprefix(BOM).replace("\r\n", "\n").replace("\r", "\n")


def reason(error: OSError) -> str:
    return error.strerror or str(error)


def _unmarked_encoding(data: bytes) -> str:
    """UTF-16 without a mark shows in its ASCII characters, each of which has a zero byte on the same side."""
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    units = min(len(data), _SAMPLE) // 2
    if len(data) % 2 == 0 and max(even, odd) * 2 > units > min(even, odd) * 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _code_page(data: bytes) -> str:
    # Western text has its accents among ASCII letters, and too few of them for a detector to go on.
    high = bytes(byte >> 7 for byte in data[: _SAMPLE * 16])
    if b"\1\1\1" not in high:
        return _WESTERN
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return _WESTERN if best is None else best.encoding


def saved_text(path: str) -> Text:
    """Empty if the file cannot be read."""
    try:
        return Text(read_file(path).text if os.path.isfile(path) else "")
    except OSError:
        return Text("")
