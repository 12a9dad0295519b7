"""From bytes in any usual encoding to UTF-8 with plain line feeds."""

import codecs
import re

from cmsc_core._errors import InputError
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import control
from cmsc_core._reading.wording import quoted

_SAMPLE_BYTES = 65_536
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The commonest first, which settles ties.
CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "mac_roman",
    "cp850",
    "cp1253",
    "cp1254",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
)
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x19]")


def as_utf8(content: bytes, encoding: str | None, findings: Findings) -> bytes:
    findings.settings["encoding"] = encoding
    chosen = encoding or marked_encoding(content)
    if chosen is None:
        _refuse_binary(content)
    is_guess = chosen is None and not _is_meant_as_utf8(content)
    chosen = chosen or (_likeliest_code_page(content) if is_guess else "utf-8")
    findings.settings["encoding"] = chosen
    text = _recoded(content, chosen).removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\x00")
    _refuse_binary(text)
    if is_guess:
        word = re.search(r"\w{0,20}[^\x00-\x7f]\w*", _foreign_lines(text).decode(errors="ignore"))
        findings.notes.append(
            f"The text is not UTF-8 and was read as {chosen}. "
            f"If {quoted(word[0] if word else '')} looks wrong, set {control('encoding')}."
        )
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\x00" in text:
        line = text.count(b"\n", 0, text.index(b"\x00")) + 1
        raise InputError(f"Line {line:,} holds a NUL character, a sign of damage. Remove it.")
    return _unfenced(text)


def _unfenced(text: bytes) -> bytes:
    """Text copied from a chat or a README often comes inside a Markdown code fence."""
    fenced = re.fullmatch(rb"(?s)```\w*(\n.*)```\s*", text)
    return fenced[1] if fenced else text


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2], content[1:2000:2]
    for high, low, encoding in [(odd, even, "utf-16-le"), (even, odd, "utf-16-be")]:
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return encoding
    return None


def _refuse_binary(content: bytes) -> None:
    sample = content[:_SAMPLE_BYTES].rstrip(b"\x00")
    if len(_CONTROL_CHARACTER.findall(sample)) > max(1, len(sample) / 50):
        raise InputError(
            "The file is binary, and not in a format that can be read. "
            "Save the data as CSV, xlsx or Parquet."
        )


def _foreign_lines(content: bytes) -> bytes:
    """A sample of the lines that are not plain ASCII, which are all that tell encodings apart."""
    first = re.search(rb"[\x80-\xff]", content)
    start = max(content.rfind(b"\n", 0, first.start()) + 1, first.start() - 200) if first else 0
    lines = content[start : start + _SAMPLE_BYTES].splitlines()
    return b"\n".join(line for line in lines[:-1] or lines if not line.isascii())


def _is_meant_as_utf8(content: bytes) -> bool:
    """Also true of UTF-8 with a few broken bytes, which a code page would garble throughout."""
    if content.isascii():
        return True
    text = _foreign_lines(content).decode(errors="replace")
    n_foreign = len(text) - len(text.encode("ascii", errors="ignore"))
    return text.count("\ufffd") <= n_foreign / 3


def _likeliest_code_page(content: bytes) -> str:
    sample = _foreign_lines(content)
    # Detectors need prose. Accents that stand alone among ASCII letters are nearly always Western.
    if not re.search(
        rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[a-z][\x82-\x8f\x9f\xb3\xb9]", sample
    ):
        return CODE_PAGES[0]
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
    if best is None:
        return "latin-1"
    return next((page for page in CODE_PAGES if page in best.could_be_from_charset), best.encoding)


def _recoded(content: bytes, encoding: str) -> bytes:
    if encoding == "utf-8" and content.isascii():
        return content
    try:
        return content.decode(encoding).encode()
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line:,} is not valid {encoding} text. The file is damaged, or needs another "
            f"{control('encoding')}."
        ) from error
