"""What a key makes the engine do. These counts do not depend on the machine.

All steps count: applied, undone, explored and discarded.
"""

from statistics import median
from typing import Final

from benchmarks.documents import MEDIUM, kinds, left_out
from benchmarks.engine import EngineBuffer
from benchmarks.session import Session, cut_short_note, type_in_turn
from benchmarks.table import count, percentile, progress, section, table, verdict

MOST_STEPS: Final = 50


def report(quick: bool) -> str:
    rows, cut_short = [], []
    for kind in kinds():
        progress(f"work: {kind.name}")
        for size in kind.sizes(quick):
            if size == MEDIUM:
                continue
            sample = kind.sample(size)
            buffer = EngineBuffer(kind.language.load(), sample.text)
            session = Session(buffer, sample)
            type_in_turn(session)
            buffer.document.close()
            steps = [work.total for work in buffer.work]
            explored = median(work.explored for work in buffer.work)
            figures = map(count, (median(steps), explored, percentile(steps, 0.95), max(steps)))
            rows.append((kind.title(size), *figures, f"≤ {MOST_STEPS}", verdict(median(steps) <= MOST_STEPS)))
            if session.timings.cut_short:
                cut_short.append(kind.title(size))
    columns = (
        "Document",
        "All steps, median",
        "Explored, median",
        "All steps, 95th",
        "All steps, most",
        "Target",
        "Result",
    )
    return section("Work for a key", table(rows, columns), cut_short_note(cut_short), left_out())
