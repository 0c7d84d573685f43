import random
import re

import pytest

from gig_lsp.text.store import Text

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def plain(raw):
    return re.sub(r"\r\n?", "\n", raw)


@pytest.mark.parametrize(
    ("raw", "line", "column", "offset"),
    [
        ("a\fb\nc\n", 1, 0, 4),
        ("a\u2028b\nc", 1, 0, 4),
        ("abc", 0, 99, 3),
        ("abc\r\nd", 0, 4, 3),
        ("a\nb", 7, 0, 3),
    ],
)
def test_positions_are_clamped_as_lsp_says(raw, line, column, offset):
    assert Text(raw).offset(line, column, "utf-16") == offset


def test_a_range_outside_the_text_is_refused():
    text = Text("abc")
    with pytest.raises(ValueError, match="not within the text"):
        text.replace(2, 4, "")
    assert text.raw() == "abc"


@pytest.mark.parametrize("seed", range(20))
def test_edits_agree_with_a_plain_string(seed):
    chance = random.Random(seed)
    raw, text = "", Text("", chunk=4)
    for _ in range(60):
        start = chance.randint(0, len(raw))
        end = min(len(raw), start + chance.choice([0, 0, 1, 2, 12]))
        new = "".join(chance.choices("ab\r\r\n\né😀\ud800", k=chance.choice([0, 1, 3, 15])))
        old = plain(raw)
        raw = raw[:start] + new + raw[end:]
        changed, old_end, new_end = text.replace(start, end, new)
        now = plain(raw)
        assert (text.raw(), text.slice(0, text.length)) == (raw, now)
        assert changed <= min(old_end, new_end)
        assert old[:changed] + now[changed:new_end] + old[old_end:] == now
        offset = chance.randint(0, len(now))
        assert plain(raw[: text.to_raw(offset)]) == now[:offset]
        assert plain(raw[text.to_raw(offset) :]) == now[offset:]
        assert text.from_raw(text.to_raw(offset)) == offset
        lines = now[:offset].split("\n")
        head = text.head(offset)
        assert (head.raw(), head.line_count) == (raw[: text.to_raw(offset)], len(lines))
        for encoding, (codec, size) in CODECS.items():
            position = (len(lines) - 1, len(lines[-1].encode(codec, "surrogatepass")) // size)
            assert text.position(offset, encoding) == head.position(offset, encoding) == position
            assert text.offset(*position, encoding) == offset
