"""The files that declare the add-in to the office: its interface, its components, its help, and its start-up macro."""

from collections.abc import Mapping
from xml.sax.saxutils import escape

from xlasian.calc.addin import formulas, opening
from xlasian.calling import wizard
from xlasian.calling.catalog import WHY


def interface() -> str:
    """The IDL source of the interface that has a method for each function."""
    methods = "\n".join(map(_method, wizard.all_help()))
    return "module org { module xlasian { interface XFunctions {\n" + methods + "\n}; }; };\n"


def _method(function: wizard.Help) -> str:
    """A function's method in IDL. Calc fills the first parameter with the document. One of type `any` may be left out,
    but an error cell never reaches it; so ASIAN_WHY takes a range, and cannot go without."""
    kind = "com::sun::star::table::XCellRange" if function.name == WHY else "any"
    parameters = ["[in] com::sun::star::beans::XPropertySet document"]
    parameters += [f"[in] {kind} {_identifier(argument)}" for argument in function.arguments]
    return f"sequence< sequence< any > > {function.name}({', '.join(parameters)});"


def _identifier(argument: str) -> str:
    """An argument's name in IDL, which allows an underscore only in a name that starts with a capital."""
    return argument.upper()


def components() -> str:
    """The list of our two services. Neither is listed as com.sun.star.sheet.AddIn, which Calc would load for every
    spreadsheet: it learns of the functions' service from the help."""
    implementations = "".join(
        f'<implementation name="{name}"><service name="{name}"/></implementation>'
        for name in (formulas.SERVICE, opening.SERVICE)
    )
    return (
        '<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="loader.py">{implementations}</component></components>'
    )


def function_help() -> str:
    """The configuration that names each function, and gives its help to the function wizard."""
    functions = "".join(map(_help_node, wizard.all_help()))
    service = _new_node(formulas.SERVICE, _existing_node("AddInFunctions", functions))
    return _configuration("CalcAddIns", _existing_node("AddInInfo", service))


def _help_node(function: wizard.Help) -> str:
    """One function's part of the configuration."""
    name = function.name
    arguments = "".join(
        _new_node(_identifier(argument), _in_english({"DisplayName": argument, "Description": text}))
        for argument, text in function.arguments.items()
    )
    # The compatibility name is the one in an Excel file.
    texts = _in_english({"DisplayName": name, "Description": function.summary, "CompatibilityName": name})
    return _new_node(name, texts + _property("Category", "Add-In") + _existing_node("Parameters", arguments))


def events() -> str:
    """The configuration that runs `Watch`, in Opening.bas, as the office starts."""
    macro = _property("BindingURL", "vnd.sun.star.script:xlasian.Opening.Watch?language=Basic&location=application")
    bindings = _existing_node("Bindings", _new_node("OnStartApp", macro))
    return _configuration("Events", _existing_node("ApplicationEvents", bindings))


def _configuration(name: str, content: str) -> str:
    """A whole file, which adds to the part of the office's configuration that has this name."""
    return (
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:package="org.openoffice.Office" oor:name="{name}">{content}</oor:component-data>'
    )


def _existing_node(name: str, content: str) -> str:
    """A node that the office already has."""
    return f'<node oor:name="{name}">{content}</node>'


def _new_node(name: str, content: str) -> str:
    """A node that we add, in place of any of this name."""
    return f'<node oor:name="{name}" oor:op="replace">{content}</node>'


def _property(name: str, value: str, attributes: str = "") -> str:
    return f'<prop oor:name="{name}"><value{attributes}>{escape(value)}</value></prop>'


def _in_english(texts: Mapping[str, str]) -> str:
    """A property for each text, by its name, marked as English."""
    return "".join(_property(name, text, ' xml:lang="en-US"') for name, text in texts.items())
