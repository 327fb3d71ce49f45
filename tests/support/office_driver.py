"""Works a private LibreOffice from the system's Python, which has UNO. `office.py` is the other end.

Each line in is JSON that names a method of Driver and its arguments. Each line out is {"result": ...},
{"error": ...}, or {"call": request} from a workbook's VBA, which waits for a line in answer.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import XServiceInfo, XSingleComponentFactory
from com.sun.star.task import XJob

BRIDGE = "xlasian.TestBridge"
MACROS_OFF, MACROS_ON = 0, 4  # com.sun.star.document.MacroExecMode
CONTENTS = 1 | 2 | 4 | 16  # com.sun.star.sheet.CellFlags: numbers, dates, text and formulas

UnoObject = Any  # anything of the office's


def say(**message: object) -> None:
    print(json.dumps(message), flush=True)


def options(**values: object) -> tuple[UnoObject, ...]:
    """Named values, as the office takes them."""
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Bridge(unohelper.Base, XJob, XServiceInfo, XSingleComponentFactory):  # type: ignore[misc]
    """Stands where xlwings' DLL would, for VBA that runs in Calc."""

    def execute(self, packet: UnoObject) -> object:
        """The answer to a request from LibreOfficeBridge.bas."""
        say(call=packet[0].Value)
        answer = json.loads(sys.stdin.readline())
        return tuple(map(tuple, answer)) if isinstance(answer, list) else answer

    def createInstanceWithContext(self, context: UnoObject) -> "Bridge":
        return self

    def getImplementationName(self) -> str:
        return BRIDGE

    def getSupportedServiceNames(self) -> tuple[str]:
        return (BRIDGE,)


class Driver:
    """Works on the document opened last. A place is a name, A1 on the first sheet, or Sheet.A1."""

    def __init__(self, context: UnoObject) -> None:
        self.services = context.ServiceManager
        self.services.insert(Bridge())
        self.desktop = self.services.createInstance("com.sun.star.frame.Desktop")
        self.books: list[UnoObject] = []

    def open(self, path: str = "", macros: bool = False, read_only: bool = False) -> None:
        """Opens a file; with no path, a new spreadsheet."""
        url = Path(path).as_uri() if path else "private:factory/scalc"
        how = options(Hidden=True, MacroExecutionMode=MACROS_ON if macros else MACROS_OFF, ReadOnly=read_only)
        self.books.append(self.desktop.loadComponentFromURL(url, "_blank", 0, how))

    def close(self) -> None:
        """Closes every document."""
        while self.books:
            self.books.pop().close(True)

    def save(self, path: str, kind: str) -> None:
        """Saves a copy through the office's filter whose name is `kind`."""
        self.books[-1].storeToURL(Path(path).as_uri(), options(FilterName=kind))

    def type(self, entries: dict[str, object]) -> None:
        """Types each entry in its place, in English. Text in braces is an array formula, and None clears a cell."""
        for place, entry in entries.items():
            cells = self._at(place)
            if entry is None:
                cells.clearContents(CONTENTS)
            elif isinstance(entry, list):
                cells.FormulaArray = [list(map(str, row)) for row in entry]
            elif str(entry).startswith("{"):
                cells.ArrayFormula = entry[1:-1]
            else:
                cells.getCellByPosition(0, 0).FormulaLocal = str(entry)

    def format(self, place: str, code: str) -> None:
        """Gives cells a number format, by its code in English."""
        formats = self.books[-1].NumberFormats
        english = uno.createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        key = formats.queryKey(code, english, False)
        self._at(place).NumberFormat = formats.addNew(code, english) if key < 0 else key

    def name(self, name: str, content: str) -> None:
        """Defines a name for the whole document."""
        self.books[-1].NamedRanges.addNewByName(name, content, self._at("A1").CellAddress, 0)

    def rows(self, place: str) -> list[list[object]]:
        return self._values(self._at(place))

    def formula(self, place: str) -> str:
        return self._at(place).FormulaLocal

    def sheets(self) -> dict[str, list[list[object]]]:
        """The used rows of each sheet, by its name."""
        by_name = {}
        for sheet in self.books[-1].Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(True)
            end = cursor.RangeAddress
            by_name[sheet.Name] = self._values(sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow))
        return by_name

    def calculate(self) -> None:
        """Recalculates every cell."""
        self.books[-1].calculateAll()

    def state(self) -> dict[str, bool]:
        """The traces that an edit could leave."""
        book = self.books[-1]
        return {
            "modified": book.isModified(),
            "can undo": book.UndoManager.isUndoPossible(),
            "protected": book.Sheets[0].isProtected(),
        }

    def wizard(self, name: str) -> list[object]:
        """What the function wizard shows: the summary, and each argument's name and help."""
        descriptions = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        fields = {field.Name: field.Value for field in descriptions.getByName(name)}
        return [fields["Description"], [[argument.Name, argument.Description] for argument in fields["Arguments"]]]

    def _at(self, place: str) -> UnoObject:
        """The cells at a place."""
        book = self.books[-1]
        if book.NamedRanges.hasByName(place):
            return book.NamedRanges.getByName(place).ReferredCells
        sheet, _, address = place.rpartition(".")
        return book.Sheets[sheet or 0].getCellRangeByName(address)

    def _values(self, cells: UnoObject) -> list[list[object]]:
        """The cells' values as rows, with {"error": its text} for each real error."""
        return [
            [
                {"error": cells.getCellByPosition(column, row).String} if value is None else value
                for column, value in enumerate(values)
            ]
            for row, values in enumerate(cells.DataArray)
        ]


def connect(pipe: str) -> UnoObject:
    """The context of the office that listens on this pipe, which has a minute to start."""
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def main() -> None:
    """Starts an office, carries out each order until the input closes, and exits with the office's status."""
    pipe = f"pipe,name=xlasian{os.getpid()};urp;"
    office = subprocess.Popen(
        ["soffice", "--invisible", "--norestore", f"--accept={pipe}"], stdin=subprocess.DEVNULL, stdout=sys.stderr
    )
    driver = Driver(connect(pipe))
    while line := sys.stdin.readline():
        method, arguments = json.loads(line)
        try:
            say(result=getattr(driver, method)(*arguments))
        except Exception as error:
            say(error=repr(error))
    driver.close()
    driver.desktop.terminate()
    sys.exit(office.wait(30))


if __name__ == "__main__":
    main()
