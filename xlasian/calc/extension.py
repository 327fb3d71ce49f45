"""The add-in as an .oxt file, derived from the same definitions as the VBA."""

import json
import os
import sys
import zipfile
import zlib
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from xlasian import inputs
from xlasian.calc.addin import opening
from xlasian.calc.addin.formulas import SERVICE
from xlasian.calling import cells, wizard
from xlasian.calling.catalog import DEFINITIONS, WHY

IDENTIFIER = "org.xlasian"
_PACKAGE = "xlasian_addin"  # the name of addin/ in the office's Python
_SOURCES = Path(__file__).parent / "addin"
_PARTS = {
    "functions.idl": "uno-typelibrary;type=RDB",  # the office reads IDL source as it would a compiled library
    "xlasian.components": "uno-components",  # the Python file itself would be run before its types are known
    "functions.xcu": "configuration-data",
    "events.xcu": "configuration-data",
    "xlasian/": "basic-library",
}


def settings() -> dict[str, Any]:
    """All that the add-in knows of xlasian. What it runs comes from here, never from a document."""
    return {
        "command": [_python(), "-P", "-m", "xlasian.calc.server"],  # -P: nothing is imported from the current folder
        "environment": {name: os.environ[name] for name in ["NUMBA_CACHE_DIR"] if name in os.environ},
        "errors": list(inputs.EXCEL_ERRORS.values()),
        "arguments": {name: list(definition.positions) for name, definition in DEFINITIONS.items()},
        "zero is not blank": {
            name: [place for place, each in enumerate(definition.parameters) if each.default != 0]
            for name, definition in DEFINITIONS.items()
        },
        "month is not day": {
            name: [
                place
                for argument, place in definition.positions.items()
                if argument in ("last_date", "period", "trades")
            ]
            for name, definition in DEFINITIONS.items()
        },
        "month": cells.MONTH,
    }


def _python() -> str:
    """Under one name, though it may have been started as python, python3 or python3.11."""
    own = Path(sys.executable)
    aliases = (own.with_name(name) for name in ("python", "python3"))
    return str(next((alias for alias in aliases if alias.exists() and alias.samefile(own)), own))


def _files() -> dict[str, str]:
    """Each file's text, by its path in the extension."""
    python = {path.name: path.read_text("utf-8") for path in sorted(_SOURCES.glob("*.py"))}
    python["settings.json"] = json.dumps(settings())
    return {
        "META-INF/manifest.xml": _manifest(),
        "functions.idl": _interface(),
        "functions.xcu": _help(),
        "events.xcu": _events(),
        "xlasian.components": _components(),
        "loader.py": f"from {_PACKAGE}.component import g_ImplementationHelper\n",
        **{f"pythonpath/{_PACKAGE}/{name}": text for name, text in python.items()},
        **_basic_library(),
    }


def version() -> str:
    """The package's, then a checksum, by which an installed copy shows whether it is the same as today's."""
    return f"{metadata.version('xlasian')}.{zlib.crc32(json.dumps(_files()).encode())}"


def build(path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in {**_files(), "description.xml": _description()}.items():
            archive.writestr(name, text)


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{path}" manifest:media-type="application/vnd.sun.star.{kind}"/>'
        for path, kind in _PARTS.items()
    )
    return f'<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">{entries}</manifest:manifest>'


def _description() -> str:
    return (
        '<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{version()}"/>'
        '<display-name><name lang="en">xlasian: Asian option prices</name></display-name></description>'
    )


def _interface() -> str:
    """Calc fills the first parameter with the document. One of type `any` may be left out, but an error cell never
    reaches it; so ASIAN_WHY takes a range, and cannot go without."""
    methods = []
    for entry in wizard.all_help():
        name = entry.name
        kind = "com::sun::star::table::XCellRange" if name == WHY else "any"
        parameters = "".join(f", [in] {kind} {_identifier(argument)}" for argument in entry.arguments)
        methods.append(
            f"sequence< sequence< any > > {name}([in] com::sun::star::beans::XPropertySet document{parameters});"
        )
    return "module org { module xlasian { interface XFunctions {\n" + "\n".join(methods) + "\n}; }; };\n"


def _identifier(argument: str) -> str:
    """IDL allows an underscore only in a name that starts with a capital."""
    return argument.upper()


def _components() -> str:
    """Not listed as com.sun.star.sheet.AddIn, which Calc would load for every spreadsheet: the help names it."""
    implementations = "".join(
        f'<implementation name="{name}"><service name="{name}"/></implementation>'
        for name in (SERVICE, opening.SERVICE)
    )
    return (
        '<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="loader.py">{implementations}</component></components>'
    )


def _help() -> str:
    functions = []
    for entry in wizard.all_help():
        name = entry.name
        arguments = "".join(
            _node(_identifier(argument), _in_english({"DisplayName": argument, "Description": text}))
            for argument, text in entry.arguments.items()
        )
        # The compatibility name is the one in an Excel file.
        texts = _in_english({"DisplayName": name, "Description": entry.summary, "CompatibilityName": name})
        functions.append(_node(name, texts + _property("Category", "Add-In") + _group("Parameters", arguments)))
    service = _node(SERVICE, _group("AddInFunctions", "".join(functions)))
    return _configuration("CalcAddIns", _group("AddInInfo", service))


def _events() -> str:
    macro = _property("BindingURL", "vnd.sun.star.script:xlasian.Opening.Watch?language=Basic&location=application")
    return _configuration("Events", _group("ApplicationEvents", _group("Bindings", _node("OnStartApp", macro))))


def _basic_library() -> dict[str, str]:
    source = escape((_SOURCES / "Opening.bas").read_text("ascii"))
    index = (
        '<library:library xmlns:library="http://openoffice.org/2000/library" library:name="xlasian" '
        'library:readonly="true">{}</library:library>'
    )
    return {
        "xlasian/script.xlb": index.format('<library:element library:name="Opening"/>'),
        "xlasian/dialog.xlb": index.format(""),  # without it, a window shows an error where a headless office does not
        "xlasian/Opening.xba": '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="Opening" script:language="StarBasic">{source}</script:module>',
    }


def _configuration(name: str, content: str) -> str:
    return (
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:package="org.openoffice.Office" oor:name="{name}">{content}</oor:component-data>'
    )


def _group(name: str, content: str) -> str:
    """A node that the office already has."""
    return f'<node oor:name="{name}">{content}</node>'


def _node(name: str, content: str) -> str:
    return f'<node oor:name="{name}" oor:op="replace">{content}</node>'


def _property(name: str, value: str, attributes: str = "") -> str:
    return f'<prop oor:name="{name}"><value{attributes}>{escape(value)}</value></prop>'


def _in_english(texts: Mapping[str, str]) -> str:
    return "".join(_property(name, text, ' xml:lang="en-US"') for name, text in texts.items())
