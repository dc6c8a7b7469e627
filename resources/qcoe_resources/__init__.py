"""Files that ship with QCoE Desktop: examples, icons and report templates."""

from pathlib import Path

FOLDER = Path(__file__).parent

#: The generated example projects by name, in the order in which they are offered.
EXAMPLES = {
    name: FOLDER / "examples" / f"{name}.qcoe"
    for name in ("offices", "clinics", "funds", "production", "portfolio", "greenhouse")
}
