"""Sections from plugins."""

from dataclasses import replace

import pytest
from markupsafe import Markup

from qcoe_desktop import Cancelled, Monitor, Registry
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.plugin import hookimpl
from qcoe_desktop.report import Column, Paragraph, ReportSection, Table
from qcoe_desktop.report.building import build_report, shortfalls
from qcoe_desktop.report.writers.web import to_html
from qcoe_desktop.report.writers.workbook import to_xlsx
from tests.support.reports import NO_FIGURES, Page, clashing_plants, plants, section


def report_with(blocks, project=None, options=NO_FIGURES):
    class Extra(ReportSection):
        name, title = "extra", "Extra"

        def blocks(self, context):
            return blocks(context)

    class Plugin:
        @hookimpl
        def qcoe_report_sections(self):
            return [Extra()]

    envelope = solve(project or plants(), "glop", registry=Registry([Plugin()]))
    return build_report(envelope, None, options)


def values_table(context):
    yield Table([Column("Value", context.envelope.values)], sheet="Results")


def test_a_plugins_section_ends_the_body_and_reaches_the_writers():
    report = report_with(values_table)
    assert [each.name for each in report.sections if not each.appendix][-1] == "extra"
    assert section(report, "extra").blocks[0].columns[0].values == pytest.approx([4, 4, 6, 2])
    assert "Extra" in Page(to_html(report, Monitor())).texts
    assert to_xlsx(report, Monitor()).startswith(b"PK")  # though its sheet's name was taken


def test_it_is_left_out_on_request_and_under_a_conflict():
    without = replace(NO_FIGURES, without=(*NO_FIGURES.without, "extra"))
    for report in (
        report_with(values_table, options=without),
        report_with(values_table, clashing_plants()),
    ):
        assert "extra" not in [each.name for each in report.sections]


def raises(_context):
    yield Paragraph("So far so good.")
    raise KeyError("price")


@pytest.mark.parametrize(
    ("blocks", "reason"),
    [
        (raises, "KeyError: 'price'"),
        (lambda _: None, "TypeError"),
        (lambda _: ["text"], "str is not a valid block"),
        (lambda _: [Paragraph(5)], "text was expected"),
        (lambda _: [Table([Column("a", [object()])])], "TypeError"),
        (lambda _: [Table([Column("a", [1]), Column("b", [])])], "all of one length"),
    ],
)
def test_a_faulty_section_is_reported_and_the_rest_is_written(blocks, reason):
    report = report_with(blocks)
    [remark] = shortfalls(report)
    assert '"Extra"' in remark
    assert reason in remark
    texts = Page(to_html(report, Monitor())).texts
    assert any(reason in text for text in texts)
    assert "Inputs (SHA-256)" in texts


def test_cancelling_is_not_taken_for_a_fault():
    def cancels(context):
        context.monitor.cancel()
        context.monitor.check()

    with pytest.raises(Cancelled):
        report_with(cancels)


def test_a_plugin_cannot_slip_markup_into_the_page():
    report = report_with(lambda _: [Paragraph(Markup("<script>1</script>"))])
    assert "script" not in Page(to_html(report, Monitor())).tags
