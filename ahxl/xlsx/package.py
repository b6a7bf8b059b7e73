"""An Office file as a package: parts, and the links between them.

Writers differ in the letter case and slashes of a part's name, so neither counts here.
"""

import posixpath
import re
import zlib
from collections.abc import Iterable
from io import BytesIO
from itertools import count
from typing import IO, NamedTuple
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from lxml import etree
from lxml.etree import _Element as Element

from ahxl.xlsx import lenient_xml

ROOT = ""
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPES = "[Content_Types].xml"
# Some programs look for these by name, and not by link.
_USUAL_NAMES = {
    "officeDocument": "xl/workbook.xml",
    "styles": "xl/styles.xml",
    "sharedStrings": "xl/sharedStrings.xml",
}
_ODD_IN_A_NAME = re.compile(r"[^A-Za-z0-9_./-]")

_OFFICE = "application/vnd.openxmlformats-officedocument"
_SHEET_KINDS = (
    *("worksheet", "chartsheet", "styles", "sharedStrings", "comments", "table", "externalLink"),
    *("pivotTable", "pivotCacheDefinition", "pivotCacheRecords"),
)
_OFFICE_KINDS = ("theme", "drawing", "extended-properties", "custom-properties")
_BY_KIND = {
    **{kind: f"{_OFFICE}.spreadsheetml.{kind}+xml" for kind in _SHEET_KINDS},
    **{kind: f"{_OFFICE}.{kind}+xml" for kind in _OFFICE_KINDS},
    "chart": f"{_OFFICE}.drawingml.chart+xml",
    "vmlDrawing": f"{_OFFICE}.vmlDrawing",
    "core-properties": "application/vnd.openxmlformats-package.core-properties+xml",
}
_PICTURES = {"jpg": "jpeg", "emf": "x-emf", "wmf": "x-wmf", "svg": "svg+xml"}


class Link(NamedTuple):
    id: str
    type: str
    target: str  # a part's full name, unless it is external
    external: bool = False  # or a place in the workbook, such as #Demand!A1

    @property
    def kind(self) -> str:
        return self.type.rpartition("/")[2]


def parse(xml: bytes) -> Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))


