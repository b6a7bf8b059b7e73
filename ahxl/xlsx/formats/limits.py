"""The largest files and parts that are read. A larger one is refused before it is unpacked."""

import re

from ahxl.xlsx.formats.source import RefusedError
from ahxl.xlsx.package import Package

MAX_FILE_MB = 100
MAX_UNPACKED_MB = 500
MAX_SHEET_MB = 100  # without its empty rows; in an .ods file, all sheets are one part
MAX_TEXT_MB = 50  # the text of all sheets is one part of the file, and is read whole
MAX_STYLES_MB = 20  # so are the styles, and the lists of sheets and names
MB = 2**20
TRIM = "Copy the input sheets to a new workbook."


def check_package(package: Package) -> None:
    """Raise `RefusedError` if the whole package, or one of its lists of parts, is too large."""
    if sum(map(package.size, package.parts)) > MAX_UNPACKED_MB * MB:
        raise RefusedError(f"unpacks to more than {MAX_UNPACKED_MB} MB.", TRIM)
    for part in package.parts:
        if re.search(r"(\.rels|types\]\.xml)$", part):
            check_styles(package.size(part))


def text_part(package: Package, part: str | None) -> bytes:
    """The part with the text of all sheets, unless it is too large. Empty if there is none."""
    if part is None:
        return b""
    check_text(package.size(part))
    return package.read(part)


def list_part(package: Package, part: str) -> bytes:
    """The part that lists the sheets and names, unless it is too large."""
    check_styles(package.size(part))
    return package.read(part)


def styles_part(package: Package, part: str | None) -> bytes:
    """The styles, unless they are too large. Empty if damaged, as cells can do without them."""
    if part is None or part not in package:
        return b""
    check_styles(package.size(part))
    return package.read_or_nothing(part)


def check_text(size: int) -> None:
    if size > MAX_TEXT_MB * MB:
        raise RefusedError(f"holds more than {MAX_TEXT_MB} MB of text.", TRIM)


def check_styles(size: int) -> None:
    if size > MAX_STYLES_MB * MB:
        raise RefusedError(f"holds more than {MAX_STYLES_MB} MB of styles and names.", TRIM)
