"""Write an .xlsb file, which no library at hand can do with number formats."""

from struct import pack

from tests.inputs.packages import zipped

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def record(kind, data=b""):
    return _varying(kind) + _varying(len(data)) + data


def text(words):
    return pack("<I", len(words.encode("utf-16-le")) // 2) + words.encode("utf-16-le")


def _varying(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varying(number >> 7)


def _links(targets):
    links = (
        f'<Relationship Id="rId{at}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
        for at, (kind, target) in enumerate(targets)
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(links)}</Relationships>'


def xlsb(grids, merges=(), from_1904=False):
    """A cell may also be (number, format), or (record type, data). Each sheet has the merges."""
    strings, formats, parts = [], ["General"], {}

    def cell(column, value):
        style = 0
        if isinstance(value, tuple) and isinstance(value[1], str):
            formats.append(value[1])
            value, style = value[0], len(formats) - 1
        if isinstance(value, str):
            strings.append(value)
            value = 7, pack("<I", len(strings) - 1)
        elif isinstance(value, int):
            value = 2, pack("<i", value << 2 | 2)
        elif isinstance(value, float):
            value = 5, pack("<d", value)
        return record(value[0], pack("<II", column, style) + value[1])

    tabs = b""
    for at, (name, rows) in enumerate(grids.items()):
        tabs += record(156, pack("<II", 0, at + 1) + text(f"rId{at}") + text(name))
        sheet = [record(129), record(145)]
        for number, row in enumerate(rows):
            sheet.append(record(0, pack("<IIH", number, 0, 300) + bytes(7)))
            sheet += [cell(column, value) for column, value in enumerate(row) if value is not None]
        merged = (record(176, pack("<4I", *merge)) for merge in merges)
        sheet += [record(146), record(177, pack("<I", len(merges))), *merged, record(178)]
        parts[f"xl/worksheets/sheet{at + 1}.bin"] = b"".join([*sheet, record(130)])
    links = [("worksheet", name[3:]) for name in parts]
    count = pack("<I", len(formats))
    styles = [
        *(record(278), record(615, count)),
        *(record(44, pack("<H", 164 + at) + text(code)) for at, code in enumerate(formats)),
        *(record(616), record(626, pack("<I", 1)), record(47, b"\xff\xff" + bytes(14))),
        *(record(627), record(617, count)),
        *(record(47, pack("<HH", 0, 164 + at) + bytes(12)) for at in range(len(formats))),
        *(record(618), record(279)),
    ]
    items = b"".join(record(19, b"\0" + text(each)) for each in strings)
    book = record(153, pack("<III", from_1904, 0, 0)) + record(143) + tabs + record(144)
    return zipped(
        parts
        | {
            "_rels/.rels": _links([("officeDocument", "xl/workbook.bin")]),
            "xl/workbook.bin": record(131) + book + record(132),
            "xl/_rels/workbook.bin.rels": _links(
                [*links, ("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")]
            ),
            "xl/styles.bin": b"".join(styles),
            "xl/sharedStrings.bin": record(159, bytes(8)) + items + record(160),
            "[Content_Types].xml": (
                '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
                '<Default Extension="bin" '
                'ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>'
            ),
        }
    )
