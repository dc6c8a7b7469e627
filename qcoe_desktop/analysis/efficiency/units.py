"""What is found about one unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False, kw_only=True)
class Unit:
    """A row that is benchmarked. Its efficiencies are ceilings: the true frontier may be higher.

    Attributes
    ----------
    observed, value, shortfall
        Its driving bound, what its attributes guarantee, and how much better that is.
    output_efficiency
        Observed over guaranteed; for costs, guaranteed over observed.
    input_efficiency
        The least share of its inputs that still guarantees the observed value. In a table with no
        inputs, what it delivers as a share of the most that the observed value guarantees.
    output_word, input_word
        Why an efficiency is None, such as "zero output"; otherwise empty.
    peers
        The weights of the mixture of units that reaches its targets, the heaviest first.
    targets
        The levels that guarantee the observed value, by attribute. Empty with no input efficiency.
    """

    name: str
    row: int
    observed: float
    value: float
    shortfall: float | None
    on_frontier: bool
    output_efficiency: float | None
    output_word: str
    input_efficiency: float | None = None
    input_word: str = ""
    peers: Mapping[str, float] = field(default_factory=dict)
    targets: Mapping[str, float] = field(default_factory=dict)
