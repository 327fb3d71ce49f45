"""A COM call built by hand, as VBA builds it. pywin32 cannot send a cell's error: it sends "omitted" for any."""

import re
from ctypes import (
    POINTER,
    WINFUNCTYPE,
    Structure,
    WinDLL,
    byref,
    c_long,
    c_uint,
    c_uint16,
    c_uint64,
    c_void_p,
    c_wchar_p,
    cast,
    wstring_at,
)
from struct import pack, unpack

EMPTY, DOUBLE, TEXT, ERROR, VARIANT, ARRAY = 0, 5, 8, 10, 12, 0x2000
INVOKE_SLOT = 6  # in IDispatch's table of methods
DISPATCH_METHOD = 1
ole = WinDLL("oleaut32")
ole.SysAllocString.restype = ole.SafeArrayCreate.restype = c_void_p


class Variant(Structure):
    """COM's VARIANT."""

    _fields_ = (("kind", c_uint16), ("value", c_uint64), ("record", c_uint64))


class Parameters(Structure):
    """COM's DISPPARAMS, which holds a call's arguments from the last to the first."""

    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


def variant(value):
    """A number, a text or None as a Variant. One that is a Variant already stays as it is."""
    if isinstance(value, float):
        return Variant(DOUBLE, unpack("Q", pack("d", value))[0])
    if isinstance(value, str):
        return Variant(TEXT, ole.SysAllocString(c_wchar_p(value)))
    return value or Variant(EMPTY)


def _filled(values, bounds, places):
    """An array with each value at its place. `bounds` holds a length and a first index for each dimension."""
    handle = ole.SafeArrayCreate(VARIANT, len(bounds) // 2, (c_long * len(bounds))(*bounds))
    for value, place in zip(values, places, strict=True):
        assert not ole.SafeArrayPutElement(c_void_p(handle), (c_long * len(place))(*place), byref(variant(value)))
    return Variant(ARRAY | VARIANT, handle)


def array(values):
    """The values as VBA's Array gives them: one dimension, counted from 0."""
    return _filled(values, [len(values), 0], [[k] for k in range(len(values))])


def column(values):
    """The values as Range.Value2 gives a column: two dimensions, counted from 1."""
    return _filled(values, [len(values), 1, 1, 1], [[k + 1, 1] for k in range(len(values))])


def call_udf(server, *arguments):
    """The text that the server's CallUDF returns for these arguments, through IDispatch::Invoke."""
    pointer = int(re.search(r"obj at (0x\w+)", repr(server._oleobj_))[1], 16)
    invoke = WINFUNCTYPE(c_long, c_void_p, c_long, c_void_p, c_uint, c_uint16, *[c_void_p] * 4)(
        cast(pointer, POINTER(POINTER(c_void_p)))[0][INVOKE_SLOT]
    )
    values, result = (Variant * len(arguments))(*map(variant, arguments[::-1])), Variant()
    parameters = Parameters(cast(values, c_void_p), None, len(arguments), 0)
    member = server._oleobj_.GetIDsOfNames("CallUDF")
    assert not invoke(
        pointer,
        member,
        bytes(16),
        0,
        DISPATCH_METHOD,
        byref(parameters),
        byref(result),
        (c_uint64 * 8)(),
        byref(c_uint()),
    )
    assert result.kind == TEXT
    return wstring_at(result.value)
