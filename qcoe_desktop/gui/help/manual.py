"""The manual's own pages, as HTML, and which of them explains what is in view."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from qcoe_resources import FOLDER

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

#: A wheel carries a copy of the folder `docs`. A checkout has the folder itself.
ROOT = FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.resolve().parents[1] / "docs"
DEFINITIONS = ROOT / "reference" / "definitions.md"
START = "start"

#: The guide in reading order, each page with the window's pages, panels and jobs that it explains.
_GUIDE = {
    "first-steps": (START,),
    "guarantee": (),
    "import": (),
    "edit": ("data",),
    "assumptions": ("assumptions",),
    "steepest-change": ("steepness",),
    "questions": ("preferences",),
    "preferences": (),
    "choose": ("choose", "rivals", "order", "grounds", "ranking", "certainty", "comparing"),
    "benchmark": ("benchmark", "shortfalls", "budget", "units"),
    "allocate": ("allocate", "outcomes", "mix"),
    "explore": ("contours", "profile", "surface", "lifts", "what_if"),
    "why": ("why",),
    "plan": ("plan",),
    "conflicts": ("conflict",),
    "mistakes": ("mistakes",),
    "noise": ("fit",),
    "meeting": (),
    "questionnaire": (),
    "group": ("group", "camps", "group_contours"),
    **dict.fromkeys(("reports", "saving", "install", "add-plugins"), ()),
}
_GLOSSARY = re.compile(r"^\| Term \| Meaning \|\n\|[-| ]+\n((?:\|.*\n?)+)", re.MULTILINE)


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str


def guide() -> list[Path]:
    """Every page of the guide, in reading order."""
    order = {name: place for place, name in enumerate(_GUIDE)}
    return sorted(ROOT.glob("guide/*.md"), key=lambda p: (order.get(p.stem, len(order)), p.stem))


def page_about(subject: str, caption: str = "") -> Path | None:
    """The page for a page, panel or job of this name; or else the first with `caption` in bold."""
    pages = guide()
    named = (page for page in pages if subject in _GUIDE.get(page.stem, ()))
    telling = (page for page in pages if caption and f"**{caption}**" in _text(page))
    return next(named, None) or next(telling, None)


def title(page: Path) -> str:
    return _text(page).partition("\n")[0].lstrip("# ")


def html(page: Path) -> str:
    """Each heading has the anchor that the manual's links use."""

    def anchored(heading: re.Match[str]) -> str:
        words = re.sub(r"<.*?>|&\w+;", "", heading[2]).lower()
        anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        return f'<{heading[1]}><a name="{anchor}"></a>{heading[2]}</{heading[1]}>'

    return re.sub(r"<(h\d)>(.*?)</\1>", anchored, _markdown().render(_text(page)))


def terms_in(page: Path) -> list[Term]:
    """The defined terms that a page uses, with their meanings in HTML."""
    text, found = _text(page), []
    for row in "".join(_GLOSSARY.findall(_text(DEFINITIONS))).splitlines():
        name, _, meaning = (each.strip() for each in row.strip("| ").partition("|"))
        spellings = "|".join(re.escape(each.strip(" *`")) for each in re.split("[,;]", name))
        if re.search(rf"\b({spellings})(e?s)?\b", text, re.IGNORECASE):
            found.append(Term(*(_markdown().renderInline(each) for each in (name, meaning))))
    return found


def _text(page: Path) -> str:
    return page.read_text(encoding="utf-8")


@cache
def _markdown() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table")
