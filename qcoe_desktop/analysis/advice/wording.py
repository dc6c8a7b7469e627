"""How an estimate is put into words, so that it never reads as a guarantee."""

from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import counted

#: What a chance of being "best, or nearly" means.
NEARLY = "“Nearly” is within 5% of the gap between the best and the worst on offer."


def percent(chance: float) -> str:
    """A chance in whole per cent. An estimate is never certain, either way."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def status(leaders: tuple[str, ...], chance: float, answers: int, asking: bool, sure: bool) -> str:
    """Where the questions stand, for the likely holders of the places wanted."""
    best = f"{percent(chance)} that it is the best, or nearly"
    if asking and not answers:
        return f"No answers yet. On the table alone, {quoted(leaders[0])} has a chance of {best}."
    if asking:
        return f"So far {quoted(leaders[0])} leads, with a chance of {best}."
    if not sure:
        return (
            f"No clear {'winner' if len(leaders) == 1 else 'order'} after "
            f"{counted(answers, 'answer')}. {quoted(leaders[0])} leads, with a chance of {best}."
        )
    rest = f" Then, likely: {listed(map(quoted, leaders[1:]), 6, 'then')}." if leaders[1:] else ""
    return f"The likely best is {quoted(leaders[0])}, with a chance of {best}.{rest}"
