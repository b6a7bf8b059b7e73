"""Parse XML as careless programs write it. No document type is read, so no entity is expanded."""

import codecs
import re
from collections.abc import Callable, Iterator
from io import BytesIO
from typing import IO
from xml.parsers import expat

from lxml import etree
from lxml.etree import _Element as Element

PREFIX = rb"(?:[\w.-]++:)?"
_CHUNK = 2**20
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding=["']([\w-]+)""")
_FIRST_TAG = re.compile(rb"<[A-Za-z_]")
_CONTROLS = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")
_AMPERSAND = re.compile(rb"&(?:amp;|lt;|gt;|quot;|apos;|#(\d{1,7});|#x([0-9a-fA-F]{1,6});)?")


def encoding_of(start: bytes) -> str:
    """The encoding of XML that starts with these bytes, even if it declares another."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in start[:2]:
        return "utf-16-le" if start[0] else "utf-16-be"
    try:
        name = codecs.lookup(m[1].decode()).name if (m := _DECLARED.match(start)) else "utf-8"
    except LookupError:
        return "utf-8"
    # A declaration that can be read as single bytes is wrong about UTF-16.
    return "utf-8" if name.startswith("utf") else name


def chunks(source: IO[bytes]) -> Iterator[bytes]:
    """The source's XML in pieces of about 1 MB, in UTF-8 whatever its own encoding."""
    chunk = source.read(_CHUNK)
    encoding = encoding_of(chunk)
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    while chunk:
        yield chunk if encoding == "utf-8" else decoder.decode(chunk).encode()
        chunk = source.read(_CHUNK)


def body(xml: bytes) -> bytes:
    """The XML from its first tag on, in UTF-8."""
    xml = b"".join(chunks(BytesIO(xml)))
    return xml[first.start() :] if (first := _FIRST_TAG.search(xml)) else b""


def mended(xml: bytes) -> bytes:
    """The XML with forbidden characters turned into spaces, and bare ampersands escaped."""
    xml = _CONTROLS.sub(b" ", xml.decode(errors="replace").encode())
    return _AMPERSAND.sub(_reference, xml)


def _reference(found: re.Match[bytes]) -> bytes:
    if found[1] or found[2]:
        code = int(found[1]) if found[1] else int(found[2], 16)
        allowed = code in (9, 10, 13) or 32 <= code < 0xD800 or 0xE000 <= code < 0xFFFE
        return found[0] if allowed or 0x10000 <= code < 0x110000 else b" "
    return b"&amp;" if found[0] == b"&" else found[0]


def tree(xml: bytes) -> Element:
    """As much of the XML as can be parsed. Not for cells, as what is lost goes unreported."""
    parser = etree.XMLParser(recover=True, resolve_entities=False, no_network=True)
    try:
        root: Element | None = etree.fromstring(mended(body(xml)), parser)
    except etree.XMLSyntaxError:
        root = None
    return etree.Element("nothing") if root is None else root


def local(name: object) -> str:
    """A tag or attribute without its namespace or prefix."""
    return str(name).rpartition("}")[2].rpartition(":")[2]


def named(root: Element, name: str) -> Iterator[Element]:
    """The elements with this name, in any namespace."""
    return (each for each in root.iter() if local(each.tag) == name)


def attributes(element: Element) -> dict[str, str]:
    return {local(name): str(value) for name, value in element.items()}


class Events:
    """A parser's listener, for parts too large to hold as a tree. Prefixes need no declaration."""

    def __init__(self) -> None:
        self.pieces: list[str] = []  # the text met since a listener last cleared it

    def start(self, name: str, given: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        raise NotImplementedError


def listen(xml: bytes, listener: Callable[[], Events]) -> None:
    """Parse `xml`, which starts at a tag, into a listener that `listener` makes.

    If the XML must be mended, a second listener is given all of it from the start.
    """
    try:
        _parse(xml, listener())
    except expat.ExpatError:
        _parse(mended(xml), listener())


def _parse(xml: bytes, events: Events) -> None:
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = events.start
    parser.EndElementHandler = events.end
    parser.CharacterDataHandler = events.pieces.append
    parser.Parse(xml, True)
