"""Settings of Windows and Office that stop the add-in, read from the registry. An Excel that we drive enables all
macros and loads what we tell it to, so a check of a real cell can pass while one of these holds."""

from xlasian.errors import SetupError, SetupWarning
from xlasian.excel import install, registry

_DEFENDER_KEY = r"SOFTWARE\Policies\Microsoft\Windows Defender"
GROUP_POLICY_KEY = rf"{_DEFENDER_KEY}\Windows Defender Exploit Guard\ASR\Rules"  # a value for each rule
INTUNE_KEY = rf"{_DEFENDER_KEY}\Policy Manager"  # one value, ASRRules: id=state|id=state
# Defender's attack surface reduction rules that apply to us: what each stops, by its id.
DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Office from starting programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "macros from calling Windows",
}
_BLOCKING_STATES = "1", "6"  # block; and warn, which blocks until the user objects
EXCEL_KEY = r"Microsoft\Office\16.0\Excel"  # every version since 2016
_LEVELS_THAT_BLOCK_UNSIGNED = "3", "4"  # of VBAWarnings: only signed macros; none


def check() -> str:
    """Raises for the first setting that is in the way; with none, returns what to tell the user."""
    _check_defender()
    _check_disabled_items()
    _check_macros()
    return "nothing found that blocks macros or Python"


def _check_defender() -> None:
    """Refuses if a rule of Defender's, set by Group Policy or by Intune, blocks the add-in."""
    by_group_policy = registry.values("HKEY_LOCAL_MACHINE", GROUP_POLICY_KEY)
    by_intune = str(registry.values("HKEY_LOCAL_MACHINE", INTUNE_KEY).get("asrrules", ""))
    in_force = {f"{rule}={state}" for rule, state in by_group_policy.items()}
    in_force.update(by_intune.lower().replace(" ", "").split("|"))
    for rule, stopped in DEFENDER_RULES.items():
        if any(f"{rule}={state}" in in_force for state in _BLOCKING_STATES):
            raise SetupError(f"Defender stops {stopped} (rule {rule}). Ask your administrator to exempt xlasian.")


def _check_disabled_items() -> None:
    """Refuses if Excel has disabled the add-in. Each item in its list is binary, with the file's path in UTF-16."""
    name = install.addin_path().name
    items = registry.values("HKEY_CURRENT_USER", rf"Software\{EXCEL_KEY}\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and name.encode("utf-16-le") in item.lower() for item in items):
        raise SetupError(f"Excel has disabled {name}. Enable it under File, Options, Add-ins, Manage: Disabled Items.")


def _check_macros() -> None:
    """Warns if unsigned macros are blocked. It is no failure, as the add-in's folder, XLSTART, is trusted."""
    imposed_level = _macro_level(r"Software\Policies")
    own_level = _macro_level("Software")
    if str(imposed_level or own_level) in _LEVELS_THAT_BLOCK_UNSIGNED:
        fix = "ask your administrator for" if imposed_level else "in Excel's Trust Center, choose"
        raise SetupWarning(
            "Excel blocks unsigned macros without asking. The add-in should still load, but not the example "
            f"workbook's own VBA. For that, {fix}: disable macros with notification."
        )


def _macro_level(branch: str) -> object:
    """Excel's level of macro security in this branch of the user's registry; None if it is not set there."""
    return registry.values("HKEY_CURRENT_USER", rf"{branch}\{EXCEL_KEY}\Security").get("vbawarnings")
