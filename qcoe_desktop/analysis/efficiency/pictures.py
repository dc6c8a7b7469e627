"""The charts of a benchmark: who falls short, and what a budget guarantees."""

import numpy as np

from qcoe_desktop.analysis.charts import NAMED_ROWS, Chart, Marks, titled
from qcoe_desktop.analysis.efficiency import wording
from qcoe_desktop.analysis.efficiency.scaling import Scaled
from qcoe_desktop.analysis.efficiency.shortfalls import shortfalls
from qcoe_desktop.analysis.level_sets.programmes import Blender, Region
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.wording import counted

_BLUE, _ORANGE, _GREEN = range(3)
_SAMPLES, _LEVELS = 240, 40


def shortfalls_chart(envelope: Envelope, most: int | None = None) -> Chart:
    """A bar for each unit, or the `most` furthest behind: efficiencies, or failing that, gaps."""
    project, found = envelope.project, shortfalls(envelope)
    seen, rated = np.isfinite(found.gaps), np.isfinite(found.ratios)
    in_ratios = 2 * rated.sum() > seen.sum()
    order = found.order[: rated.sum()] if in_ratios else np.argsort(-found.gaps)[: seen.sum()]
    total, crowded = len(order), len(order) > (most or NAMED_ROWS) and found.short[order].any()
    order = order[found.short[order]] if crowded else order
    shown, what = order[:most], wording.value_word(project)
    names = np.array([project.names[row] for row in found.rows[shown]], dtype=object)
    places, short = np.arange(len(shown), dtype=float), found.short[shown]
    caption = "Each unit, the furthest behind first."
    if len(shown) < len(order):
        caption = f"The {len(shown)} units furthest behind, of {total:,}."
    elif len(shown) < total:
        caption = f"Those that fall short: {len(shown):,} of {total:,}, the furthest behind first."
    if not in_ratios:
        bars = Marks(label="", x=found.gaps[shown], y=places, kind="bars", names=list(names))
        across = f"Shortfall in {what}, at least"
        return Chart(across=across, rows=list(names), marks=[bars], span=(0.0,), caption=caption)
    if missing := seen.sum() - rated.sum():
        caption += f" Not shown: {counted(int(missing), 'unit')} with no such ratio."
    ratios = 100 * found.ratios[shown]
    marks = [
        Marks(
            label=label,
            x=ratios[at],
            y=places[at],
            kind="bars",
            colour=colour,
            names=list(names[at]),
        )
        for label, at, colour in (
            ("Falls short", short, _BLUE),
            ("On the frontier", ~short, _GREEN),
        )
    ]
    marks.append(
        Marks(label="Shown to be possible", x=0 * ratios[short] + 100, y=places[short], kind="pale")
    )
    return Chart(
        across=f"{wording.headings(envelope)[0]}, at most (%)",
        rows=list(names),
        marks=[each for each in marks if len(each.x)],
        span=(0.0, 100.0),
        caption=caption,
    )


