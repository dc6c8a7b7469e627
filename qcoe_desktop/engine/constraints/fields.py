"""The typed settings that a constraint plugin declares.

From these declarations alone the core checks a project file, builds the plugin's form, and
carries renames and deletions through.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from itertools import chain
from typing import Any, ClassVar, Literal, TypeAlias

from qcoe_desktop.model import checks, limits
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project, Settings
from qcoe_desktop.model.runs import in_runs

NameKind: TypeAlias = Literal["attribute", "alternative"]

#: Gives a name's new spelling, or None if what it named was deleted.
Follow: TypeAlias = Callable[[NameKind, str], str | None]


@dataclass(frozen=True)
class Field:
    """One key of a constraint. If it is absent or null, the plugin is given `default`."""

    key: str
    label: str
    _: KW_ONLY
    help: str = ""
    required: bool = False
    default: Any = None

    def read(self, value: Any, project: Project, place: str) -> Any:
        """The checked value, or an `InputError`."""
        raise NotImplementedError

    def passes_as_is(self, values: Sequence[Any], project: Project) -> bool:
        """A quick test that `read` would return a whole column unchanged. May say no wrongly."""
        return False

    def follow(self, value: Any, follow: Follow) -> Any:
        """The value after renames and deletions; None if it named something deleted."""
        return value


@dataclass(frozen=True, kw_only=True)
class Number(Field):
    """A finite number."""

    minimum: float | None = None
    maximum: float | None = None

    def read(self, value: Any, project: Project, place: str) -> float:
        number = checks.number(value, place)
        if self.minimum is not None and number < self.minimum:
            raise InputError(f"{number:g} is too small", place, f"Use {self.minimum:g} or more.")
        if self.maximum is not None and number > self.maximum:
            raise InputError(f"{number:g} is too large", place, f"Use {self.maximum:g} or less.")
        return number


@dataclass(frozen=True, kw_only=True)
class Flag(Field):
    """True or false."""

    default: Any = False

    def read(self, value: Any, project: Project, place: str) -> bool:
        return checks.flag(value, place)

    def passes_as_is(self, values: Sequence[Any], project: Project) -> bool:
        return set(map(type, values)) <= {bool}


@dataclass(frozen=True, kw_only=True)
class Text(Field):
    """Free text."""

    default: Any = ""

    def read(self, value: Any, project: Project, place: str) -> str:
        return checks.text(value, place)

    def passes_as_is(self, values: Sequence[Any], project: Project) -> bool:
        return set(map(type, values)) <= {str}


@dataclass(frozen=True, kw_only=True)
class Choice(Field):
    """One of `choices`, which maps each stored word to its label."""

    choices: Mapping[str, str]

    def read(self, value: Any, project: Project, place: str) -> str:
        return checks.choice(value, self.choices, place)

    def passes_as_is(self, values: Sequence[Any], project: Project) -> bool:
        return self.choices.keys() >= set(values)


class _Name(Field):
    kind: ClassVar[NameKind]

    def known(self, project: Project) -> Mapping[str, int]:
        return project.column_of if self.kind == "attribute" else project.row_of

    def read(self, value: Any, project: Project, place: str) -> str:
        return checks.choice(value, self.known(project), place, f"the name of an {self.kind}")

    def passes_as_is(self, values: Sequence[Any], project: Project) -> bool:
        return self.known(project).keys() >= set(values)

    def follow(self, value: Any, follow: Follow) -> Any:
        return follow(self.kind, value) if isinstance(value, str) else value


class AttributeName(_Name):
    """The name of one attribute."""

    kind = "attribute"


class AlternativeName(_Name):
    """The name of one alternative."""

    kind = "alternative"


class _List(Field):
    item: ClassVar[Field]

    def read(self, value: Any, project: Project, place: str) -> list[Any]:
        items = enumerate(checks.sequence(value, place))
        return [self.item.read(item, project, f"{place}[{index}]") for index, item in items]

    def follow(self, value: Any, follow: Follow) -> Any:
        if not isinstance(value, list):
            return value
        return [new for item in value if (new := self.item.follow(item, follow)) is not None]


class AttributeNames(_List):
    """A list of attributes. A deleted one leaves the list."""

    item = AttributeName("", "")


class AttributeOrder(AttributeNames):
    """Some of the attributes, in an order that matters, with none twice."""

    def read(self, value: Any, project: Project, place: str) -> list[Any]:
        names = super().read(value, project, place)
        for name in (name for at, name in enumerate(names) if name in names[:at]):
            raise InputError(f"{quoted(name)} is in the list twice", place, "Keep one of them.")
        return names


class AttributeGroups(_List):
    """A list of lists of attributes. A group that loses an attribute is dropped whole."""

    item = AttributeNames("", "")

    def read(self, value: Any, project: Project, place: str) -> list[Any]:
        groups = checks.sequence(value, place)
        with suppress(TypeError):  # the quick test, as each of a thousand scenarios is a group
            if set(map(type, groups)) <= {list} and project.column_of.keys() >= {*chain(*groups)}:
                return list(map(list, groups))
        return super().read(value, project, place)

    def follow(self, value: Any, follow: Follow) -> Any:
        if not isinstance(value, list) or not all(isinstance(group, list) for group in value):
            return value
        moved = zip(value, super().follow(value, follow), strict=True)
        return [new for old, new in moved if len(new) == len(old)]


@dataclass(frozen=True, kw_only=True)
class Table(Field):
    """A list of objects whose keys are `columns`. A row that names something deleted goes.

    With `sparse`, the plugin may be given the stored rows themselves, with no defaults filled in.
    """

    columns: Sequence[Field]
    default: Any = ()
    sparse: bool = False

    def read(self, value: Any, project: Project, place: str) -> list[dict[str, Any]]:
        rows = checks.sequence(value, place)
        limits.check_count(len(rows), limits.PAIRS, "rows", place)
        if all(self._passes_by_columns(run, project) for run in in_runs(rows)):
            defaults = {each.key: each.default for each in self.columns}
            return list(rows) if self.sparse else [defaults | row for row in rows]
        return [
            read_settings(self.columns, row, project, f"{place}[{index}]")
            for index, row in enumerate(rows)
        ]

    def _passes_by_columns(self, rows: Sequence[Any], project: Project) -> bool:
        """Far quicker than row by row, which matters with many pairs. May say no wrongly."""
        if not set(map(type, rows)) <= {dict}:
            return False
        given = set().union(*rows)
        try:
            return given <= {each.key for each in self.columns} and all(
                each.passes_as_is(self._column(each, rows), project)
                for each in self.columns
                if each.required or each.key in given
            )
        except (TypeError, KeyError):
            return False

    @staticmethod
    def _column(column: Field, rows: Sequence[Any]) -> list[Any]:
        key = column.key
        return [row[key] for row in rows] if column.required else [r[key] for r in rows if key in r]

    def follow(self, value: Any, follow: Follow) -> Any:
        if not isinstance(value, list):
            return value
        rows = (
            follow_settings(self.columns, row, follow) if isinstance(row, dict) else row
            for row in value
        )
        return [row for row in rows if row is not None]


def read_settings(
    fields: Sequence[Field], settings: object, project: Project, place: str
) -> dict[str, Any]:
    """Checked settings, with every declared key present."""
    required = [each.key for each in fields if each.required]
    optional = [each.key for each in fields if not each.required]
    given = checks.record(settings, place, required, optional)
    return {
        each.key: each.default
        if given.get(each.key) is None and not each.required
        else each.read(given[each.key], project, f"{place}.{each.key}")
        for each in fields
    }


def follow_settings(
    fields: Sequence[Field], settings: Settings, follow: Follow
) -> dict[str, Any] | None:
    """Stored settings after renames and deletions; None if they hang on something deleted."""
    moved = dict(settings)
    for each in fields:
        if moved.get(each.key) is not None:
            moved[each.key] = each.follow(moved[each.key], follow)
            if moved[each.key] is None:
                return None
    return moved
