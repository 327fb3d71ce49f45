"""Settings of Windows and Office that stop the add-in, read from the registry. An Excel that we drive enables all
macros and loads what we tell it to, so a check of a real cell can pass while one of these holds."""

from xlasian.errors import SetupError, SetupWarning
from xlasian.excel import install

_DEFENDER = r"SOFTWARE\Policies\Microsoft\Windows Defender"
GROUP_POLICY = rf"{_DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"  # a value for each rule
INTUNE = rf"{_DEFENDER}\Policy Manager"  # one value, ASRRules: id=state|id=state
# Defender's attack surface reduction rules that apply to us, by id.
RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Office from starting programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "macros from calling Windows",
}
_BLOCKING = "1", "6"  # block; and warn, which blocks until the user objects
EXCEL = r"Microsoft\Office\16.0\Excel"  # every version since 2016
_UNSIGNED_OFF = "3", "4"  # VBAWarnings: only signed macros; none


def check() -> str:
    _check_defender()
    _check_disabled_items()
    _check_macros()
    return "nothing found that blocks macros or Python"


def _check_defender() -> None:
    group = install.registry("HKEY_LOCAL_MACHINE", GROUP_POLICY)
    intune = install.registry("HKEY_LOCAL_MACHINE", INTUNE).get("asrrules", "")
    settings = {f"{rule}={state}" for rule, state in group.items()} | set(intune.lower().replace(" ", "").split("|"))
    for rule, what in RULES.items():
        if any(f"{rule}={state}" in settings for state in _BLOCKING):
            raise SetupError(f"Defender stops {what} (rule {rule}). Ask your administrator to exempt xlasian.")


def _check_disabled_items() -> None:
    """Each value is binary, with the file's path in UTF-16."""
    name = install.addin_path().name
    items = install.registry("HKEY_CURRENT_USER", rf"Software\{EXCEL}\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and name.encode("utf-16-le") in item.lower() for item in items):
        raise SetupError(f"Excel has disabled {name}. Enable it under File, Options, Add-ins, Manage: Disabled Items.")


def _check_macros() -> None:
    """Only a warning, because the add-in's folder, XLSTART, is a trusted location."""
    policy, own = (
        install.registry("HKEY_CURRENT_USER", rf"{root}\{EXCEL}\Security").get("vbawarnings")
        for root in (r"Software\Policies", "Software")
    )
    if str(policy or own) in _UNSIGNED_OFF:
        fix = "ask your administrator for" if policy else "in Excel's Trust Center, choose"
        raise SetupWarning(
            "Excel blocks unsigned macros without asking. The add-in should still load, but not the example "
            f"workbook's own VBA. For that, {fix}: disable macros with notification."
        )
