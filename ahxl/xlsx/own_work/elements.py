"""Find, add and remove elements of a workbook's XML, and salvage XML that is damaged."""

import re
from collections.abc import Sequence
from xml.parsers import expat

from lxml import etree
from lxml.etree import _Element as Element

from ahxl.xlsx.lenient_xml import PREFIX, body, mended
from ahxl.xlsx.package import parse

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
BLANK_SHEET = f'<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'.encode()

_ROOT = re.compile(rb"<([\w.:-]+)[^<>]*>")
_DECLARED = re.compile(rb"xmlns:([\w.-]+)\s*=")
_PREFIXED = re.compile(rb"""\s([\w.-]+):[\w.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*')(?=[^<>]*>)""")


def tag(name: str) -> str:
    return f"{{{MAIN}}}{name}"


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def child(parent: Element, name: str, order: Sequence[str]) -> Element:
    """The child of this name, made if need be. `order` lists the children up to it."""
    found = parent.find(tag(name))
    if found is None:
        earlier = order[: order.index(name)]
        at = max((i + 1 for i, each in enumerate(parent) if name_of(each) in earlier), default=0)
        found = etree.SubElement(parent, tag(name))
        parent.insert(at, found)
    return found


def remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def unset(element: Element, *attributes: str) -> None:
    for attribute in attributes:
        element.attrib.pop(attribute, "")


def number(element: Element, attribute: str) -> int:
    """An attribute as a whole number, or 0 if it is missing or not one."""
    text = element.get(attribute, "")
    return int(text) if text.isdecimal() else 0


def is_well_formed(xml: bytes) -> bool:
    def refuse(*_: object) -> None:
        raise ValueError("Office allows no document type.")

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(xml, True)
    except (expat.ExpatError, ValueError, LookupError):
        return False
    return True


def repaired(xml: bytes) -> bytes:
    """The XML without the characters and undeclared prefixes that make it ill-formed."""
    xml = mended(body(xml))
    known = {b"xml", b"xmlns", *_DECLARED.findall(xml)}
    return _PREFIXED.sub(lambda found: found[0] if found[1] in known else b"", xml)


def whole_children(xml: bytes, order: Sequence[str]) -> Element | None:
    """The root of damaged XML with its well-formed children, in `order`. None if it has no root."""
    if not (root := _ROOT.match(xml)):
        return None
    opening, closing = root[0], b"</%s>" % root[1]
    if not is_well_formed(opening + closing):
        return None
    names = "|".join(order).encode()
    child = re.compile(rb"<(%s(%s))(?:\s[^<>]*?)?(?:/>|(?<!/)>.*?</\1\s*>)" % (PREFIX, names), re.S)
    whole = [each for each in child.finditer(xml) if is_well_formed(opening + each[0] + closing)]
    whole.sort(key=lambda each: order.index(each[2].decode()))
    return parse(b"".join([opening, *(each[0] for each in whole), closing]))
