"""A connection to Python's COM server, made as the VBA makes it: by the installed DLL, with the installed command."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from xlasian.excel import install, registry

ComObject = Any  # pywin32 looks its members up as they are used, so no type describes them

_START, _STOP = 1, -1  # the modes of the DLL's XLPyDLLActivateAuto


class _Variant(ctypes.Structure):
    """Room for the COM VARIANT in which the DLL answers. It points to the server, or to the text of an error."""

    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_uint64), ("unused", ctypes.c_uint64))


@contextmanager
def connect(restarts: int = 0) -> Iterator[Callable[[], ComObject]]:
    """Gives a function that returns the server, starting it if it is not running, as each call from a cell does.

    The DLL keeps a server for each distinct command. So, as in the VBA, each restart adds a space to the command.
    """
    import pythoncom
    from win32com.client.dynamic import DumbDispatch

    is_64_bit = sys.maxsize > 2**32
    dll_name = install.DLL_64_BIT if is_64_bit else install.DLL_32_BIT
    dll = ctypes.WinDLL(str(Path(registry.server_setting("folder"), dll_name)))
    command = (registry.server_setting("command") + " " * restarts).encode("mbcs")

    def running_server() -> ComObject:
        answer = _Variant()
        has_failed = dll.XLPyDLLActivateAuto(ctypes.byref(answer), command, _START)
        if has_failed:
            raise OSError(" ".join(ctypes.wstring_at(answer.pointer).split()))
        server = DumbDispatch(pythoncom.ObjectFromAddress(answer.pointer, pythoncom.IID_IDispatch))
        server._FlagAsMethod("CallUDF")
        return server

    try:
        yield running_server
    finally:
        dll.XLPyDLLActivateAuto(ctypes.byref(_Variant()), command, _STOP)
