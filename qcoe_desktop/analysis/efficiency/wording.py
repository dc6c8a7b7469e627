"""Benchmarks in words. A shortfall is rounded down and an efficiency up, so each stays true."""

from collections.abc import Callable, Sequence

import numpy as np

from qcoe_desktop.analysis.efficiency.misfits import contrary, giant
from qcoe_desktop.analysis.efficiency.outliers import Outlier
from qcoe_desktop.analysis.efficiency.scaling import Scaled
from qcoe_desktop.analysis.efficiency.shortfalls import Shortfalls
from qcoe_desktop.analysis.efficiency.units import Unit
from qcoe_desktop.analysis.phrases import caveats, unconfirmed_directions
from qcoe_desktop.engine.assumptions import default_directions
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount, ceiling, counted, floor, guarantee, rounded

MEANING = (
    "The frontier is the least that the units themselves show to be possible, so each shortfall "
    "is at least, and each efficiency at most, what is shown."
)
_NAMED = 6


def value_word(project: Project) -> str:
    return project.value_name or ("output" if project.sign > 0 else "cost")


def headings(envelope: Envelope) -> tuple[str, str]:
    """What the two efficiencies are called."""
    first = "Output efficiency" if envelope.project.sign > 0 else "Cost efficiency"
    return first, "Workload efficiency" if Scaled.of(envelope).grown else "Input efficiency"


def efficiency(ratio: float | None, word: str = "") -> str:
    """A ceiling in per cent, which is 100% only if it is exactly that; or the word for none."""
    if ratio is None:
        return word
    places = next((each for each in range(8) if rounded(100 * ratio, each, 1) < 100), 0)
    return f"{rounded(100 * ratio, places, 1):.{places}f}%"


def weight_text(weight: float) -> str:
    """A peer's weight, which is never rounded up to the whole."""
    return f"{floor(100 * weight, 3) if weight > 0.99 else amount(100 * weight, 2)}%"


def peers_text(unit: Unit, named: Callable[[str], str] = str) -> str:
    """ "12 (70%) and 35 (30%)", or nothing for a unit that is its own peer."""
    if len(unit.peers) == 1:
        return "" if unit.name in unit.peers else named(next(iter(unit.peers)))
    return listed(f"{named(name)} ({weight_text(weight)})" for name, weight in unit.peers.items())


def why_no_ratio(project: Project, found: Shortfalls, at: int) -> str:
    low = min(found.observed[at], found.values[at])
    if np.isnan(found.gaps[at]):
        return "not observed"
    if not found.known[at]:
        return "unknown levels"
    what = "output" if project.sign > 0 else "cost"
    return "" if low > 0 else f"zero {what}" if low == 0 else f"negative {what}"


def why_not_scaled(levels: Floats, scaled: Scaled) -> str:
    what = "workload" if scaled.grown else "input"
    if not len(levels):
        return "nothing to scale"
    return f"negative {what}" if (levels < 0).any() else "" if levels.any() else f"zero {what}"


def answer(project: Project, found: Shortfalls) -> tuple[str, str]:
    """The headline, and one sentence on who falls short."""
    total, short = int(np.isfinite(found.observed).sum()), found.short
    if not total:
        where = "At least" if project.sign > 0 else "At most"
        cure = f"Give each unit's {value_word(project)}: {where} in the window, or --value."
        raise InputError("no unit has an observed value to benchmark", cure=cure)
    names = [quoted(project.names[row]) for row in found.frontier]
    verb = "defines" if len(names) == 1 else "define"
    headline = f"{len(names):,} of {counted(total, 'unit')} {verb} the frontier"
    if 0 < len(names) <= _NAMED and len(names) < total:
        headline += f": {listed(names)}"
    if not short.any():
        return headline, "None can be shown to fall short. With more units, some might be."
    worst = next(at for at in found.order.tolist() if short[at])
    name, gap = quoted(project.names[found.rows[worst]]), found.gaps[short].sum()
    way = "raise" if project.sign > 0 else "cut"
    size = f"{way} {value_word(project)} by at least {floor(gap, 3)}"
    if (found.observed[np.isfinite(found.observed)] >= 0).all() and (whole := _total(found)):
        size += f", or {floor(100 * gap / whole, 2)}% of the total"
    if short.sum() == 1:
        return headline, f"Only {name} falls short: it could {size}."
    sentence = f"The {short.sum():,} units that fall short could together {size}."
    if np.isfinite(ratio := found.ratios[worst]):
        sentence += f" Furthest behind is {name}, at most {efficiency(ratio)} efficient."
    return headline, sentence


