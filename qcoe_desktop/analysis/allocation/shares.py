"""The limits on each share of a mix, checked, as arrays over the rows on offer."""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount, ceiling, counted


def share_text(share: float) -> str:
    """A share in per cent, which is 0% or 100% only if it is exactly that."""
    digits = 3 if share >= 0.1 else 2
    return f"{amount(100 * share, 9 if 0.9995 <= share < 1 else digits)}%"


def read_share(text: str, place: str) -> float:
    """A share from "0.2" or "20%"."""
    figure = text.strip().removesuffix("%")
    try:
        share = float(figure.replace(",", ".")) / (1 if figure == text.strip() else 100)
    except ValueError:
        share = np.nan
    if not 0 <= share <= 1:
        raise InputError(
            f"{quoted(text)} is not a share", place, "Give one from 0% to 100%, such as 20%."
        )
    return float(f"{share:.15g}")


@dataclass(frozen=True, eq=False)
class Shares:
    """The `rows` that may be mixed, and the (R,) least and most of each. Some mix fits them."""

    rows: Ints
    low: Floats
    high: Floats

    @classmethod
    def of(cls, project: Project, limits: MixLimits) -> "Shares":
        """A row's own highest share takes the place of `at_most`."""
        plain = {"lowest": dict(limits.lowest), "highest": dict(limits.highest)}
        MixLimits.from_dict({"at_most": limits.at_most} | plain, project.row_of)
        rows = project.on_offer
        if not len(rows):
            raise InputError(
                "there is nothing on offer to mix", cure="Relax a must-have, or offer a row again."
            )
        names = [project.names[row] for row in rows]
        for name in limits.lowest.keys() - set(names):
            if limits.lowest[name]:
                problem = f"{quoted(name)} has a lowest share, but is not on offer"
                raise InputError(problem, "mix", "Remove that limit, or offer it again.")
        low = np.array([limits.lowest.get(name, 0.0) for name in names], dtype=float)
        high = np.array([limits.highest.get(name, limits.at_most) for name in names], dtype=float)
        for at in np.flatnonzero(low > high)[:1]:
            problem = (
                f"the lowest share of {quoted(names[at])}, {share_text(low[at])}, is above its "
                f"highest, {share_text(high[at])}"
            )
            raise InputError(problem, "mix", "Correct one of them.")
        if low.sum() > 1 + NEGLIGIBLE / 100:
            problem = f"the lowest shares add up to {amount(100 * low.sum(), 9)}%"
            raise InputError(problem, "mix", "Lower them to 100% or less in all.")
        if high.sum() < 1 - NEGLIGIBLE / 100:
            problem = (
                f"the highest shares of the {counted(len(rows), 'alternative')} on offer add up "
                f"to only {amount(100 * high.sum(), 9)}%"
            )
            cure = f"Allow more, such as {ceiling(100 / len(rows), 3)}% of each."
            raise InputError(problem, "mix", cure)
        return cls(rows, low, high)

    def allow(self, shares: Floats) -> bool:
        return bool(((shares >= self.low - NEGLIGIBLE) & (shares <= self.high + NEGLIGIBLE)).all())

    @property
    def whole(self) -> Ints:
        """The positions of the rows that may take everything."""
        return np.flatnonzero((self.high == 1) & (self.low == self.low.sum()))

    def greedy(self, scores: Floats) -> Floats:
        """For each row of (P, R) scores, the shares with the highest total."""
        order = np.argsort(-scores, axis=1, kind="stable")
        room = (self.high - self.low)[order]
        filled = np.clip(1 - self.low.sum() - (room.cumsum(axis=1) - room), 0.0, room)
        shares = np.empty_like(scores)
        np.put_along_axis(shares, order, filled, axis=1)
        return shares + self.low

    def tidied(self, shares: Floats) -> Floats:
        """Shares with a solver's residue taken out, at the limits and in the sum."""
        for limit in (self.low, self.high):
            shares = np.where(np.abs(shares - limit) <= NEGLIGIBLE, limit, shares)
        shares = np.clip(shares, self.low, self.high)
        loose = (shares > self.low) & (shares < self.high)
        if loose.any():
            shares[loose] *= (1 - shares[~loose].sum()) / shares[loose].sum()
        return shares
