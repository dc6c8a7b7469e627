"""The import dialog, on a table with a title, a gap and a total."""

from functools import partial

from docs.pictures._studio import Pictures, Studio
from qcoe_desktop.gui.importing.dialog import ImportDialog
from qcoe_desktop.tables import Role

TABLE = """Offices viewed (generated),,,
Office,Rent,Floor area,Commute
Harbour Point,5200,420,18
Old Mill,3100,380,41
Station Square,4600,n/a,12
Parkside,3900,400,24
Canal Works,3600,310,27
Average,4080,377.5,24.4
"""


def pictures(studio: Studio) -> Pictures:
    dialog = ImportDialog(studio.window, studio.workspace.document.registry, (), TABLE)
    studio.do(dialog.show)
    for column in (1, 3):
        studio.do(partial(dialog.preview.role_chosen.emit, column, Role.LESS))
    dialog.resize(1000, 500)
    yield "import", dialog
