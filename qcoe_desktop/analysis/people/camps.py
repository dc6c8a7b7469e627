"""Who likes what and who weighs what, as a small table that can be drawn."""

from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.people.grouping import Group
from qcoe_desktop.model.arrays import Floats

#: With more people than this, those with the same favourite share a line.
_MOST_LINES = 10
_MOST_ALTERNATIVES, _MOST_ATTRIBUTES = 6, 6


@dataclass(frozen=True, kw_only=True, eq=False)
class Camps:
    """A line for each person or camp. Those with the same favourite stand together.

    Attributes
    ----------
    values
        (lines, alternatives) likely values from 0 to 1, of the leaders and the favourites.
    favourites
        For each line, the position of its favourite among `alternatives`; −1 if it is not there.
    weights
        (lines, attributes) likely shares of the weight, where people differ most.
    """

    labels: tuple[str, ...]
    alternatives: tuple[str, ...]
    values: Floats
    favourites: tuple[int, ...]
    attributes: tuple[str, ...]
    weights: Floats


def camps_of(found: Group) -> Camps:
    project, place = found.project, {name: at for at, name in enumerate(found.order)}
    fans: dict[str, list[int]] = {}
    for person, name in enumerate(found.favourites):
        fans.setdefault(name, []).append(person)
    liked = sorted(fans, key=lambda name: (-len(fans[name]), place[name]))
    lines = [(name, [person]) for name in liked for person in fans[name]]
    if len(lines) > _MOST_LINES:
        lines = [(name, fans[name]) for name in liked]
    if len(lines) > _MOST_LINES:
        rest = [person for _, people in lines[_MOST_LINES - 1 :] for person in people]
        lines[_MOST_LINES - 1 :] = [("", rest)]
    wanted = list(
        dict.fromkeys([found.best, found.fairest, *liked, *found.order[:_MOST_ALTERNATIVES]])
    )
    shown = sorted(wanted[:_MOST_ALTERNATIVES], key=place.__getitem__)
    means = found.means[:, [project.row_of[name] for name in shown]].clip(0, 1)
    columns = np.sort(np.argsort(-found.importance.std(axis=0), kind="stable")[:_MOST_ATTRIBUTES])
    return Camps(
        labels=tuple(_label(found, name, people) for name, people in lines),
        alternatives=tuple(shown),
        values=np.array([means[people].mean(axis=0) for _, people in lines]),
        favourites=tuple(shown.index(name) if name in shown else -1 for name, _ in lines),
        attributes=tuple(project.attribute_names[column] for column in columns.tolist()),
        weights=np.array(
            [found.importance[people][:, columns].mean(axis=0) for _, people in lines]
        ),
    )


def _label(found: Group, favourite: str, people: list[int]) -> str:
    if len(people) == 1:
        return found.heard[people[0]] or "Nobody in particular"
    return f"{len(people):,} {'people' if favourite else 'others'}"
