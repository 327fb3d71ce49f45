"""Works a private LibreOffice from the system's Python, which has UNO. `office.py` is the other end.

Each line in is JSON that names a method of Desk and its arguments. Each line out is {"result": ...} or {"error": ...},
or {"call": request} from a workbook's VBA, which waits for a line in answer.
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


def say(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def options(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Bridge(unohelper.Base, XJob, XServiceInfo, XSingleComponentFactory):  # type: ignore[misc]
    """Stands where xlwings' DLL would, for VBA that runs in Calc."""

    def execute(self, packet: Any) -> Any:
        say(call=packet[0].Value)
        answer = json.loads(sys.stdin.readline())
        return tuple(map(tuple, answer)) if isinstance(answer, list) else answer

    def createInstanceWithContext(self, context: Any) -> "Bridge":
        return self

    def getImplementationName(self) -> str:
        return BRIDGE

    def getSupportedServiceNames(self) -> tuple[str]:
        return (BRIDGE,)


class Desk:
    """Works on the document opened last. A place is a name, A1 on the first sheet, or Sheet.A1."""

    def __init__(self, context: Any) -> None:
        self.services = context.ServiceManager
        self.services.insert(Bridge())
        self.desktop = self.services.createInstance("com.sun.star.frame.Desktop")
        self.books: list[Any] = []

    def open(self, path: str = "", macros: bool = False, read_only: bool = False) -> None:
        url = Path(path).as_uri() if path else "private:factory/scalc"
        how = options(Hidden=True, MacroExecutionMode=MACROS_ON if macros else MACROS_OFF, ReadOnly=read_only)
        self.books.append(self.desktop.loadComponentFromURL(url, "_blank", 0, how))

    def close(self) -> None:
        while self.books:
            self.books.pop().close(True)

    def save(self, path: str, kind: str) -> None:
        self.books[-1].storeToURL(Path(path).as_uri(), options(FilterName=kind))

    def type(self, entries: dict[str, Any]) -> None:
        """As a user would, in English. Text in braces is an array formula, and None clears a cell."""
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
        formats = self.books[-1].NumberFormats
        english = uno.createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        key = formats.queryKey(code, english, False)
        self._at(place).NumberFormat = formats.addNew(code, english) if key < 0 else key

    def name(self, name: str, content: str) -> None:
        self.books[-1].NamedRanges.addNewByName(name, content, self._at("A1").CellAddress, 0)

    def rows(self, place: str) -> list[list[Any]]:
        return self._values(self._at(place))

    def formula(self, place: str) -> str:
        return self._at(place).FormulaLocal

    def sheets(self) -> dict[str, list[list[Any]]]:
        found = {}
        for sheet in self.books[-1].Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(True)
            end = cursor.RangeAddress
            found[sheet.Name] = self._values(sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow))
        return found

    def calculate(self) -> None:
        """Everything."""
        self.books[-1].calculateAll()

    def state(self) -> dict[str, bool]:
        book = self.books[-1]
        return {
            "modified": book.isModified(),
            "can undo": book.UndoManager.isUndoPossible(),
            "protected": book.Sheets[0].isProtected(),
        }

    def wizard(self, name: str) -> list[Any]:
        """What the function wizard shows: the summary, and each argument's name and help."""
        descriptions = self.services.createInstance("com.sun.star.sheet.FunctionDescriptions")
        found = {each.Name: each.Value for each in descriptions.getByName(name)}
        return [found["Description"], [[each.Name, each.Description] for each in found["Arguments"]]]

    def _at(self, place: str) -> Any:
        book = self.books[-1]
        if book.NamedRanges.hasByName(place):
            return book.NamedRanges.getByName(place).ReferredCells
        sheet, _, address = place.rpartition(".")
        return book.Sheets[sheet or 0].getCellRangeByName(address)

    def _values(self, cells: Any) -> list[list[Any]]:
        """A real error is {"error": as shown}."""
        return [
            [
                {"error": cells.getCellByPosition(column, row).String} if value is None else value
                for column, value in enumerate(values)
            ]
            for row, values in enumerate(cells.DataArray)
        ]


def connect(pipe: str) -> Any:
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def main() -> None:
    pipe = f"pipe,name=xlasian{os.getpid()};urp;"
    office = subprocess.Popen(
        ["soffice", "--invisible", "--norestore", f"--accept={pipe}"], stdin=subprocess.DEVNULL, stdout=sys.stderr
    )
    desk = Desk(connect(pipe))
    while line := sys.stdin.readline():
        method, arguments = json.loads(line)
        try:
            say(result=getattr(desk, method)(*arguments))
        except Exception as error:
            say(error=repr(error))
    desk.close()
    desk.desktop.terminate()
    sys.exit(office.wait(30))


if __name__ == "__main__":
    main()
