"""Compressed files, and zip and tar archives."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from cmsc_core._errors import InputError
from cmsc_core._reading import limits
from cmsc_core._reading.findings import Findings
from cmsc_core._reading.options import Format, ReadOptions
from cmsc_core._reading.wording import parsing, quoted

ZIP = b"PK\x03\x04"
_COMPRESSIONS: list[tuple[str, bytes, Callable[..., Any]]] = [
    ("gzip", rb"\x1f\x8b", gzip.open),
    ("bzip2", rb"BZh\d1AY", bz2.open),
    ("xz", rb"\xfd7zXZ", lzma.open),
]
_NOT_DATA = (
    r"(?i)__MACOSX/.*|.*\.(md|pdf|names|html?|png|jpe?g)"
    r"|(.*/)?(\.[^/]*|(readme|licen[cs]e|meta\.)[^/]*|index)"
)
_HAS_SHEETS = r"(?i)\.(xls.?|ods|npz)$"
_MOST_LAYERS = 4


def unpacked(content: bytes, options: ReadOptions, findings: Findings) -> tuple[bytes, ReadOptions]:
    """The data file inside, and the options that are left for it."""
    for _ in range(_MOST_LAYERS):
        if found := next((kind for kind in _COMPRESSIONS if re.match(kind[1], content)), None):
            content = _decompressed(content, found[0], found[2])
        elif content.startswith(ZIP) and not zipped_format(content):
            with parsing("a zip archive"), zipfile.ZipFile(io.BytesIO(content)) as archive:
                sizes = {f.filename: f.file_size for f in archive.infolist() if not f.is_dir()}
                options = _choose_member(sizes, options, findings)
                if archive.getinfo(findings.member).flag_bits & 1:
                    raise InputError("The archive has a password. Unpack it, and open the file.")
                content = archive.read(findings.member)
        elif content[257:262] == b"ustar" and b"\x00" in content[:257]:
            with parsing("a tar archive"), tarfile.open(None, "r:", io.BytesIO(content)) as tar:
                sizes = {file.name: file.size for file in tar if file.isfile()}
                options = _choose_member(sizes, options, findings)
                content = (tar.extractfile(findings.member) or io.BytesIO()).read()
        else:
            return content, options
    raise InputError("The file is packed too many times over. Unpack it.")


def zipped_format(content: bytes) -> Format | None:
    """The format of a zip archive that is itself a data file."""
    with parsing("a workbook or a zip archive"):
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    # The zipfile module never unpacks more than the sizes that are declared.
    limits.check_unpacked_size(sum(member.file_size for member in members))
    names = {member.filename for member in members}
    if any(name.startswith(("xl/", "xl\\")) for name in names):
        return "xlsx"
    if b"opendocument.spreadsheet" in content[:200] or {"mimetype", "content.xml"} <= names:
        return "ods"
    if "[Content_Types].xml" in names:
        raise InputError("The file is a Word or PowerPoint document. Paste its table instead.")
    return "npz" if all(name.endswith(".npy") for name in names) else None


def _decompressed(content: bytes, name: str, opener: Callable[..., Any]) -> bytes:
    """Measure first and keep nothing, so that a small file cannot claim a great deal of memory."""
    with parsing(name), opener(io.BytesIO(content)) as stream:
        while stream.read(limits.MB):
            limits.check_unpacked_size(stream.tell())
        stream.seek(0)
        return stream.read()


def _choose_member(sizes: dict[str, int], options: ReadOptions, findings: Findings) -> ReadOptions:
    """The largest file, unless the user names another as the sheet."""
    files = [name for name in sizes if not re.fullmatch(_NOT_DATA, name)]
    if not files:
        raise InputError("The archive holds no data file.")
    if any(name.lower().endswith(".shp") for name in files):
        raise InputError("The archive holds a shapefile. Save its points as GeoJSON or CSV.")
    largest = max(files, key=sizes.__getitem__)
    is_sheet_meant = options.sheet not in (None, *files) and re.search(_HAS_SHEETS, largest)
    if len(files) == 1 or is_sheet_meant:
        findings.member = largest
        findings.notes.append(f"Read {quoted(PurePosixPath(largest).name)} from the archive.")
    else:
        findings.member = findings.choose_sheet(files, options.sheet, largest, "file")
        options = replace(options, sheet=None)
    limits.check_unpacked_size(sizes[findings.member])
    return options
