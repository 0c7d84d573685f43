"""How far down the frontier a step has an effect, so that a search can pass over the steps that have none."""

from typing import Final

WRITTEN: Final = 0
"""The lowest cell whose row of nodes the step changes."""
MOVED: Final = 1
"""The lowest cell whose row no longer begins with all that it held. Appending to a list moves nothing."""
BEGUN: Final = 2
"""The lowest cell whose text no longer begins where it did."""

NOWHERE: Final = 1 << 28


class Footprint:
    """Each level is relative to the depth of the frontier before the step: 0 is the top cell."""

    __slots__ = ("begun", "levels", "lowest", "origins")

    def __init__(self, written: int, moved: int, begun: int, origins: tuple[int, ...] = ()) -> None:
        self.levels: tuple[int, ...] = (written, moved, begun)
        self.lowest = min(written, moved, begun)
        self.begun = begun
        # For each cell from `begun` up, the level of the old cell that its text begins with. The cells
        # above those begin with the step's own leaf.
        self.origins = origins


NO_FOOTPRINT: Final = Footprint(NOWHERE, NOWHERE, NOWHERE)
