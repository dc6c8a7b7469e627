"""The report of a benchmark: its first page, whom to learn from, and every unit's figures."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.efficiency import wording
from qcoe_desktop.analysis.efficiency.benchmarking import Benchmark, benchmark, overview
from qcoe_desktop.analysis.efficiency.pictures import budget_chart, shortfalls_chart
from qcoe_desktop.analysis.efficiency.scaling import Scaled
from qcoe_desktop.analysis.efficiency.shortfalls import shortfalls
from qcoe_desktop.analysis.efficiency.units import Unit
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report.figures.charts import chart_picture
from qcoe_desktop.report.model import Block, Column, FirstPage, Paragraph, Table
from qcoe_desktop.report.rows import attribute_columns
from qcoe_desktop.report.section import ReportContext, ReportSection

#: So many units are on the first page's chart and in its table, and in the body's table.
_CHARTED, _LEADERS, _BEHIND = 12, 5, 12
_MOST_WITH_PEERS = 5_000


def first_page(context: ReportContext) -> FirstPage:
    found = context.shared(_benchmark)
    if isinstance(found, InputError):
        return FirstPage(
            headline="There is nothing to benchmark", verdict=str(found), level="warning"
        )
    return FirstPage(
        headline=found.headline,
        verdict=found.sentence,
        level="caution" if found.outliers else "finding",
        figures=_leaders(context, found),
        picture=chart_picture(shortfalls_chart(context.envelope, _CHARTED), 0.36),
        sure=(wording.MEANING, *found.notes),
        assumed=("The figures are taken as exact: luck and errors count as performance.",),
    )


class Efficiency(ReportSection):
    name = "efficiency"
    title = "Whom to learn from"
    summary = "The peers and targets of the units furthest behind, and what a budget guarantees."
    jobs = ("benchmark",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found, envelope = context.shared(_benchmark), context.envelope
        if isinstance(found, InputError):
            return
        if behind := [unit for unit in _ordered(context, found) if unit.shortfall][:_BEHIND]:
            story = wording.story(envelope, behind[0]), wording.targets_text(envelope, behind[0])
            yield Paragraph(" ".join(story).strip())
            caption = "The units furthest behind. Efficiencies are at most as shown."
            yield Table(_columns(envelope, behind), caption)
        try:
            yield chart_picture(budget_chart(envelope, None, context.monitor))
        except InputError:  # no unit has inputs to scale, which the tables say in words
            return


class Units(ReportSection):
    name = "units"
    title = "Every unit"
    summary = "Each unit's efficiencies, peers and targets."
    jobs = ("benchmark",)
    appendix = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found, envelope = context.shared(_benchmark), context.envelope
        if isinstance(found, InputError):
            return
        project, units = envelope.project, _ordered(context, found)
        yield Table(_columns(envelope, units), "The furthest behind first.", sheet="Efficiency")
        scaled = Scaled.of(envelope)
        if moving := [u for u in units if u.input_efficiency not in (None, 1.0)]:
            targets = [
                Column(name, [u.targets[name] for u in moving], side=-1 if scaled.grown else 1)
                for name, moves in zip(project.attribute_names, scaled.columns, strict=True)
                if moves
            ]
            caption = f"Targets: levels that guarantee the present {wording.value_word(project)}."
            columns = [Column("Unit", [u.name for u in moving]), *targets]
            yield Table(columns, caption, "Targets", workbook_only=not context.options.full)


def _columns(envelope: Envelope, units: list[Unit]) -> list[Column]:
    titles = wording.cell_headings(envelope)
    outputs = [_percent(u.output_efficiency, u.output_word) for u in units]
    inputs = [_percent(u.input_efficiency, u.input_word) for u in units]
    side = -envelope.project.sign
    return [
        Column(titles[0], [u.name for u in units]),
        # Rounded alike, so that a unit on the frontier shows one number twice.
        Column(titles[1], [u.observed for u in units], "none", side=side),
        Column(titles[2], [u.value for u in units], "nothing", side=side),
        Column(f"{titles[3]} (%)", outputs, side=1, places=1),
        Column(f"{titles[4]} (%)", inputs, side=1, places=1),
        Column(titles[5], [wording.peers_text(u) for u in units]),
    ]


def _benchmark(context: ReportContext) -> Benchmark | InputError:
    work = benchmark if context.affords("Peers and targets", _MOST_WITH_PEERS) else overview
    try:
        return work(context.envelope, context.monitor)
    except InputError as error:
        return error


def _ordered(context: ReportContext, found: Benchmark) -> list[Unit]:
    return [found.units[at] for at in shortfalls(context.envelope).order.tolist()]


def _percent(ratio: float | None, word: str) -> float | str:
    return word if ratio is None else 100 * ratio


def _leaders(context: ReportContext, found: Benchmark) -> Table | None:
    """The units on the frontier that most others can learn from."""
    project = context.project
    uses = Counter(name for unit in found.units for name in unit.peers if name != unit.name)
    names = sorted(found.frontier, key=lambda name: -uses[name])[:_LEADERS]
    if not names:
        return None
    rows, what = [project.row_of[name] for name in names], wording.value_word(project)
    columns = [
        Column("On the frontier", names),
        Column(what[:1].upper() + what[1:], project.bounds(project.driving_bound)[rows].tolist()),
    ]
    columns += attribute_columns(project, np.array(rows))[:4]
    if uses:
        columns.append(Column("A peer for", [counted(uses[name], "unit") for name in names]))
    more = len(found.frontier) > len(names) and uses
    return Table(columns, f"The {len(names)} that most others can learn from." if more else "")
