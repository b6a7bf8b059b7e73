"""A reader for each file format. Each gives values, number formats and merged ranges, no more."""

from io import BytesIO
from zipfile import is_zipfile

from ahxl.xlsx.formats import limits
from ahxl.xlsx.formats.ods import Ods
from ahxl.xlsx.formats.parts import main_part
from ahxl.xlsx.formats.source import PASSWORD, SAVE_AS, RefusedError, Source
from ahxl.xlsx.formats.xls import Xls
from ahxl.xlsx.formats.xlsb import Xlsb
from ahxl.xlsx.formats.xlsx import Xlsx
from ahxl.xlsx.package import Package

_OLD_OFFICE = bytes.fromhex("d0cf11e0")  # also the wrapper of a password-protected workbook


def open_source(content: bytes) -> Source:
    """The reader for a file's bytes, whose name may mislead. Raises `RefusedError`."""
    if content.startswith(_OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise RefusedError(*PASSWORD)
        return Xls(content)
    if not is_zipfile(BytesIO(content)):
        if content.startswith(b"PK"):
            raise RefusedError("is cut short.", "Copy or download it again.")
        raise RefusedError("is not an Excel workbook.", f'{SAVE_AS} Or make one with "ahxl new".')
    package = Package(content)
    limits.check_package(package)
    main = main_part(package)
    if main is None:
        return Ods(package)
    return Xlsb(package, main) if main.lower().endswith(".bin") else Xlsx(package, main)
