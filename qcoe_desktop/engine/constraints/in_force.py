"""What a project's constraints contribute, by name, whichever plugins they come from.

Unlike `assembly`, this reads work in progress: the table may be unfinished, and a constraint
that is at fault, opposes an earlier one's direction or has no plugin is passed over and listed.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, repeat
from typing import NamedTuple

from qcoe_desktop.engine.constraints.parts import Part, directions_of, read_each
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.model.project import Direction, Project

_WAYS = {1: Direction.MORE, -1: Direction.LESS, 0: Direction.FREE}


@dataclass(frozen=True, kw_only=True)
class InForce:
    """All but the links, which may be many: see `links_in_force`.

    Attributes
    ----------
    directions
        Each attribute's, by name.
    exchanged
        The sets of attributes that take each other's place.
    steepness
        The constraint whose steepest change holds: the lowest that was chosen, or else the lowest
        automatic one.
    parts
        The constraints that were read.
    unread
        The positions of those that could not be. They might change any of the above, so nothing
        is to be edited on its strength unless this is empty.
    """

    directions: dict[str, Direction]
    exchanged: tuple[tuple[str, ...], ...]
    steepness: Part | None
    parts: tuple[Part, ...]
    unread: tuple[int, ...]

    @property
    def known_directions(self) -> dict[str, Direction]:
        """`directions`, less those that only an unread constraint could have spoken of."""
        if not self.unread:
            return self.directions
        return {name: way for name, way in self.directions.items() if self.directing(name)}

    def directing(self, attribute: str) -> list[Part]:
        """The constraints that give an attribute a direction, or release it from one."""
        return [
            part
            for part in self.parts
            if attribute in part.contribution.directions or attribute in part.contribution.released
        ]

    @property
    def steepness_is_chosen(self) -> bool:
        return not (self.steepness is None or self.steepness.contribution.steepness_is_automatic)


class Link(NamedTuple):
    """`better` is worth at least `worse`, by this `item` of the `constraint` at that position."""

    better: str
    worse: str
    strict: bool
    constraint: int
    item: int


def in_force(project: Project, registry: Registry | None = None) -> InForce:
    """Read the constraints that are switched on. Quick enough to follow every edit."""
    read = read_each(project, registry or default_registry(), links=False)
    parts, limits = [], []
    signs: dict[str, int] = {}
    for part in (each for each in read.values() if isinstance(each, Part)):
        given = part.contribution
        if all(signs.setdefault(name, sign) == sign for name, sign in given.directions.items()):
            parts.append(part)
            if given.steepness is not None and given.steepness < math.inf:
                limits.append((given.steepness_is_automatic, given.steepness, part.index, part))
    groups = (part.contribution.symmetry for part in parts if len(part.contribution.symmetry) > 1)
    return InForce(
        directions={name: _WAYS[sign] for name, sign in directions_of(project, parts).items()},
        exchanged=tuple(alike for each in groups for alike in zip(*each, strict=False)),
        steepness=min(limits)[-1] if limits else None,
        parts=tuple(parts),
        unread=tuple(sorted(read.keys() - {part.index for part in parts})),
    )


def links_in_force(project: Project, registry: Registry) -> Iterator[Link]:
    """The links of every constraint that is switched on and can be read. A tie is two links."""
    for index, part in read_each(project, registry).items():
        if isinstance(part, Part):
            given = part.contribution.links
            strict = given.strict if len(given.strict) else repeat(False)
            items = given.items if len(given.items) else count()
            yield from map(Link, given.better, given.worse, strict, repeat(index), items)
