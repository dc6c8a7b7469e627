"""The best mix beside equal shares and the best single row, as a table and as a chart."""

import numpy as np

from qcoe_desktop.analysis.allocation.mixing import Mix, Rival
from qcoe_desktop.analysis.allocation.scenarios import amount_text, has_scenarios, sure_amounts
from qcoe_desktop.analysis.allocation.wording import value_text
from qcoe_desktop.analysis.charts import Chart, Marks, titled
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount

#: A tenth of the scenarios is worth a line of its own from so many.
_MANY = 20


def comparison(envelope: Envelope, mix: Mix) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows: the guarantee, then a distribution's figures or each level."""
    project, compared = envelope.project, mix.compared
    side = "at least" if project.sign > 0 else "at most"
    rows = [[f"Guaranteed {side}", *(value_text(project, each.value) for each in compared)]]
    if has_scenarios(project, envelope.registry):
        figures = [_figures(envelope, each.point) for each in compared]
        rows += [[label, *(each[label] for each in figures)] for label in figures[0]]
    else:
        rows += [
            [
                titled(each.name, each.unit),
                *(_level(project, column, r.point[column]) for r in compared),
            ]
            for column, each in enumerate(project.attributes)
        ]
    return ["", *map(_label, compared)], rows


def outcomes_chart(envelope: Envelope, mix: Mix, also: str | None = None) -> Chart:
    """Distributions for scenarios, and otherwise every attribute. `also` adds a row by name."""
    project = envelope.project
    lines = [(_label(each), each.point) for each in mix.compared]
    if also and also in project.row_of and also != mix.single.name:
        lines.append((also, envelope.problem.unfavourable[project.row_of[also]] * project.scales))
    first = int(mix.point is None)
    if not has_scenarios(project, envelope.registry):
        return _by_attribute(envelope, lines, first)
    edges = np.repeat(np.linspace(0, 100, len(project.attributes) + 1), 2)[1:-1]
    marks = [
        Marks(
            label=label,
            x=edges,
            y=np.repeat(_worst_first(envelope, point), 2),
            kind="line" if colour else "bold",
            colour=colour,
        )
        for colour, (label, point) in enumerate(lines, first)
    ]
    if sure_amounts(project) and mix.point is not None:
        label = f"Its guarantee: a sure {value_text(project, mix.value)}"
        marks.insert(
            1, Marks(label=label, x=edges[[0, -1]], y=np.full(2, mix.value), kind="dashed")
        )
    return Chart(
        across="Scenarios, from the worst to the best (%)",
        up=titled("Outcome", project.attributes[0].unit),
        marks=tuple(marks),
        caption="Each one's outcomes, put in order. The left end shows how bad it can get.",
    )


def _by_attribute(envelope: Envelope, lines: list[tuple[str, Floats]], first: int) -> Chart:
    project, less = envelope.project, envelope.problem.slopes.signs < 0
    low, high = (end[project.on_offer] for end in project.corners)
    low, span = low.min(axis=0), high.max(axis=0) - low.min(axis=0)
    places, marks = np.arange(len(low), dtype=float), []
    for at, (label, point) in enumerate(lines):
        along = np.where(less, low + span - point, point - low)
        along = np.divide(100 * along, span, out=np.full(len(low), 100.0), where=span > 0)
        rows = places + 0.14 * (at - (len(lines) - 1) / 2)
        marks.append(Marks(label=label, x=along, y=rows, kind="dots", colour=first + at))
    free = envelope.problem.slopes.signs == 0
    names = zip(project.attribute_names, free, strict=True)
    return Chart(
        across="From the worst on offer to the best (%)",
        rows=tuple(f"{name} (low to high)" if loose else name for name, loose in names),
        marks=tuple(marks),
        span=(0.0, 100.0),
        caption="Where each one lies in every attribute. Further right is better.",
    )


def _label(rival: Rival) -> str:
    return rival.name if rival.allowed else f"{rival.name} (outside the limits)"


def _level(project: Project, column: int, level: float) -> str:
    """A blend of words is no word, so it is placed between two."""
    attribute = project.attributes[column]
    if not attribute.levels:
        return amount(level)
    words, numbers = list(attribute.levels), np.array(list(attribute.levels.values()))
    nearest, above = int(np.abs(numbers - level).argmin()), int(np.searchsorted(numbers, level))
    if np.isclose(numbers[nearest], level) or not 0 < above < len(words):
        return words[nearest]
    return f"{words[above - 1]} to {words[above]}"


def _worst_first(envelope: Envelope, point: Floats) -> Floats:
    return np.sort(point)[:: -1 if envelope.problem.slopes.signs[0] < 0 else 1]


def _figures(envelope: Envelope, point: Floats) -> dict[str, str]:
    project, ordered = envelope.project, _worst_first(envelope, point)
    side, size = -1 if ordered[0] <= ordered[-1] else 1, float(np.abs(ordered).max())
    figures = {"Worst outcome": amount(ordered[0], 3, side=side, size=size)}
    if len(ordered) >= _MANY:
        tenth = len(ordered) // 10
        figures[f"Average of the worst {tenth}"] = amount(ordered[:tenth].mean(), 3, size=size)
    figures["Average"] = amount(ordered.mean(), 3, size=size)
    figures["Best outcome"] = amount(ordered[-1], 3, size=size)
    return {label: amount_text(project, text) for label, text in figures.items()}
