import codecs
from types import SimpleNamespace

import pytest

from gig_lsp.workspace import decoding
from gig_lsp.workspace.decoding import decode, normalised

TEXT = "café = 1\r\n𝑥 = 2\r\n"


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_unicode_encodings_give_the_same_text(mark, encoding):
    assert decode(mark + TEXT.encode(encoding), "f") == (TEXT, None, encoding, mark)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("a = 1\nb = “crème brûlée”\n", "cp1252"),
        ("a = 1\nb = «Съешь же ещё этих мягких французских булок, да выпей чаю»\n", "cp1251"),
        ("a = 1\nb = これは日本語で書かれた短い文章です。文字コードを調べます。\n", "cp932"),
    ],
)
def test_a_code_page_is_read_with_a_warning(text, encoding):
    decoded = decode(text.encode(encoding), "f")
    assert decoded.text == text
    assert str(decoded.guess).startswith("f:2:5: warning:")
    assert encoding in decoded.guess.message


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"), (codecs.BOM_UTF16_LE + b"a\0b", "UTF-16")],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(OSError, match=cause):
        decode(data, "f")


@pytest.mark.parametrize("text", ["", "1", "1\0", "\0\0\0\0", "a line with a \0 in it"])
def test_little_is_taken_for_unmarked_utf16(text):
    assert decode(text.encode(), "f").text == ("1" if text == "1\0" else text)


def test_a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file():
    decoded = decode("crème brûlée\n".encode() + b"\x96", "f")
    assert decoded.text == "crème brûlée\n\ufffd"
    assert str(decoded.guess).startswith("f:2:1: warning:")


def test_an_endless_stream_is_given_up(monkeypatch):
    monkeypatch.setattr(decoding, "MOST_BYTES", 3 << 20)
    with pytest.raises(OSError, match="limit of 3 MB"):
        decoding.read_stream(SimpleNamespace(read=bytes), "f")


def test_normalising():
    assert normalised("\ufeffa\r\nb\rc\n\r\n") == "a\nb\nc\n\n"
