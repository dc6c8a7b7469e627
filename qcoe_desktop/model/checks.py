"""Checks on plain JSON data. Each returns the checked value or names the place and the cure."""

import math
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any, cast

import numpy as np

from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, quoted, suggestion


def _shown(value: object) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return "a list"
    return "an object" if isinstance(value, Mapping) else quoted(value)


def number(value: object, place: str) -> float:
    """A finite number within the limits."""
    if type(value) is float and abs(value) <= limits.LARGEST_NUMBER:
        return value
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(
            f"{_shown(value)} is not a number", place, "Write a number such as 12.5, unquoted."
        )
    if value != value:
        raise InputError("NaN is not a number", place, "Write a finite number.")
    if abs(cast(float, value)) > limits.LARGEST_NUMBER:
        raise InputError(
            "the number is infinite or too large",
            place,
            f"Write a finite number no larger than {limits.LARGEST_NUMBER:g}.",
        )
    return float(value)


def text(value: object, place: str) -> str:
    """Text that UTF-8 can hold."""
    if not isinstance(value, str):
        raise InputError(f"{_shown(value)} is not text", place, "Write text in double quotes.")
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            raise InputError("the text has a broken character", place, "Type it again.") from None
    return str(value)


def name(value: object, place: str) -> str:
    """Text that is not blank."""
    checked = text(value, place)
    if not checked.strip():
        raise InputError("the name is blank", place, "Give it a name.")
    return checked


def flag(value: object, place: str) -> bool:
    """True or false."""
    if not isinstance(value, bool):
        raise InputError(f"{_shown(value)} is not true or false", place, "Write true or false.")
    return value


def choice(value: object, choices: Collection[str], place: str, what: str = "a choice") -> str:
    """One of `choices`; `what` names the kind, with its article."""
    word = text(value, place)
    if word not in choices:
        raise InputError(f"{quoted(word)} is not {what} here", place, suggestion(word, choices))
    return word


def sequence(value: object, place: str) -> list[Any]:
    """A list."""
    if isinstance(value, np.ndarray) and value.ndim:
        value = value.tolist()
    if not isinstance(value, list | tuple):
        raise InputError(f"{_shown(value)} is not a list", place, "Write a list: [ … ].")
    return list(value)


def mapping(value: object, place: str) -> Mapping[str, Any]:
    """An object."""
    if not isinstance(value, dict | Mapping):
        raise InputError(f"{_shown(value)} is not an object", place, "Write an object: { … }.")
    return value


def record(
    value: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> Mapping[str, Any]:
    """An object with all the `required` keys and none but those and the `optional` ones."""
    checked = mapping(value, place)
    for key in checked:
        if key not in required and key not in optional:
            cure = suggestion(str(key), [*required, *optional])
            raise InputError(f"unknown key {quoted(key)}", place, cure)
    for key in required:
        if key not in checked:
            raise InputError(f"{quoted(key)} is missing", place, "Add it.")
    return checked


def plain(value: object, place: str, depth: int = 0) -> Any:
    """A deep copy of data that JSON can store exactly."""
    if isinstance(value, str):
        return text(value, place)
    if value is None or isinstance(value, bool):
        return value
    if depth > limits.NESTING:
        raise InputError(
            f"lists and objects nest more than {limits.NESTING} deep", place[:80], "Flatten them."
        )
    if isinstance(value, dict | Mapping):
        return {
            text(key, place): plain(item, f"{place}.{key}", depth + 1)
            for key, item in value.items()
        }
    if isinstance(value, list | tuple | np.ndarray):
        items = enumerate(sequence(value, place))
        return [plain(item, f"{place}[{index}]", depth + 1) for index, item in items]
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    checked = number(value, place)
    return int(value) if isinstance(value, int | np.integer) else checked
