"""What a workbook says of itself: its sheets, the parts that they share, and its settings."""

import posixpath
from collections.abc import Collection
from typing import NamedTuple

from openpyxl.packaging.relationship import get_rels_path
from openpyxl.xml import constants

from xlasian.inputs.xlsx import markup
from xlasian.inputs.xlsx.archive import Archive, Part, unreadable
from xlasian.inputs.xlsx.markup import Attributes

_MAX_SHEETS = 5000  # one a day for over ten years
_LONGEST_NAME = 255  # letters, of a sheet or of its link; Excel allows a sheet 31
_WORKBOOK_TYPES = constants.XLSX, constants.XLSM, constants.XLTX, constants.XLTM
_WRITERS_CALC_ID = "124519"  # what XlsxWriter and openpyxl state, neither of which can calculate
_TRUE = "1", "true"


class SheetPart(NamedTuple):
    """A sheet of cells, and where they are."""

    title: str
    part: Part
    hidden: bool


class Outline(NamedTuple):
    """All that is needed to read a workbook's sheets."""

    sheets: list[SheetPart]
    shared_texts: Part | None
    styles: Part | None
    counts_from_1904: bool
    zeros_are_unknown: bool  # its writer cannot calculate, and so stores 0 as each formula's result


class _ListedSheet(NamedTuple):
    """A sheet as the workbook lists it, which may be a chart."""

    title: str
    link: str  # the id of the relationship that leads to its part
    hidden: bool


class _Listing:
    """The sheets and the settings in a workbook's own part. Refuses too many sheets."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self.sheets: list[_ListedSheet] = []
        self.counts_from_1904 = False
        self.zeros_are_unknown = False
        markup.parse(part, {"sheet": self._sheet, "workbookPr": self._properties, "calcPr": self._calculation})

    def _sheet(self, attributes: Attributes) -> None:
        links = [link for name, link in attributes.items() if markup.without_prefix(name) == "id" and link]
        if not links:  # old files with macros list their modules so
            return
        sheet = _ListedSheet(attributes["name"], links[0], hidden=attributes.get("state", "visible") != "visible")
        if max(len(sheet.title), len(sheet.link)) > _LONGEST_NAME:
            raise unreadable(self._part.path, f"a sheet has a name of over {_LONGEST_NAME} letters")
        if len(self.sheets) == _MAX_SHEETS:
            raise unreadable(self._part.path, f"it has over {_MAX_SHEETS:,} sheets")
        self.sheets.append(sheet)

    def _properties(self, attributes: Attributes) -> None:
        self.counts_from_1904 |= attributes.get("date1904") in _TRUE  # Excel's extensions have a workbookPr too

    def _calculation(self, attributes: Attributes) -> None:
        asks_to_calculate = attributes.get("fullCalcOnLoad") in _TRUE
        self.zeros_are_unknown = asks_to_calculate or attributes.get("calcId") == _WRITERS_CALC_ID


def read(archive: Archive) -> Outline:
    """The outline of the workbook in an archive. Charts, and sheets whose parts are missing, are left out."""
    names_by_type = _names_by_type(archive, (*_WORKBOOK_TYPES, constants.SHARED_STRINGS))
    texts_name = names_by_type.pop(constants.SHARED_STRINGS, None)
    workbook_name = next(iter(names_by_type.values()), constants.ARC_WORKBOOK)
    listing = _Listing(Part(archive, workbook_name))
    part_names = _names_of_sheets(archive, workbook_name, {sheet.link for sheet in listing.sheets})
    return Outline(
        sheets=[
            SheetPart(sheet.title, Part(archive, part_names[sheet.link]), sheet.hidden)
            for sheet in listing.sheets
            if sheet.link in part_names
        ],
        shared_texts=Part(archive, texts_name) if texts_name else None,
        styles=Part(archive, constants.ARC_STYLE) if constants.ARC_STYLE in archive.part_names else None,
        counts_from_1904=listing.counts_from_1904,
        zeros_are_unknown=listing.zeros_are_unknown,
    )


def _names_by_type(archive: Archive, content_types: Collection[str]) -> dict[str, str]:
    """The name of the first part of each of these types that the archive lists."""
    names: dict[str, str] = {}

    def note(attributes: Attributes) -> None:
        if attributes.get("ContentType") in content_types:
            names.setdefault(attributes["ContentType"], attributes["PartName"].removeprefix("/"))

    markup.parse(Part(archive, constants.ARC_CONTENT_TYPES), {"Override": note})
    return names


def _names_of_sheets(archive: Archive, workbook_name: str, links: Collection[str]) -> dict[str, str]:
    """By its link, the name of each sheet's part, if it has one and is no chart."""
    names: dict[str, str] = {}
    unseen_links = set(links)

    def note(attributes: Attributes) -> None:
        link = attributes.get("Id", "")
        if link not in unseen_links:
            return
        unseen_links.remove(link)
        target = posixpath.join(posixpath.dirname(workbook_name), attributes["Target"])
        name = posixpath.normpath(target).removeprefix("/")
        if name in archive.part_names and "chartsheet" not in attributes.get("Type", ""):
            names[link] = name

    markup.parse(Part(archive, get_rels_path(workbook_name)), {"Relationship": note})
    if unseen_links:
        raise unreadable(archive.path, "it does not say where one of its sheets is")
    return names