def notes(envelope: Envelope, found: Shortfalls, flagged: Sequence[Outlier]) -> tuple[str, ...]:
    """What to beware of, the most pressing first."""
    project, said = envelope.project, list(caveats(envelope))
    if against := contrary(envelope, found):
        said.append(
            f"The figures run against the direction assumed for {listed(against, 4)}. If it is "
            "the wrong way round, these results mean nothing."
        )
    if (huge := giant(envelope, found)) and huge[0] not in (each.name for each in flagged):
        said.append(
            f"{quoted(huge[0])} has {floor(huge[1], 2)} times the {value_word(project)} of any "
            "other unit. Check its figures."
        )
    said += [
        f"{quoted(each.name)} alone accounts for half or more of the shortfall of "
        f"{counted(len(each.lifted), 'other')}. Check its figures."
        for each in flagged
    ]
    guessed = default_directions(project, in_force(project, envelope.registry))
    said += unconfirmed_directions(project, guessed)
    if len(unknown := found.rows[~found.known]):
        names = listed((quoted(project.names[row]) for row in unknown), 3)
        said.append(f"No efficiency is given for {names}, as some levels are unknown.")
    if unseen := int(np.isnan(found.gaps).sum()):
        said.append(f"No {value_word(project)} is given for {counted(unseen, 'unit')}.")
    return tuple(said)


def story(envelope: Envelope, unit: Unit) -> str:
    """Where one unit stands, and whom it can learn from."""
    project, scaled = envelope.project, Scaled.of(envelope)
    what, costs = value_word(project), project.sign < 0
    reach = f"{'at most' if costs else 'at least'} {guarantee(unit.value, costs=costs)}"
    name, way = quoted(unit.name), "cut" if costs else "raise"
    if unit.shortfall is None:
        known = f" Its levels guarantee {reach}." if np.isfinite(unit.value) else ""
        return f"No {what} is given for {quoted(unit.name)}.{known}"
    if unit.on_frontier:
        said = [f"{name} is on the frontier: nothing shows that its {what} could be better."]
    elif unit.shortfall:
        said = [f"{name} could {way} its {what} from {amount(unit.observed)} to {reach}."]
    else:
        said = [f"Some levels of {quoted(unit.name)} are unknown, so no shortfall can be shown."]
    if (ratio := unit.input_efficiency) is not None and ratio < 1:
        start = "But" if unit.on_frontier else "Or"
        said.append(
            f"{start} it could deliver {floor(100 / ratio - 100, 2)}% more for the same {what}."
            if scaled.grown
            else f"{start} it could keep its {what} with {efficiency(ratio)} of its inputs."
        )
    if peers := peers_text(unit, quoted):
        said.append(f"It can learn from {peers}.")
    return " ".join(said)


def target_rows(envelope: Envelope, unit: Unit) -> list[tuple[str, str, str]]:
    """Each scaled attribute's name, present level and target, rounded to the safe side."""
    project, scaled = envelope.project, Scaled.of(envelope)
    if unit.input_efficiency in (None, 1.0):
        return []
    safely = floor if scaled.grown else ceiling
    return [
        (name, amount(project.points[unit.row, column]), safely(unit.targets[name], 3))
        for column, name in enumerate(project.attribute_names)
        if scaled.columns[column]
    ]


def cell_headings(envelope: Envelope) -> list[str]:
    side = "at least" if envelope.project.sign > 0 else "at most"
    return ["Unit", "Observed", f"Possible, {side}", *headings(envelope), "Learn from"]


def cells(project: Project, unit: Unit) -> list[str]:
    """A unit's name, observed and guaranteed values, two efficiencies, and peers."""
    return [
        unit.name,
        "" if unit.shortfall is None else amount(unit.observed),
        # The same number rounded in two ways would look like a shortfall, or its opposite.
        "as observed" if unit.shortfall == 0 else guarantee(unit.value, costs=project.sign < 0),
        efficiency(unit.output_efficiency, unit.output_word),
        efficiency(unit.input_efficiency, unit.input_word),
        peers_text(unit),
    ]


def targets_text(envelope: Envelope, unit: Unit) -> str:
    """The targets in one sentence, or nothing."""
    parts = [f"{name} {target} (now {now})" for name, now, target in target_rows(envelope, unit)]
    worded = [each.name for each in envelope.project.attributes if each.levels]
    held = f" No change is made in {listed(worded)}." * bool(worded)
    return f"Targets: {listed(parts, most=12)}.{held}" if parts else ""


def _total(found: Shortfalls) -> float:
    return float(found.observed[np.isfinite(found.observed)].sum())
