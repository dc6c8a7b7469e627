"""From a file's bytes to its text."""

import codecs
import locale
import re
from contextlib import suppress

from qcoe_desktop.model.errors import InputError, quoted

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
#: Left free, the detector often picks a code page that nobody saves a table in.
CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874",
    "gb18030", "big5", "cp932", "cp949", "mac_roman", "cp850",
)  # fmt: skip
_SAMPLE = 100_000
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")
_STRAY = re.compile("[\udc80-\udcff]")
_WESTERN = re.compile(r"[À-ÖØ-öø-ÿŒœŠšŽž]{1,2}|[€£¥°µ²³–—‘’“”«»…·×±§©®ºª\xa0]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    encoding = encoding or _marked(content)
    if encoding:
        return _decode_as(content, encoding), []
    sample = content[:_SAMPLE]
    if sample.startswith((b"%PDF", b"<stata_dta>")) or (
        len(_CONTROLS.findall(sample)) > 8 + len(sample) // 20
    ):
        raise InputError("this is not a table", cure="Save it as CSV or as an Excel workbook.")
    try:
        return content.decode("utf-8-sig"), []
    except UnicodeDecodeError as error:
        start = error.start
    text = content.decode("utf-8-sig", "surrogateescape")
    nearby = content[max(start - _SAMPLE, 0) : start + _SAMPLE].decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(nearby))
    if 2 * strays <= len(nearby) - len(nearby.encode("ascii", "ignore")):
        text = text.translate({0xDC00 + b: _western(bytes([b])) for b in range(0x80, 0x100)})
        what = "The file is UTF-8 with some bytes that are not; those were read as cp1252"
    else:
        lines = content[max(content.rfind(b"\n", 0, start), 0) :][:_SAMPLE].splitlines()
        encoding = _code_page(b"\n".join([line for line in lines if not line.isascii()][:200]))
        text = _decode_as(content, encoding)
        what = f"The file does not say its encoding, and was read as {encoding}"
    first = re.search(r"[^\x00-\x7f]", text)
    at = first.start() if first else 0
    word = re.search(r"\w*[^\x00-\x7f]+\w*", text[max(at - 20, 0) : at + 20])
    return text, [f"{what}. If {quoted(word[0] if word else '')} looks wrong, set --encoding."]


def is_unicode(content: bytes) -> bool:
    """Whether bytes show their own encoding: by a mark, or by being valid UTF-8."""
    with suppress(UnicodeDecodeError):
        return bool(_marked(content) or content.decode())
    return False


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # UTF-16 with no mark shows in the zero that goes with every digit and separator.
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _western(content: bytes) -> str:
    return content.decode("cp1252", "replace")


def _code_page(sample: bytes) -> str:
    # A few accents give the detector too little to go on, and they are the commonest case.
    runs = re.findall(r"[^\x00-\x7f]+", _western(sample))
    if sum(not _WESTERN.fullmatch(run) for run in runs) <= len(runs) // 20:
        return "cp1252"
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(CODE_PAGES))
    # A few Chinese words are also sound Korean. The system's own code page breaks the tie.
    own = codecs.lookup(locale.getencoding()).name.replace("gbk", "gb18030")
    if any(own in match.could_be_from_charset for match in matches):
        return own
    best = matches.best()
    if best is None:
        cure = "Save it as UTF-8, or name its encoding with --encoding."
        raise InputError("the text is in an unknown encoding", cure=cure)
    return best.encoding


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
        text.encode()  # a few codecs let through halves of characters
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cure = "Save it as UTF-8, or name its encoding with --encoding."
        raise InputError(f"this is not {encoding} text", f"line {line}", cure) from None
    except (LookupError, ValueError):
        cure = "Use a name such as utf-8, utf-16 or cp1252."
        raise InputError(f"{quoted(encoding)} is not an encoding", cure=cure) from None
    return text.removeprefix("\ufeff")
