"""The Windows registry: reading any key, and keeping our own, which tells the VBA how to start Python."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Literal

OUR_KEY = r"Software\VB and VBA Program Settings\xlasian"
_SERVER_KEY = OUR_KEY + r"\server"  # where VBA's GetSetting("xlasian", "server", ...) reads

RegistryRoot = Literal["HKEY_CLASSES_ROOT", "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"]  # as winreg names them


def values(root: RegistryRoot, key: str) -> dict[str, object]:
    """A key's values, by their names in lower case; none if there is no such key."""
    import winreg

    with suppress(OSError), winreg.OpenKey(getattr(winreg, root), key) as handle:
        _, count, _ = winreg.QueryInfoKey(handle)
        entries = (winreg.EnumValue(handle, number) for number in range(count))
        return {name.lower(): value for name, value, _ in entries}
    return {}


def server_setting(name: str) -> str:
    """The installed setting of this name, which is "command" or "folder"; empty if there is none."""
    return str(values("HKEY_CURRENT_USER", _SERVER_KEY).get(name) or "")


def write_server_settings(settings: Mapping[str, str]) -> None:
    """Replaces whatever our key holds with these settings."""
    import winreg

    remove_our_key()
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _SERVER_KEY) as handle:
        for name, value in settings.items():
            winreg.SetValueEx(handle, name, 0, winreg.REG_SZ, value)


def remove_our_key() -> None:
    """Removes our key and its settings, if they are there."""
    import winreg

    for key in (_SERVER_KEY, OUR_KEY):
        with suppress(FileNotFoundError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
