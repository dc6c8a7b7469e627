"""Replies made without a browser, in the form that the questionnaire's script gives them."""

import base64
import json
import re
import zlib


def page_data(path):
    return json.loads(
        re.search(r'application/json">(.*?)</script>', path.read_text(encoding="utf-8"))[1]
    )


def reply_text(path, person="finance", picks=None, token="a1", **changes):
    """By default the left one is picked every time."""
    data = page_data(path)
    picks = [1] * len(data["questions"]) if picks is None else picks
    fields = {
        "version": 1,
        "person": person,
        "title": data["title"],
        "token": token,
        "columns": data["columns"],
        "rows": [[row["key"], row["mark"]] for row in data["rows"]],
        "answers": [[*pair, pick] for pair, pick in zip(data["questions"], picks, strict=False)],
    }
    content = json.dumps(fields | changes).encode()
    packed = f"{base64.b64encode(content).decode().rstrip('=')}.{zlib.crc32(content):08x}"
    return "\n".join(["BEGIN QCOE ANSWERS", *re.findall(".{1,60}", packed), "END QCOE ANSWERS"])
