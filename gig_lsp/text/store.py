"""A document's text, in chunks, so that an edit or a position costs the same in a text of any size.

Offsets count code points, with each line end as one `\\n`. *Raw* offsets count a CRLF as two.
"""

from typing import Final

CHUNK: Final = 4096

_LENGTH: Final = 0
_RAW: Final = 1
_LINES: Final = 2
_UNITS: Final = {"utf-8": 3, "utf-16": 4, "utf-32": _LENGTH}


def _plain(raw: str) -> str:
    return raw.replace("\r\n", "\n").replace("\r", "\n") if "\r" in raw else raw


def _units(text: str, measure: int) -> int:
    if measure == _LENGTH or text.isascii():
        return len(text)
    if measure == _UNITS["utf-8"]:
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _largest_within(text: str, units: int, measure: int) -> int:
    """How many characters of the text fit in so many units."""
    if measure == _LENGTH or text.isascii():
        return min(units, len(text))
    low, high = 0, min(units, len(text))
    while low < high:
        middle = (low + high + 1) // 2
        if _units(text[:middle], measure) <= units:
            low = middle
        else:
            high = middle - 1
    return low


class _Chunk:
    """Never ends between a CR and its LF."""

    __slots__ = ("raw", "sizes", "text")

    def __init__(self, raw: str) -> None:
        self.raw = raw
        self.text = text = _plain(raw)
        self.sizes = [len(text), len(raw), text.count("\n"), _units(text, 3), _units(text, 4)]


class _Sums:
    """A Fenwick tree over one measure of the chunks."""

    def __init__(self, sizes: list[int]) -> None:
        self.total = sum(sizes)
        self._tree = tree = [0, *sizes]
        for index in range(1, len(tree)):
            parent = index + (index & -index)
            if parent < len(tree):
                tree[parent] += tree[index]

    def first(self, count: int) -> "_Sums":
        """Over the first so many chunks. No entry of such a tree depends on a later one."""
        twin = _Sums([])
        twin.total, twin._tree = self.before(count), self._tree[: count + 1]
        return twin

    def add(self, index: int, amount: int) -> None:
        self.total += amount
        tree = self._tree
        index += 1
        while amount and index < len(tree):
            tree[index] += amount
            index += index & -index

    def before(self, index: int) -> int:
        total = 0
        while index:
            total += self._tree[index]
            index &= index - 1
        return total

    def locate(self, amount: int) -> tuple[int, int]:
        """The chunk that holds this much (the last if none does), and how much lies within it."""
        tree = self._tree
        last = len(tree) - 2
        index = 0
        stride = 1 << last.bit_length()
        while stride:
            if index + stride <= last and tree[index + stride] <= amount:
                index += stride
                amount -= tree[index]
            stride >>= 1
        return index, amount


def _split(raw: str, size: int) -> list[_Chunk]:
    chunks: list[_Chunk] = []
    start = 0
    while start < len(raw):
        end = len(raw) if len(raw) - start < 2 * size else start + size
        if raw[end - 1 : end + 1] == "\r\n":
            end += 1
        chunks.append(_Chunk(raw[start:end]))
        start = end
    return chunks


class Line:
    __slots__ = ("end", "number", "start")

    def __init__(self, number: int, start: int, end: int) -> None:
        self.number = number
        self.start = start
        # Before its line end.
        self.end = end


_NO_LINE: Final = Line(0, 0, -1)


def width_in(text: str, encoding: str) -> int:
    """How many columns some text takes, in one of LSP's position encodings."""
    return _units(text, _UNITS[encoding])


