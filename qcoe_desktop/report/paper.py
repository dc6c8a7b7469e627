"""The sizes of paper, in points."""

from dataclasses import dataclass

MARGIN = 54.0


@dataclass(frozen=True)
class Paper:
    title: str
    width: float
    height: float
    #: What a workbook calls it.
    excel_code: int

    @property
    def text_width(self) -> float:
        return self.width - 2 * MARGIN

    @property
    def text_height(self) -> float:
        """Down to the gap above the footer."""
        return self.height - 2 * MARGIN - 8


PAPERS = {"a4": Paper("A4", 595.0, 842.0, 9), "letter": Paper("Letter", 612.0, 792.0, 1)}
