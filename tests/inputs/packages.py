"""Workbook files as parts, to be changed as other programs would write them."""

import re
import zipfile
from io import BytesIO

import xlsxwriter


def zipped(parts):
    content = BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name, part in parts.items():
            package.writestr(name, part)
    return content.getvalue()


def parts_of(grids, fill=None):
    """As text. `fill` may add to the workbook."""
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        for name, rows in grids.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if fill:
            fill(workbook)
    with zipfile.ZipFile(content) as package:
        return {name: package.read(name).decode() for name in package.namelist()}


def sub(where, pattern, new):
    """A change to each part whose name matches `where`. It must change something."""

    def change(parts):
        found = [name for name in parts if re.search(where, name)]
        changed = parts | {name: re.sub(pattern, new, parts[name], flags=re.S) for name in found}
        assert changed != parts
        return changed

    return change


def without(where):
    return lambda parts: {name: xml for name, xml in parts.items() if not re.search(where, name)}


def renamed(pattern, new):
    return lambda parts: {re.sub(pattern, new, name): xml for name, xml in parts.items()}


def encoded(encoding, declared):
    return lambda parts: {
        name: xml.replace("UTF-8", declared).encode(encoding, "xmlcharrefreplace")
        for name, xml in parts.items()
    }
