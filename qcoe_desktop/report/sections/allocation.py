"""The report of an allocation: its first page, and the whole mix beside simpler ones."""

from collections.abc import Iterator

from qcoe_desktop.analysis.allocation.comparison import comparison, outcomes_chart
from qcoe_desktop.analysis.allocation.mixing import Mix, best_mix
from qcoe_desktop.analysis.allocation.shares import Shares, share_text
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report.figures.charts import chart_picture
from qcoe_desktop.report.model import Block, Column, FirstPage, Table
from qcoe_desktop.report.section import ReportContext, ReportSection

#: The first page has room for so many shares, in two columns.
_ROWS = 6
_SURE = "No allowed mix has a better guarantee. That does not prove every other mix to be worse."


def first_page(context: ReportContext) -> FirstPage:
    mix, limits = context.shared(_mix), context.project.mix
    if isinstance(mix, InputError):
        return FirstPage(headline="There is no mix", verdict=str(mix), level="warning")
    assumed = ["The alternatives can be blended in any shares, with no cost for doing so."]
    if limits.at_most < 1:
        assumed.append(
            f"No share may pass {share_text(limits.at_most)}, unless it has its own limit."
        )
    if own := len({*limits.lowest, *limits.highest}):
        assumed.append(f"There are separate limits on {counted(own, 'share')}.")
    return FirstPage(
        headline=mix.headline,
        verdict=mix.sentence,
        level="finding" if mix.held else "warning",
        figures=_largest(mix) if mix.held else None,
        picture=chart_picture(outcomes_chart(context.envelope, mix), 0.36),
        sure=(_SURE, *mix.notes) if mix.held else (),
        reasons=(mix.reason,),
        assumed=assumed,
    )


class Allocation(ReportSection):
    name = "mix"
    title = "The mix"
    summary = "How the mix compares with simpler ones, and every share."
    jobs = ("allocate",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        mix, project = context.shared(_mix), context.project
        if isinstance(mix, InputError) or not mix.held:
            return
        headings, rows = comparison(context.envelope, mix)
        columns = zip(headings, zip(*rows, strict=True), strict=True)
        yield Table(
            [Column(*each) for each in columns], "Beside equal shares, and the best single one."
        )
        limits, place = Shares.of(project, project.mix), {n: at for at, n in enumerate(mix.shares)}
        places = [place[name] for name, _ in mix.held]
        shown = [
            Column("Alternative", [name for name, _ in mix.held]),
            Column("Share (%)", [100 * share for _, share in mix.held], places=1),
        ]
        for title, ends, free in (("Lowest", limits.low, 0), ("Highest", limits.high, 1)):
            if (ends != free).any():
                shown.append(Column(f"{title} allowed (%)", (100 * ends[places]).tolist()))
        values = context.envelope.values[limits.rows[places]].tolist()
        shown.append(Column("Guaranteed alone", values, "nothing", side=-project.sign))
        yield Table(shown, "Everything that the mix holds.", sheet="Mix")


def _mix(context: ReportContext) -> Mix | InputError:
    try:
        return best_mix(context.envelope, None, context.monitor)
    except InputError as error:
        return error


def _largest(mix: Mix) -> Table:
    held = mix.held
    if len(rest := held[2 * _ROWS - 1 :]) > 1:
        held = [*held[: -len(rest)], (f"{len(rest):,} others", sum(share for _, share in rest))]
    cells = [(name, share_text(share)) for name, share in held]
    height = len(cells) if len(cells) <= _ROWS else (len(cells) + 1) // 2
    cells += [("", "")] * (-len(cells) % height)
    return Table(
        [
            Column(title, [each[at] for each in cells[start : start + height]])
            for start in range(0, len(cells), height)
            for at, title in enumerate(("Alternative", "Share"))
        ]
    )
