"""Reading what a questionnaire sends back, from its file or from the text of an e-mail.

A reply is JSON in base64, with a check sum after a full stop, between two marker lines. Mail
programs may wrap it, quote it or encode it, and a text may hold several.
"""

import base64
import binascii
import codecs
import email
import email.policy
import html
import json
import re
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from qcoe_desktop.model import checks, files, limits
from qcoe_desktop.model.errors import InputError, in_file
from qcoe_desktop.tables.cells.words import cleaned
from qcoe_desktop.tables.files.decoding import decode

VERSION = 1
_BEGIN, _END = (rf"{word}[\s>]+QCOE[\s>]+ANSWERS" for word in ("BEGIN", "END"))
_AGAIN = "Ask for it again: the questionnaire still shows it on its last page."
#: A larger file is not searched for replies when it is merely dropped on the window.
_MOST_SNIFFED = 5_000_000
_LONGEST_NAME = 100


@dataclass(frozen=True, kw_only=True)
class Reply:
    """One person's answers.

    Attributes
    ----------
    source
        Where it came from, for messages.
    token, digest
        Of the sitting, which keeps it when answers are changed; and of these very answers.
    columns, rows
        The fingerprints of the attributes; and of each row's name and cells.
    answers
        Two positions in `rows`, with +1 if the first was picked, −1 the second, and 0 for equal.
    fault
        Why it could not be read, with the cure. It then holds nothing else.
    """

    source: str
    person: str = ""
    title: str = ""
    token: str = ""
    digest: str = ""
    columns: str = ""
    rows: tuple[tuple[str, str], ...] = ()
    answers: tuple[tuple[int, int, int], ...] = ()
    fault: str = ""


def holds_replies(path: files.PathLike) -> bool:
    """Whether a file seems to be a reply, or an e-mail with one. It never raises."""
    with suppress(OSError, InputError, ValueError):
        if Path(path).stat().st_size <= _MOST_SNIFFED:
            return bool(re.search(_BEGIN, _text_of(path)))
    return False


def read_replies(path: files.PathLike) -> list[Reply]:
    with in_file(path):
        return replies_in(_text_of(path), Path(path).name)


def replies_in(text: str, source: str = "the pasted text") -> list[Reply]:
    """Of several, one that is damaged comes back with its `fault`, and holds up no other."""
    blocks = re.split(_BEGIN, text)[1:]
    if not blocks:
        cure = "Give the file that its last page saves, or all of the text that it shows there."
        raise InputError("there are no answers to a questionnaire in it", cure=cure)
    if len(blocks) == 1:
        return [_reply(blocks[0], source)]
    replies = []
    for at, block in enumerate(blocks, 1):
        try:
            replies.append(_reply(block, source))
        except InputError as error:
            replies.append(Reply(source=f"{source}, reply {at:,}", fault=str(error)))
    return replies


def _text_of(path: files.PathLike) -> str:
    content = files.read_bytes(path)
    if Path(path).suffix.lower() in (".html", ".htm"):  # the questionnaire itself names the markers
        return ""
    return _text_of_mail(content) if Path(path).suffix.lower() == ".eml" else decode(content)[0]


def _text_of_mail(content: bytes) -> str:
    """Its plain text and attachments; or, if they hold no reply, its formatted text."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # saved by an editor
        content = decode(content)[0].encode()
    plain, formatted = [], []
    for part in email.message_from_bytes(content, policy=email.policy.default).walk():
        if isinstance(payload := part.get_payload(decode=True), bytes):
            text = payload.decode("utf-8", "replace")
            if part.get_content_subtype() != "html":
                plain.append(text)
            elif "<script" not in text:  # which would be the questionnaire, sent back
                formatted.append(html.unescape(re.sub(r"<[^<>]*>", " ", text)))
    return "\n".join(plain if any(re.search(_BEGIN, each) for each in plain) else formatted)


def _reply(block: str, source: str) -> Reply:
    body, *ended = re.split(_END, block, maxsplit=1)
    packed, _, check = re.sub(r"[^A-Za-z0-9+/.]", "", body).partition(".")
    try:
        content = base64.b64decode(packed + "==")
        if not ended or check != f"{zlib.crc32(content):08x}":
            raise ValueError
        data = checks.mapping(json.loads(content), "")
    except (binascii.Error, ValueError, RecursionError, InputError):
        raise InputError("the answers are cut short or damaged", cure=_AGAIN) from None
    if data.get("version") != VERSION:
        raise InputError("the answers are from a newer questionnaire", cure="Update QCoE Desktop.")
    try:
        checks.record(
            data, "", ("version", "person", "title", "token", "columns", "rows", "answers")
        )
        person, title, token, columns = (
            cleaned(checks.text(data[key], key))[:_LONGEST_NAME]
            for key in ("person", "title", "token", "columns")
        )
        rows = tuple((checks.text(key, ""), checks.text(mark, "")) for key, mark in data["rows"])
        answers = tuple((left, right, pick) for left, right, pick in data["answers"])
        sound = (
            len(answers) <= limits.QUESTIONS
            and token.isalnum()
            and all(
                {type(left), type(right), type(pick)} == {int}
                and 0 <= left < len(rows)
                and 0 <= right < len(rows)
                and left != right
                and abs(pick) <= 1
                for left, right, pick in answers
            )
        )
    except (InputError, TypeError, ValueError):
        sound = False
    if not sound:
        raise InputError("the answers are not as a questionnaire writes them", cure=_AGAIN)
    return Reply(
        source=source,
        person=person,
        title=title,
        token=token,
        digest=check,
        columns=columns,
        rows=rows,
        answers=answers,
    )
