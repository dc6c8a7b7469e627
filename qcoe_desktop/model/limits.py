"""Limits on input, far above real use, so that a damaged file is refused quickly."""

from qcoe_desktop.model.errors import InputError

FILE_BYTES = 200_000_000
UNPACKED_BYTES = 400_000_000
NESTING = 32
ALTERNATIVES = 1_000_000
ATTRIBUTES = 1_000
CELLS = 20_000_000
PAIRS = 1_000_000
PEOPLE = 10_000
LEVELS = 100
#: In one questionnaire.
QUESTIONS = 200
#: Cells of one row that are unknown in attributes with no direction.
UNDIRECTED_UNKNOWNS = 6
#: Products of three such numbers (a slope, a distance, a scale) still fit in a float.
LARGEST_NUMBER = 1e100
SMALLEST_SCALE = 1e-100


def check_count(count: int, limit: int, what: str, place: str = "") -> None:
    """Refuse more than `limit` of `what` (a plural noun)."""
    if count > limit:
        raise InputError(
            f"there are {count:,} {what}, and the limit is {limit:,}",
            place,
            "Check that this is the right file, or split it.",
        )
