"""A reader for each format of workbook. Each reads values, number formats and merges, no more."""

from io import BytesIO
from zipfile import is_zipfile

from ahxl.files.formats import limits
from ahxl.files.formats.ods import Ods
from ahxl.files.formats.parts import main_part
from ahxl.files.formats.source import PASSWORD, SAVE_AS, RefusedError, Source
from ahxl.files.formats.xls import Xls
from ahxl.files.formats.xlsb import Xlsb
from ahxl.files.formats.xlsx import Xlsx
from ahxl.xlsx.package import Package

_OLD_OFFICE = bytes.fromhex("d0cf11e0")  # also the wrapper of a password-protected workbook


def opened(content: bytes) -> Source:
    """The content says which format it is in, as a file's name may be wrong."""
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
