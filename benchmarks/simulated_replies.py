"""Replies made without a browser, in the form that the questionnaire's script gives them."""

import base64
import json
import re
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def page_data(path: Path) -> Any:
    (data,) = re.findall(r'application/json">(.*?)</script>', path.read_text(encoding="utf-8"))
    return json.loads(data)


def reply_fields(
    path: Path, person: str = "finance", picks: Sequence[int] | None = None, token: str = "a1"
) -> dict[str, Any]:
    """By default the left one is picked every time."""
    data = page_data(path)
    picks = [1] * len(data["questions"]) if picks is None else picks
    return {
        "version": 1,
        "person": person,
        "title": data["title"],
        "token": token,
        "columns": data["columns"],
        "rows": [[row["key"], row["mark"]] for row in data["rows"]],
        "answers": [[*pair, pick] for pair, pick in zip(data["questions"], picks, strict=False)],
    }


def reply_text(
    path: Path,
    person: str = "finance",
    picks: Sequence[int] | None = None,
    token: str = "a1",
    **changes: object,
) -> str:
    return packed(reply_fields(path, person, picks, token) | changes)


def packed(fields: object) -> str:
    content = json.dumps(fields).encode()
    text = f"{base64.b64encode(content).decode().rstrip('=')}.{zlib.crc32(content):08x}"
    return "\n".join(["BEGIN QCOE ANSWERS", *re.findall(".{1,60}", text), "END QCOE ANSWERS"])