def text_of(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _key(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


class Package:
    """A zip package in memory. Parts are unpacked only on request."""

    def __init__(self, content: bytes) -> None:
        self._zip = ZipFile(BytesIO(content))
        stored = {_key(info.filename): info for info in self._zip.infolist()}
        # A workbook that was unpacked may have been zipped again with its folder.
        lists = (name for name in stored if posixpath.basename(name) == _key(_TYPES))
        folder = min(lists, key=len, default="").removesuffix(_key(_TYPES))
        self._stored = {name.removeprefix(folder): info for name, info in stored.items()}
        self._written: dict[str, bytes] = {}
        self._links: dict[str, list[Link]] = {}
        self._types: dict[str, str] = {}  # by part, and by ending with its dot

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._written or _key(part) in self._stored

    @property
    def parts(self) -> list[str]:
        """The names of the parts in the file as it was read, in lower case."""
        return list(self._stored)

    def size(self, part: str) -> int:
        """A part's unpacked size in bytes. No more than this is ever read, whatever it holds."""
        return self._stored[_key(part)].file_size

    def open(self, part: str) -> IO[bytes]:
        if _key(part) in self._written:
            return BytesIO(self._written[_key(part)])
        return self._zip.open(self._stored[_key(part)])

    def read(self, part: str) -> bytes:
        """A part's content. XML is converted to UTF-8, so that it can be searched as bytes."""
        content = self._bytes(part)
        if _key(part).endswith(".xml") and lenient_xml.encoding_of(content) != "utf-8":
            return lenient_xml.body(content)
        return content

    def read_or_nothing(self, part: str) -> bytes:
        """A part's content, or nothing if it cannot be unpacked."""
        try:
            return self.read(part)
        except (BadZipFile, zlib.error, EOFError):
            return b""

    def write(self, part: str, content: bytes, content_type: str = "") -> None:
        self._written[_key(part)] = content
        if content_type:
            self._content_types()[_key(part)] = content_type

    def unused(self, like: str) -> str:
        """A part name that is free: `like`, or else the same with another number."""
        stem, ending = posixpath.splitext(like)
        names = (f"{stem.rstrip('0123456789')}{number}{ending}" for number in count(1))
        return like if like not in self else next(name for name in names if name not in self)

    def links(self, part: str) -> list[Link]:
        """A part's links, without the dangling ones. Changing the list changes the package."""
        if _key(part) not in self._links:
            found = self._read_links(part) if _links_part(part) in self else ()
            self._links[_key(part)] = [to for to in found if to.external or to.target in self]
        return self._links[_key(part)]

    def linked(self, part: str, kind: str) -> str | None:
        """The first part that `part` links to with this kind of link, if any."""
        inside = (link for link in self.links(part) if not link.external)
        return next((link.target for link in inside if link.kind.lower() == kind.lower()), None)

    def link(self, part: str, link_type: str, target: str) -> str:
        """Add a link from `part` to `target`, and return its id."""
        taken = {link.id for link in self.links(part)}
        free = next(name for number in count(1) if (name := f"rId{number}") not in taken)
        self.links(part).append(Link(free, link_type, target))
        return free

    def reached(self, start: str = ROOT) -> dict[str, str]:
        """Each part that links lead to from `start`, with the kind of its first link."""
        found: dict[str, str] = {}
        seen, waiting = {_key(start)}, [start]
        while waiting:
            for link in self.links(waiting.pop()):
                if not link.external and _key(link.target) not in seen:
                    seen.add(_key(link.target))
                    found[link.target] = link.kind
                    waiting.append(link.target)
        return found

    def content_type(self, part: str) -> str:
        types = self._content_types()
        return types.get(_key(part)) or types.get(posixpath.splitext(_key(part))[1], "")

    def saved(self) -> bytes:
        """The package as a zip file, without the parts that no link leads to."""
        parts, content = self.reached(), BytesIO()
        spelt = self._plain_names(parts)
        with ZipFile(content, "w", ZIP_DEFLATED) as file:
            file.writestr(_TYPES, self._types_xml(parts, spelt))
            for part in (ROOT, *parts):
                name = spelt.get(_key(part), ROOT)
                if part:
                    file.writestr(name, self._bytes(part))
                if links := self.links(part):
                    file.writestr(_links_part(name), _links_xml(name, links, spelt))
        return content.getvalue()

    def _plain_names(self, parts: dict[str, str]) -> dict[str, str]:
        """The name to save each part under. Programs disagree on spaces and accents in them."""
        names = {_key(part): part for part in parts}
        for at, (part, kind) in enumerate(parts.items()):
            usual = _USUAL_NAMES.get(kind)
            if usual and (_key(usual) == _key(part) or _key(usual) not in names):
                names[_key(part)] = names[_key(usual)] = usual
            elif _ODD_IN_A_NAME.search(part):
                stem, ending = posixpath.splitext(_ODD_IN_A_NAME.sub("_", unquote(part)))
                names[_key(part)] = self.unused(f"{stem}_{at}_{ending}")
        return names

    def _bytes(self, part: str) -> bytes:
        with self.open(part) as file:
            return file.read()

    def _read_links(self, part: str) -> Iterable[Link]:
        root = lenient_xml.tree(self.read_or_nothing(_links_part(part)))
        for each in lenient_xml.named(root, "Relationship"):
            target = each.get("Target", "")
            external = each.get("TargetMode") == "External" or target.startswith("#")
            if not external:
                target = self._resolved(posixpath.dirname(part), target.replace("\\", "/"))
            yield Link(each.get("Id", ""), each.get("Type", ""), target, external)

    def _resolved(self, folder: str, target: str) -> str:
        """The part that a link means. Some writers add a leading slash, or leave it off."""
        paths = (posixpath.join("/", folder, target), f"/{target}", f"/{folder}/{target}")
        names = [posixpath.normpath(path).lstrip("/") for path in paths]
        return next((name for name in names if name in self), names[0])

    def _content_types(self) -> dict[str, str]:
        if not self._types and _TYPES in self:
            for each in lenient_xml.tree(self.read_or_nothing(_TYPES)).iterfind("{*}*"):
                name = each.get("PartName") or f".{each.get('Extension')}"
                self._types[_key(name)] = each.get("ContentType", "")
        return self._types

    def _types_xml(self, parts: dict[str, str], spelt: dict[str, str]) -> bytes:
        space = f"{_PACKAGE}/content-types"
        root = parse(f'<Types xmlns="{space}"/>'.encode())
        endings = {
            "rels": "application/vnd.openxmlformats-package.relationships+xml",
            "xml": "application/xml",
        }
        for ending, named in endings.items():
            etree.SubElement(root, f"{{{space}}}Default", Extension=ending, ContentType=named)
        for part, kind in parts.items():
            name, named = spelt[_key(part)], _required_type(part, kind, self.content_type(part))
            etree.SubElement(root, f"{{{space}}}Override", PartName=f"/{name}", ContentType=named)
        return text_of(root)


def _links_xml(part: str, links: Iterable[Link], spelt: dict[str, str]) -> bytes:
    space = f"{_PACKAGE}/relationships"
    root = parse(f'<Relationships xmlns="{space}"/>'.encode())
    for link in links:
        each = etree.SubElement(root, f"{{{space}}}Relationship", Id=link.id, Type=link.type)
        if link.target.startswith("#"):
            each.set("Target", link.target)
        elif link.external:
            each.attrib.update({"Target": link.target, "TargetMode": "External"})
        else:
            folder = posixpath.dirname(f"/{part}")
            each.set("Target", posixpath.relpath(f"/{spelt[_key(link.target)]}", folder))
    return text_of(root)


def _required_type(part: str, kind: str, listed: str) -> str:
    """The content type that a part must have, even if the package's list was not kept up.

    `kind` is that of the link to it, and `listed` is the type that the package gives it.
    """
    if kind == "image" and not listed:
        ending = posixpath.splitext(part)[1][1:].lower()
        return f"image/{_PICTURES.get(ending, ending)}"
    return _BY_KIND.get(kind) or listed or "application/octet-stream"
