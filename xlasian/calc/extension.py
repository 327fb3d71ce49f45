"""The add-in as an .oxt file, derived from the same definitions as the VBA."""

import json
import os
import sys
import zipfile
import zlib
from importlib import metadata
from pathlib import Path
from xml.sax.saxutils import escape

from xlasian import inputs
from xlasian.calc import declarations
from xlasian.calc.addin import settings
from xlasian.calling import cells
from xlasian.calling.catalog import DEFINITIONS
from xlasian.calling.definition import Definition

IDENTIFIER = "org.xlasian"
_PACKAGE = "xlasian_addin"  # the name of addin/ in the office's Python
_SOURCES = Path(__file__).parent / "addin"
# The parts that the manifest lists, each with the end of its media type.
_PARTS = {
    "functions.idl": "uno-typelibrary;type=RDB",  # the office reads IDL source as it would a compiled library
    "xlasian.components": "uno-components",  # the Python file itself would be run before its types are known
    "functions.xcu": "configuration-data",
    "events.xcu": "configuration-data",
    "xlasian/": "basic-library",
}
_KEPT_VARIABLES = ("NUMBA_CACHE_DIR",)  # the server has these as they were at the install
_MONTH_ARGUMENTS = "last_date", "period", "trades"  # in which a month means something other than its 1st day


def build(path: Path) -> None:
    """Writes the extension to this path."""
    files = _files() | {"description.xml": _description()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def version() -> str:
    """The extension's version: the package's, and then a checksum of its files, which shows whether an installed copy
    is the same as one built now."""
    checksum = zlib.crc32(json.dumps(_files()).encode())
    return f"{metadata.version('xlasian')}.{checksum}"


def addin_settings() -> settings.AddinSettings:
    """The settings for an add-in that starts this Python. What it runs comes from here, never from a document."""
    return settings.AddinSettings(
        command=[_python(), "-P", "-m", "xlasian.calc.server"],  # -P: nothing is imported from the current folder
        environment={name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ},
        errors=list(inputs.EXCEL_ERRORS.values()),
        arguments={name: list(definition.positions) for name, definition in DEFINITIONS.items()},
        zero_is_not_blank={name: _where_zero_is_not_blank(definition) for name, definition in DEFINITIONS.items()},
        month_is_not_day={name: _where_month_is_not_day(definition) for name, definition in DEFINITIONS.items()},
        month=cells.MONTH,
    )


def _where_zero_is_not_blank(definition: Definition) -> list[int]:
    return [position for position, parameter in enumerate(definition.parameters) if parameter.default != 0]


def _where_month_is_not_day(definition: Definition) -> list[int]:
    return [position for argument, position in definition.positions.items() if argument in _MONTH_ARGUMENTS]


def _python() -> str:
    """This Python's path, under the same name whether it was started as python, python3 or python3.11."""
    executable = Path(sys.executable)
    for name in "python", "python3":
        alias = executable.with_name(name)
        if alias.exists() and alias.samefile(executable):
            return str(alias)
    return str(executable)


def _files() -> dict[str, str]:
    """Each file's text, by its path in the extension; all but the description, which holds their checksum."""
    package = {path.name: path.read_text("utf-8") for path in sorted(_SOURCES.glob("*.py"))}
    package[settings.FILE_NAME] = addin_settings().as_json()
    return {
        "META-INF/manifest.xml": _manifest(),
        "functions.idl": declarations.interface(),
        "functions.xcu": declarations.function_help(),
        "events.xcu": declarations.events(),
        "xlasian.components": declarations.components(),
        "loader.py": f"from {_PACKAGE}.component import g_ImplementationHelper\n",
        **{f"pythonpath/{_PACKAGE}/{name}": text for name, text in package.items()},
        **_basic_library(),
    }


def _manifest() -> str:
    """The list of the parts that the office is to register."""
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{path}" manifest:media-type="application/vnd.sun.star.{kind}"/>'
        for path, kind in _PARTS.items()
    )
    return f'<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">{entries}</manifest:manifest>'


def _description() -> str:
    """The identifier, the version and the name under which the office lists the extension."""
    return (
        '<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{version()}"/>'
        '<display-name><name lang="en">xlasian: Asian option prices</name></display-name></description>'
    )


def _basic_library() -> dict[str, str]:
    """The files of a Basic library that holds Opening.bas, by their paths in the extension."""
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
