"""What the engine needs from a linear-programming solver."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from qcoe_desktop.model.arrays import Floats


class LinearAnswer(NamedTuple):
    """An optimum: z, the multiplier of each slot's row, and the multiplier of each rule (≥ 0)."""

    parts: Sequence[float]
    weights: Sequence[float]
    multipliers: Sequence[float]


class LinearSolver(Protocol):
    """A warm model of: minimise b + z·x with b free, z ≥ 0, rules @ z ≤ limits, and some rows.

    The engine centres and scales all that it passes in, keeps the rows few, and checks every
    answer. One thread uses a solver at a time.
    """

    def set_row(self, slot: int, point: Sequence[float], worth: float) -> None:
        """Make the row in `slot` b + z·point ≥ worth. Slots are first used in order from 0."""

    def clear_row(self, slot: int) -> None:
        """Take away the row in `slot`."""

    def minimise(self, point: Sequence[float]) -> LinearAnswer | None:
        """Solve with x = `point`; None if no optimum was found, for any reason."""


#: Makes a solver from (R, C) rules and their (R,) limits.
LinearSolverFactory: TypeAlias = Callable[[Floats, Floats], LinearSolver]
