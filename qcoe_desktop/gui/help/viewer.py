"""The window that shows the manual: its contents, one page, and that page's terms."""

import html
import os
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QKeySequence, QResizeEvent, QTextDocument
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QListWidget,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.help import manual

_SIZE = QSize(1180, 700)
_CONTENTS_WIDTH, _TERMS_WIDTH = 230, 240
_MARGIN = 14


def _style() -> str:
    colours = theme.colours()
    return f"""
        a {{ color: {colours.accent}; }}
        h1 {{ font-size: x-large; }}
        h2 {{ font-size: large; margin-top: 18px; }}
        table {{ border-collapse: collapse; margin: 6px 0; }}
        td, th {{ border: 1px solid {colours.border}; padding: 5px; text-align: left; }}
        th, pre {{ background: {colours.shade}; }}
        pre {{ white-space: pre-wrap; }}
    """


class Reader(QTextBrowser):
    """Shows HTML in the theme's colours, with each picture no wider than the view."""

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.document().setDocumentMargin(_MARGIN)
        #: What links and pictures are relative to.
        self.page = manual.DEFINITIONS
        self._markup = ""
        theme.on_change(self._lay_out)

    def display(self, markup: str, page: Path) -> None:
        self._markup, self.page = markup, page
        self._lay_out()
        self.verticalScrollBar().setValue(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width() and "<img" in self._markup:
            self._lay_out()

    def _lay_out(self) -> None:
        room, ratio = self.viewport().width() - 2 * _MARGIN - 4, self.devicePixelRatio()
        place, document = self.verticalScrollBar().value(), self.document()

        def fitted(found: re.Match[str]) -> str:
            # Scaled here, since the document would do it coarsely.
            picture = QImage(str(self.page.parent / found[1]))
            if picture.isNull():
                return found[0]
            width = max(1, min(room, picture.width()))
            smooth = picture.scaledToWidth(
                round(width * ratio), Qt.TransformationMode.SmoothTransformation
            )
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(found[1]), smooth)
            return f'{found[0]} width="{width}"'

        document.clear()
        document.setDefaultStyleSheet(_style())
        self.setHtml(re.sub(r'<img src="([^"]+)"', fitted, self._markup))
        self.verticalScrollBar().setValue(place)


class HelpWindow(QDialog):
    """It stays open beside the main window."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Help")
        self._pages = [*manual.guide(), manual.DEFINITIONS]
        self._trail: list[Path] = []
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setAccessibleName("Contents")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([manual.title(page) for page in self._pages])
        self.contents.setFixedWidth(_CONTENTS_WIDTH)
        self.reader, self.terms = Reader("Page of the manual"), Reader("Terms on this page")
        self.terms.setFixedWidth(_TERMS_WIDTH)
        self.terms.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.back = theme.button("Back", self._go_back)
        self.back.setShortcut(QKeySequence(QKeySequence.StandardKey.Back))
        left, layout = QVBoxLayout(), QHBoxLayout(self)
        left.addWidget(self.contents)
        left.addWidget(self.back)
        layout.addLayout(left)
        layout.addWidget(self.reader, 1)
        layout.addWidget(self.terms)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 40)))
        self.contents.currentRowChanged.connect(lambda row: self.turn_to(self._pages[row]))
        self.reader.anchorClicked.connect(lambda url: self._follow(url, self.reader.page))
        self.terms.anchorClicked.connect(lambda url: self._follow(url, self.terms.page))

    def open_on(self, pages: Sequence[Path]) -> None:
        """Show the first page, with links to the others."""
        self.show()
        self.turn_to(pages[0], pages[1:])
        self.raise_()
        self.activateWindow()
        self.reader.setFocus()

    def turn_to(self, page: Path, related: Sequence[Path] = ()) -> None:
        if self._trail[-1:] != [page]:
            self._trail.append(page)
        self.back.setEnabled(len(self._trail) > 1)
        self.contents.blockSignals(True)
        self.contents.setCurrentRow(self._pages.index(page) if page in self._pages else -1)
        self.contents.blockSignals(False)
        links = (f'<a href="{p.name}">{html.escape(manual.title(p))}</a>' for p in related)
        also = f"<p>Also in view: {' · '.join(links)}</p>" if related else ""
        self.reader.display(also + manual.html(page), page)
        terms = [f"<p><b>{each.name}</b><br>{each.meaning}</p>" for each in manual.terms_in(page)]
        more = f'<p><a href="{manual.DEFINITIONS.name}">All definitions</a></p>'
        said = "".join(terms) or "<p>None that needs a definition.</p>"
        self.terms.display(f"<h3>Terms on this page</h3>{said}{more}", manual.DEFINITIONS)

    def _go_back(self) -> None:
        self._trail.pop()
        self.turn_to(self._trail[-1])

    def _follow(self, url: QUrl, source: Path) -> None:
        if url.scheme() == "https":
            QDesktopServices.openUrl(url)
            return
        page = Path(os.path.normpath(source.parent / url.path())) if url.path() else source
        if page.suffix == ".md" and page.is_file():
            self.turn_to(page)
            self.reader.scrollToAnchor(url.fragment())
