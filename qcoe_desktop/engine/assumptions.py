"""What a project assumes: its constraints, in their plugins' own words, and its table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.engine.constraints.assembly import read_parts
from qcoe_desktop.engine.constraints.flat_slopes import flat_slopes
from qcoe_desktop.engine.constraints.in_force import InForce, in_force
from qcoe_desktop.engine.editing.levels import is_evenly_spaced
from qcoe_desktop.engine.editing.offers import must_have_text
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.registry import blaming
from qcoe_desktop.model.errors import listed
from qcoe_desktop.model.project import Direction, Project, Shape
from qcoe_desktop.model.wording import counted, number

_MOST_DETAILS = 12

SHAPE_SENTENCES: dict[Shape, str] = {
    "quasiconcave": "A mixture of two alternatives is never worth less than the worse of them.",
    "quasiconvex": "A mixture of two alternatives never costs more than the dearer of them.",
}


@dataclass(frozen=True)
class Assumption:
    """A heading, a sentence, and any lines that spell it out."""

    title: str
    sentence: str
    details: tuple[str, ...] = ()


def assumptions(envelope: Envelope) -> list[Assumption]:
    """Everything that an envelope rests on, apart from the stated bounds."""
    project = envelope.project
    found = [Assumption("Balance", SHAPE_SENTENCES[project.shape])]
    for part in read_parts(project, envelope.registry):
        sentence, details = part.describe(), part.details()
        with blaming(part.kind.name):
            title = part.kind.title
        used = envelope.lipschitz
        if part.contribution.steepness_is_automatic and used != part.contribution.steepness:
            assert used is not None
            details = (f"The steepest change in force is {number(used)}.",)
        found.append(Assumption(title, sentence, details))
    for flat in flat_slopes(project, envelope.problem, envelope.registry):
        found.append(Assumption("Left out" if flat.meant else "Warning", flat.message))
    if envelope.problem.slopes.is_cone:
        sentence = "The value may jump, so guarantees come in steps, and some points have none."
        found.append(Assumption("No limit on change", sentence))
    if project.references:
        sentence = (
            "Values are on a scale set by two reference rows: the ideal, with the best level of "
            "every attribute, and the worst."
        )
        found.append(Assumption("Reference rows", sentence))
    return found + table_assumptions(project, in_force(project, envelope.registry))


def table_assumptions(project: Project, found: InForce) -> list[Assumption]:
    """What is assumed in the table itself, and not by a constraint. It needs no solve."""
    return [
        *_default_directions(project, found),
        *_spacing(project),
        *_open_ends(project),
        *_ideal_levels(project, found),
        *_offers(project),
    ]


def default_directions(project: Project, found: InForce) -> list[str]:
    """The attributes whose direction nobody has stated or confirmed."""
    return [
        each.name
        for each in project.attributes
        if each.default_direction and found.directions[each.name] is not Direction.FREE
    ]


def _default_directions(project: Project, found: InForce) -> Iterator[Assumption]:
    names = default_directions(project, found)
    ways = [
        f"{way.value} for {listed(alike)}"
        for way in Direction
        if (alike := [name for name in names if found.directions[name] is way])
    ]
    if ways:
        sentence = f"Nobody has confirmed that {', or that '.join(ways)}. It is only a default."
        yield Assumption("Default directions", sentence)


def _spacing(project: Project) -> Iterator[Assumption]:
    # Two words are one step apart, however they are numbered.
    worded = [each for each in project.attributes if len(each.levels) > 2]
    ways = [
        f"the words of {listed(names)} are taken to be {how}"
        for even, how in ((True, "evenly spaced"), (False, "spaced as chosen"))
        if (names := [each.name for each in worded if is_evenly_spaced(each.levels) is even])
    ]
    details = tuple(
        f"{each.name}: {', '.join(f'{word} = {number(at)}' for word, at in each.levels.items())}."
        for each in worded
    )
    if ways:
        sentence = f"Mixtures and the steepest change need numbers, so {', and '.join(ways)}."
        yield Assumption("Spacing of words", sentence, details)


def _open_ends(project: Project) -> Iterator[Assumption]:
    cells = [cell for cell, ends in project.intervals.items() if None in ends]
    if not cells:
        return
    details = []
    for name, attribute in cells[:_MOST_DETAILS]:
        row, column = project.row_of[name], project.column_of[attribute]
        low, high = (end[row, column] for end in project.corners)
        if low <= high:
            span = " to ".join(dict.fromkeys(project.level_text(column, e) for e in (low, high)))
            details.append(f"{name}, {attribute}: taken to be {span}.")
    if len(cells) > _MOST_DETAILS:
        details.append(f"And {len(cells) - _MOST_DETAILS:,} more.")
    sentence = (
        f"A level that is unknown, or has an open end, is taken to lie within the range of its "
        f"column: {counted(len(cells), 'cell')} of {listed(dict.fromkeys(c[1] for c in cells))}."
    )
    yield Assumption("Unknown cells", sentence, tuple(details))


def _ideal_levels(project: Project, found: InForce) -> Iterator[Assumption]:
    levels = [
        f"{project.level_text(column, each.ideal)} {each.unit}".rstrip() + f" for {each.name}"
        for column, each in enumerate(project.attributes)
        if each.ideal is not None and found.directions[each.name] is Direction.FREE
    ]
    if levels and project.references:
        sentence = (
            f"The ideal level is {listed(levels)}. The worst row has the end of the range that "
            "is farther from it."
        )
        yield Assumption("Ideal level", sentence)


def _offers(project: Project) -> Iterator[Assumption]:
    if project.must_haves:
        wanted = listed(must_have_text(project, each) for each in project.must_haves)
        rows, (low, high) = project.real_rows, project.corners
        may, sure = np.ones((2, len(rows)), dtype=bool)
        for each in project.must_haves:
            ends = [end[rows, project.column_of[each.attribute]] for end in (low, high)]
            may &= each.may_hold(*ends)
            sure &= each.surely_holds(*ends)
        details = tuple(
            f"{what}: {listed(project.names[row] for row in rows[which].tolist())}."
            for what, which in (("Ruled out", ~may), ("Kept, but not sure to pass", may & ~sure))
            if which.any()
        )
        yield Assumption("Must-haves", f"To be on offer, {wanted}.", details)
    if project.excluded:
        names = listed(name for name in project.names if name in project.excluded)
        yield Assumption("Excluded by hand", f"Not on offer, though their answers count: {names}.")