class Text:
    def __init__(self, raw: str, chunk: int = CHUNK) -> None:
        self._chunk = chunk
        self._chunks = _split(raw, chunk)
        self._sums: list[_Sums] = []
        self._line = _NO_LINE
        self._index()

    def head(self, end: int) -> "Text":
        """A copy of the text before an offset. It shares the chunks, which never change."""
        twin = Text("", self._chunk)
        count = self._sums[_LENGTH].locate(max(end - 1, 0))[0] + 1
        twin._chunks, twin._sums = self._chunks[:count], [each.first(count) for each in self._sums]
        twin.replace(twin.to_raw(end), twin.raw_length, "")
        return twin

    @property
    def length(self) -> int:
        return self._sums[_LENGTH].total

    @property
    def raw_length(self) -> int:
        return self._sums[_RAW].total

    @property
    def line_count(self) -> int:
        return self._sums[_LINES].total + 1

    @property
    def padded_length(self) -> int:
        """The length with the line end that the parser supplies when the last line has none."""
        last = self._chunks[-1].text
        return self.length + 1 if last and last[-1] != "\n" else self.length

    def raw(self) -> str:
        return "".join([chunk.raw for chunk in self._chunks])

    def slice(self, start: int, end: int) -> str:
        start = max(start, 0)
        wanted = min(end, self.length) - start
        if wanted <= 0:
            return ""
        index, within = self._sums[_LENGTH].locate(start)
        parts: list[str] = []
        while wanted > 0:
            parts.append(self._chunks[index].text[within : within + wanted])
            wanted -= len(parts[-1])
            index += 1
            within = 0
        return "".join(parts)

    def replace(self, raw_start: int, raw_end: int, new: str) -> tuple[int, int, int]:
        """Returns the change in plain offsets: its start, its old end and its new end."""
        if not 0 <= raw_start <= raw_end <= self.raw_length:
            raise ValueError(
                f"The range {raw_start} to {raw_end} is not within the text, of length {self.raw_length}."
            )
        self._line = _NO_LINE
        sums = self._sums[_RAW]
        # A character on each side comes along, as the edit may join or part a CR and an LF.
        first, _ = sums.locate(max(raw_start - 1, 0))
        last, _ = sums.locate(raw_end)
        base = sums.before(first)
        old = "".join([chunk.raw for chunk in self._chunks[first : last + 1]])
        head, tail = old[: raw_start - base], old[raw_end - base :]
        start = self._sums[_LENGTH].before(first) + len(_plain(head.removesuffix("\r")))
        kept = self.length - self._sums[_LENGTH].before(last + 1) + len(_plain(tail))
        if tail.startswith("\n") and "\r" in (old[: raw_end - base][-1:], (head + new)[-1:]):
            kept -= 1
        old_end = self.length - kept
        chunks = _split(head + new + tail, self._chunk)
        if len(chunks) == last + 1 - first:
            for index, chunk in enumerate(chunks, first):
                for measure, counter in enumerate(self._sums):
                    counter.add(index, chunk.sizes[measure] - self._chunks[index].sizes[measure])
                self._chunks[index] = chunk
        else:
            self._chunks[first : last + 1] = chunks
            self._index()
        return start, old_end, self.length - kept

    def to_raw(self, offset: int) -> int:
        if self.length == self.raw_length:
            return offset
        index, within = self._sums[_LENGTH].locate(offset)
        raw = self._chunks[index].raw
        pair = raw.find("\r\n", 0, within + 1)
        while pair >= 0:
            within += 1
            pair = raw.find("\r\n", pair + 2, within + 1)
        return self._sums[_RAW].before(index) + within

    def from_raw(self, raw_offset: int) -> int:
        index, within = self._sums[_RAW].locate(raw_offset)
        return (
            self._sums[_LENGTH].before(index) + within - self._chunks[index].raw.count("\r\n", 0, within + 1)
        )

    def line_start(self, line: int) -> int:
        if line <= 0:
            return 0
        if line >= self.line_count:
            return self.length
        index, within = self._sums[_LINES].locate(line - 1)
        text = self._chunks[index].text
        return self._sums[_LENGTH].before(index) + len(text) - len(text.split("\n", within + 1)[-1])

    def line_end(self, line: int) -> int:
        """Where the line's text ends, before its line end."""
        return self.line_start(line + 1) - 1 if line + 1 < self.line_count else self.length

    def line_at(self, offset: int) -> Line:
        """The line that holds an offset. Neighbours are asked about in turn, so the last is kept."""
        line = self._line
        if not line.start <= offset <= line.end:
            offset = max(0, min(offset, self.length))
            index, within = self._sums[_LENGTH].locate(offset)
            text = self._chunks[index].text
            number = self._sums[_LINES].before(index) + text.count("\n", 0, within)
            before, after = text.rfind("\n", 0, within), text.find("\n", within)
            start = offset - within + before + 1 if before >= 0 else self.line_start(number)
            line = self._line = Line(
                number, start, offset - within + after if after >= 0 else self.line_end(number)
            )
        return line

    def position(self, offset: int, encoding: str) -> tuple[int, int]:
        offset = max(0, min(offset, self.length))
        measure = _UNITS[encoding]
        index, within = self._sums[_LENGTH].locate(offset)
        text = self._chunks[index].text
        line = self._sums[_LINES].before(index) + text.count("\n", 0, within)
        newline = text.rfind("\n", 0, within)
        if newline >= 0:
            return line, _units(text[newline + 1 : within], measure)
        return line, self._units_before(offset, measure) - self._units_before(self.line_start(line), measure)

    def offset(self, line: int, column: int, encoding: str) -> int:
        """A position past the end of its line, or of the text, means that end."""
        measure = _UNITS[encoding]
        target = self._units_before(self.line_start(line), measure) + max(column, 0)
        index, within = self._sums[measure].locate(target)
        found = self._sums[_LENGTH].before(index) + _largest_within(self._chunks[index].text, within, measure)
        return min(found, self.line_end(max(line, 0)))

    def _units_before(self, offset: int, measure: int) -> int:
        if self._sums[measure].total == self.length:
            return offset
        index, within = self._sums[_LENGTH].locate(offset)
        return self._sums[measure].before(index) + _units(self._chunks[index].text[:within], measure)

    def _index(self) -> None:
        self._chunks = self._chunks or [_Chunk("")]
        measures = range(len(self._chunks[0].sizes))
        self._sums = [_Sums([chunk.sizes[measure] for chunk in self._chunks]) for measure in measures]
