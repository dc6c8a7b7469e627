"""The import dialog, on a table with a title, words, a gap, a range, remarks and an average."""

from docs.pictures._studio import Pictures, Studio
from qcoe_desktop.gui.importing.dialog import ImportDialog

TABLE = """Cars seen (generated),,,,,,,
Car,Price,Range (km),Boot (l),Comfort,Tow bar,Trim,Remarks
Aster,28900,420,380,good,yes,Plus,Dealer nearby
Borage,24500,310,,fair,no,Base,Long wait for delivery
Clover,33200,510,470,very good,yes,Luxe,
Dahlia,26000-29000,390,410,good,no,Plus,Price depends on the grant
Fennel,21900,260,290,poor,no,Base,Small but easy to park
Gorse,30500,450,520,fair,yes,Plus,
Average,27750,390,414,,,,
"""


def pictures(studio: Studio) -> Pictures:
    dialog = ImportDialog(studio.window, studio.workspace.document.registry, (), TABLE)
    studio.do(dialog.show)
    dialog.resize(1240, 580)
    yield "import", dialog
