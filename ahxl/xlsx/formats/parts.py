"""Find a workbook's parts: by their links or, failing that, by their types and usual names."""

import posixpath
import re
from collections.abc import Sequence

from ahxl.xlsx.package import ROOT, Package


def main_part(package: Package) -> str | None:
    """The name of the part that lists the sheets, or None if this is no Excel workbook."""
    return (
        package.linked(ROOT, "officeDocument")
        or _by_name(package, r"workbook\d*")
        or _by_type(package, r"(sheet|template)(\.macroenabled)?\.main")
    )


def shared_part(package: Package, main: str, kind: str) -> str | None:
    """The name of the part of this `kind`, "styles" or "sharedStrings", or None."""
    return (
        package.linked(main, kind)
        or _by_type(package, rf"(spreadsheetml|ms-excel)\.{kind}")
        or _by_name(package, rf"{kind}\d*")
    )


def sheet_parts(package: Package, main: str, ids: Sequence[str]) -> list[str | None]:
    """The name of the sheet's part for each link's id, or None where it cannot be told.

    In a file with no links at all, parts are taken to be numbered in the order of the tabs.
    """
    links = {link.id: link.target for link in package.links(main) if not link.external}
    if links.keys() & set(ids):
        return [links.get(each) for each in ids]
    found = (re.search(r"(?:^|/)sheet(\d*)\.(?:xml|bin)$", part) for part in package.parts)
    numbered = sorted((int(each[1] or 0), each.string) for each in found if each)
    # Chart sheets are numbered apart, which leaves the order unknown.
    certain = len(numbered) == len(dict(numbered)) == len(ids)
    return [part for _, part in numbered] if certain else [None] * len(ids)


def _by_name(package: Package, stem: str) -> str | None:
    name = re.compile(rf"{stem}\.(xml|bin)", re.IGNORECASE)
    return next((p for p in package.parts if name.fullmatch(posixpath.basename(p))), None)


def _by_type(package: Package, words: str) -> str | None:
    wanted = re.compile(words, re.IGNORECASE)
    return next((p for p in package.parts if wanted.search(package.content_type(p))), None)
