"""Short marks by which returned answers are matched to the table that was asked about."""

import hashlib
import json

from qcoe_desktop.model.project import Project


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:8]


def row_mark(project: Project, row: int) -> str:
    """Of a row's cells as they were shown. It outlasts a new name, and a new order of columns."""
    columns = sorted(range(len(project.attributes)), key=project.attribute_names.__getitem__)
    return fingerprint([project.cell_text(row, column, 12) for column in columns])


def columns_mark(project: Project) -> str:
    return fingerprint(sorted((each.name, each.unit) for each in project.attributes))