def budget_chart(envelope: Envelope, name: str | None, monitor: Monitor) -> Chart:
    """The guarantee as a unit's inputs grow; by default for the unit furthest behind.

    If the project's plan prices every input, the budget is money, spent as well as it can be.
    Otherwise the inputs keep the unit's own proportions. Whatever is not an input is held.
    """
    project, found, scaled = envelope.project, shortfalls(envelope), Scaled.of(envelope)
    levels, columns = project.points[found.rows][:, scaled.columns], scaled.columns
    usable = found.known & np.isfinite(found.gaps) & (levels >= 0).all(axis=1) & levels.any(axis=1)
    if not usable.any():
        raise InputError("there is no budget to chart, as no unit has known, positive inputs")
    rows = found.rows[found.order[usable[found.order]]]
    row = project.row_of[name] if name and project.row_of.get(name) in rows else int(rows[0])
    point, unit = project.points[row], project.names[row]
    unit = f"no. {unit}" if unit.isdigit() else unit
    stated = project.plan.prices if project.plan else {}
    prices = np.where(columns, [stated.get(each, 0.0) for each in project.attribute_names], 0.0)
    if columns.sum() > 1 and not scaled.grown and (prices[columns] > 0).all():
        across, how = "Budget, at the plan's prices", "spent in the best way"
        x, y = _by_price(envelope, rows, point, prices, monitor)
    else:
        if columns.sum() == 1:
            attribute = project.attributes[int(columns.argmax())]
            across, how, prices = titled(attribute.name, attribute.unit), "", 1.0 * columns
        else:
            what = "Workload" if scaled.grown else "Budget"
            across, how = f"{what}, as a share of that of {unit} (%)", "in the same proportions"
            prices = np.where(columns, 100 / point[columns].sum(), 0.0)
            rows = np.array([row])
        spent = project.points[rows] @ prices
        x = np.union1d(
            np.linspace(0, max(1.05 * spent.max(), (len(rows) == 1) * 2 * spent[0]), _SAMPLES),
            spent[:_SAMPLES],
        )
        y = envelope(
            np.where(columns, np.outer(x / (point @ prices), point), point), monitor, insist=False
        )
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    # Between two samples only the worse of them is guaranteed, so they are joined by steps.
    x, y = np.repeat(x, 2), np.repeat(y, 2)
    x, y = (x[:-1], y[1:]) if scaled.grown else (x[1:], y[:-1])
    alike = rows[(project.points[rows][:, ~columns] == point[~columns]).all(axis=1) & (rows != row)]
    what, side = wording.value_word(project), "at least" if project.sign > 0 else "at most"
    marks = [_observed(envelope, np.array([row]), prices, f"Observed: {unit}", _ORANGE)]
    if len(alike):
        marks.append(_observed(envelope, alike, prices, "Other units", _BLUE))
    marks.append(Marks(label=f"Guaranteed {side}", x=x, y=y, kind="bold", colour=_GREEN))
    held = "" if columns.all() else f", with the other attributes as for {unit}"
    subject = "each workload" if scaled.grown else "each budget"
    caption = f"The {what} that {subject} guarantees{how and ', '}{how}{held}."
    return Chart(across=across, up=what[:1].upper() + what[1:], marks=marks, caption=caption)


def _observed(envelope: Envelope, rows: Ints, prices: Floats, label: str, colour: int) -> Marks:
    project = envelope.project
    x, y = project.points[rows] @ prices, project.bounds(project.driving_bound)[rows]
    names = [project.names[row] for row in rows]
    return Marks(label=label, x=x, y=y, kind="dots", colour=colour, names=names)


def _by_price(
    envelope: Envelope, rows: Ints, point: Floats, prices: Floats, monitor: Monitor
) -> tuple[Floats, Floats]:
    """The least cost of some levels, within the table's range, and then the largest budget."""
    project, problem, support = envelope.project, envelope.problem, envelope.solution.support
    worths, scales = envelope.solution.worths[support], project.scales
    low = np.where(prices > 0, 0.0, point) / scales
    high = np.where(prices > 0, project.corners[1][project.real_rows].max(axis=0), point) / scales
    region = Region(low, high, 0 * scales, prices * scales, -prices * scales)
    blender = Blender(problem, problem.points[support], worths, region, monitor)
    levels = np.unique(worths)
    if not problem.slopes.is_cone:
        levels = np.linspace(levels[0], levels[-1], _LEVELS)
    levels = levels[np.unique(np.linspace(0, len(levels) - 1, _LEVELS).round().astype(np.intp))]
    found = []
    for done, level in enumerate(levels.tolist()):
        monitor.report(done / len(levels), "Pricing the frontier")
        if blend := blender.cheapest(int((worths >= level).sum()), level):
            found.append((region.cost(blend.point), project.sign * level))
    found += [
        (max(cost, (project.points[rows] @ prices).max()), value) for cost, value in found[-1:]
    ]
    costs, values = np.array(found).reshape(-1, 2).T
    return costs, values
