"""What the installer leaves out of its libraries, and the checks that none of it is used."""

import ast
import re
import sys
from collections.abc import Iterable
from fnmatch import translate
from pathlib import Path

from installer.tools import OBJDUMP, ROOT, run

PACKAGES = [ROOT / each for each in ("qcoe_desktop", "plugins", "resources/qcoe_resources")]
#: Ours, and those that pyqtgraph imports.
QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "OpenGL", "OpenGLWidgets", "Test")

_LEFT_OUT = (
    # OR-Tools asks for pandas, which only the solvers below import.
    *("pandas/*", "pandas-*", "pandas.libs/*", "tzdata/*", "tzdata-*"),
    *("ortools/sat/python/*", "ortools/linear_solver/python/model_builder*"),
    *("*/tests/*", "*.pyi", "*.lib", "*.a", "*.pxd", "*.pyx", "*.h", "*.c", "*.cpp"),
    *("PIL/_avif.*", "lxml/objectify.*", "lxml/html/*", "lxml/includes/*", "numpy/distutils/*"),
    *("matplotlib/mpl-data/sample_data/*", "pyqtgraph/examples/*", "PySide6/*"),
)
_KEPT = (
    *("PySide6/_*.py", "PySide6/support/*.py", "PySide6/pyside6.abi3.dll"),
    *("PySide6/msvcp140*.dll", "PySide6/vcruntime140*.dll"),
    *(f"PySide6/Qt{name}.pyd" for name in QT_MODULES),
    *(f"PySide6/Qt6{name}.dll" for name in QT_MODULES),
    *(f"PySide6/plugins/{kind}/*" for kind in ("iconengines", "styles")),
    *(f"PySide6/plugins/platforms/q{name}.dll" for name in ("windows", "offscreen", "minimal")),
    *(f"PySide6/plugins/imageformats/q{name}.dll" for name in ("svg", "ico", "jpeg", "gif")),
)
_IS_LEFT_OUT, _IS_KEPT = (re.compile("|".join(map(translate, each))) for each in (_LEFT_OUT, _KEPT))

#: Pillow and pyqtgraph try these, and do without them.
_OPTIONAL = ("PIL/_avif.pyd", "PySide6/QtUiTools.pyd")

_IMPORT_ALL = """
import contextlib, importlib, sys
for name in sys.argv[1:]:
    with contextlib.suppress(ImportError):  # a name inside a module, or another system's module
        importlib.import_module(name)
for name, module in list(sys.modules.items()):
    if file := getattr(module, "__file__", None):
        inside = "/__init__" if file.endswith("__init__.py") else ""
        print(name.replace(".", "/") + inside + (".py" if file.endswith(".py") else ".pyd"))
"""


def keeps(path: str) -> bool:
    """Whether this file of a wheel is shipped."""
    return bool(_IS_KEPT.match(path)) or not _IS_LEFT_OUT.match(path)


def named_imports(folders: Iterable[Path]) -> set[str]:
    """All that the code in these folders imports from outside, even inside functions."""
    found = set()
    for path in (path for folder in folders for path in folder.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                found |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
    return {name for name in found if not name.startswith("qcoe_")}


def missed_modules(folders: Iterable[Path] = PACKAGES) -> list[str]:
    """What is left out, but imported by the code in these folders or by the libraries it uses."""
    loaded = run(sys.executable, "-c", _IMPORT_ALL, *sorted(named_imports(folders))).split()
    return sorted(path for path in loaded if not keeps(path) and path not in _OPTIONAL)


def missed_libraries(folder: Path, left_out: Iterable[str]) -> list[str]:
    """The DLLs that are left out, though a binary in this folder links to them."""
    binaries = [path for path in folder.rglob("*") if path.suffix in (".dll", ".pyd")]
    linked = re.findall(r"DLL Name: (\S+)", run(OBJDUMP, "-p", *binaries))
    present = {path.name.lower() for path in binaries}
    gone = {Path(name).name.lower() for name in left_out} - present
    return sorted(gone.intersection(name.lower() for name in linked))
