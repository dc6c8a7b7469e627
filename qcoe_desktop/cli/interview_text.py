"""A question as the terminal shows it."""

from qcoe_desktop.analysis.choice.comparison import Comparison, Distributions
from qcoe_desktop.cli import output
from qcoe_desktop.model.errors import listed, quoted

_BAR = 20


def nearness(progress: float) -> str:
    done = round(_BAR * progress)
    return f"[{'#' * done}{'-' * (_BAR - done)}]"


def print_question(shown: Comparison, hide_names: bool = False) -> None:
    left, right = ("1", "2") if hide_names else map(quoted, shown.names)
    output.print_text(f"Which is better, {left} or {right}?\n")
    rows = [
        [each.name, each.left, each.right, _side(each.lean) + each.words] for each in shown.unequal
    ]
    if rows:
        output.print_table(["", *_headings(shown, hide_names), "Difference"], rows, left=[0, 3])
    if shown.equal:
        same = (f"{each.name} ({each.left})" for each in shown.equal)
        output.print_text(f"The same in both: {listed(same, most=12)}.")
    for each in shown.distributions:
        _print_distributions(each)


def print_notes(shown: Comparison) -> None:
    for heading, *texts in shown.notes:
        output.print_text(f"{heading}:")
        for side, text in enumerate(texts, 1):
            output.print_text(f"  {side}: {text or '(none)'}")


def _headings(shown: Comparison, hide_names: bool) -> list[str]:
    return [f"{side}" if hide_names else f"{side}: {n}" for side, n in enumerate(shown.names, 1)]


def _side(lean: float) -> str:
    return "" if not lean else "1: " if lean < 0 else "2: "


def _print_distributions(shown: Distributions) -> None:
    """Two bar charts back to back, on one scale of outcomes with the highest on top."""
    spread = [each for each, sure in zip(shown.counts, shown.sure, strict=True) if not sure]
    most = max((max(each) for each in spread), default=1)
    rows = []
    for band, counts in enumerate(zip(*shown.counts, strict=True)):
        left, right = (
            "" if not count else "always" if sure else "#" * _length(count, most)
            for count, sure in zip(counts, shown.sure, strict=True)
        )
        rows.append([left, f"{shown.edges[band]} to {shown.edges[band + 1]}", right])
    output.print_text()
    left, right = shown.captions
    output.print_table([f"1: {left}", "Outcome", f"2: {right}"], rows[::-1], left=[2])


def _length(count: int, most: int) -> int:
    """One mark for each scenario, while they fit."""
    return count if most <= _BAR else max(round(_BAR * count / most), 1)
